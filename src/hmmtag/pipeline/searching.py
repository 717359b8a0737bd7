"""A pattern's matches in annotated batches, whichever model tagged each sentence."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.formats.base import Batch, Block
from hmmtag.formats.markup import has_markup
from hmmtag.patterns import Finder, Source, inventories
from hmmtag.pipeline._annotator import Annotator


class Found(NamedTuple):
    batch: Batch
    matches: NDArray[np.intp]  # as a `Finder` gives them
    block: Block | None = None  # of prose, if the batch is from one

    @property
    def source(self) -> Source:
        batch, block = self.batch, self.block
        if block is not None:
            return Source() if block.origins else Source([block.text], (), block.offset)
        if not batch.texts:
            return Source()
        return Source([None if has_markup(text) else text for text in batch.texts], batch.sources)

    @property
    def records(self) -> list[int]:
        """The row or object of each match, where the input has such."""
        sentences, sources = self.matches[:, 0].tolist(), self.batch.sources
        return [sources[sentence] for sentence in sentences] if sources else sentences


class PatternSearch:
    """Making one checks the pattern, and has the annotator work out its layers and any `more`."""

    def __init__(self, pattern: str, annotator: Annotator, more: tuple[str, ...] = ()) -> None:
        self._pattern, self._annotator = pattern, annotator
        self._finders: dict[str, Finder] = {}
        annotator.ask_for((*self._finder("").layers, *more))

    def matches(self, batch: Batch) -> NDArray[np.intp]:
        """The batch is from the annotator."""
        languages = set(batch.languages) if self._finder("").depends_on_language else set()
        if len(languages) < 2:
            return self._finder(min(languages, default="")).matches(batch.tokens)
        of_sentences = np.array(batch.languages)[batch.sources or slice(None)]
        each = ((name, self._finder(name).matches(batch.tokens)) for name in languages)
        found = np.concatenate([rows[of_sentences[rows[:, 0]] == name] for name, rows in each])
        return found[np.argsort(found[:, 1])]

    def _finder(self, language: str) -> Finder:
        if language not in self._finders:
            engine = self._annotator.only_engine
            inventory = (
                inventories.of_model(engine) if engine else inventories.of_any_model(language)
            )
            self._finders[language] = Finder(self._pattern, inventory)
        return self._finders[language]

    def __getstate__(self) -> dict[str, object]:
        """A worker that is spawned makes its own finders."""
        return vars(self) | {"_finders": {}}
