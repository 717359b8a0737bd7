"""A progress bar on standard error, shown only on a terminal and only once work has run long."""

import contextlib
import os
import sys
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from hmmtag.formats.streams import read_listener

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_SECONDS = 1.0


class _Bar:
    def __init__(self) -> None:
        self._is_wanted = sys.stderr is not None and sys.stderr.isatty()
        self._start = time.monotonic()
        self._display: Progress | None = None

    def show(self, description: str, done: int, total: int | None) -> None:
        if not self._is_wanted or time.monotonic() - self._start < _DELAY_SECONDS:
            return
        if self._display is None:
            self._display = _start_display()
        task = self._display.task_ids[0]
        self._display.update(task, description=description, completed=done, total=total)

    def close(self) -> None:
        if self._display is not None:
            self._display.stop()


def _start_display() -> "Progress":
    from rich import progress as bars
    from rich.console import Console

    display = bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    display.add_task("", total=None)
    display.start()
    return display


@contextlib.contextmanager
def progress(description: str, total: int | None = None) -> Iterator[Callable[..., None]]:
    """Yield `advance(steps=1)`, to be called as the work goes on."""
    done = 0
    with contextlib.closing(_Bar()) as bar:

        def advance(steps: int = 1) -> None:
            nonlocal done
            done += steps
            bar.show(description, done, total)

        yield advance


@contextlib.contextmanager
def reading_progress(verb: str = "Reading") -> Iterator[None]:
    """Show how far each file that is read inside the block has got."""
    with contextlib.closing(_Bar()) as bar:
        token = read_listener.set(
            lambda name, done, size: bar.show(f"{verb} {os.path.basename(name)}", done, size)
        )
        try:
            yield
        finally:
            read_listener.reset(token)
