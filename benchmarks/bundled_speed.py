"""Each bundled model's speed, as a share of the English model's, and its memory on a long text.

    python benchmarks/bundled_speed.py DATA ENGLISH_TEST_FILE [--words 10000000]

DATA is the folder that tools/rebuild_models.py reads. Speed is that of the first `predict` on the
model's own test file in a new process, in turn with English. Memory is the peak of `hmmtag tag` on
the language's untagged text, which is repeated until it has so many words, and on a third of that.
"""

import argparse
import lzma
import tempfile
from pathlib import Path

from command_line import TAG, megabytes
from measuring import print_table, spread
from prose import call_seconds

import hmmtag


def timer(folder, name, path):
    sentences = [[word for word, _ in row] for row in hmmtag.read_corpus(path)]
    return lambda: call_seconds(folder, name, "predict", [sentences]) / sum(map(len, sentences))


def peaks(folder, name, texts, words):
    text = "\n\n".join(lzma.decompress(path.read_bytes()).decode() for path in texts)
    sample = text[:100_000]
    length = words * len(sample) // sum(map(len, hmmtag.load(name).tag_text(sample)))
    for size in (length, length // 3) if words else ():
        (folder / "long.txt").write_text((text * (size // len(text) + 1))[:size], "utf-8")
        yield f"{megabytes(*TAG, folder / 'long.txt', '-m', name, '-o', folder / 'out.tsv'):.0f}"


def rows(folder, arguments):
    english = timer(folder, "en", arguments.english)
    for path in sorted(arguments.data.glob("*/test.conllu.xz")):
        name, texts = path.parent.name, sorted(path.parent.glob("text/*.xz"))
        own = timer(folder, name, path)
        speed = spread([english() / own() for _ in range(arguments.rounds)])
        yield f"`{name}`", speed, *peaks(folder, name, texts, arguments.words)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("english", type=Path, metavar="ENGLISH_TEST_FILE")
    parser.add_argument("--words", type=int, default=10_000_000, help="0 leaves out the memory")
    parser.add_argument("--rounds", type=int, default=9)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        header = ["model", "speed × `en`'s", "peak MB", "for a third of the words"]
        print_table(header, rows(Path(name), arguments))


if __name__ == "__main__":
    main()
