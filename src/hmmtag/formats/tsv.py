"""`tsv`: a token on each line, in columns that tabs or spaces separate.

A file with quoted cells or a sentence column is a spreadsheet, and has the reader of `csv`.
"""

import functools
import re
from collections.abc import Iterator

from hmmtag.errors import number_of
from hmmtag.formats.base import (
    BLANKS,
    COMMENT,
    RANGE_OR_EMPTY_NODE,
    Batch,
    Block,
    Detail,
    Dialect,
    Format,
    Layout,
    OutputLayout,
    Sample,
    Structure,
    check_tags,
    doubt_columns,
    fitted,
    is_plain_tag,
    parse_rows,
    parse_tidy_rows,
    split_cells,
    unexpected,
)
from hmmtag.formats.csv import split_quoted_line
from hmmtag.formats.tables import whole_records, write_rows

_GAP = re.compile("[ \t]{2,}|\t")


def _dialects(sample: Sample) -> Iterator[Dialect]:
    with_tabs = sum("\t" in line for line in sample.filled)
    is_named = bool(sample.options.format)
    if with_tabs:
        quoted = not is_named and _has_quoted_cells(sample.lines)
        split = functools.partial(split_quoted_line if quoted else split_cells, delimiter="\t")
        may_be_quoted = not is_named and '"' not in "".join(sample.lines)
        yield Dialect("tsv", "\t", split, quoted, may_be_quoted)
    # Where most lines have tabs, the spaces are inside the cells.
    has_blanks = with_tabs or any(" " in line for line in sample.filled)
    if has_blanks and with_tabs * 2 <= len(sample.filled):
        yield Dialect("tsv", " ", functools.partial(split_cells, delimiter=" "), is_unusual=True)


def _has_quoted_cells(lines: list[str]) -> bool:
    """Whether a spreadsheet wrote this tab-separated file. In any other, " is just a token."""
    records = whole_records(lines, "\t")
    cells = [cell for record in records for cell in record.strip(" ").split("\t") if cell]
    marked = [cell for cell in cells if '"' in cell]
    quoted = [cell for cell in marked if re.fullmatch(r'"(?:[^"]|"")++"', cell)]
    has_telltale = any(
        '"' in cell[1:-1] or cell == '","' or "\n" in cell.strip('"\n') for cell in quoted
    )
    return len(quoted) * 2 > len(cells) or (has_telltale and quoted == marked)


def _parse(block: Block, layout: Layout) -> Batch:
    word_column, tag_column, width = layout.word_column, layout.tag_column, layout.width
    needed = max(word_column, tag_column or 0) + 1
    is_spaced = layout.delimiter == " "
    may_be_tidy = not (is_spaced or layout.numbered) and width > 1
    if may_be_tidy and (tidy := parse_tidy_rows(block, width, word_column, tag_column)):
        return tidy

    def fits(cells: list[str]) -> bool:
        if len(cells) < (width if is_spaced and not layout.allows_wider_rows else needed):
            return False
        if len(cells) > width and not layout.allows_wider_rows:
            return False
        return bool(cells[word_column] and (tag_column is None or cells[tag_column].strip()))

    def read_row(row: str, line: int) -> tuple[str, ...] | None:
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
                    return as_written[word_column], "", *fitted(as_written, width)
                raise _bad_row(block.name, line, row, layout)
        tag = "" if tag_column is None else cells[tag_column].strip()
        return cells[word_column], tag, *fitted(cells, width)

    return parse_rows(block, read_row)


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
    cells = split_cells(row, layout.delimiter)
    if layout.word_column < len(cells) <= layout.width and not cells[layout.word_column]:
        expected = f"a word in column {layout.word_column + 1}, which is empty"
        remedy = "Fill it in, remove the line"
    elif len(cells) > layout.width:
        expected, remedy = number_of(layout.width, "column"), "Mend the line, give --tag-column"
    elif (layout.width, layout.word_column, layout.tag_column) == (2, 0, 1):
        expected, remedy = '"word<TAB>tag"', "Add what is missing"
    else:
        expected, remedy = number_of(layout.width, "column"), "Fill them in"
    return unexpected(name, line, expected, row, remedy)


def _write(batch: Batch, output: OutputLayout) -> bytes:
    check_tags(batch, output, functools.partial(is_plain_tag, most_spaces=1))
    return write_rows(batch, output, "\t", *doubt_columns(batch, output))


TSV = Format(
    "tsv",
    Structure.TOKEN_LINES,
    extensions=(".tsv", ".pos", ".tt"),
    dialects=_dialects,
    parse=_parse,
    write=_write,
    holds=Detail.CONFIDENCE,
    keeps_lines=True,
)
