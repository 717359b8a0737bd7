"""Checks, before any work is done, that an output file can go where it is meant to."""

import contextlib
import os
import stat
from collections.abc import Iterable

from hmmtag.errors import HmmtagError
from hmmtag.formats._treebanks import PARTS, treebank_files
from hmmtag.formats.streams import check_writable, descriptor_named


def check_output(path: str, kind: str, inputs: Iterable[str | None]) -> None:
    """Refuse a place that cannot be written, or is one of `inputs`. `kind` names the output."""
    if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or "."):
        raise HmmtagError(f"{path}: cannot write there. Name a file in a folder that exists.")
    if not os.path.exists(path):
        return
    if descriptor_named(path) is None:
        check_writable(path)
    sources = [source for source in inputs if source]
    for folder in list(filter(os.path.isdir, sources)):
        for part in PARTS:
            sources += treebank_files(folder, part)
    if any(os.path.exists(source) and os.path.samefile(path, source) for source in sources):
        raise HmmtagError(f"{path}: the {kind} would replace an input. Name another file.")


def check_not_appended_to(path: str, output: str) -> None:
    """Refuse an input that would grow as it is read, as in `hmmtag tag log >> log`."""
    descriptor = 1 if output == "-" else descriptor_named(output)
    with contextlib.suppress(OSError):  # A closed stream is reported when it is used.
        status = os.fstat(0) if path == "-" else os.stat(path)
        has_content = stat.S_ISREG(status.st_mode) and status.st_size
        if (
            descriptor is not None
            and has_content
            and os.path.samestat(status, os.fstat(descriptor))
        ):
            raise HmmtagError(
                f"{path}: the output would be added to this input without end. "
                "Send it to another file."
            )
