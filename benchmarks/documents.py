"""Time `hmmtag tag` on a table of texts, on many small files, and on input made to be awkward.

    python benchmarks/documents.py TREEBANKS/UD_English-EWT [--texts 1000000]

Each text is one sentence of the dev and test files, respelled as in command_line.py. Every figure
is a ratio between two measurements made one after the other.
"""

import argparse
import csv
import itertools
import subprocess
import tempfile
import time
from pathlib import Path

from command_line import TAG, megabytes, respelled, seconds
from measuring import print_table, spread, written

import hmmtag
from hmmtag.formats import treebank_file

# Each makes an input from a size, which is 100,000 at a million texts.
AWKWARD = {
    "markup nested 100,000 deep": lambda n: "<div>" * n + "Hi" + "</div>" * n,
    "100,000 unclosed tags": lambda n: "<html>" + '<a href="x ' * n,
    "an unclosed quote before 100,000 rows": lambda n: 'id,text\n1,"Go' + "\n2,We left early" * n,
    "a 100 MB cell": lambda n: 'id,text\n1,"' + "We left.  " * (100 * n) + '"\n',
}


def texts(corpus):
    for sentence, words in respelled(corpus, float("inf")):
        yield written(sentence, words).strip()


def write_table(path, corpus, count):
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = enumerate(itertools.islice(texts(corpus), count))
        csv.writer(file).writerows(itertools.chain([("id", "text")], rows))
    return path


def write_prose(path, corpus, count):
    with path.open("w", encoding="utf-8") as file:
        file.writelines(text + "\n\n" for text in itertools.islice(texts(corpus), count))
    return path


def write_folder(path, corpus, count):
    path.mkdir()
    stream = texts(corpus)
    for number in range(count):
        (path / f"{number}.txt").write_text(" ".join(itertools.islice(stream, 20)), "utf-8")
    return path


def outcome(path, content):
    """The seconds that tagging this content takes, and whether it was refused."""
    path.write_text(content)
    start = time.perf_counter()
    done = subprocess.run([*TAG, path], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start, bool(done.returncode)


def measure_all(folder, treebank, count, rounds):
    corpus = hmmtag.read_corpus([treebank_file(treebank, part) for part in ("dev", "test")])
    table = write_table(folder / "large.csv", corpus, count)
    tenth = write_table(folder / "small.csv", corpus, count // 10)
    prose = write_prose(folder / "prose.txt", corpus, count)
    files = write_folder(folder / "files", corpus, count // 200)
    to_csv, to_tsv, to_folder = (["-o", f"{folder}/{n}"] for n in ("out.csv", "out.tsv", "out/"))

    def speed(ours, theirs):
        return spread([seconds(*TAG, *theirs) / seconds(*TAG, *ours) for _ in range(rounds)])

    yield (
        f"{count:,} texts, speed of `csv` to `csv` × the same as prose to `tsv`",
        speed([table, *to_csv], [prose, *to_tsv]),
    )
    large, small = (megabytes(*TAG, path, *to_csv) for path in (table, tenth))
    yield "its memory × that for a tenth of them", f"{large / small:.2f}, at {large:.0f} MB"
    yield (
        f"{count // 200:,} small files, speed of `--jobs 2` × `--jobs 1`",
        speed([files, *to_folder, "--jobs", 2], [files, *to_folder]),
    )
    for name, make in AWKWARD.items():
        whole, is_refused = outcome(folder / "awkward", make(count // 10))
        part, _ = outcome(folder / "awkward", make(count // 100))
        verdict = "refused" if is_refused else "tagged"
        yield f"{name}, time × a tenth of it", f"{whole / part:.2f}, {verdict} in {whole:.1f} s"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--texts", type=int, default=1_000_000)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = measure_all(Path(folder), arguments.treebank, arguments.texts, arguments.rounds)
        print_table(["measure", "median (range)"], rows)


if __name__ == "__main__":
    main()
