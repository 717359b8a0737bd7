"""How the analysis commands print their results: as tables, or as JSON."""

import dataclasses
import json
import math
import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import click

from hmmtag.analysis.labels import visible

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of tables.")

# Rich would squeeze or drop cells to fit a narrow page.
_PAGE_WIDTH = 10_000_000
_GAP = 2  # between columns
_LEAST_TEXT_WIDTH = 20


def _line_width() -> int:
    """A terminal breaks a longer line anywhere, even in a number. A file or a pipe does not."""
    is_terminal = sys.stdout is not None and sys.stdout.isatty()
    return max(shutil.get_terminal_size().columns, 1) if is_terminal else _PAGE_WIDTH


def _wrapped(text: str, width: int) -> list[str]:
    if len(text) <= width:
        return [text]
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)


def print_line(text: str = "") -> None:
    _write("\n".join(_wrapped(visible(text), _line_width())))


def print_table(
    header: Sequence[str] | None,
    rows: Iterable[Sequence[str]],
    left: Collection[int] = (0,),
    keys: int = 1,
) -> None:
    """Print every cell whole and as plain text. The columns not in `left` are aligned right.

    A table that is too wide for the terminal comes in blocks, each with the first `keys` columns.
    """
    from rich.cells import cell_len

    cells = [list(map(visible, row)) for row in ([header, *rows] if header else rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    line_width, last = _line_width(), len(widths) - 1
    # A last column of prose can run on to further lines instead.
    room = line_width - sum(widths[:last]) - _GAP * last
    if last in left and _LEAST_TEXT_WIDTH <= room < widths[last]:
        for row in cells:
            row[last] = "\n".join(_wrapped(row[last], room))
        widths[last] = room
    blocks = [list(range(keys))]
    for column in range(keys, len(widths)):
        needed = sum(widths[n] + _GAP for n in blocks[-1]) + widths[column]
        if needed > line_width and len(blocks[-1]) > keys:
            blocks.append(list(range(keys)))
        blocks[-1].append(column)
    _write("\n\n".join(_block(cells, block, left, bool(header)) for block in blocks))


def _block(cells: list[list[str]], columns: list[int], left: Collection[int], titled: bool) -> str:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False, show_header=titled)
    for column in columns:
        title = Text(cells[0][column] * titled)
        table.add_column(title, justify="left" if column in left else "right")
    for row in cells[titled:]:
        table.add_row(*(Text(row[column]) for column in columns))
    console = Console(width=_PAGE_WIDTH, height=1)
    with console.capture() as captured:
        console.print(table)
    return "\n".join(line.rstrip(" ") for line in captured.get().splitlines())


def print_json(result: object) -> None:
    _write(json.dumps(_plain(result), ensure_ascii=False, allow_nan=False, indent=2))


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        value = vars(value)
    elif hasattr(value, "_asdict"):
        value = value._asdict()
    elif hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    # JSON has no -inf, the logarithm of an impossible step.
    return None if value == -math.inf else value


def _write(text: str) -> None:
    """UTF-8, whatever the locale."""
    if sys.stdout is not None:
        click.echo(text.encode(errors="backslashreplace"))
