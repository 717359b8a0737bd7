"""Cells as spreadsheets write them: in quotes, over several lines, and guarded from running."""

import csv
import re

from hmmtag.tokens.limits import MAX_RECORD_LENGTH

# What a spreadsheet would run, and the same after the apostrophes that guard it. A sign alone is
# not run, and neither is a number.
_FORMULA = re.compile(r"'*+(?:[\t\r]|(?![-+][0-9]*\.?[0-9]+\Z) *+[-=+@]).", re.DOTALL)
_NEEDS_QUOTES = re.compile('[,"\n\r]')


def escaped(cell: str) -> str:
    """A cell as it is written between commas."""
    if _FORMULA.match(cell):
        cell = "'" + cell
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def allow_long_cells() -> None:
    # The limit is shared by the whole process, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD_LENGTH))


def whole_records(lines: list[str], delimiter: str) -> list[str]:
    """Join the lines that a quoted cell runs over. A quote that does not close joins nothing."""
    text = "\n".join(lines) + "\n"
    if '"' not in text:
        return lines
    mark = re.escape(delimiter)
    # Between tabs a quote is often just a token, so there the cell may hold no tab.
    inside = '[^"\t]' if delimiter == "\t" else '[^"]'
    cell = rf' *+"(?:{inside}|"")*+" *+(?=[{mark}\n])|[^{mark}\n]*+'
    record = re.compile(rf"((?:{cell})(?:{mark}(?:{cell}))*+)\n")
    return record.findall(text)
