"""Finding a treebank's train, dev and test files in its folder."""

import os
import re

from hmmtag.errors import HmmtagError
from hmmtag.formats.registry import format_of_extension
from hmmtag.formats.streams import plain_suffix
from hmmtag.paths import FilePath


def treebank_file(folder: FilePath, part: str) -> str | None:
    """The path of a treebank's "train", "dev" or "test" file, if it has one."""
    paths = treebank_files(folder, part)
    if len(paths) > 1:
        raise HmmtagError(
            f"{os.fspath(folder)}: this folder has {len(paths)} {part} files. Name those to read."
        )
    return paths[0] if paths else None


def treebank_files(folder: FilePath, part: str) -> list[str]:
    """The files of one part. The largest treebanks cut theirs into train-a, train-b and so on."""
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise HmmtagError(
            f"{os.fspath(folder)}: cannot list ({error.strerror}). Name a treebank's folder."
        ) from error
    of_part = [n for n in names if part in re.split("[-_.]", n.lower()) and n[0] != "."]
    tagged = [n for n in of_part if (format := format_of_extension(n)) and format.has_tags]
    chosen = [n for n in tagged if plain_suffix(n) == ".conllu"] or tagged
    # A file beside its own compressed copy is read once.
    return [os.path.join(folder, n) for n in chosen if os.path.splitext(n)[0] not in chosen]
