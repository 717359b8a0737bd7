"""Measure `-m auto`: how often it is right, beside py3langid, and what it costs.

    python benchmarks/auto.py en=english.txt de=german.txt.xz ... [--sentences 2000]

Each file has a sentence on each line. Those of four words or more are drawn at random, and all
the languages are shuffled into one table. Speed is measured on each of the first two files alone.
"""

import argparse
import csv
import lzma
import random
import resource
import subprocess
import tempfile
import time
from pathlib import Path

import py3langid
from command_line import TAG
from measuring import print_table, spread

from hmmtag.catalogue.identifier import installed_identifier

UNSPACED = ("zh", "ja", "th")
LEAST_UNSPACED_LENGTH = 8  # Characters that stand for four words.


def sentences(code, path):
    with (lzma.open if path.endswith(".xz") else open)(path, "rt", encoding="utf-8") as file:
        lines = [line.strip() for line in file]
    if code in UNSPACED:
        return [line for line in lines if len(line) >= LEAST_UNSPACED_LENGTH]
    return [line for line in lines if len(line.split()) >= 4]


def write_table(path, texts):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "text"), *enumerate(texts)])


def tagging_seconds(table, model):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([*TAG, table, "-m", model, "-o", table.with_name("out.csv")], check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def accuracy_rows(table, labelled):
    codes, texts = zip(*labelled, strict=True)
    write_table(table, texts)
    tagging_seconds(table, "auto")
    with table.with_name("out.csv").open(encoding="utf-8-sig", newline="") as file:
        ours = list({row["id"]: row["language"] for row in csv.DictReader(file)}.values())
    py3langid.set_languages(installed_identifier().languages)
    start = time.process_time()
    theirs = [py3langid.classify(text)[0] for text in texts]
    middle = time.process_time()
    installed_identifier().evidence(list(texts))
    print(f"Identifying is {(middle - start) / (time.process_time() - middle):.0f} times as fast.")
    for code in [*sorted(set(codes)), "all"]:
        rows = [row for row, true in enumerate(codes) if code in (true, "all")]
        shares = (
            sum(found[row] == codes[row] for row in rows) / len(rows) for found in (ours, theirs)
        )
        yield [code, *(f"{share:.2%}" for share in shares)]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", metavar="CODE=FILE")
    parser.add_argument("--sentences", type=int, default=2000)
    parser.add_argument("--rows", type=int, default=200_000)
    parser.add_argument("--rounds", type=int, default=3)
    arguments, chance = parser.parse_args(), random.Random(0)
    texts = {code: sentences(code, path) for code, path in (f.split("=") for f in arguments.files)}
    labelled = [
        (code, text)
        for code, own in texts.items()
        for text in chance.sample(own, min(len(own), arguments.sentences))
    ]
    chance.shuffle(labelled)
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "table.csv")
        print_table(["language", "`-m auto`", "py3langid"], list(accuracy_rows(table, labelled)))
        for code in list(texts)[:2] if arguments.rounds else ():
            write_table(table, chance.choices(texts[code], k=arguments.rows))
            rounds = range(arguments.rounds)
            ratios = [tagging_seconds(table, code) / tagging_seconds(table, "auto") for _ in rounds]
            print(
                f"{arguments.rows:,} rows, speed of -m auto × that of -m {code}: {spread(ratios)}"
            )


if __name__ == "__main__":
    main()
