"""The streaming engine: inputs to independent pieces, and each piece to output bytes."""

import contextlib
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from hmmtag.catalogue.languages import LanguageCheck
from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader, parse, render
from hmmtag.formats.base import Batch, Block, Detail, Layout, OutputLayout, Structure, Tagging
from hmmtag.formats.registry import format_named
from hmmtag.tagger import Tagger, engine_of, prepared, prepared_for, with_confidence

# A short input is tagged sooner with tables for its own words than with the whole model's.
_QUICK_STARTS = 2
_FEW_WORDS = 2000


class _Task(NamedTuple):
    piece: Block | Batch
    layout: Layout
    output: OutputLayout


def tag_texts(
    name: str, texts: list[str], rows: list[int], tagger: Tagger
) -> tuple[Batch, list[list[str]]]:
    """Tag the cells of a column in memory. The batch's `record_lines` give each sentence's row."""
    from hmmtag.pipeline._texts import split_texts

    layout = Layout("text", ends_at_punctuation=True)
    cells = Batch(name, layout=layout, texts=texts, records=[{}] * len(texts), record_lines=rows)
    batch = split_texts(cells, engine_of(tagger).tokenizer, Detail.SPANS)
    return batch, tagger.predict(batch.words)


class Pipeline:
    def __init__(
        self, tagger: Tagger, confidence: bool, nbest: int | None, layers: tuple[str, ...] = ()
    ) -> None:
        self.tagger, self.confidence, self.nbest = tagger, confidence, nbest
        self.layers = layers
        self._quick_starts = 0 if engine_of(tagger).is_prepared else _QUICK_STARTS
        # No worker starts until this is done, so that a run warns once whatever its jobs are.
        self.language_check = LanguageCheck(engine_of(tagger).model)

    def prepare(self) -> None:
        """Build the model's tables once, for all the workers that are forked."""
        self._quick_starts = 0
        engine_of(prepared(self.tagger)).layers([], [], self.layers)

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
        pieces: Iterable[Block | Batch]
        if reader.format.structure == Structure.PROSE:
            from hmmtag.pipeline._prose import prose_blocks

            pieces = prose_blocks(reader, engine_of(self.tagger).tokenizer)
        else:
            pieces = reader.pieces(with_cells=output.format == "csv")
        return (_Task(piece, reader.layout, output) for piece in pieces)

    def _process(self, task: _Task) -> bytes:
        piece, layout, output = task
        wanted = format_named(output.format).holds
        if format_named(layout.format).structure == Structure.PROSE and isinstance(piece, Block):
            from hmmtag.pipeline._prose import split_prose

            batch = split_prose(piece, engine_of(self.tagger).tokenizer, layout, wanted)
        else:
            batch = parse(piece, layout)
        if layout.text_column is not None:
            from hmmtag.pipeline._texts import split_texts

            batch = split_texts(batch, engine_of(self.tagger).tokenizer, wanted)
        self.language_check.read(batch.name, batch.words)
        return render(batch, self._tag(batch.words), output)

    def _tag(self, sentences: list[list[str]]) -> Tagging:
        tagger = self.tagger
        if self._quick_starts and sum(map(len, sentences)) <= _FEW_WORDS:
            tagger = prepared_for(tagger, itertools.chain.from_iterable(sentences))
            self._quick_starts -= 1
        else:
            self._quick_starts = 0
        nbest = [tagger.nbest(words, self.nbest) for words in sentences] if self.nbest else []
        if self.confidence:
            tags, confidence = with_confidence(tagger, sentences)
        else:
            tags, confidence = tagger.predict(sentences), []
        layers = engine_of(tagger).layers(sentences, tags, self.layers)
        return Tagging(tags, confidence, nbest, list(layers.values()))
