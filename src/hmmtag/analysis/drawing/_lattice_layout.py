"""Where everything goes in the picture of a lattice, in pixels from the top left.

Text is set in a fixed-width font, so that its size is known without asking whatever draws it.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rich.cells import cell_len

from hmmtag.analysis import lattice_table
from hmmtag.analysis.explanation import Candidate, Explanation
from hmmtag.analysis.labels import END, START, logarithm, shortened, visible
from hmmtag.errors import HmmtagError

FONT = "DejaVu Sans Mono"
FONT_SIZE = 13

_LETTER = 0.61 * FONT_SIZE
_LINE, _BOX, _ROW, _PADDING, _GAP, _MARGIN = 18, 24, 31, 7, 42, 20
_LEFT = _MARGIN + 12 * _LETTER  # room for the names of a score's parts
_PAGE_WIDTH = 1240
_MOST_CANDIDATES = 8
_MOST_WORDS = 300
_KEY = "The blue figures under a word are what its step adds to the best path."
_INK, _FAINT = "#1c2430", "#5f6b7a"


class Style(NamedTuple):
    colour: str
    fill: str
    width: float
    dashed: bool = False


_BEST = Style("#0b62a4", "#dcecf9", 2.4)
_GREEDY = Style("#c75300", "#fdebd8", 1.8, dashed=True)
_OTHER = Style("#a3adb9", "#ffffff", 1.0)
_RULE = Style("#dde2e8", "#ffffff", 1.0)


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    style: Style
    tooltip: str


class Line(NamedTuple):
    start: tuple[float, float]
    end: tuple[float, float]
    style: Style


class Label(NamedTuple):
    x: float
    y: float  # of the baseline
    text: str
    right_aligned: bool = False
    colour: str = _INK
    bold: bool = False


@dataclass
class Drawing:
    """To be painted in this order: lines, boxes, labels."""

    width: float = 0
    height: float = 0
    lines: list[Line] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


@dataclass
class _Column:
    word: str
    remark: str
    chosen: Candidate
    greedy_tag: str | None
    shown: list[Candidate]
    hidden: int = 0

    @property
    def width(self) -> float:
        texts = [shortened(self.word), self.remark, self.footer, "-000.00"]
        texts += [f"{shortened(c.tag or '')} {logarithm(c.score)}" for c in self.shown]
        return max(map(cell_len, texts)) * _LETTER + 2 * _PADDING

    @property
    def footer(self) -> str:
        return f"+{self.hidden} more" if self.hidden else ""

    def row_of(self, tag: str | None) -> int | None:
        return next((row for row, shown in enumerate(self.shown) if shown.tag == tag), None)


def lay_out(explanation: Explanation) -> Drawing:
    if len(explanation.steps) > _MOST_WORDS:
        raise HmmtagError(
            f"{len(explanation.steps):,} words are too many for a picture. "
            f"Give a sentence of up to {_MOST_WORDS}, or print the table."
        )
    drawing = Drawing(height=_MARGIN)
    _add_heading(drawing, explanation)
    first, *rest = _columns(explanation)
    bands = [[first]]
    for column in rest:
        if len(bands[-1]) > 1 and _width([*bands[-1], column]) > _PAGE_WIDTH:
            # A long sentence wraps. The last word comes again, for the pointers to point at.
            bands.append([replace(bands[-1][-1], remark="repeated")])
        bands[-1].append(column)
    drawing.width = max(drawing.width, *map(_width, bands))
    for band in bands:
        _add_band(drawing, band)
    drawing.height += _MARGIN
    return drawing


def _width(band: list[_Column]) -> float:
    return _LEFT + sum(column.width + _GAP for column in band) - _GAP + _MARGIN


def _columns(explanation: Explanation) -> list[_Column]:
    """Each word's best few candidates, and any other that a path or a pointer needs."""
    end, start = explanation.end, Candidate(None, None, 0, 0, 0, 0)
    columns = [_Column(END, "", end, None, [end])]
    for step in reversed(explanation.steps):
        needed = {step.greedy_tag, *(candidate.back for candidate in columns[-1].shown)}
        shown = [
            candidate
            for rank, candidate in enumerate(step.candidates)
            if rank < _MOST_CANDIDATES or candidate.tag in needed
        ]
        remark, hidden = "" if step.known else "unknown", len(step.candidates) - len(shown)
        columns.append(_Column(step.word, remark, step.chosen, step.greedy_tag, shown, hidden))
    return [_Column(START, "", start, None, [start]), *reversed(columns)]


def _add_heading(drawing: Drawing, explanation: Explanation) -> None:
    lines = [lattice_table.verdict(explanation), *lattice_table.notes(explanation), _KEY]
    for number, text in enumerate(lines):
        drawing.height += _LINE
        colour = _FAINT if number else _INK
        drawing.labels.append(Label(_MARGIN, drawing.height, text, colour=colour, bold=not number))
        drawing.width = max(drawing.width, len(text) * _LETTER + 2 * _MARGIN)
    drawing.height += _ROW
    x, y = float(_MARGIN), drawing.height
    for text, style in (("best path", _BEST), ("greedy path", _GREEDY), ("back pointer", _OTHER)):
        drawing.lines.append(Line((x, y - 4), (x + _GAP, y - 4), style))
        drawing.labels.append(Label(x + _GAP + _PADDING, y, text))
        x += 2 * _GAP + len(text) * _LETTER


def _add_band(drawing: Drawing, band: list[_Column]) -> None:
    rule = drawing.height + _LINE
    top = rule + 2 * _LINE + 2 * _PADDING
    bottom = top + max(len(column.shown) * _ROW + _LINE * bool(column.hidden) for column in band)
    part_lines = [bottom + _LINE * number for number in (1, 2, 3)]
    for y, part in zip(part_lines, lattice_table.PARTS, strict=True):
        drawing.labels.append(Label(_MARGIN, y, part, colour=_FAINT))
    x = _LEFT
    for number, column in enumerate(band):
        _add_column(drawing, column, x, top)
        if number:
            _add_pointers(drawing, band[number - 1], column, x, top)
            for y, text in zip(part_lines, lattice_table.parts(column.chosen), strict=True):
                right = x + column.width - _PADDING
                drawing.labels.append(Label(right, y, text, True, _BEST.colour))
        x += column.width + _GAP
    drawing.lines.append(Line((_MARGIN, rule), (drawing.width - _MARGIN, rule), _RULE))
    drawing.height = part_lines[-1]


def _add_column(drawing: Drawing, column: _Column, x: float, top: float) -> None:
    left, right = x + _PADDING, x + column.width - _PADDING
    labels = [
        Label(left, top - _PADDING - _LINE, column.remark, colour=_FAINT),
        Label(left, top - _PADDING, shortened(column.word), bold=True),
        Label(left, top + len(column.shown) * _ROW + _PADDING, column.footer, colour=_FAINT),
    ]
    for row, candidate in enumerate(column.shown):
        y = top + row * _ROW
        style = _GREEDY if candidate.tag == column.greedy_tag else _OTHER
        style = _BEST if candidate == column.chosen else style
        drawing.boxes.append(Box(x, y, column.width, _BOX, style, _tooltip(column, candidate)))
        y += (_BOX + 0.7 * FONT_SIZE) / 2
        labels.append(Label(left, y, shortened(candidate.tag or ""), bold=style is _BEST))
        labels.append(Label(right, y, logarithm(candidate.score), right_aligned=True))
    drawing.labels += [label for label in labels if label.text]


def _tooltip(column: _Column, candidate: Candidate) -> str:
    name = f"{column.word} as {candidate.tag}" if candidate.tag else column.word
    parts = zip(lattice_table.PARTS, lattice_table.parts(candidate), strict=True)
    return visible(f"{name}: {', '.join(map(' '.join, parts))}")


def _add_pointers(drawing: Drawing, before: _Column, after: _Column, x: float, top: float) -> None:
    styles = {(candidate.back, candidate.tag): _OTHER for candidate in after.shown}
    for link, style in (
        ((before.greedy_tag, after.greedy_tag), _GREEDY),
        ((before.chosen.tag, after.chosen.tag), _BEST),
    ):
        styles.pop(link, None)  # so that it is painted last
        styles[link] = style
    for (source, target), style in styles.items():
        start, end = before.row_of(source), after.row_of(target)
        # A beam may have dropped the greedy tag.
        if start is not None and end is not None:
            y = top + _BOX / 2
            drawing.lines.append(Line((x - _GAP, y + start * _ROW), (x, y + end * _ROW), style))
