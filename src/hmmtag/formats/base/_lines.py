"""Cutting a block into lines and a line into cells, for the formats that are made of lines."""

import re
from collections.abc import Callable, Sequence

from hmmtag.formats.base._batch import Batch, Block, Sentence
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
# About one long word of Chinese or Japanese, or of Thai, Lao or Khmer, with another after it.
_UNSPACED_WORD = "[、-鿿！，？]{3}(?=[、-鿿！，？]{3})|[ก-໿ក-៿]{6}(?=[ก-໿ក-៿]{6})"


def spaced_out(text: str) -> str:
    """For judging whether a text is prose: scripts that have no spaces are given some."""
    return text if text.isascii() else re.sub(_UNSPACED_WORD, r"\g<0> ", text)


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
    found = split_tidy_rows(block.text, width, word_column, block.first_line, MOST_SPACES_IN_WORD)
    if found is None or BOM in block.text:
        return None
    tokens, cells, lines = found
    tags = [] if tag_column is None else [row[tag_column::width] for row in cells]
    if any(tag != tag.strip() for tag in set[str]().union(*tags)):
        return None
    return Batch(block.name, tokens, tags, lines, cells, is_plain=" " not in block.text)


def parse_rows(block: Block, read: Callable[[str, int], Sequence[str] | None]) -> Batch:
    """Parse a token per line. `read` gives a line's word, tag and any cells to keep, or None."""
    batch = Batch(block.name)
    sentence = Sentence.empty()
    for line, row in enumerate(rows_of(block), block.first_line):
        if row.strip(BLANKS):
            if found := read(row, line):
                sentence.add(found[0], found[1], line, found[2:])
        elif sentence.words:
            batch.add(*sentence)
            sentence = Sentence.empty()
    return batch


def fitted(cells: list[str], width: int) -> list[str]:
    """A row with just this many cells."""
    return cells if len(cells) == width else cells[:width] + [""] * (width - len(cells))
