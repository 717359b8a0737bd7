"""The start of an input as rows of named cells, for tables whose rows are texts or sentences."""

import csv
import re
from collections import Counter
from typing import NamedTuple

from hmmtag.formats.base import Layout, Options, Sample, column_index
from hmmtag.formats.tables._headers import HEADER_ROWS, given_column, is_column_name, plain_name
from hmmtag.formats.tables._prose_columns import TEXT_NAMES, are_numbers, is_prose
from hmmtag.formats.tables._quoting import allow_long_cells
from hmmtag.formats.tables._record_reading import swallows_rows

_MOST_ROWS = 200
_OTHER_NAMES = ("date", "time", "timestamp", "name", "author", "user", "title", "rating", "stars")


class RecordSample(NamedTuple):
    """A sample as it reads with one delimiter."""

    layout: Layout
    header: list[str]
    is_header_sure: bool
    cells: dict[str, list[str]]
    regularity: float  # The share of rows that have the expected number of cells.

    @property
    def merit(self) -> tuple[bool, bool, float, int]:
        width = self.layout.width
        return self.is_header_sure, width > 1 and self.regularity >= 0.8, self.regularity, width

    @property
    def has_only_usual_names(self) -> bool:
        return _are_usual_names(self.header)


def best_record_sample(sample: Sample, may_have_one_column: bool) -> RecordSample | None:
    start = sample.filled[:HEADER_ROWS]
    delimiters = [mark for mark in ",;\t|" if any(mark in line for line in start)]
    if any(line[0] == "|" == line[-1] for line in start):
        delimiters.remove("|")  # This is a table in Markdown, with prose around it.
    if may_have_one_column and "\t" not in delimiters:
        delimiters.append("\t")  # Its cells are the least likely to hold a tab.
    readings = filter(None, (_read(sample, mark) for mark in delimiters))
    return max(readings, key=lambda reading: reading.merit, default=None)


def _read(sample: Sample, delimiter: str) -> RecordSample | None:
    options = sample.options
    quoted = True
    rows, is_sound = _rows(sample, delimiter, quoted, is_padded=False)
    if delimiter == "\t" and options.format != "csv":
        has_quotes = any(line[0] == '"' or '\t"' in line for line in sample.filled)
        if not is_sound or (options.format == "tsv" and not has_quotes):
            quoted = False
            rows, _ = _rows(sample, delimiter, quoted, is_padded=False)
    if not rows:
        return None
    index, is_sure = _find_header([row for _, row in rows], options)
    after_delimiters = rows[index or 0][1][1:]
    is_padded = delimiter != "\t" and {cell[:1] for cell in after_delimiters} == {" "}
    if is_padded:
        rows, _ = _rows(sample, delimiter, quoted, is_padded)
        if len(rows) <= (index or 0):
            return None
    header = [] if index is None else [cell.strip(" \t") for cell in rows[index][1]]
    body = [row for _, row in rows[0 if index is None else index + 1 :]]
    header = header[: max(map(_filled_width, [header, *body]))]
    width = len(header) or Counter(map(len, body)).most_common(1)[0][0]
    names = _distinct(header or [f"column_{number}" for number in range(1, width + 1)])
    layout = Layout(
        "tsv" if delimiter == "\t" else "csv",
        delimiter,
        width=width,
        quoted=quoted,
        header_lines=0 if index is None else rows[index][0],
        columns=names,
        is_padded=is_padded,
    )
    cells = {
        name: [row[at] if at < len(row) else "" for row in body] for at, name in enumerate(names)
    }
    regular = sum(_filled_width(row) <= width <= len(row) for row in body)
    return RecordSample(layout, header, is_sure, cells, regular / len(body) if body else 1.0)


def _rows(
    sample: Sample, delimiter: str, quoted: bool, is_padded: bool
) -> tuple[list[tuple[int, list[str]]], bool]:
    """The first filled rows with their last lines, and whether their quotes are sound."""
    allow_long_cells()
    lines = (line + "\n" for line in sample.lines)
    reader = csv.reader(
        lines,
        delimiter=delimiter,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
        skipinitialspace=is_padded,
        strict=True,
    )
    rows: list[tuple[int, list[str]]] = []
    try:
        for row in reader:
            if delimiter == "\t" and swallows_rows(row):
                return rows, False
            if len(rows) < _MOST_ROWS and "".join(row).strip():
                rows.append((reader.line_num, row))
    except csv.Error:  # The sample may simply end inside a cell.
        return rows, sample.is_cut_short and reader.line_num == len(sample.lines)
    return rows, True


def _filled_width(row: list[str]) -> int:
    return next((at for at in range(len(row), 0, -1) if row[at - 1].strip()), 0)


def _find_header(rows: list[list[str]], options: Options) -> tuple[int | None, bool]:
    """The index of the header if there seems to be one, and whether that is sure."""
    top = [[cell.strip() for cell in row] for row in rows[:HEADER_ROWS]]
    given = [options.text_column, options.word_column, options.tag_column]
    names = [name for name in given if name is not None and column_index(name) is None]
    for index, row in enumerate(top if names else ()):
        if all(given_column(row, name) is not None for name in names):
            return index, True
    for index, row in enumerate(top):
        if len(row) > 1 and _are_usual_names(row):
            return index, True
    if len(top[0]) == 1 and _are_usual_names(top[0]):
        return 0, True
    # A title fills only its first cell, or has fewer cells than the table.
    first = next((index for index, row in enumerate(top) if _filled_width(row) > 1), 0)
    for index, row in enumerate(top[first:], first):
        is_below_title = all(len(title) < len(row) for title in top[first:index])
        if is_below_title and _has_name(row, rows[index + 1 :]):
            return index, True
    row, below = top[first], rows[first + 1 :]
    columns = [[each[at] for each in below if at < len(each)] for at in range(len(row))]
    pairs = [
        (name, bool(re.search(r"\d", name)), cells)
        for name, cells in zip(row, columns, strict=True)
    ]
    if any(
        plain_name(name) and not has_digit and are_numbers(cells)
        for name, has_digit, cells in pairs
    ):
        return first, True
    is_data = any(is_prose(name) or has_digit or name in cells for name, has_digit, cells in pairs)
    return None if is_data or not below else first, False


def _has_name(row: list[str], below: list[list[str]]) -> bool:
    """Whether a cell is the usual name of a column, and not a label that its column repeats."""
    if any(are_numbers([cell]) for cell in row):
        return False
    # Beside a review, "pos" is short for "positive".
    labels = ("pos",) if any(map(is_prose, row)) else ()
    return any(
        _is_usual_name(cell)
        and cell.lower() not in labels
        and not any(each[at : at + 1] == [cell] for each in below)
        for at, cell in enumerate(row)
    )


def _are_usual_names(row: list[str]) -> bool:
    return sum(map(bool, row)) >= min(2, len(row)) > 0 and all(
        map(_is_usual_name, filter(None, row))
    )


def _is_usual_name(cell: str) -> bool:
    return is_column_name(cell) or plain_name(cell) in TEXT_NAMES + _OTHER_NAMES


def _distinct(names: list[str]) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for number, name in enumerate(names, 1):
        while name in found:
            name = f"{name}_{number}"
        found[name] = None
    return tuple(found)
