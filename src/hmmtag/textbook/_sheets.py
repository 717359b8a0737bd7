"""A CSV file, TSV file or workbook as people type or save it, to a header and rows of numbers."""

import contextlib
import csv
import io
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import excerpt
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import (
    BOM,
    decode,
    is_workbook,
    open_bytes,
    unify_line_ends,
    workbook_sheet,
)
from hmmtag.model.arrays import Floats
from hmmtag.textbook._numbers import parse_number

BLANKS = " \t\xa0"

_DELIMITERS = "\t;,| "  # the earlier wins a tie
_SAMPLED_LINES = 50
_RULE = re.compile(r":?[-=+]+:?")  # under the header, as in Markdown
_EXAMPLE = 'Start with a line such as ",N,V", and follow it with rows such as "N,0.4,0.6".'


class Sheet(NamedTuple):
    name: str
    header_line: int
    columns: list[str]
    lines: list[int]
    rows: list[str]
    values: Floats

    def place(self, row: int | None, column: int | None) -> str:
        names = [] if row is None else [f"row {excerpt(self.rows[row])}"]
        names += [] if column is None else [f"column {excerpt(self.columns[column])}"]
        line = self.header_line if row is None else self.lines[row]
        return f"{self.name}:{line}: {', '.join(names)}"


class _Record(NamedTuple):
    line: int
    cells: list[str]

    @property
    def width(self) -> int:
        """Up to the last cell that is filled."""
        return next((n for n in range(len(self.cells), 0, -1) if self.cells[n - 1]), 0)

    def count_numbers(self) -> int:
        return sum(parse_number(cell) is not None for cell in self.cells[1:] if cell)


def read_sheet(path: FilePath, encoding: str | None) -> Sheet:
    with open_bytes(path) as stream:
        texts = workbook_sheet(stream).texts if is_workbook(stream) else decode(stream, encoding)
        text = "".join(unify_line_ends(texts)).lstrip(BOM)
    name, sample = stream.name, "".join(itertools.islice(io.StringIO(text), _SAMPLED_LINES))
    # A decimal comma splits into fewer numbers than the true delimiter gives.
    delimiter = max(_DELIMITERS, key=lambda d: sum(map(_Record.count_numbers, _records(sample, d))))
    header, *records = _from_header(name, _records(text, delimiter))
    columns = header.cells[: header.width]
    # R writes no cell for the corner, and nor does a table that is lined up with spaces.
    is_wider = [len(record.cells) > len(header.cells) or delimiter == " " for record in records]
    if columns[0] and all(is_wider[1:]) and any(r.width > header.width for r in records):
        columns = ["", *columns]
    sheet = Sheet(
        name,
        header.line,
        columns[1:],
        [record.line for record in records],
        [record.cells[0] for record in records],
        np.zeros((len(records), len(columns) - 1)),
    )
    for row, record in enumerate(records):
        _fill(sheet, row, record, delimiter)
    return sheet


def _records(text: str, delimiter: str) -> list[_Record]:
    """The lines that hold anything, less the columns that hold nothing."""
    try:
        records = list(_split(text, delimiter, has_quotes=True))
    except csv.Error:  # a word such as " was typed as it is
        records = []
        with contextlib.suppress(csv.Error):
            records = list(_split(text, delimiter, has_quotes=False))
    records = [r for r in records if any(r.cells) and not _is_rule(r.cells)]
    filled = {number for record in records for number, cell in enumerate(record.cells) if cell}
    return [
        _Record(line, [cell for number, cell in enumerate(cells) if number in filled])
        for line, cells in records
    ]


def _is_rule(cells: list[str]) -> bool:
    return "---" in "".join(cells) and all(_RULE.fullmatch(cell) for cell in cells if cell)


def _split(text: str, delimiter: str, has_quotes: bool) -> Iterator[_Record]:
    reader = csv.reader(
        io.StringIO(text),
        delimiter=delimiter,
        quoting=csv.QUOTE_MINIMAL if has_quotes else csv.QUOTE_NONE,
        skipinitialspace=True,
        strict=True,
    )
    line = 1
    for cells in reader:
        yield _Record(line, [cell.strip(BLANKS) for cell in cells])
        line = reader.line_num + 1


def _from_header(name: str, records: list[_Record]) -> list[_Record]:
    """Skip any title. It fills one cell, or stands over a line that has no numbers either."""
    for at, (record, following) in enumerate(itertools.pairwise(records)):
        is_over_names = following.width > 1 and not following.count_numbers()
        is_title = record.cells[0] and is_over_names and at + 2 < len(records)
        if record.width > 1 and not is_title and not record.cells[0].startswith("sep="):
            return records[at:]
    raise HmmtagError(f"{name}: found no table of probabilities. {_EXAMPLE}")


def _fill(sheet: Sheet, row: int, record: _Record, delimiter: str) -> None:
    found, wanted = record.width - 1, len(sheet.columns)
    if found > wanted or (found < wanted and delimiter == " "):
        remedy = "Write 0 in an empty cell" if found < wanted else "Name every column"
        if delimiter == ",":
            remedy += ", and put a number with a decimal comma in quotes"
        raise HmmtagError(
            f"{sheet.place(row, None)}: the row has {'more' if found > wanted else 'fewer'} values "
            f"than the header has names. {remedy}."
        )
    for column, cell in enumerate(record.cells[1 : found + 1]):
        if (value := parse_number(cell)) is None:
            raise HmmtagError(
                f"{sheet.place(row, column)}: {excerpt(cell)} is not a number. Write it like 0.25, "
                "1/4, 25% or 2.5e-1, and check that no spreadsheet has made a fraction into a date."
            )
        sheet.values[row, column] = value
