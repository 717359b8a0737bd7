"""Measure `hmmtag tag` on one book in each kind of file that it reads.

    PYTHONPATH=tests python benchmarks/books.py TREEBANKS/UD_English-EWT [--words 1000000]

The book is the dev and test files, respelled as in command_line.py. Times are processor time.
"""

import argparse
import itertools
import resource
import tempfile
from pathlib import Path

from command_line import TAG, megabytes, respelled
from document_files import WRITERS
from measuring import print_table, written

import hmmtag
from hmmtag.formats import treebank_file


def paragraphs(corpus, size):
    sentences = (written(*each).strip() for each in respelled(corpus, size))
    return list(iter(lambda: " ".join(itertools.islice(sentences, 6)), ""))


def seconds_and_megabytes(path):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    memory = megabytes(*TAG, path, "-o", path.with_name("out.tsv"))
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, memory


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--words", type=int, default=1_000_000)
    arguments = parser.parse_args()
    corpus = hmmtag.read_corpus([treebank_file(arguments.treebank, p) for p in ("dev", "test")])
    book, rows = paragraphs(corpus, arguments.words), []
    with tempfile.TemporaryDirectory() as folder:
        for kind, write in WRITERS.items():
            path, results = Path(folder, f"book.{kind}"), []
            for part in book, book[: len(book) // 4]:
                path.write_bytes(write(part))
                results.append(seconds_and_megabytes(path))
            (whole, memory), (quarter, _) = results
            rows.append([f"`.{kind}`", f"{whole:.1f}", f"{whole / quarter:.1f}", f"{memory:.0f}"])
    print_table(["file", "seconds", "time × that for a quarter of it", "MB"], rows)


if __name__ == "__main__":
    main()
