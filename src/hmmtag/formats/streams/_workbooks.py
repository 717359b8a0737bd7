"""Excel and OpenDocument workbooks, which are read as the CSV that their largest sheet would be."""

import csv
import datetime
import io
import itertools
from collections.abc import Iterator

from hmmtag.errors import HmmtagError, import_extra, warn
from hmmtag.formats.streams._bytes import ByteStream

_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ROWS_AT_ONCE = 2000


def is_workbook_name(name: str) -> bool:
    return name.lower().endswith(_SUFFIXES)


def is_workbook(source: ByteStream) -> bool:
    """Some programs give such a name to plain text, so the content must agree."""
    return is_workbook_name(source.name) and source.peek(4).startswith(_SIGNATURES)


def workbook_as_csv(source: ByteStream) -> Iterator[str]:
    rows = iter(_largest_sheet(source))
    while some := list(itertools.islice(rows, _ROWS_AT_ONCE)):
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows(map(_shown, row) for row in some)
        yield text.getvalue()


def _largest_sheet(source: ByteStream) -> list[list[object]]:
    calamine = import_extra("python_calamine", "excel")
    content = io.BytesIO(b"".join(iter(source.read, b"")))
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(content)
        sheets = map(workbook.get_sheet_by_name, workbook.sheet_names)
        filled = [sheet for sheet in sheets if sheet.height]
        filled.sort(key=lambda sheet: -sheet.height * sheet.width)
        rows: list[list[object]] = filled[0].to_python() if filled else []
    except calamine.CalamineError as error:
        raise HmmtagError(
            f"{source.name}: this workbook cannot be opened ({error}). "
            "Save it again with no password, or as CSV."
        ) from None
    if len(filled) > 1:
        others = ", ".join(f'"{sheet.name}"' for sheet in filled[1:])
        warn(
            f'{source.name}: only the sheet "{filled[0].name}" is read, and not {others}. '
            "Save each of those as a file of its own."
        )
    # Empty rows above the table count, so that a message names a row by the sheet's own number.
    return [[] for _ in range(filled[0].start[0])] + rows if filled else []


def _shown(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        return str(int(cell))
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return str(cell)
