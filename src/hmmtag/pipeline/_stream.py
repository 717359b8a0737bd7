"""The streaming engine: inputs to independent pieces, and each piece to output bytes."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader, render
from hmmtag.formats.base import OutputLayout
from hmmtag.formats.registry import format_named
from hmmtag.pipeline._annotator import Annotator, Piece


class _Task(NamedTuple):
    piece: Piece
    output: OutputLayout


class Pipeline:
    """It tags and writes. A subclass may have other tasks, and make something else of them."""

    def __init__(self, annotator: Annotator) -> None:
        self.annotator = annotator

    def run(
        self, reader: Reader, tasks: Iterator[Any], write: Callable[[Any], object], jobs: int
    ) -> None:
        """Process the tasks of one input, and pass the results to `write` in order."""
        if jobs == 1:
            for task in tasks:
                write(self.process(task))
            return

        from hmmtag.pipeline._workers import Workers

        self.annotator.prepare()
        with contextlib.closing(Workers(self.process, write, jobs)) as workers:
            try:
                reader.source.before_waiting = workers.finish
                for task in tasks:
                    if self.annotator.can_share_work:
                        workers.submit(task)
                    else:
                        write(self.process(task))
            except HmmtagError:
                workers.finish()  # An earlier fault comes first, as it does with one job.
                raise
            workers.finish()

    def tasks(self, reader: Reader, output: OutputLayout) -> Iterator[Any]:
        pieces = self.annotator.pieces(reader, format_named(output.format).holds)
        return (_Task(piece, output) for piece in pieces)

    def process(self, task: Any) -> Any:
        return render(self.annotator.annotated(task.piece), task.output)
