"""Writing a file so that a failed run leaves the old one as it was."""

import contextlib
import os
import stat
from collections.abc import Iterator
from typing import BinaryIO

from hmmtag.errors import HmmtagError
from hmmtag.formats.paths import FilePath

_DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd", "/proc/thread-self/fd")
_MOST_LINKS = 40


@contextlib.contextmanager
def atomic_write(path: FilePath) -> Iterator[BinaryIO]:
    """Yield a binary file that replaces `path` only if the block ends without an error."""
    try:
        if (descriptor := descriptor_named(path)) is not None:
            # Whoever opened it has chosen whether to append, and may write more afterwards.
            with open(descriptor, "wb", closefd=False) as stream:
                yield stream
        elif os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device has no contents to protect, and must not be replaced.
            with open(path, "wb") as stream:
                yield stream
        else:
            check_writable(path)
            with _replacement(os.path.realpath(path)) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise HmmtagError(
            f"{os.fspath(path)}: cannot write ({error.strerror or error}). "
            "Name a file in a folder that exists, can be written and has room."
        ) from error


def descriptor_named(path: FilePath) -> int | None:
    """The open file that a name such as /dev/stdout or /dev/fd/3, or a link to one, stands for."""
    name = os.fspath(path)
    folders = {os.path.realpath(folder) for folder in _DESCRIPTOR_FOLDERS}
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        if last.isdecimal() and os.path.realpath(folder) in folders and os.path.lexists(name):
            return int(last)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def check_writable(path: FilePath) -> None:
    """Refuse a read-only file, even for root. Renaming over it would ask only its folder."""
    if os.path.isfile(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        raise HmmtagError(
            f"{os.fspath(path)}: cannot write, as the file is read-only. "
            "Name another file, or make this one writable."
        )


@contextlib.contextmanager
def _replacement(target: str) -> Iterator[BinaryIO]:
    draft = os.path.join(os.path.dirname(target), f".hmmtag-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            with contextlib.suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(draft)
