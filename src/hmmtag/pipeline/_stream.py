"""The streaming engine: inputs to independent pieces, and each piece to output bytes."""

import contextlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader, render
from hmmtag.formats.base import OutputLayout
from hmmtag.formats.registry import format_named
from hmmtag.pipeline._annotator import Annotator, Piece


class _Task(NamedTuple):
    piece: Piece
    output: OutputLayout


class Pipeline:
    def __init__(self, annotator: Annotator) -> None:
        self.annotator = annotator

    def run(
        self, reader: Reader, output: OutputLayout, write: Callable[[bytes], object], jobs: int
    ) -> None:
        """Tag one input, and pass the bytes to `write` in order."""
        if jobs == 1:
            for task in self._tasks(reader, output):
                write(self._process(task))
            return

        from hmmtag.pipeline._workers import Workers

        tasks = self._tasks(reader, output)
        self.annotator.prepare()
        with contextlib.closing(Workers(self._process, write, jobs)) as workers:
            try:
                reader.source.before_waiting = workers.finish
                for task in tasks:
                    if self.annotator.can_share_work:
                        workers.submit(task)
                    else:
                        write(self._process(task))
            except HmmtagError:
                workers.finish()  # An earlier fault comes first, as it does with one job.
                raise
            workers.finish()

    def _tasks(self, reader: Reader, output: OutputLayout) -> Iterator[_Task]:
        pieces = self.annotator.pieces(reader, format_named(output.format).holds)
        return (_Task(piece, output) for piece in pieces)

    def _process(self, task: _Task) -> bytes:
        return render(self.annotator.annotated(task.piece), task.output)
