"""`trees`: Penn Treebank brackets. The leaves of each tree are a tagged sentence."""

import re
from collections.abc import Iterable, Iterator

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import Batch, Block, Format, Layout, Sample, Structure, rows_of, unexpected

_ITEM = re.compile(r"[()]|[^() \t]+")
_LEAF = re.compile(r"\([^\s()]++\s++[^\s()]++\s*+\)")
_BRANCH = re.compile(r"\(\)|\([^\s()]*+(?=\s*+(?:\(|\Z))|\)")
_COMMENTS = ("*x*", "#", ";;", "%%")
# Traces, and in the Penn historical corpora also identifiers, comments and silent words.
_NO_WORD = re.compile(
    r"(?:-NONE-|ID|CODE) .*|\S+ (?:\*(?:T|ICH|con|pro|exp|arb)\*(?:-\d+)?|\*-\d+)"
    r"|(?:C|W[A-Z]+P(?:-\S+)?) 0"
)


def _detect(sample: Sample) -> Layout | None:
    text = "\n".join(line for line in sample.filled if not line.startswith(_COMMENTS))
    if not re.match(r"\([^\s()]*+\s*+\(", text):
        return None
    branches, leaves = _LEAF.subn("()", text)
    strays = _BRANCH.sub("", branches).split()
    return Layout("trees") if leaves > 2 * len(strays) else None


def _read(blocks: Iterable[Block]) -> Iterator[Batch]:
    words: list[str] = []
    tags: list[str] = []
    lines: list[int] = []
    depth = first_line = 0
    # What stands in the innermost bracket, or None once that has had another inside it.
    atoms: list[str] | None = None
    for block in blocks:
        batch = Batch(block.name)
        for line, row in enumerate(rows_of(block), block.first_line):
            if not depth and row.startswith(_COMMENTS):
                continue
            for item in _ITEM.findall(row):
                if item == "(" and len(atoms or ()) < 2:
                    first_line = first_line if depth else line
                    depth, atoms = depth + 1, []
                elif item == ")" and depth and (atoms is None or len(atoms) != 1):
                    if atoms and not _NO_WORD.fullmatch(" ".join(atoms)):
                        words.append(atoms[1])
                        tags.append(atoms[0])
                        lines.append(line)
                    depth, atoms = depth - 1, None
                    if words and not depth:
                        batch.add(words, tags, lines)
                        words, tags, lines = [], [], []
                elif item not in "()" and atoms is not None and len(atoms) < 2:
                    atoms.append(item)
                else:
                    expected = 'a tree with leaves such as "(NN dog)"'
                    raise unexpected(block.name, line, expected, row, "Mend its brackets")
        batch.check_token_lengths()
        yield batch
    if depth:
        raise HmmtagError(
            f"{block.name}:{first_line}: this tree is never closed. Add the missing brackets."
        )


TREES = Format(
    "trees",
    Structure.NESTED,
    extensions=(".mrg",),
    detect=_detect,
    read_in_order=_read,
    written_as="slash",
)
