"""Where output goes: standard output, or a file that is replaced only once it is complete."""

import contextlib
import importlib
import os
import sys
from collections.abc import Callable, Iterator
from typing import BinaryIO

from hmmtag.errors import HmmtagError
from hmmtag.formats._bytes import COMPRESSORS
from hmmtag.formats._conllu_writer import SENTENCE_NUMBER
from hmmtag.formats.streams import atomic_write


@contextlib.contextmanager
def open_output(path: str) -> Iterator[Callable[[bytes], None]]:
    """Yield a function that takes what `Writer.render` returns, in the order of the input."""
    if path == "-":
        if sys.stdout is None:
            raise HmmtagError("standard output is closed. Name a file with -o.")
        yield _Output(sys.stdout.buffer, flushes=True).write
        return
    compressor = COMPRESSORS.get(os.path.splitext(path)[1].lower())
    with atomic_write(path) as file:
        if compressor is None:
            yield _Output(file, flushes=True).write
        else:
            with importlib.import_module(compressor).open(file, "wb") as compressed:
                yield _Output(compressed, flushes=False).write


class _Output:
    def __init__(self, file: BinaryIO, flushes: bool) -> None:
        self._file = file
        self._flushes = flushes
        self._sentences = 0

    def write(self, data: bytes) -> None:
        if SENTENCE_NUMBER.encode() in data:
            first, *rest = data.split(SENTENCE_NUMBER.encode())
            data = first + b"".join(b"%d%b" % item for item in enumerate(rest, self._sentences + 1))
            self._sentences += len(rest)
        # Unbuffered standard output may take only part of what it is given.
        while data:
            data = data[self._file.write(data) :]
        if self._flushes:
            self._file.flush()
