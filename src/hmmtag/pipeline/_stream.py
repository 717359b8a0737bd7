"""The streaming engine: inputs to independent pieces, and each piece to output bytes."""

import contextlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

from hmmtag.catalogue.languages import LanguageCheck
from hmmtag.engine import Engine
from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader, render
from hmmtag.formats.base import Batch, Block, Detail, Layout, OutputLayout
from hmmtag.formats.registry import format_named
from hmmtag.pipeline._sentences import batch_of, pieces_of

# A short input is tagged sooner with tables for its own words than with the whole model's.
_QUICK_STARTS = 2
_FEW_WORDS = 2000


class _Task(NamedTuple):
    piece: Block | Batch
    layout: Layout
    output: OutputLayout


class Pipeline:
    def __init__(
        self, engine: Engine, confidence: bool, nbest: int | None, layers: tuple[str, ...] = ()
    ) -> None:
        self.engine, self.confidence, self.nbest, self.layers = engine, confidence, nbest, layers
        self._quick_starts = 0 if engine.is_prepared else _QUICK_STARTS
        # No worker starts until this is done, so that a run warns once whatever its jobs are.
        self.language_check = LanguageCheck(engine.model)

    def prepare(self) -> None:
        """Build the model's tables once, for all the workers that are forked."""
        self._quick_starts = 0
        self.engine.prepare(self.layers)

    def run(
        self, reader: Reader, output: OutputLayout, write: Callable[[bytes], object], jobs: int
    ) -> None:
        """Tag one input, and pass the bytes to `write` in order."""
        if jobs == 1:
            for task in self._tasks(reader, output):
                write(self._process(task))
            return

        from hmmtag.pipeline._workers import Workers

        self.prepare()
        with contextlib.closing(Workers(self._process, write, jobs)) as workers:
            try:
                reader.source.before_waiting = workers.finish
                for task in self._tasks(reader, output):
                    if self.language_check.is_done:
                        workers.submit(task)
                    else:
                        write(self._process(task))
            except HmmtagError:
                workers.finish()  # An earlier fault comes first, as it does with one job.
                raise
            workers.finish()

    def _tasks(self, reader: Reader, output: OutputLayout) -> Iterator[_Task]:
        with_cells = Detail.CELLS in format_named(output.format).holds
        pieces = pieces_of(reader, self.engine, with_cells)
        return (_Task(piece, reader.layout, output) for piece in pieces)

    def _process(self, task: _Task) -> bytes:
        batch = batch_of(task.piece, task.layout, self.engine)
        self._annotate(batch)
        return render(batch, task.output)

    def _annotate(self, batch: Batch) -> None:
        engine, tokens = self.engine, batch.tokens
        if not self.language_check.is_done:
            self.language_check.read(batch.name, tokens.by_sentence())
        if self._quick_starts and len(tokens) <= _FEW_WORDS:
            engine = engine.prepared_for(tokens)
            self._quick_starts -= 1
        else:
            self._quick_starts = 0
        if self.nbest:
            batch.paths = [engine.best_paths(words, self.nbest) for words in tokens.by_sentence()]
        engine.annotate(tokens, self.layers, confidence=self.confidence)
