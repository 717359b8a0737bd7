"""Reading the formats with a token on each line: words, tsv, colon and slash-lines."""

import re
from collections.abc import Callable

from hmmtag.formats._batch import Batch, Block, unexpected
from hmmtag.formats._decoding import BOM
from hmmtag.formats._layout import Layout
from hmmtag.formats._reading_loops import split_tidy_rows

BLANKS = " \t"
# A name has a few spaces at most. A line with more is prose.
MOST_SPACES_IN_WORD = 7

# The metadata lines of CoNLL-U, which turn up in files cut from it. No row of a table is like this.
COMMENT = re.compile(r"# (?:new(?:doc|par)|[\w.]+(?: id)? =(?: [^\t]*)?)$")
RANGE_OR_EMPTY_NODE = re.compile(r"[0-9]{1,9}[-.][0-9]{1,9}$")

_SPACES = re.compile("[ \t]+")
_GAP = re.compile("[ \t]{2,}|\t")


def parse_words(block: Block, layout: Layout) -> Batch:
    if tidy := _parse_tidy_rows(block, width=1, word_column=0, tag_column=None):
        return tidy

    def read_word(row: str, line: int) -> tuple[str, str]:
        word = row.strip(BLANKS)
        if "\t" in word or word.count(" ") > MOST_SPACES_IN_WORD:
            raise unexpected(block.name, line, "one token", word, "Put each on a line of its own")
        return word, ""

    return _parse_rows(block, read_word)


def parse_pairs(block: Block, layout: Layout) -> Batch:
    """Read `word : TAG`, `word / TAG`, or `word/TAG` alone on its line."""

    def read_pair(row: str, line: int) -> tuple[str, str]:
        if pair := split_pair(row, layout.delimiter):
            return pair
        raise unexpected(block.name, line, f'"word{layout.delimiter}tag"', row, "Add its tag")

    return _parse_rows(block, read_pair)


def split_pair(row: str, delimiter: str) -> tuple[str, str] | None:
    """The tag is what follows the last delimiter, so the word may hold one too."""
    row, mark = row.strip(BLANKS), delimiter.strip()
    if mark == delimiter:
        word, _, tag = row.rpartition(mark)
    else:
        cut = max(row.rfind(" "), row.rfind("\t")) + 1
        head, tag = row[:cut].rstrip(BLANKS), row[cut:]
        word = head[:-1] if head.endswith((f" {mark}", f"\t{mark}")) else ""
    word, tag = word.rstrip(BLANKS), tag.strip()
    return (word, tag) if word and tag and "\t" not in word else None


def parse_columns(block: Block, layout: Layout) -> Batch:
    """Read columns that tabs or spaces separate."""
    word_column, tag_column, width = layout.word_column, layout.tag_column, layout.width
    needed = max(word_column, tag_column or 0) + 1
    is_spaced = layout.delimiter == " "
    may_be_tidy = not (is_spaced or layout.numbered) and width > 1
    if may_be_tidy and (tidy := _parse_tidy_rows(block, width, word_column, tag_column)):
        return tidy

    def fits(cells: list[str]) -> bool:
        if len(cells) < (width if is_spaced and not layout.allows_wider_rows else needed):
            return False
        if len(cells) > width and not layout.allows_wider_rows:
            return False
        return bool(cells[word_column] and (tag_column is None or cells[tag_column].strip()))

    def read_row(row: str, line: int) -> tuple[str, str] | None:
        if row[0] == "#" and COMMENT.match(row.rstrip(" ")):
            return None
        cells = split_cells(row, layout.delimiter)
        if layout.numbered and RANGE_OR_EMPTY_NODE.match(cells[0]):
            return None
        if not fits(cells):
            as_written, cells = cells, _realigned(row, layout)
            if not fits(cells):
                has_word = word_column < len(as_written) <= width and as_written[word_column]
                if has_word and layout.allows_missing_tags and not is_spaced:
                    return as_written[word_column], ""
                raise _bad_row(block.name, line, row, layout)
        return cells[word_column], "" if tag_column is None else cells[tag_column].strip()

    return _parse_rows(block, read_row)


def split_cells(row: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return _SPACES.split(row.strip(BLANKS))
    cells = row.rstrip(BLANKS).split(delimiter)
    return [cell.strip(" ") for cell in cells] if " " in row else cells


def _realigned(row: str, layout: Layout) -> list[str]:
    """The cells of a row that was lined up by eye, with several tabs or with spaces for tabs."""
    row = row.strip(BLANKS)
    cells = _GAP.split(row)
    if len(cells) != layout.width and layout.width == 2 and "\t" not in row:
        cells = [cell.strip(" ") for cell in row.rsplit(" ", 1)]
        if cells[-1] not in layout.seen_tags or cells[0].rpartition(" ")[2] in layout.seen_tags:
            return []
    return cells if len(cells) == layout.width else []


def _bad_row(name: str, line: int, row: str, layout: Layout) -> Exception:
    if len(split_cells(row, layout.delimiter)) > layout.width:
        expected, remedy = f"{layout.width} columns", "Mend the line, give --tag-column"
    elif (layout.width, layout.word_column, layout.tag_column) == (2, 0, 1):
        expected, remedy = '"word<TAB>tag"', "Add what is missing"
    else:
        expected, remedy = f"{layout.width} columns", "Fill them in"
    return unexpected(name, line, expected, row, remedy)


def _parse_tidy_rows(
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


def _parse_rows(block: Block, read: Callable[[str, int], tuple[str, str] | None]) -> Batch:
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


def rows_of(block: Block) -> list[str]:
    """The block's lines, less the byte-order marks that joining files leaves at their starts."""
    rows = block.text.split("\n")
    return [row.lstrip(BOM) for row in rows] if BOM in block.text else rows
