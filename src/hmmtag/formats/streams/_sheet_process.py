"""A program that takes a workbook on standard input, and writes a line of JSON and a sheet as CSV.

Its arguments are the bytes of memory that it may use, and the sheet's name if one is chosen.
It imports nothing of hmmtag, so that it starts quickly.
"""

import contextlib
import csv
import datetime
import io
import json
import sys
from typing import Any


def _limit_memory(size: int) -> None:
    if sys.platform == "linux":
        import resource

        with contextlib.suppress(OSError, ValueError), open("/proc/self/statm") as usage:
            limit = int(usage.read().split()[0]) * resource.getpagesize() + size
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _shown(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        return str(int(cell))
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return str(cell)


def _write_sheet(workbook: Any, chosen: str | None) -> None:
    names = workbook.sheet_names
    if chosen is None:
        visible = [s.name for s in workbook.sheets_metadata if s.visible == type(s.visible).Visible]
    elif chosen in names or not chosen.isdecimal():
        visible = [name for name in names if name.casefold() == chosen.casefold()]
    else:
        visible = [name for number, name in enumerate(names, 1) if str(number) == chosen]
    largest, filled = None, []
    for sheet in map(workbook.get_sheet_by_name, visible):
        if sheet.height:
            filled.append(sheet.name)
            if not largest or sheet.height * sheet.width > largest.height * largest.width:
                largest = sheet
    facts = {"names": names, "is_found": bool(visible), "filled": filled}
    print(
        json.dumps(facts | ({"name": largest.name, "column": largest.start[1]} if largest else {}))
    )
    # Empty rows above the table count, so that a message names a row by the sheet's own number.
    rows = largest.iter_rows() if largest else ()
    writer = csv.writer(sys.stdout, quoting=csv.QUOTE_ALL)
    writer.writerows(map(_shown, row) if row.count("") < len(row) else () for row in rows)


if __name__ == "__main__":
    from python_calamine import CalamineWorkbook

    sys.stdout = io.TextIOWrapper(sys.stdout.buffer, "utf-8", newline="")
    content = io.BytesIO(sys.stdin.buffer.read())
    _limit_memory(int(sys.argv[1]))
    _write_sheet(CalamineWorkbook.from_filelike(content), sys.argv[2] if sys.argv[2:] else None)
