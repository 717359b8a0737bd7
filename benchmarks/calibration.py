"""Compare a model's confidence with how often it is right.

python benchmarks/calibration.py GOLD_FILE [-m MODEL]
"""

import argparse
from collections import defaultdict
from statistics import mean

from measuring import print_table

import hmmtag


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("gold")
    parser.add_argument("-m", "--model", default="en")
    arguments = parser.parse_args()
    tagger = hmmtag.load(arguments.model)
    bins = defaultdict(list)
    for sentence in hmmtag.read_corpus(arguments.gold, column=tagger.column):
        words, tags = zip(*sentence, strict=True)
        for word, tag in zip(tagger.confidence(words), tags, strict=True):
            bins[min(int(10 * word.probability), 9)].append((word.probability, word.tag == tag))
    rows, error = [], 0
    for tenth, results in sorted(bins.items()):
        sure, right = map(mean, zip(*results, strict=True))
        error += len(results) * abs(sure - right)
        span = f"{tenth / 10}–{(tenth + 1) / 10}"
        rows.append([span, f"{len(results):,}", f"{sure:.1%}", f"{right:.1%}"])
    print_table(["confidence", "words", "mean confidence", "right"], rows)
    print(f"Expected calibration error: {error / sum(map(len, bins.values())):.2%}")


if __name__ == "__main__":
    main()
