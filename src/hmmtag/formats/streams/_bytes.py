"""The bytes of a file or a pipe, decompressed, in chunks as they arrive."""

import contextlib
import io
import os
import select
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import BinaryIO, cast

from hmmtag.errors import HmmtagError
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams._compression import (
    SIGNATURE_SIZE,
    SUFFIXES,
    compression_of,
    decompressed,
)

_CHUNK_SIZE = 1 << 18

# How binary documents start. OLE is the container of the old Word and Excel.
PDF, ZIP, OLE = b"%PDF-", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

# Seconds of silence after which a pipe's writer is taken to be waiting for an answer. The long
# pause is for decisions that more input could still change.
SHORT_PAUSE = 0.05
LONG_PAUSE = 0.5

# Told the name, the bytes read so far and the size (None for a pipe) of whatever is being read.
read_listener: ContextVar[Callable[[str, int, int | None], None] | None] = ContextVar(
    "read_listener", default=None
)


class ByteStream:
    """One input. `before_waiting` is called when a pipe runs dry, before a read blocks on it."""

    def __init__(self, name: str, file: io.BufferedIOBase, is_listened_to: bool = True) -> None:
        self.name = name
        self._is_listened_to = is_listened_to
        self.before_waiting: Callable[[], None] = lambda: None
        self._file = file
        self._size: int | None = None
        self._is_pipe = False
        with contextlib.suppress(io.UnsupportedOperation):
            status = os.fstat(file.fileno())
            if stat.S_ISREG(status.st_mode):
                self._size = status.st_size
            else:
                self._is_pipe = sys.platform != "win32"  # There, select() takes only sockets.
        self._position = 0
        self._last_arrival = time.monotonic()
        self._unread = b""
        self._ended = False

    def is_quiet(self, seconds: float) -> bool:
        """Whether this is an open pipe that brings nothing for `seconds` after the last read."""
        if not self._is_pipe or self._ended or self._unread:
            return False
        left = max(0.0, self._last_arrival + seconds - time.monotonic())
        return not select.select([self._file], [], [], left)[0]

    def read(self, size: int = _CHUNK_SIZE) -> bytes:
        """Return up to `size` bytes as stored, waiting only if there are none yet."""
        if self._unread:
            data, self._unread = self._unread[:size], self._unread[size:]
            return data
        if self._ended:
            return b""
        if self.is_quiet(SHORT_PAUSE):
            self.before_waiting()
            select.select([self._file], [], [])  # The pipe may be in non-blocking mode.
        try:
            data = self._file.read1(size)
        except OSError as error:
            raise _unreadable(self.name, error) from error
        self._ended = not data
        self._position += len(data)
        self._last_arrival = time.monotonic()
        self.tell_listener(self._position)
        return data

    def tell_listener(self, position: int) -> None:
        if self._is_listened_to and (listener := read_listener.get()):
            listener(self.name, position, self._size)

    @contextlib.contextmanager
    def seekable(self) -> Iterator[BinaryIO]:
        """All of the input as stored, in place of `read`. That of a pipe is copied to the disk."""
        if self._size is not None and self._file.tell() == self._position:
            self._file.seek(0)
            yield cast(BinaryIO, self._file)
            return
        import tempfile

        with tempfile.TemporaryFile() as copy:
            copy.writelines(iter(self.read, b""))
            copy.seek(0)
            yield copy

    def peek(self, size: int) -> bytes:
        """The first bytes as stored: at least `size`, unless a line or the input ends sooner."""
        head = b""
        while len(head) < size and b"\n" not in head and (data := self.read()):
            head += data
        self._unread = head + self._unread
        return head

    def chunks(self) -> Iterator[bytes]:
        """Yield the content, decompressed if it is compressed."""
        if compression := compression_of(self.peek(SIGNATURE_SIZE)):
            self._is_pipe = False  # A pause in compressed data says nothing about the text.
            return decompressed(self.name, compression, self.read, _CHUNK_SIZE)
        return iter(self.read, b"")


@contextlib.contextmanager
def open_bytes(path: FilePath) -> Iterator[ByteStream]:
    """Open a file, or standard input for "-"."""
    name = os.fspath(path)
    if name == "-":
        if sys.stdin is None:
            raise HmmtagError("standard input is closed. Name a file to read.")
        yield ByteStream("<stdin>", cast(io.BufferedIOBase, sys.stdin.buffer))
        return
    with contextlib.ExitStack() as stack:
        try:
            file = stack.enter_context(open(name, "rb"))
        except OSError as error:
            raise _unreadable(name, error) from error
        yield ByteStream(name, file)


def check_readable(path: str) -> None:
    """Fail now on a misspelt name, and not after the files before it have been worked through."""
    try:
        if path != "-":
            os.stat(path)
    except OSError as error:
        raise _unreadable(path, error) from error


def plain_suffix(path: FilePath) -> str:
    """The extension in lower case, looking through that of compression."""
    stem, suffix = os.path.splitext(os.fspath(path).lower())
    return os.path.splitext(stem)[1] if suffix in SUFFIXES else suffix


def _unreadable(name: str, error: OSError) -> HmmtagError:
    return HmmtagError(
        f"{name}: cannot read ({error.strerror or error}). Name a file that exists and is readable."
    )
