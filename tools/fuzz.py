"""Feed the compiled code odd corpora, texts, files and damaged models. See tools/sanitize.sh.

    PYTHONPATH=tests python tools/fuzz.py SECONDS

An `HmmtagError` is a fine answer. A crash or any other error is a fault, and its seed is printed.
"""

import contextlib
import itertools
import random
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from fuzz_documents import tag_damaged_document
from model_files import rewritten
from network_reference import with_random_network

import hmmtag
from hmmtag.model.storage import from_bytes, to_bytes
from hmmtag.tagger import engine_of

PARITIES = [bin(i).count("1") % 2 for i in range(1024)]
# Each of these has the key, or the lower-case key, of another.
TWINS = ["".join(pair[t] for t in PARITIES) for pair in ("ab", "ba", "AB", "BA")]
TWINS += ["@" + TWINS[0][1:], "A" + TWINS[1][1:]]
PIECES = [
    *"aabeisZ-.,'’\"!?1€🙏ﬁİß\u0301\u200b\0\ud800語<>&/_|=#",
    *("the", "n't", "-LRB-", "``", "ing", "\x1b[1m", "http://", "Mr."),
]
UNSPACED = [*"我们語语かカーกเาั้。」（１\U00020000", "\n", "👨\u200d👧", "書" * 900]
GAPS = [" ", " ", " ", "", "\t", "\n", "\n\n", ",", "/"]


def word(chance, pieces=PIECES):
    if chance.random() < 0.1:
        return chance.choice(TWINS) + chance.choice(["", "", "s"])
    return "".join(chance.choices(pieces, k=chance.choice([0, 1, 1, 2, 3, 9])))


def listed(chance, words, tags):
    """The rows of a dictionary."""
    forms = [form + ending for form in [*words, "a"] for ending in ("", "ing") if form + ending]
    feats = ["_", "A=1", "A=3|B=1", "Mood=Imp|Person=2"]
    return [
        (form, chance.choice(tags), "a" + form[1:3].strip(), chance.choice(feats))
        for form in chance.choices(forms, k=chance.choice([1, 40]))
    ]


def train(chance, words, folder):
    tags = [f"T{n}" for n in range(chance.choice([1, 2, 7, 17, 60, 120]))]
    tags[1:4] = ["VERB", "PRON", "NOUN"][: len(tags) - 1]
    corpus = [
        [(chance.choice(words), chance.choice(tags)) for _ in range(chance.randint(1, 6))]
        for _ in range(chance.choice([1, 5, 80]))
    ]
    dictionary = listed(chance, words, tags) if chance.random() < 0.5 else None
    if chance.random() < 0.4:
        rows = (
            f"{n}\t{form}\t{chance.choice([form, form[:-1], *words[:2]])}\t{tag}\t{tag[-1]}\t"
            f"{chance.choice(['_', 'A=1', 'A=2|B=1', 'Mood=Ind'])}\t0\tdep\t_\t_\n"
            + "\n"
            * (n == len(pairs))
            for pairs in corpus
            for n, (form, tag) in enumerate(pairs, 1)
        )
        (folder / "a.conllu").write_text("".join(rows).replace("\0", ""), errors="replace")
        tagger = hmmtag.train(
            hmmtag.read_corpus(folder / "a.conllu"),
            layers="all",
            forms=dictionary,
            dictionary=dictionary,
        )
    else:
        corpus += corpus[:1] * chance.choice([0, 1000])
        emissions = chance.choice(["guesser", "guesser", "guesser", "mle", "laplace"])
        ngram, context = chance.randint(1, 3), chance.random() < 0.8
        tagger = hmmtag.train(
            corpus, emissions=emissions, ngram=ngram, context=context, dictionary=dictionary
        )
    if tagger.settings.emissions != "guesser":
        return tagger.using(beam=5)
    if chance.random() < 0.6:
        others = chance.choice([None, {"xpos": ["p", "q"], "feats": ["A=1", "_"]}])
        seed, with_words = chance.randrange(999), chance.random() < 0.5
        tagger = with_random_network(tagger, seed, with_words, other_labels=others)
    if chance.random() < 0.3:
        lesson = [[(chance.choice(words), chance.choice([*tags, "NEW"])) for _ in range(4)]]
        tagger = hmmtag.train(lesson, update=tagger)
    return tagger


def damaged(chance, tagger):
    def change(members):
        name = chance.choice([name for name in members if name != "header"])
        array = members[name] = members[name].copy()
        for _ in range(chance.choice([1, 1, 9]) if array.size else 0):
            other = array.flat[chance.randrange(array.size)]
            value = chance.choice([other, other, 0, 1, -1, 127, 2**31 - 1])
            array.flat[chance.randrange(array.size)] = np.array(value).astype(array.dtype)

    data = rewritten(to_bytes(engine_of(tagger).model), change)
    return hmmtag.Tagger(from_bytes(data, "damaged"), engine_of(tagger).search)


def use(chance, tagger, words, folder):
    tagger = tagger.using(
        decoder=chance.choice(["viterbi", "greedy", "column-max", "posterior"]),
        lexicon={chance.choice(words): chance.choices(tagger.tags, k=8)},
        dictionary=listed(chance, words, tagger.tags) if chance.random() < 0.3 else None,
    )
    lengths = chance.choices([0, 1, 2, 9, 300, 4200], [20, 20, 20, 20, 3, 0.2], k=4)
    sentences = [chance.choices([*words, word(chance)], k=length) for length in lengths]
    tagger.predict(sentences)
    short = sentences[0][:12]
    tagger.confidence(short, {0: tagger.tags} if short and len(tagger.tags) < 20 else None)
    tagger.nbest(short, 4)
    tagger.annotate(sentences)
    pieces = PIECES + UNSPACED * chance.choice([0, 3])
    text = "".join(
        word(chance, pieces) + chance.choice(GAPS) for _ in range(chance.choice([3, 60]))
    )
    tagger.tag_text(text, markup=chance.random() < 0.3)
    (folder / "in").write_bytes(text.encode(errors="replace"))
    to = chance.choice([None, "conllu", "tsv", "slash", "jsonl", "csv"])
    hmmtag.tag_file(folder / "in", folder / "out", tagger, to=to)


def main():
    warnings.simplefilter("ignore", hmmtag.HmmtagWarning)
    end, used = time.monotonic() + float(sys.argv[1]), 0
    with tempfile.TemporaryDirectory() as name:
        for seed in itertools.takewhile(lambda _: time.monotonic() < end, itertools.count()):
            print(f"\rseed {seed}", end="", file=sys.stderr)
            chance = random.Random(seed)
            pieces = chance.choice([PIECES, PIECES, PIECES, PIECES + 9 * UNSPACED])
            words = [word(chance, pieces) for _ in range(chance.choice([2, 10, 60]))]
            with contextlib.suppress(hmmtag.HmmtagError):
                tagger = train(chance, words, Path(name))
                for harm in (False, True, True):
                    with contextlib.suppress(hmmtag.HmmtagError):
                        model = damaged(chance, tagger) if harm else tagger
                        used += 1
                        use(chance, model, words, Path(name))
            tag_damaged_document(chance, Path(name))
    print(f"\nNo fault with {used:,} models.")


if __name__ == "__main__":
    main()
