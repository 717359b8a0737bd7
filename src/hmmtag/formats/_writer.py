"""Tagged batches to bytes, each by itself, and those bytes to one output in order."""

import contextlib
from collections.abc import Callable, Iterator

from hmmtag.formats.base import Batch, Finisher, OutputLayout
from hmmtag.formats.registry import format_named
from hmmtag.formats.streams import open_destination


def render(batch: Batch, output: OutputLayout) -> bytes:
    """The output for one annotated batch, but for what depends on those before it: see `Output`."""
    write = format_named(output.format).write
    assert write, "only a format that is written can be chosen for the output"
    return write(batch, output)


class Output:
    """Takes what `render` returns, in the order of the input."""

    def __init__(self, write: Callable[[bytes], object]) -> None:
        self._write = write
        self._finisher: Finisher | None = None

    def begin(self, layout: OutputLayout) -> None:
        """Call this before each input. They all have the format of the first."""
        self._finisher = self._finisher or format_named(layout.format).finisher(self._write)
        self._finisher.begin(layout)

    def write(self, data: bytes) -> None:
        assert self._finisher, "an input begins before it is written"
        self._finisher.finish(data)

    def end(self) -> None:
        if self._finisher:
            self._finisher.end()


@contextlib.contextmanager
def open_output(path: str) -> Iterator[Output]:
    with open_destination(path) as write:
        output = Output(write)
        yield output
        output.end()
