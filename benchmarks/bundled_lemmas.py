"""The bundled models' lemmas and dictionaries, beside simplemma.

    python benchmarks/bundled_lemmas.py DATA [CODE ...]

DATA is the folder of tools/rebuild_models.py. Lemmas are scored on the test files with underscores
ignored, since the Dutch one marks compounds with them. Speed is the processor time of `annotate`
on sentences of Tatoeba that are new to both, once each has its tables.
"""

import argparse
import gc
import io
import lzma
import random
import statistics
import time
from pathlib import Path

import numpy as np
import simplemma
from measuring import print_table, spread

import hmmtag
from hmmtag.catalogue.names import bundled_path
from hmmtag.model import storage
from hmmtag.tokens.corpus import columns_of

CODES = ["cs", "de", "es", "fa", "fr", "it", "nl", "pt", "ru"]
ROUNDS, ROUND_SENTENCES = 3, 8000


def seconds(work, *arguments):
    gc.collect()
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def accuracy(found, test):
    gold = [lemma for sentence in test for lemma in columns_of(sentence)["lemma"]]
    pairs = zip(gold, found, strict=True)
    hits = [a == "_" or a.replace("_", "") == b.replace("_", "") for a, b in pairs]
    return f"{100 * statistics.mean(hits):.2f}"


def dictionary_costs(code):
    """Its megabytes in a wheel, and the milliseconds that it adds to loading."""
    model = storage.load(bundled_path(code))
    packed = io.BytesIO()
    np.savez_compressed(packed, **model.dictionary.members())
    with_it, without = (
        min(seconds(storage.from_bytes, data, code) for _ in range(3))
        for data in (model.file_bytes, storage.to_bytes(model.with_dictionary(None)))
    )
    forms = model.dictionary.form_count
    return f"{forms:,}", f"{packed.tell() / 1e6:.1f}", f"{1000 * (with_it - without):.0f}"


def row(data, code):
    tagger, lemmatize = hmmtag.load(code), simplemma.Lemmatizer().lemmatize

    def ours(sentences):
        return tagger.annotate(sentences, layers="lemma")

    def theirs(sentences):
        return [[lemmatize(word, code) for word in words] for words in sentences]

    test = hmmtag.read_corpus(data / code / "test.conllu.xz")
    words = [[word for word, _ in sentence] for sentence in test]
    scores = (
        accuracy([word.lemma for sentence in ours(words) for word in sentence], test),
        accuracy([lemma for sentence in theirs(words) for lemma in sentence], test),
    )
    with lzma.open(data / code / "text" / "tatoeba.txt.xz", "rt", encoding="utf-8") as stream:
        lines = list(filter(str.strip, stream))
    lines = random.Random(0).sample(lines, min(len(lines), ROUNDS * ROUND_SENTENCES))
    text = [[token.text for token in tokens] for tokens in tagger.tag_text("\n".join(lines))]
    parts = (text[n::ROUNDS] for n in range(ROUNDS))
    speeds = [seconds(theirs, part) / seconds(ours, part) for part in parts]
    return [f"`{code}`", *scores, spread(speeds), *dictionary_costs(code)]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("codes", nargs="*", default=CODES, metavar="CODE")
    arguments = parser.parse_args()
    header = ["model", "lemmas", "simplemma's", "speed × simplemma's", "forms", "MB", "ms"]
    print_table(header, (row(arguments.data, code) for code in arguments.codes))


if __name__ == "__main__":
    main()
