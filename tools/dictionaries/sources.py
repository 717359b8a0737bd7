"""The files that sources.tsv pins: getting them, checking them and reading them."""

import csv
import fnmatch
import functools
import gzip
import hashlib
import io
import json
import lzma
import re
import shlex
import struct
import subprocess
import sys
import tarfile
import urllib.request
import zipfile
from pathlib import Path

from hmmtag import HmmtagError


class Sources:
    def __init__(self, folder, may_fetch):
        self._folder, self._may_fetch = Path(folder), may_fetch
        with open(Path(__file__).with_suffix(".tsv"), encoding="utf-8", newline="") as stream:
            self._pins = {row["name"]: row for row in csv.DictReader(stream, delimiter="\t")}
        self.content = functools.cache(self._content)

    def path(self, name):
        """Of a file that has been checked."""
        self.content(name)
        return self._folder / self._pins[name]["file"]

    def _content(self, name):
        pin = self._pins[name]
        path = self._folder / pin["file"]
        if not path.exists():
            if not self._may_fetch:
                raise HmmtagError(f"{path}: there is no such file. To get it, give --fetch.")
            _fetch(pin["origin"], path)
        content = path.read_bytes()
        if path.suffix == ".xz":
            content = lzma.decompress(content)
        if hashlib.sha256(content).hexdigest() != pin["sha256"]:
            raise HmmtagError(f"{path}: this is not the pinned file. Remove it, and give --fetch.")
        return content

    def member(self, name, pattern):
        """The unpacked file whose path ends so, in a wheel, a tar archive or a Debian package."""
        content = self.content(name)
        if content.startswith(b"!<arch>"):  # its last member is the tar archive of its files
            content = content[content.index(b"data.tar.xz") + 60 :]
        if content.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(content))
            (path,) = fnmatch.filter(archive.namelist(), f"*{pattern}")
            content = archive.read(path)
        else:
            with tarfile.open(fileobj=io.BytesIO(content)) as archive:
                (path,) = fnmatch.filter(archive.getnames(), f"*{pattern}")
                content = archive.extractfile(path).read()
        return gzip.decompress(content) if path.endswith((".gz", ".dz")) else content

    def lines(self, name, pattern):
        return self.member(name, pattern).decode().splitlines()

    def json(self, name, pattern):
        return json.loads(self.member(name, pattern))

    def frequency(self, code):
        """A function from a form to its frequency, which is 0 if it is never met."""
        zipf = self.word_frequencies(code)
        return lambda form: zipf.get(form.casefold(), 0)

    def word_frequencies(self, code):
        """On the Zipf scale, in hundredths: 300 is once in a million words. Commonest first."""
        import msgpack

        size = "small" if code == "fa" else "large"
        _, *bands = msgpack.unpackb(self.member("wordfreq", f"{size}_{code}.msgpack.gz"))
        return {word: 900 - rank for rank, band in enumerate(bands) for word in band}

    def wiktionary(self, name):
        """Each lemma of a StarDict dictionary, with its part of speech and its other forms."""
        articles, entries = self.member(name, ".dict.dz"), []
        for lemma, place in re.findall(rb"([^\0]*)\0(.{8})", self.member(name, ".idx"), re.S):
            start, size = struct.unpack(">II", place)
            kind = re.match(rb"<i>(\w+)|", articles[start : start + size])[1] or b""
            entries.append((lemma.decode(), kind.decode(), []))
        for form, number in re.findall(rb"([^\0]*)\0(.{4})", self.member(name, ".syn"), re.S):
            entries[int.from_bytes(number, "big")][2].append(form.decode())
        return entries


def _fetch(origin, path):
    """An origin is an address, or a package manager's command that saves the file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if origin.startswith("https:"):
        with urllib.request.urlopen(origin, timeout=60) as answer:
            content = answer.read()
        path.write_bytes(lzma.compress(content) if path.suffix == ".xz" else content)
    else:
        python = [sys.executable, "-m"] if origin.startswith("pip ") else []
        subprocess.run([*python, *shlex.split(origin)], cwd=path.parent, check=True)
