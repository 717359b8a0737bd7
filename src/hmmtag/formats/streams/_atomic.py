"""Writing a file so that a failed run leaves the old one as it was."""

import contextlib
import os
import stat
from collections.abc import Iterator
from typing import BinaryIO

from hmmtag.errors import HmmtagError
from hmmtag.paths import FilePath


@contextlib.contextmanager
def atomic_write(path: FilePath) -> Iterator[BinaryIO]:
    """Yield a binary file that replaces `path` only if the block ends without an error."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device has no contents to protect, and must not be replaced.
            with open(path, "wb") as stream:
                yield stream
        else:
            with _replacement(os.path.realpath(path)) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise HmmtagError(
            f"{os.fspath(path)}: cannot write ({error.strerror or error}). "
            "Name a file in a folder that exists, can be written and has room."
        ) from error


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
