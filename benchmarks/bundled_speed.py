"""The words a second of each bundled model's `predict`, as a share of the English model's.

    python benchmarks/bundled_speed.py DATA ENGLISH_TEST_FILE

DATA is the folder that tools/rebuild_models.py reads. Each model tags its own test file, in turn
with English, and the quickest run counts.
"""

import argparse
import time
from pathlib import Path

import hmmtag

RUNS = 15


def seconds_a_word(tagger, sentences):
    tagger.predict(sentences)
    start = time.process_time()
    tagger.predict(sentences)
    return (time.process_time() - start) / sum(map(len, sentences))


def task(name, path):
    return hmmtag.load(name), [[word for word, _ in row] for row in hmmtag.read_corpus(path)]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("english", type=Path, metavar="ENGLISH_TEST_FILE")
    arguments = parser.parse_args()
    english = task("en", arguments.english)
    for path in sorted(arguments.data.glob("*/test.conllu.xz")):
        own = task(path.parent.name, path)
        runs = [(seconds_a_word(*own), seconds_a_word(*english)) for _ in range(RUNS)]
        own_time, english_time = map(min, zip(*runs, strict=True))
        print(path.parent.name, f"{english_time / own_time:.2f}")


if __name__ == "__main__":
    main()
