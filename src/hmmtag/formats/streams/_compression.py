"""gzip, bzip2 and xz. A compression is named by its module in the standard library."""

import importlib
import io
import os
import re
from collections.abc import Callable, Iterator
from typing import BinaryIO, TypeAlias

from hmmtag.errors import HmmtagError

SUFFIXES = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
SIGNATURE_SIZE = 10
_SIGNATURE = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bz2>BZh\d(1AY&SY|\x17rE8P))|(?P<lzma>\xfd7zXZ)")
# Each new stream copies what is left of the last read, so small reads keep tiny streams cheap.
_READ_SIZE = 1 << 14

_Read: TypeAlias = Callable[[int], bytes]  # Gives up to so many bytes, and none only at the end.


def compression_named(path: str) -> str | None:
    return SUFFIXES.get(os.path.splitext(path)[1].lower())


def compression_of(head: bytes) -> str | None:
    signature = _SIGNATURE.match(head)
    return signature.lastgroup if signature else None


def compressor(file: BinaryIO, compression: str) -> io.BufferedIOBase:
    """A file whose content goes into `file`. The same content always gives the same bytes."""
    module = importlib.import_module(compression)
    compressed: io.BufferedIOBase = (
        module.GzipFile("", "wb", fileobj=file, mtime=0)
        if compression == "gzip"
        else module.open(file, "wb")
    )
    return compressed


def decompressed(name: str, compression: str, read: _Read, size: int) -> Iterator[bytes]:
    """Yield all the content, up to `size` bytes at a time, or raise an error."""
    import gzip
    import lzma
    import zlib

    try:
        if compression == "gzip":
            with gzip.open(_FullReads(read)) as file:  # type: ignore[call-overload]
                yield from iter(lambda: file.read(size), b"")
        else:
            yield from _joined(_streams(compression, read, size), size)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise HmmtagError(
            f"{name}: the compressed data is damaged or cut short ({error}). "
            "Fetch or compress the file again."
        ) from error


def _streams(compression: str, read: _Read, size: int) -> Iterator[bytes]:
    """`bz2.open` and `lzma.open` take a damaged later stream, or padding, for the end."""
    import bz2
    import lzma

    is_xz = compression == "lzma"
    data = read(_READ_SIZE)
    while data:
        stream = lzma.LZMADecompressor(lzma.FORMAT_XZ) if is_xz else bz2.BZ2Decompressor()
        yield stream.decompress(data, size)
        while not stream.eof:
            data = read(_READ_SIZE) if stream.needs_input else b""
            if stream.needs_input and not data:
                raise EOFError("it ends inside a stream")
            yield stream.decompress(data, size)
        data = stream.unused_data or read(_READ_SIZE)
        if is_xz:
            data = _after_padding(data, read)


def _after_padding(data: bytes, read: _Read) -> bytes:
    """xz allows zero bytes after a stream, in fours."""
    padding = 0
    while data.startswith(b"\0"):
        rest = data.lstrip(b"\0")
        padding += len(data) - len(rest)
        data = rest or read(_READ_SIZE)
    if padding % 4:
        raise OSError("there are stray bytes after a stream")
    return data


def _joined(pieces: Iterator[bytes], size: int) -> Iterator[bytes]:
    """Chunks of `size` bytes but for the last, since each becomes a block of work."""
    held = bytearray()
    for piece in pieces:
        held += piece
        if len(held) >= size:
            yield bytes(held[:size])
            del held[:size]
    if held:
        yield bytes(held)


class _FullReads:
    """A file for `gzip`, which takes a short read for the end of the data."""

    def __init__(self, read_some: _Read) -> None:
        self._read_some = read_some

    def read(self, size: int) -> bytes:
        data = b""
        while len(data) < size and (more := self._read_some(size - len(data))):
            data += more
        return data
