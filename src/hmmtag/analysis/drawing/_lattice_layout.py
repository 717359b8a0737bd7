"""Where everything goes in the picture of a lattice, in pixels from the top left.

Text is set in a fixed-width font, so that its size is known without asking whatever draws it.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from rich.cells import cell_len

from hmmtag.analysis.drawing._lattice_content import LatticeContent, WordColumn, content
from hmmtag.analysis.labels import shortened, visible
from hmmtag.analysis.lattice_table import Lattice
from hmmtag.errors import HmmtagError

FONT = "DejaVu Sans Mono"
FONT_SIZE = 13

_LETTER = 0.61 * FONT_SIZE
_LINE, _BOX, _ROW, _PADDING, _GAP, _MARGIN = 18, 24, 31, 7, 42, 20
_LEFT = _MARGIN + 12 * _LETTER  # room for the names of a score's parts
_PAGE_WIDTH = 1240
_MOST_WORDS = 300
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
_STYLES = {"best": _BEST, "greedy": _GREEDY, "other": _OTHER}


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    style: Style
    tooltip: str


class Stroke(NamedTuple):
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
    lines: list[Stroke] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def lay_out(lattice: Lattice, probabilities: bool) -> Drawing:
    if len(lattice.steps) > _MOST_WORDS:
        raise HmmtagError(
            f"{len(lattice.steps):,} words are too many for a picture. "
            f"Give a sentence of up to {_MOST_WORDS}, or print the table."
        )
    drawing, shown = Drawing(height=_MARGIN), content(lattice, probabilities)
    _add_heading(drawing, shown)
    first, *rest = shown.columns
    bands = [[first]]
    for column in rest:
        if len(bands[-1]) > 1 and _band_width([*bands[-1], column]) > _PAGE_WIDTH:
            # A long sentence wraps. The last word comes again, for the pointers to point at.
            bands.append([bands[-1][-1]._replace(remark="repeated")])
        bands[-1].append(column)
    drawing.width = max(drawing.width, *map(_band_width, bands))
    for band in bands:
        _add_band(drawing, band, shown.part_names)
    drawing.height += _MARGIN
    return drawing


def _footer(column: WordColumn) -> str:
    return f"+{column.hidden} more" if column.hidden else ""


def _column_width(column: WordColumn) -> float:
    texts = [shortened(column.word), column.remark, _footer(column), "-000.00", *column.parts]
    texts += [f"{shortened(node.tag)} {node.value}" for node in column.nodes]
    return max(map(cell_len, texts)) * _LETTER + 2 * _PADDING


def _band_width(band: list[WordColumn]) -> float:
    return _LEFT + sum(_column_width(column) + _GAP for column in band) - _GAP + _MARGIN


def _add_heading(drawing: Drawing, shown: LatticeContent) -> None:
    for number, text in enumerate(shown.heading):
        drawing.height += _LINE
        colour = _FAINT if number else _INK
        drawing.labels.append(Label(_MARGIN, drawing.height, text, colour=colour, bold=not number))
        drawing.width = max(drawing.width, cell_len(text) * _LETTER + 2 * _MARGIN)
    drawing.height += _ROW
    x, y = float(_MARGIN), drawing.height
    for text, role in shown.legend.items():
        drawing.lines.append(Stroke((x, y - 4), (x + _GAP, y - 4), _STYLES[role]))
        drawing.labels.append(Label(x + _GAP + _PADDING, y, text))
        x += 2 * _GAP + len(text) * _LETTER


def _add_band(drawing: Drawing, band: list[WordColumn], part_names: tuple[str, ...]) -> None:
    rule = drawing.height + _LINE
    top = rule + 2 * _LINE + 2 * _PADDING
    bottom = top + max(len(column.nodes) * _ROW + _LINE * bool(column.hidden) for column in band)
    part_lines = [bottom + _LINE * (number + 1) for number in range(len(part_names))]
    for y, part in zip(part_lines, part_names, strict=True):
        drawing.labels.append(Label(_MARGIN, y, part, colour=_FAINT))
    x = _LEFT
    for number, column in enumerate(band):
        width = _column_width(column)
        _add_column(drawing, column, x, top, width)
        if number:
            _add_links(drawing, column, x, top + _BOX / 2)
            for y, text in zip(part_lines, column.parts, strict=True):
                drawing.labels.append(Label(x + width - _PADDING, y, text, True, _BEST.colour))
        x += width + _GAP
    drawing.lines.append(Stroke((_MARGIN, rule), (drawing.width - _MARGIN, rule), _RULE))
    drawing.height = part_lines[-1]


def _add_column(drawing: Drawing, column: WordColumn, x: float, top: float, width: float) -> None:
    left, right = x + _PADDING, x + width - _PADDING
    labels = [
        Label(left, top - _PADDING - _LINE, column.remark, colour=_FAINT),
        Label(left, top - _PADDING, shortened(column.word), bold=True),
        Label(left, top + len(column.nodes) * _ROW + _PADDING, _footer(column), colour=_FAINT),
    ]
    for row, node in enumerate(column.nodes):
        y = top + row * _ROW
        drawing.boxes.append(Box(x, y, width, _BOX, _STYLES[node.role], visible(node.tooltip)))
        y += (_BOX + 0.7 * FONT_SIZE) / 2
        labels.append(Label(left, y, shortened(node.tag), bold=node.role == "best"))
        labels.append(Label(right, y, node.value, right_aligned=True))
    drawing.labels += [label for label in labels if label.text]


def _add_links(drawing: Drawing, column: WordColumn, x: float, y: float) -> None:
    for (start, end), role in column.links.items():
        drawing.lines.append(
            Stroke((x - _GAP, y + start * _ROW), (x, y + end * _ROW), _STYLES[role])
        )
