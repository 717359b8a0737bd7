"""Cutting a block into lines and a line into cells, for the formats that are made of lines."""

import re
from collections.abc import Callable

from hmmtag.formats.base._batch import Batch, Block
from hmmtag.formats.base._reading_loops import split_tidy_rows
from hmmtag.formats.streams import BOM

BLANKS = " \t"
# A name has a few spaces at most. A line with more is prose.
MOST_SPACES_IN_WORD = 7

# The metadata lines of CoNLL-U, which turn up in files cut from it. No row of a table is like this.
COMMENT = re.compile(r"# (?:new(?:doc|par)|[\w.]+(?: id)? =(?: [^\t]*)?)$")
RANGE_OR_EMPTY_NODE = re.compile(r"[0-9]{1,9}[-.][0-9]{1,9}$")
# CoNLL-2003 starts each document with such a line. It is read as a blank one.
DOCUMENT_START = re.compile(r"^\ufeff?-DOCSTART-(?:[ \t].*)?$", re.MULTILINE)

_SPACES = re.compile("[ \t]+")


def rows_of(block: Block) -> list[str]:
    """The block's lines, less the byte-order marks that joining files leaves at their starts."""
    rows = block.text.split("\n")
    return [row.lstrip(BOM) for row in rows] if BOM in block.text else rows


def split_cells(row: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return _SPACES.split(row.strip(BLANKS))
    cells = row.rstrip(BLANKS).split(delimiter)
    return [cell.strip(" ") for cell in cells] if " " in row else cells


def split_tokens(row: str) -> list[str]:
    """Split at spaces and tabs alone: a no-break space belongs to its token."""
    tokens = row.replace("\t", " ").split(" ")
    return [token for token in tokens if token] if "" in tokens else tokens


def is_id(cell: str) -> bool:
    return (cell.isascii() and cell.isdecimal()) or bool(RANGE_OR_EMPTY_NODE.match(cell))


def parse_tidy_rows(
    block: Block, width: int, word_column: int, tag_column: int | None
) -> Batch | None:
    """The fast way, for a block in which nothing needs trimming, skipping or reporting."""
    found = split_tidy_rows(block.text, width, block.first_line, MOST_SPACES_IN_WORD)
    if found is None or BOM in block.text:
        return None
    sentences, lines = found
    words = sentences if width == 1 else [cells[word_column::width] for cells in sentences]
    tags = [] if tag_column is None else [cells[tag_column::width] for cells in sentences]
    if any(tag != tag.strip() for tag in set[str]().union(*tags)):
        return None
    return Batch(block.name, words, tags, lines, is_plain=" " not in block.text)


def parse_rows(block: Block, read: Callable[[str, int], tuple[str, str] | None]) -> Batch:
    """Parse a token per line. `read` gives a line's word and tag, or None if it has no token."""
    batch = Batch(block.name)
    words: list[str] = []
    tags: list[str] = []
    lines: list[int] = []
    for line, row in enumerate(rows_of(block), block.first_line):
        if row.strip(BLANKS):
            if pair := read(row, line):
                words.append(pair[0])
                tags.append(pair[1])
                lines.append(line)
        elif words:
            batch.add(words, tags, lines)
            words, tags, lines = [], [], []
    return batch
