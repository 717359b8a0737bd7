"""Where output goes: standard output, or a file that is replaced only once it is complete."""

import contextlib
import functools
import sys
from collections.abc import Callable, Iterator
from typing import BinaryIO

from hmmtag.errors import HmmtagError
from hmmtag.formats.streams._atomic import atomic_write
from hmmtag.formats.streams._compression import compression_named, compressor


@contextlib.contextmanager
def open_destination(path: str) -> Iterator[Callable[[bytes], object]]:
    """Yield a function that writes to a file, compressed if its name says so, or to "-"."""
    if path == "-":
        if sys.stdout is None:
            raise HmmtagError("standard output is closed. Name a file with -o.")
        yield functools.partial(_write_at_once, sys.stdout.buffer)
        return
    compression = compression_named(path)
    with atomic_write(path) as file:
        if compression is None:
            yield functools.partial(_write_at_once, file)
        else:
            with compressor(file, compression) as compressed:
                yield compressed.write


def _write_at_once(file: BinaryIO, data: bytes) -> None:
    # Unbuffered standard output may take only part of what it is given.
    while data:
        data = data[file.write(data) :]
    file.flush()
