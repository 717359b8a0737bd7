"""The tab-separated lines of `hmmtag find`, laid out for a terminal."""

from collections.abc import Callable, Sequence

from rich.cells import cell_len, set_cell_size

from hmmtag.analysis.labels import visible

_BOLD, _DIM, _PLAIN = "\x1b[1;36m", "\x1b[2m", "\x1b[0m"
_GAP = "  "


def _rows(lines: bytes) -> list[list[str]]:
    return [list(map(visible, line.split("\t"))) for line in lines.decode().split("\n")[:-1]]


def _start(text: str, width: int) -> str:
    """Just so wide. A wide character that would be cut in half gives way to a space."""
    if cell_len(text) > width > 0:
        return set_cell_size(text, width - 1) + "…"
    return set_cell_size(text, max(width, 0))


def _end(text: str, width: int) -> str:
    if cell_len(text) > width:
        text = text[max(len(text) - 2 * width, 0) :]
        while text and cell_len(text) >= width:
            text = text[1:]
        text = "…" * (width > 0) + text
    return " " * (width - cell_len(text)) + text


class Concordance:
    """The columns only ever grow wider, so that the lines of later blocks stay in line."""

    def __init__(self, write: Callable[[bytes], object], width: int, is_coloured: bool) -> None:
        self._write, self._width, self._is_coloured = write, width, is_coloured
        self._place_width = self._match_width = 0

    def write(self, lines: bytes) -> None:
        rows = [
            (f"{name}:{place}", *(" ".join(text.split()) for text in texts))
            for name, place, *texts in _rows(lines)
        ]
        for place, _, match, _ in rows:
            self._place_width = min(max(self._place_width, cell_len(place)), self._width // 4)
            self._match_width = min(max(self._match_width, cell_len(match)), self._width // 3)
        room = max(self._width - 1 - self._place_width - self._match_width - 3 * len(_GAP), 0)
        bold, dim, plain = (_BOLD, _DIM, _PLAIN) if self._is_coloured else ("", "", "")
        shown = []
        for place, left, match, right in rows:
            place = _start(_end(place, self._place_width).lstrip(), self._place_width)
            # A match is never cut. A long one takes the room of what follows it.
            padding = self._match_width - cell_len(match)
            right = _start(right, room - room // 2 + min(padding, 0))
            cells = dim + place + plain, _end(left, room // 2), bold + match + plain + " " * padding
            shown.append(_GAP.join([*cells, right]).rstrip() + "\n")
        self._write("".join(shown).encode())


def ranking_table(names: Sequence[str], lines: bytes) -> bytes:
    rows = [list(names), *_rows(lines)]
    widths = [min(max(map(cell_len, column)), 50) for column in zip(*rows, strict=True)]
    return "".join(
        f"{text}{' ' * (widths[0] - cell_len(text))}  {count:>{widths[1]}}  {score:>{widths[2]}}\n"
        for text, count, score in rows
    ).encode()
