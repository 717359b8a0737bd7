"""Measure lemmas and features: what they cost in time, and lemmas beside simplemma's.

    python benchmarks/layers.py TREEBANKS/UD_English-EWT

This is for English. bundled_lemmas.py has the other languages.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from command_line import TAG, seconds, write_text, write_words
from measuring import print_table, spread

import hmmtag
from hmmtag.formats import treebank_file
from hmmtag.tokens.corpus import columns_of


def speed_rows(folder, treebank, model, size, rounds):
    """Whole commands, each beside the same one without --with."""
    dev, test = (hmmtag.read_corpus(treebank_file(treebank, part)) for part in ("dev", "test"))
    inputs = {
        "`words`": write_words(folder / "a.words", dev + test, size),
        "raw text": write_text(folder / "a.txt", dev + test, size),
    }
    for name, path in inputs.items():
        tag = [*TAG, path, "-m", model, "-o", folder / "out.tsv"]
        for layers in ("lemma", "all"):
            ratios = [seconds(*tag) / seconds(*tag, "--with", layers) for _ in range(rounds)]
            yield f"{name} to `tsv`, speed of `--with {layers}` × tags alone", spread(ratios)
    train = [TAG[0], "train", treebank, "-o", folder / "a.hmm"]
    ratios = [seconds(*train, "--with", "all") / seconds(*train) for _ in range(rounds)]
    yield "`train --with all`, time × tags alone", spread(ratios)


def peer_row(folder, treebank, model, rounds):
    test = hmmtag.read_corpus(treebank_file(treebank, "test"))
    (folder / "words.json").write_text(json.dumps([[word for word, _ in s] for s in test]))
    gold = [lemma for sentence in test for lemma in columns_of(sentence)["lemma"]]

    def run(peer, choice):
        command = [sys.executable, __file__, "--run", peer, str(choice), folder / "words.json"]
        return json.loads(subprocess.check_output(command))

    def percent(lemmas, fold=str):
        right = (g == "_" or fold(g) == fold(found) for g, found in zip(gold, lemmas, strict=True))
        return f"{100 * sum(right) / len(gold):.2f}"

    runs = [(run("hmmtag", model), run("simplemma", "en")) for _ in range(rounds)]
    (ours, _), (theirs, _) = runs[0]
    features = hmmtag.evaluate(hmmtag.load(model), test, layers="feats").layers
    return [
        *(f"{100 * features[measure]:.2f}" for measure in ("feats", "ufeats")),
        *(percent(lemmas, fold) for fold in (str, str.lower) for lemmas in (ours, theirs)),
        spread([len(gold) / 1000 / other[1] for _, other in runs], 0),
        spread([other[1] / own[1] for own, other in runs]),
    ]


def first_pass(peer, choice, path):
    """The lemmas of some words and the seconds that they took, once the model is loaded."""
    if peer == "hmmtag":
        tagger = hmmtag.load(choice)

        def lemmas(sentences):
            found = tagger.annotate(sentences, layers="lemma")
            return [[word.lemma for word in words] for words in found]
    else:
        import simplemma

        lemmatize = simplemma.Lemmatizer().lemmatize

        def lemmas(sentences):
            return [[lemmatize(word, choice) for word in words] for words in sentences]

    sentences = json.loads(Path(path).read_text())
    lemmas([["warming"]])
    start = time.perf_counter()
    found = lemmas(sentences)
    elapsed = time.perf_counter() - start
    return [lemma for row in found for lemma in row], elapsed


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--model", default="en", help="an English model with every layer")
    parser.add_argument("--words", type=int, default=2_500_000)
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    treebank, model, rounds = options.treebank, options.model, options.rounds
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        header = ["features", "UFeats", "lemmas", "simplemma"]
        header += ["lemmas, any case", "simplemma, any case"]
        header += ["simplemma, 1,000 words/s", "speed of tags and lemmas × simplemma"]
        print_table(header, [peer_row(folder, treebank, model, rounds)])
        rows = speed_rows(folder, treebank, model, options.words, rounds)
        print_table(["measure", "median (range)"], rows)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--run"]:
        print(json.dumps(first_pass(*sys.argv[2:])))
    else:
        main()
