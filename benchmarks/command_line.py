"""Time `hmmtag tag` as a whole process: throughput, --jobs, start-up, and growth with the input.

    python benchmarks/command_line.py TREEBANKS/UD_English-EWT

The inputs repeat the dev and test files. Each copy respells the words that the bundled model does
not know, so that they are ever new and no cache can help. Every figure is a ratio between two
measurements made one after the other.
"""

import argparse
import compileall
import functools
import itertools
import string
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measuring import measure, prepare, print_table, spread, written

import hmmtag
from hmmtag.formats import treebank_file

TAG = [str(Path(sys.executable).with_name("hmmtag")), "tag"]
# Reports a command's peak memory. A small parent keeps its own peak from being counted.
WATCHER = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000)"""


def respelled(corpus, size):
    """Yield (sentence, words) until there are `size` words."""
    knows = hmmtag.load().knows
    unknown = {word for sentence in corpus for word, _ in sentence if not knows(word)}
    for salt in map("".join, itertools.product(string.ascii_lowercase, repeat=2)):
        new = {word: word[0] + salt + word[1:] for word in unknown if word[0].isalpha()}
        for sentence in corpus:
            yield sentence, [new.get(word, word) for word, _ in sentence]
            size -= len(sentence)
            if size <= 0:
                return


def write_words(path, corpus, size):
    with path.open("w", encoding="utf-8") as file:
        file.writelines("\n".join(words) + "\n\n" for _, words in respelled(corpus, size))
    return path


def write_text(path, corpus, size):
    with path.open("w", encoding="utf-8") as file:
        for number, (sentence, words) in enumerate(respelled(corpus, size), 1):
            file.write(written(sentence, words))
            file.write("\n\n" * (number % 5 == 0))
    return path


@functools.cache
def compile_bytecode():
    """As pip does. A checkout may have none, and would then be compiled anew in every run."""
    compileall.compile_dir(Path(hmmtag.__file__).parent, quiet=1)


def seconds(*command):
    compile_bytecode()
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def megabytes(*command):
    return float(subprocess.check_output([sys.executable, "-c", WATCHER, *map(str, command)]))


def measure_all(folder, treebank, rounds):
    train, dev, test = (
        hmmtag.read_corpus(treebank_file(treebank, p)) for p in ("train", "dev", "test")
    )
    prepare(folder, train, test)
    measure(folder, "rustling", "train")
    corpus, size, out = dev + test, 2_500_000, ["-o", folder / "out.tsv"]
    words, text = (
        write_words(folder / "a.words", corpus, size),
        write_text(folder / "a.txt", corpus, size),
    )
    small, half, large = (write_words(folder / f"{n}.words", corpus, n * 10**6) for n in (1, 5, 10))

    def against_rustling(path):
        theirs = sum(map(len, test)) / measure(folder, "rustling", "tag")["seconds"]
        return size / seconds(*TAG, path, *out) / theirs

    def two_processes():
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(lambda name: seconds(*TAG, half, "-o", folder / name), "ab"))

    def against_numpy(*arguments):
        return seconds(*TAG, *arguments) / seconds(sys.executable, "-c", "import numpy")

    def repeat(ratio, times=rounds):
        return spread([ratio() for _ in range(times)])

    yield (
        "2.5 million words, `words` to `tsv`, × rustling's `predict`",
        repeat(lambda: against_rustling(words)),
    )
    yield "the same from raw text", repeat(lambda: against_rustling(text))
    yield (
        "10 million words, speed of `--jobs 2` × `--jobs 1`",
        repeat(lambda: seconds(*TAG, large, *out) / seconds(*TAG, large, *out, "--jobs", 2)),
    )
    yield (
        "the same × two separate commands on half each, which is the machine's own limit",
        repeat(lambda: two_processes() / seconds(*TAG, large, *out, "--jobs", 2)),
    )
    for model in ([], ["-m", "ru"]):
        yield (
            f'`{" ".join([*model, "--text"])} "Hi."`, time × `python -c "import numpy"`',
            repeat(functools.partial(against_numpy, *model, "--text", "Hi."), 5 * rounds),
        )
    yield (
        "10 million words, time × 1 million",
        repeat(lambda: seconds(*TAG, large, *out) / seconds(*TAG, small, *out)),
    )
    peaks = [megabytes(*TAG, path, *out) for path in (large, small)]
    yield "10 million words, memory × 1 million", f"{peaks[0] / peaks[1]:.2f}, at {peaks[0]:.0f} MB"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--rounds", type=int, default=7)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = measure_all(Path(folder), arguments.treebank, arguments.rounds)
        print_table(["measure", "median (range)"], rows)


if __name__ == "__main__":
    main()
