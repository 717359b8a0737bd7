"""Finding a treebank's train, dev and test files in its folder."""

import os
import re
import warnings

from hmmtag.errors import HmmtagError, HmmtagWarning, warn
from hmmtag.formats._reader import Reader
from hmmtag.formats.base import Options
from hmmtag.formats.paths import FilePath
from hmmtag.formats.registry import format_of_extension
from hmmtag.formats.streams import open_bytes, plain_suffix

PARTS = ("train", "dev", "test")
_MOST_NAMED = 3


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
    of_part = [n for n in names if part in _pieces(n) and n[0] != "."]
    tagged = [n for n in of_part if (format := format_of_extension(n)) and format.has_tags]
    chosen = [n for n in tagged if plain_suffix(n) == ".conllu"] or tagged
    # A file beside its own compressed copy is read once.
    return [os.path.join(folder, n) for n in chosen if os.path.splitext(n)[0] not in chosen]


def check_stands_for(folder: FilePath, part: str) -> None:
    """Call this before one part is read in place of its folder, so that no corpus goes unnoticed.

    A name such as "the-train.tsv" alone does not make a folder of corpora a treebank.
    """
    chosen = [os.path.basename(path) for path in treebank_files(folder, part)]
    stems, prefixes = {_stem(name) for name in chosen}, {_prefix(name, part) for name in chosen}
    other_parts = [other for other in PARTS if other != part]
    left_out = [
        name
        for name in sorted(os.listdir(folder))
        if name[0] != "."
        and _stem(name) not in stems  # The same text, in another format or compressed.
        and not any(_prefix(name, other) in prefixes for other in other_parts)
        and _is_corpus(os.path.join(folder, name))
    ]
    if not left_out:
        return
    is_treebank = any(prefix == () or "ud" in (prefix or ()) for prefix in prefixes) or any(
        treebank_files(folder, other) for other in other_parts
    )
    if not is_treebank:
        raise HmmtagError(
            f"{os.fspath(folder)}: this is not a treebank's folder, as it has {_listed(left_out)} "
            f"beside {_listed(chosen)}. Name the files to read, as in "
            f"{os.path.join(folder, '*')}."
        )
    warn(
        f"{os.fspath(folder)}: this folder stands for {_listed(chosen)}, which leaves out "
        f"{_listed(left_out)}. To read others, name the files."
    )


def _pieces(name: str) -> list[str]:
    return re.split("[-_.]", name.lower())


def _prefix(name: str, part: str) -> tuple[str, ...] | None:
    """What comes before the part in a file's name, which a treebank's files share."""
    pieces = _pieces(name)
    return tuple(pieces[: pieces.index(part)]) if part in pieces else None


def _stem(name: str) -> str:
    suffix = plain_suffix(name)
    return name.lower().rpartition(suffix)[0] if suffix else name.lower()


def _is_corpus(path: str) -> bool:
    """Whether a file has tags, to judge by its extension or else by its start."""
    if not os.path.isfile(path):
        return False
    if format := format_of_extension(path):
        return format.has_tags
    quietly = warnings.catch_warnings(action="ignore", category=HmmtagWarning)
    try:
        with quietly, open_bytes(path) as stream:
            return Reader(stream, Options(), needs_tags=False).has_tags
    except HmmtagError:  # It is a model, a picture or the like.
        return False


def _listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
