"""Printed pages to paragraphs, which a PDF does not mark: only the places of its lines show them.

Distances are in heights of a line, and the bottom of a page is at 0.
"""

import itertools
import re
import statistics
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_PAGE_NUMBER = re.compile(
    r"[-–—\[( ]*(?:[^\W\d]{1,9}\.? (?=\d+ ?\D{1,4}\d)|page )?"
    r"(?:\d{1,5}(?: ?(?:/|[^\W\d]{1,3}) ?\d{1,5})?|(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3}))[-–—\]) ]*",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"\d+")
_NUMBERED = re.compile(r"(?:\d{1,2}[.)]|[a-z]\)|[-–*]) ")
_UNSPACED = re.compile("[\u0e00-\u0e7f\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]")
_STOPS = tuple('.!?:…"”’»。！？')
_PAGES_COMPARED = 2  # On each side, since left and right pages have different heads.
_MARGIN_LINES = 3
_NEARBY_LINES = 30


class Line(NamedTuple):
    text: str
    left: float
    right: float
    bottom: float
    height: float
    first_word_width: float = 0
    is_bold: bool = False
    is_item: bool = False
    start: int = 0  # The number of its first character on the page.

    def is_level_with(self, other: "Line") -> bool:
        return abs(self.bottom - other.bottom) < 0.6 * max(self.height, other.height)

    def is_sized_like(self, other: "Line") -> bool:
        return abs(self.height - other.height) < 0.1 * self.height

    def overlaps(self, other: "Line") -> bool:
        return self.left < other.right and other.left < self.right


class _Page:
    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        heights = [line.height for line in lines for _ in range(len(line.text) // 20 + 1)]
        self.height = statistics.median(heights) if lines else 0
        steps = sorted(
            (a.bottom - b.bottom) / a.height
            for a, b in itertools.pairwise(lines)
            if a.overlaps(b) and a.is_sized_like(b) and 0.6 < (a.bottom - b.bottom) / a.height < 2.6
        )
        # From one line of a paragraph to the next.
        self.leading = steps[len(steps) // 4] if steps else 1.2
        downwards = sorted(lines, key=lambda line: -line.bottom)
        self.margins = [*self._set_apart(downwards), *self._set_apart(downwards[::-1])]

    def _set_apart(self, inwards: list[Line]) -> list[Line]:
        """The lines at an edge that a gap parts from the rest, unless they are headings."""
        rows, end = 1, len(inwards)
        for index, (a, b) in enumerate(itertools.pairwise(inwards), 1):
            if abs(a.bottom - b.bottom) > 1.2 * min(self.leading, 1.5) * self.height:
                end = index
                break
            rows += not a.is_level_with(b)
        if rows > _MARGIN_LINES or (end == len(inwards) and rows > 1):
            end = sum(line.is_level_with(inwards[0]) for line in inwards)
            return [line for line in inwards[:end] if _PAGE_NUMBER.fullmatch(line.text)]
        return [line for line in inwards[:end] if line.height < 1.15 * self.height]

    def body(self, others: Iterable["_Page"]) -> list[Line]:
        """The lines but for the page's number, and what other pages have in the same place."""
        repeated = [(_without_numbers(line), line) for page in others for line in page.margins]
        furniture = {
            line
            for line in self.margins
            if _PAGE_NUMBER.fullmatch(line.text)
            or any(
                text == _without_numbers(line) and line.is_level_with(at) for text, at in repeated
            )
        }
        return [line for line in self.lines if line not in furniture]


def _without_numbers(line: Line) -> str:
    return _DIGITS.sub("", line.text).strip()


def paragraphs(pages: Iterable[list[Line]]) -> Iterator[str]:
    """Yield the text. Footnotes wait for the end of the paragraph that they would interrupt."""
    last: Line | None = None
    room = 0.0
    notes: list[str] = []
    for page, lines in _bodies(pages):
        first_note = _first_note(page, lines)
        for index, line in enumerate(lines):
            before = lines[index - 1] if index else last
            space = _space(before, line, room if not index else _room(lines, index - 1), page)
            if index >= first_note:
                notes += ["\n\n" if index == first_note else space, line.text]
                continue
            if space == "\n\n":
                yield from notes
                notes = []
            yield (space if before else "") + line.text
        if first_note:
            last, room = lines[first_note - 1], _room(lines, first_note - 1)
    yield from notes
    yield "\n"


def _bodies(pages: Iterable[list[Line]]) -> Iterator[tuple[_Page, list[Line]]]:
    window: list[_Page | None] = [None] * (2 * _PAGES_COMPARED + 1)
    for page in itertools.chain(map(_Page, pages), [None] * _PAGES_COMPARED):
        window = [*window[1:], page]
        if middle := window[_PAGES_COMPARED]:
            yield middle, middle.body(each for each in window if each and each is not middle)


def _first_note(page: _Page, lines: list[Line]) -> int:
    small = itertools.takewhile(lambda line: line.height < 0.92 * page.height, reversed(lines))
    return len(lines) - len(list(small))


def _room(lines: list[Line], index: int) -> float:
    """The space that is left on a line, up to the edge of its column."""
    line = lines[index]
    nearby = lines[max(0, index - _NEARBY_LINES) : index + _NEARBY_LINES]
    # What reaches over the next column, as a title does, says nothing about this one.
    beside = [other for other in nearby if other.left > line.right and other.is_level_with(line)]
    limit = min((other.left for other in beside), default=float("inf"))
    column = [other for other in nearby if other.overlaps(line) and other.right < limit]
    column = [other for other in column if other.is_sized_like(line)] or [line]
    if unicodedata.bidirectional(line.text[len(line.text) // 2 :][:1] or " ") in ("R", "AL"):
        return line.left - min(other.left for other in column)
    edges = sorted(other.right for other in column)
    return edges[-1 - len(edges) // 10] - line.right


def _space(before: Line | None, line: Line, room: float, page: _Page) -> str:
    """What comes between two lines."""
    if before is None or line.is_item or abs(line.height - before.height) > 0.25 * line.height:
        return "\n\n"
    step = (before.bottom - line.bottom) / line.height
    goes_on = line.text[:1].islower() and not before.text.endswith(_STOPS)
    if before.is_level_with(line) or step > (1.2 * page.leading if before.overlaps(line) else 0):
        return "\n\n"
    if goes_on and before.text.endswith(("-", "\xad")):
        return "\n"  # The tokenizer knows a broken word from one that has a hyphen of its own.
    is_unspaced = _UNSPACED.match(before.text[-1:]) and _UNSPACED.match(line.text)
    needed = line.height if is_unspaced else line.first_word_width
    # A line ends a paragraph if the next word would have fitted on it.
    slack = 0.6 if before.text.endswith(_STOPS) else 4 if goes_on or is_unspaced else 2
    is_short = room > needed + slack * line.height
    looks_different = before.is_bold != line.is_bold or not line.is_sized_like(before)
    if is_short or (looks_different and not goes_on):
        return "\n\n"
    if _NUMBERED.match(line.text) and before.text.endswith(_STOPS):
        return "\n\n"
    return "" if is_unspaced else " "
