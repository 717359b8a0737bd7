"""Checks, before any work is done, that an output file can go where it is meant to."""

import os
from collections.abc import Iterable

from hmmtag.errors import HmmtagError
from hmmtag.formats._treebanks import treebank_files


def check_output(path: str, kind: str, inputs: Iterable[str | None]) -> None:
    if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or "."):
        raise HmmtagError(f"{path}: cannot write there. Name a file in a folder that exists.")
    if not os.path.exists(path):
        return
    sources = [source for source in inputs if source]
    for folder in list(filter(os.path.isdir, sources)):
        for part in ("train", "dev", "test"):
            sources += treebank_files(folder, part)
    if any(os.path.exists(source) and os.path.samefile(path, source) for source in sources):
        raise HmmtagError(f"{path}: the {kind} would replace an input. Name another file.")
