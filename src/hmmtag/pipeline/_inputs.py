"""The files that a run reads, and the checks that come before any work."""

import contextlib
import io
import os
import stat
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hmmtag.errors import HmmtagError
from hmmtag.formats import check_not_appended_to, check_output
from hmmtag.formats.streams import (
    ByteStream,
    check_readable,
    compression_named,
    is_workbook_name,
    open_bytes,
)
from hmmtag.pipeline._request import Request

# One process reads all of such a file, and its output is held in memory until its turn comes.
_SMALL_SIZE = 1 << 18


class Input(NamedTuple):
    path: str
    output: str = ""  # Its own, when the output is a folder.
    is_one_of_several: bool = False
    content: bytes | None = None  # For text that is in no file.
    folders: tuple[str, ...] = ()  # The real paths of the folders among all the inputs.

    def open(self) -> contextlib.AbstractContextManager[ByteStream]:
        if self.content is None:
            return open_bytes(self.path)
        return contextlib.nullcontext(ByteStream(self.path, io.BytesIO(self.content)))

    @property
    def is_small(self) -> bool:
        try:
            status = os.stat(self.path)
        except OSError:
            return False
        limit = _SMALL_SIZE // 8 if compression_named(self.path) else _SMALL_SIZE
        return self.path != "-" and stat.S_ISREG(status.st_mode) and status.st_size <= limit


def list_inputs(paths: Sequence[str], request: Request, kept: Iterable[str | None]) -> list[Input]:
    """The files that these paths stand for. No output may replace a file in `kept`."""
    output = request.output
    files = [file for path in paths for file in _files(path, output)]
    folders = tuple(os.path.realpath(path) for path in paths if os.path.isdir(path))
    if request.is_to_folder:
        inputs = _with_own_outputs(paths, files, output, kept)
        return [input._replace(folders=folders) for input in inputs]
    for path in paths:
        check_readable(path)
    for file in files:
        check_not_appended_to(file, output)
    if output != "-":
        check_output(output, "output", kept)
    are_several = len(paths) > 1 or files != list(paths)
    return [Input(file, is_one_of_several=are_several, folders=folders) for file in files]


def _files(path: str, output: str) -> list[str]:
    if path == "-" or not os.path.isdir(path):
        return [path]
    # What an earlier run wrote into the folder is no input.
    seen = {os.path.realpath(path)}
    files = list(walk(path, seen, None if output == "-" else os.path.realpath(output)))
    if not files:
        raise HmmtagError(f"{path}: this folder has no files to tag. Name one that has.")
    return files


def walk(folder: str, seen: set[str], output: str | None) -> Iterator[str]:
    """Yield the files that are not hidden, in order. `seen` keeps links from making a loop."""
    try:
        names = sorted(os.listdir(folder))
    except OSError:
        yield folder  # It is reported in its turn, as a file that cannot be read.
        return
    for path in (os.path.join(folder, name) for name in names if name[0] != "."):
        real_path = os.path.realpath(path)
        if real_path == output or real_path in seen:
            continue
        if os.path.isdir(path):
            yield from walk(path, seen | {real_path}, output)
        elif os.path.isfile(path) or not os.path.exists(path):  # A pipe might never end.
            yield path


def _added_extension(file: str) -> str:
    """An output with the name of a binary file would be opened by the wrong program."""
    is_document = file.lower().endswith((".docx", ".docm", ".odt", ".epub", ".pdf"))
    return ".csv" if is_workbook_name(file) else ".txt" if is_document else ""


def _with_own_outputs(
    paths: Sequence[str], files: list[str], folder: str, kept: Iterable[str | None]
) -> list[Input]:
    if "-" in paths or not paths:
        raise HmmtagError(f"{folder}: only files can be tagged into a folder. Name a file with -o.")
    if os.path.exists(folder.rstrip("/" + os.sep) or folder) and not os.path.isdir(folder):
        raise HmmtagError(f"{folder}: this is a file, and not a folder. Name another folder.")
    folders = [p if os.path.isdir(p) else os.path.dirname(p) for p in map(os.path.abspath, paths)]
    try:
        root = os.path.commonpath(folders)
    except ValueError:  # Only on Windows.
        raise HmmtagError(
            f"{folder}: the inputs are on different drives. Tag those of each drive by themselves."
        ) from None
    taken = {os.path.realpath(path) for path in (*files, *kept) if path}
    inputs: dict[str, Input] = {}
    for file in files:
        name = os.path.relpath(file, root) + _added_extension(file)
        output = os.path.join(folder, name)
        if os.path.realpath(output) in taken:
            raise HmmtagError(f"{output}: the output would replace an input. Name another folder.")
        other = inputs.setdefault(output, Input(file, output)).path
        if os.path.abspath(other) != os.path.abspath(file):
            raise HmmtagError(f"{output}: both {other} and {file} would go there. Rename one.")
    return list(inputs.values())
