"""Time `hmmtag train --with all` on a generated treebank as large as the largest real ones.

    python benchmarks/large_training.py [--words N] [--column upos|xpos]

Its made-up language inflects as Czech does: it has 1,500 XPOS tags, each with its own features,
and a few endings that many tags share. Words and tags follow Zipf's law, and neighbours agree.
"""

import argparse
import itertools
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CLASSES = ("NOUN", "ADJ", "VERB", "PROPN", "DET", "PRON", "NUM", "ADV", "AUX", "ADP")
OPEN_CLASSES = 4
CELLS = list(itertools.product(range(5), range(3), range(5), range(2)))  # of each paradigm
SYLLABLES = [consonant + vowel for consonant in "bčdhjklmnprřstvz" for vowel in "aeiouy"]
SENTENCE_LENGTH = 16


def zipf(generator, size, count):
    weights = list(itertools.accumulate(1 / (rank + 2) ** 1.2 for rank in range(size)))
    return iter(generator.choices(range(size), cum_weights=weights, k=count))


def write_treebank(path, word_count):
    """Return the numbers of distinct words and of distinct XPOS tags."""
    generator = random.Random(0)

    def made_up(least, most):
        return "".join(generator.choices(SYLLABLES, k=generator.randint(least, most)))

    sizes = [20_000 if kind < OPEN_CLASSES else 40 for kind in range(len(CLASSES))]
    stems = [[made_up(2, 4) for _ in range(size)] for size in sizes]
    endings = [generator.choices([made_up(1, 1) for _ in range(14)], k=len(CELLS)) for _ in sizes]
    feats = ["Case=C{}|Gender=G{}|Mood=M{}|Number=N{}".format(*cell) for cell in CELLS]
    ranks = {size: zipf(generator, size, word_count) for size in sorted(set(sizes))}
    steps, cells = (zipf(generator, len(each), word_count) for each in (CLASSES, CELLS))
    words, tags, kind, cell = set(), set(), 0, 0
    with open(path, "w", encoding="utf-8") as stream:
        for index in range(word_count):
            kind = (3 * kind + 1 + next(steps)) % len(CLASSES)
            cell = cell if generator.random() < 0.4 else next(cells)
            stem, upos = stems[kind][next(ranks[sizes[kind]])], CLASSES[kind]
            word, xpos, number = (
                stem + endings[kind][cell],
                f"{upos}-{cell}",
                index % SENTENCE_LENGTH,
            )
            words.add(word)
            tags.add(xpos)
            stream.write(
                f"{number + 1}\t{word}\t{stem}t\t{upos}\t{xpos}\t{feats[cell]}\t0\tdep\t_\t_\n"
            )
            stream.write("\n" * (number + 1 == SENTENCE_LENGTH))
    return len(words), len(tags)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--words", type=int, default=3_000_000)
    parser.add_argument("--column", choices=("upos", "xpos"), default="upos", help="the main tags")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        corpus, model = Path(folder, "train.conllu"), Path(folder, "model.hmm")
        words, tags = write_treebank(corpus, arguments.words)
        print(f"{arguments.words:,} words, {words:,} distinct, and {tags:,} tags", flush=True)
        options = "--with", "all", "--column", arguments.column, "-o", model
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "hmmtag", "train", corpus, *options], check=True)
        seconds, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
        print(
            f"{seconds:.0f} s ({usage.ru_utime + usage.ru_stime:.0f} s of processor time), "
            f"{usage.ru_maxrss * 1024 / 1e9:.2f} GB at most, "
            f"and a model of {model.stat().st_size / 1e6:.0f} MB"
        )


if __name__ == "__main__":
    main()
