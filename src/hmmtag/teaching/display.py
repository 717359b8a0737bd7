"""Progress and time left: a bar on a terminal, and a line now and then in a log."""

import contextlib
import datetime
import sys
import time
from collections.abc import Callable, Iterator
from typing import TypeAlias

from rich import progress as bars
from rich.console import Console

# Called with a stage's name, the steps that are done, and the steps in all.
Progress: TypeAlias = Callable[[str, int, int], None]

_SECONDS_BETWEEN_LINES = 60


class _Clock:
    """A stage may go on from an earlier run, so its pace is taken from this one's steps."""

    def __init__(self) -> None:
        self.stage, self._first_step, self._start = "", 0, 0.0

    def time_left(self, stage: str, done: int, total: int) -> str:
        if stage != self.stage:
            self.stage, self._first_step, self._start = stage, done, time.monotonic()
        if done >= total or done <= self._first_step:
            return ""
        pace = (time.monotonic() - self._start) / (done - self._first_step)
        return f", {datetime.timedelta(seconds=round(pace * (total - done)))} left"


@contextlib.contextmanager
def shown_progress(quiet: bool) -> Iterator[Progress]:
    clock, last_line = _Clock(), 0.0
    columns = bars.BarColumn(), bars.TextColumn("{task.description}", markup=False)
    is_terminal = not quiet and sys.stderr.isatty()
    display = bars.Progress(*columns, console=Console(stderr=True), transient=True)
    task = display.add_task("Reading", total=None)

    def show(stage: str, done: int, total: int) -> None:
        nonlocal last_line
        is_news = stage != clock.stage or time.monotonic() - last_line > _SECONDS_BETWEEN_LINES
        line = f"{stage}: {done / max(total, 1):.0%}{clock.time_left(stage, done, total)}"
        if is_terminal:
            display.update(task, description=line, completed=done, total=total)
        elif is_news and not quiet:
            print(line, file=sys.stderr, flush=True)
            last_line = time.monotonic()

    with display if is_terminal else contextlib.nullcontext():
        yield show
