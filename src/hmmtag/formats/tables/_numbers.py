"""Whole numbers, as spreadsheets and keyboards spell them."""

import re
import unicodedata

# A column with empty cells is saved by pandas as 1.0, and some cell formats give 1E+00.
_WHOLE_FLOAT = re.compile(r"[0-9]{1,15}\.0+|[0-9](?:\.[0-9]{1,14})?E\+0[0-9]")


def plain_number(cell: str) -> str:
    """A whole number in one spelling, whatever its digits and padding. Other text stays."""
    if not cell.isdecimal():
        is_whole = _WHOLE_FLOAT.fullmatch(cell) and float(cell).is_integer()
        return str(int(float(cell))) if is_whole else cell
    digits = cell if cell.isascii() else "".join(str(unicodedata.decimal(c)) for c in cell)
    return digits.lstrip("0") or "0"


def is_whole_number(cell: str) -> bool:
    return plain_number(cell).isdecimal()
