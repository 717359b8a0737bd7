"""A probability as people type it."""

import functools
import re
import unicodedata

_DECIMAL = r"(?:\d+[.,]?\d*|[.,]\d+)"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<top>{_DECIMAL}|[\d.,]+(?= ?/))"
    r"(?: ?(?:e|[x×*·] ?10\^?)(?P<power>[-+]\d+)|e(?P<bare_power>\d+)| ?/ ?(?P<bottom>[\d.,]+))?"
    r" ?(?P<percent>%?)"
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{3})+")
_LOOKALIKES = str.maketrans("−–—⁄", "---/")
_LONGEST = 100


@functools.lru_cache(maxsize=4096)  # a large table repeats a few values
def parse_number(text: str) -> float | None:
    """The value of 0.5, 0,5, 1/2, ½, 50% or 5e-1, and 0 for nothing or a dash. Else None."""
    text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES).strip().lower()
    if text in ("", "-"):
        return 0.0
    if len(text) > _LONGEST or not (match := _NUMBER.fullmatch(text)):
        return None
    # Moving the point in the text keeps 7% the same float as 0.07.
    power = int(match["power"] or match["bare_power"] or 0) - 2 * bool(match["percent"])
    top, bottom = match["top"], match["bottom"]
    if bottom:
        top, bottom = (
            re.sub("[.,]", "", n) if _THOUSANDS.fullmatch(n) else n for n in (top, bottom)
        )
    try:
        value = float(f"{match['sign']}{top.replace(',', '.')}e{power}")
        return value / float(bottom.replace(",", ".")) if bottom else value
    except (ValueError, ZeroDivisionError):
        return None
