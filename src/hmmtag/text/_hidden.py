"""What a text holds and a reader does not see: a terminal's codes, and marks of no width."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cache

_ESCAPE = "\x1b"
_ZERO_WIDTH_SPACE = "\u200b"
# Marks of writing direction, the word joiner and the byte-order mark. A word keeps those inside it.
_MARKS = "\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
CHARACTERS = _ESCAPE + _ZERO_WIDTH_SPACE + _MARKS


@cache
def _pattern() -> re.Pattern[str]:
    # Nothing here holds a space, so a text that is cut at spaces loses the same characters.
    return re.compile(
        rf"""
        [\x1b{_MARKS}]  # One class at the front lets the search skip ahead quickly.
        (?: (?<=\x1b) (?: \[ [0-?]* [@-~]  # a colour, or a move of the cursor
                        | \( [0-~]  # a character set
                        | \] [^\s\x07\x1b\u200b]* (?: \x07 | \x1b\\ ) )  # a link
          | (?<!\x1b) (?<![\w{_MARKS}].) [{_MARKS}]*  # marks before a word
          | (?<!\x1b) (?<![{_MARKS}].) [{_MARKS}]* (?![\w{_MARKS}]) )  # and after one
        """,
        re.VERBOSE,
    )


def without_hidden(text: str) -> "VisibleText":
    removed = (hidden.span() for hidden in _pattern().finditer(text))
    return VisibleText(text.replace(_ZERO_WIDTH_SPACE, " "), removed)


class VisibleText:
    """A text less some stretches, with the way back to the offsets of the original."""

    def __init__(self, original: str, removed: Iterable[tuple[int, int]]) -> None:
        self.places: list[int] = []  # where, in `text`, something was taken out
        self.shifts = [0]  # how much was taken out before each place, and in all
        kept, done = [], 0
        for start, end in removed:
            kept.append(original[done:start])
            done = end
            self.places.append(start - self.shifts[-1])
            self.shifts.append(end - self.places[-1])
        self.text = "".join([*kept, original[done:]])

    def original_start(self, offset: int) -> int:
        """The offset after whatever is hidden at this place."""
        return offset + self.shifts[bisect_right(self.places, offset)]

    def original_end(self, offset: int) -> int:
        """The offset before whatever is hidden at this place."""
        return offset + self.shifts[bisect_left(self.places, offset)]
