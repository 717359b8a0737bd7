"""The part of fuzz.py that damages documents and workbooks. It can also run by itself.

PYTHONPATH=tests python tools/fuzz_documents.py ROUNDS
"""

import io
import random
import re
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

import openpyxl
from document_files import WRITERS, zipped

import hmmtag

TEXTS = ["We left early.", "Das Zimmer war sauber", "`a b` *c* [d](e) <b>f &amp; |g|\n- h", "語 🙏"]
ODDITIES = [b"", b"-1", b"0", b"1e309", b"99999999999", b"XFD999999", b"\n", b"<", b"&#0;", b"../"]


def workbook(texts):
    book = openpyxl.Workbook()
    for row in [("id", "text"), *enumerate(texts)]:
        book.active.append(row)
    book.active["A2"].number_format = "[h]:mm:ss"
    book.save(content := io.BytesIO())
    return content.getvalue()


def altered(chance, data):
    """Swap, repeat or replace some of its tags, words or numbers."""
    pieces = re.findall(rb"<[^<> ]*>|\w+|.", data, re.DOTALL) or [b""]
    for _ in range(chance.choice([0, 1, 1, 2, 9])):
        at = chance.randrange(len(pieces))
        others = [chance.choice(pieces), pieces[at] * 300, chance.randbytes(1), *ODDITIES]
        pieces[at] = chance.choice(others)
    return b"".join(pieces)


def tag_damaged_document(chance, folder):
    kind, write = chance.choice([*WRITERS.items(), ("xlsx", workbook)])
    data = write(chance.choices(TEXTS, k=chance.choice([1, 3, 60])))
    if data.startswith(b"PK") and chance.random() < 0.8:  # Its checksums are then still right.
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        name = chance.choice(list(parts))
        data = zipped(parts | {name: altered(chance, parts[name])})
    else:
        data = altered(chance, data)
    (folder / f"in.{kind}").write_bytes(data)
    to = chance.choice(["conllu", "vertical", "slash", "jsonl", "csv"])
    try:
        hmmtag.tag_file(folder / f"in.{kind}", folder / "out", chance.choice(["en", "auto"]), to=to)
    except hmmtag.HmmtagError as error:
        if "\n" in str(error) or f"in.{kind}" not in str(error):
            raise AssertionError("an error must be one line that names the file") from error


if __name__ == "__main__":
    warnings.simplefilter("ignore", hmmtag.HmmtagWarning)
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(int(sys.argv[1])):
            print(f"\rseed {seed}", end="", file=sys.stderr)
            tag_damaged_document(random.Random(seed), Path(scratch))
    print("\nNo fault.")
