"""How the analysis commands print their results: as tables, or as JSON."""

import dataclasses
import json
import math
import sys
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import click

from hmmtag.analysis.labels import visible

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of tables.")

# Rich would squeeze or drop cells to fit a narrow page. A terminal wraps long lines itself.
_PAGE_WIDTH = 10_000_000


def print_line(text: str = "") -> None:
    _write(visible(text))


def print_table(
    header: Sequence[str] | None, rows: Iterable[Sequence[str]], left: Collection[int] = (0,)
) -> None:
    """Print every cell whole and as plain text. The columns not in `left` are aligned right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[Text(visible(cell)) for cell in row] for row in rows]
    table = Table(box=None, pad_edge=False, show_header=header is not None)
    for index, title in enumerate(header or [""] * len(cells[0])):
        table.add_column(Text(visible(title)), justify="left" if index in left else "right")
    for row in cells:
        table.add_row(*row)
    console = Console(width=_PAGE_WIDTH, height=1)
    with console.capture() as captured:
        console.print(table)
    _write("\n".join(line.rstrip(" ") for line in captured.get().splitlines()))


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
