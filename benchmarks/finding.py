"""Time `hmmtag find`, set it beside spaCy's Matcher, and score `noun-phrase` on treebanks.

    python benchmarks/finding.py speed TREEBANKS/UD_English-EWT [--spacy MODEL]
    python benchmarks/finding.py phrases CODE=FILE.conllu ...

A base noun phrase is a NOUN or PROPN with the words next to it that depend on it as a determiner,
a number, an adjective, a possessive or a part of a compound or a name. Their own dependents of
those kinds count too, as do adverbs of adjectives, hyphens and the English "'s". A noun within such
a phrase starts none of its own. A match is right if it covers just the same words.
"""

import argparse
import itertools
import tempfile
import time
from pathlib import Path

import conllu
from command_line import TAG, megabytes, respelled, seconds, write_text
from measuring import print_table, spread, written

import hmmtag
from hmmtag.formats import treebank_file
from hmmtag.formats.streams import decode, open_bytes
from hmmtag.patterns import Finder, inventories
from hmmtag.tagger import engine_of
from hmmtag.tokens.columns import Tokens

FIND = [TAG[0], "find"]
MODIFIERS = {"det", "nummod", "amod", "compound", "flat", "clf"}


def belongs_to_head(word, head):
    relation = word["deprel"]
    is_possessive = relation == "nmod:poss" and word["id"] < head["id"]
    if relation.partition(":")[0] in MODIFIERS or is_possessive:
        return True
    if relation == "advmod":
        return head["deprel"] == "amod"
    if relation == "case":
        return head["deprel"] == "nmod:poss" and word["id"] > head["id"]
    return word["form"] == "-" and head["deprel"].partition(":")[0] in MODIFIERS


def base_phrases(words):
    """The first word and one past the last of each."""

    def depends(at, noun):
        while at != noun:
            head = words[at]["head"] - 1
            if head < 0 or not belongs_to_head(words[at], words[head]):
                return False
            at = head
        return True

    phrases = set()
    for noun in (at for at, word in enumerate(words) if word["upos"] in ("NOUN", "PROPN")):
        first, end = noun, noun + 1
        while first and depends(first - 1, noun):
            first -= 1
        while end < len(words) and depends(end, noun):
            end += 1
        phrases.add((first, end))
    return {(a, b) for a, b in phrases if not any(c <= a and b <= d for c, d in phrases - {(a, b)})}


def read_trees(path):
    with open_bytes(path) as source:
        trees = conllu.parse("".join(decode(source, None)))
    return [[word for word in tree if isinstance(word["id"], int)] for tree in trees]


def phrase_scores(code, path):
    trees, engine = read_trees(path), engine_of(hmmtag.load(code))
    tokens = Tokens([word["form"] for word in words] for words in trees)
    finder = Finder("noun-phrase", inventories.of_model(engine))
    found = {tuple(row[1:]) for row in finder.matches(engine.annotate(tokens, finder.layers))}
    gold = {
        (start + first, start + end)
        for start, words in zip(tokens.starts, trees, strict=False)
        for first, end in base_phrases(words)
    }
    right = len(found & gold)
    shares = right / len(found), right / len(gold), 2 * right / (len(found) + len(gold))
    return [f"`{code}`", f"{len(gold):,}", *(f"{100 * share:.1f}" for share in shares)]


def against_spacy(name, corpus, rounds):
    import spacy
    from spacy.matcher import Matcher

    nlp, tagger = spacy.load(name, exclude=["parser", "ner", "lemmatizer"]), hmmtag.load()
    matcher = Matcher(nlp.vocab)
    matcher.add("pair", [[{"POS": "ADJ"}, {"POS": "NOUN"}]])
    sentences = (written(*pair) for pair in respelled(corpus, 25_000))
    texts = list(iter(lambda: "".join(itertools.islice(sentences, 20)), ""))

    def timed(work):
        start = time.process_time()
        assert sum(map(len, work())) > 0
        return time.process_time() - start

    return [
        timed(lambda: map(matcher, nlp.pipe(texts)))
        / timed(lambda: (tagger.find("ADJ NOUN", text, layers=()) for text in texts))
        for _ in range(rounds)
    ]


def speeds(folder, treebank, rounds, spacy_model):
    corpus = hmmtag.read_corpus([treebank_file(treebank, part) for part in ("dev", "test")])
    large, small = (write_text(folder / f"{n}.txt", corpus, n) for n in (4_000_000, 400_000))
    tagged, out = (["-o", folder / name] for name in ("tagged.tsv", "found.tsv"))
    ratios = [
        seconds(*TAG, large, *tagged) / seconds(*FIND, "ADJ NOUN", large, *out)
        for _ in range(rounds)
    ]
    yield '`find "ADJ NOUN"` on 4 million words, speed × `tag` to `tsv`', spread(ratios)
    peaks = [megabytes(*FIND, "ADJ NOUN", path, *out) for path in (large, small)]
    yield (
        "its memory × that for a tenth of them",
        f"{peaks[0] / peaks[1]:.2f}, at {peaks[0]:.0f} MB",
    )
    times = []
    for size in (300_000, 30_000):
        (folder / "long.txt").write_text("a dog " * (size // 2))
        times.append(seconds(*FIND, '([]*)* "z"', folder / "long.txt", "--from", "text"))
    yield (
        '`([]*)* "z"` on a sentence of 300,000 words, time × a tenth of it',
        f"{times[0] / times[1]:.2f}",
    )
    if spacy_model:
        ratios = against_spacy(spacy_model, corpus, rounds)
        yield "`Tagger.find`, speed × spaCy's tagger and `Matcher`", spread(ratios, 0)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("measure", choices=["speed", "phrases"])
    parser.add_argument("inputs", nargs="+")
    parser.add_argument("--spacy", metavar="MODEL", help="such as en_core_web_sm")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    if arguments.measure == "phrases":
        rows = [phrase_scores(*each.split("=", 1)) for each in arguments.inputs]
        print_table(["model", "phrases", "precision", "recall", "F1"], rows)
        return
    with tempfile.TemporaryDirectory() as folder:
        rows = speeds(Path(folder), arguments.inputs[0], arguments.rounds, arguments.spacy)
        print_table(["measure", "median (range)"], rows)


if __name__ == "__main__":
    main()
