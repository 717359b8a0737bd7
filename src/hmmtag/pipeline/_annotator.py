"""From an input to annotated tokens, with one model or with the one that suits each text."""

import bisect
import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from hmmtag.catalogue.languages import LanguageCheck
from hmmtag.catalogue.names import AUTO, BUNDLED_FOLDER, is_auto
from hmmtag.engine import Engine
from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader, parse
from hmmtag.formats.base import Batch, Block, Detail, Layout, Structure
from hmmtag.formats.paths import FilePath
from hmmtag.model.model import Model
from hmmtag.pipeline._sentences import batch_of, pieces_of
from hmmtag.tagger import Tagger, engine_of
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.layers import UPOS, LayerChoice, expanded, layer_names
from hmmtag.training import as_tagger, load_unprepared

if TYPE_CHECKING:
    from hmmtag.catalogue.choosing import Chooser

# A short input is tagged sooner with tables for its own words than with the whole model's.
_QUICK_STARTS = 2
_FEW_WORDS = 2000
_SHARED_LAYERS = ("lemma", "feats")
_ONLY = ""  # Stands for the language where one model tags everything.
_bundled = functools.cache(load_unprepared)


class Piece(NamedTuple):
    """A part of an input that any process can annotate."""

    content: Block | Batch
    layout: Layout
    languages: Sequence[str] = ()  # As in `Batch`.


class Annotator:
    """`using` has keywords of `Tagger.using`, for each model. `load` opens one that is named."""

    def __init__(
        self,
        model: Tagger | FilePath,
        layers: LayerChoice = (),
        using: Mapping[str, Any] | None = None,
        *,
        confidence: bool = False,
        nbest: int | None = None,
        has_language_column: bool = False,
        load: Callable[[Any], Tagger] = as_tagger,
    ) -> None:
        self._using = {key: value for key, value in (using or {}).items() if value is not None}
        if isinstance(rows := self._using.get("dictionary"), Iterator):  # each model reads them
            self._using["dictionary"] = list(rows)
        self._confidence, self._nbest = confidence, nbest
        self._runners: dict[str, _Runner] = {}
        self.chooser: Chooser | None = None
        self._check: LanguageCheck | None = None
        if has_language_column and model not in (AUTO, "en"):
            raise HmmtagError("--language-column chooses the models. Leave out -m, or give auto.")
        if is_auto(model) or has_language_column:
            from hmmtag.catalogue import choosing

            self.chooser = choosing.Chooser(self._model_of)
            self.tags, self.tag_column = tuple(sorted(UPOS)), "upos"
            self.layers = expanded(layer_names(layers), _SHARED_LAYERS)
        else:
            engine = self._engine(load(model))
            self.tags, self.tag_column = engine.tags, engine.tag_column
            self.layers = engine.chosen_layers(layers)
            self._runners[_ONLY] = _Runner(engine, self.layers, confidence, nbest)
            self._check = LanguageCheck(engine.model)

    @property
    def is_auto(self) -> bool:
        return self.chooser is not None

    @property
    def only_engine(self) -> Engine | None:
        return None if self.is_auto else self._runners[_ONLY].engine

    def ask_for(self, layers: LayerChoice) -> None:
        """Work out these layers from now on, in place of the others."""
        engine = self.only_engine
        self.layers = engine.chosen_layers(layers) if engine else layer_names(layers)
        for key, runner in self._runners.items():
            self._runners[key] = _Runner(runner.engine, self.layers, self._confidence, self._nbest)

    def skip_language_check(self) -> None:
        self._check = None

    @property
    def can_share_work(self) -> bool:
        """No worker starts until the language is checked, so that a run warns only once."""
        return self._check is None or self._check.is_done

    def prepare(self) -> None:
        """Build the tables of the models so far once, for all the workers that are forked."""
        for runner in self._runners.values():
            runner.prepare()

    def pieces(self, reader: Reader, held: Detail = Detail.RECORDS) -> Iterator[Piece]:
        """The input in order. `held` is what the output has room for."""
        layout = reader.layout
        if self.chooser is None:
            contents = pieces_of(reader, self._runners[_ONLY].engine, held)
            return (Piece(content, layout) for content in contents)
        from hmmtag.pipeline import _languages

        column = _languages.language_column(reader)
        if reader.format.structure == Structure.PROSE:
            language = _languages.of_file(self.chooser, reader.source.name, reader.prose_sample())
            contents = pieces_of(reader, self._runner(language).engine, held)
            return (Piece(content, layout, [language]) for content in contents)
        batches = (parse(content, layout) for content in reader.pieces(Detail.CELLS in held))
        chosen = _languages.of_batches(self.chooser, batches, column)
        return (Piece(batch, layout, languages) for batch, languages in chosen)

    def annotated(self, piece: Piece) -> Batch:
        content, layout, languages = piece
        runs = [(key, len(list(run))) for key, run in itertools.groupby(languages or [_ONLY])]
        batch = batch_of(content, layout, [(self._runner(key).engine, n) for key, n in runs])
        batch.languages = languages
        if self._check and not self._check.is_done:
            self._check.read(batch.name, batch.tokens.by_sentence(), layout.text_column is not None)
        if len(runs) == 1:
            batch.paths = self._runner(runs[0][0]).annotate(batch.tokens)
        else:
            self._annotate_mixed(batch, runs)
        return batch

    def annotated_texts(
        self, name: str, texts: list[str], first_row: int, stated: Sequence[object] = ()
    ) -> Batch:
        """The cells of a column in memory. The batch's `sources` count from its first one."""
        layout = Layout("csv", ends_at_punctuation=True, text_column=name)
        rows = list(range(first_row, first_row + len(texts)))
        batch = Batch(name, layout=layout, texts=texts, record_lines=rows)
        if self.chooser is None:
            return self.annotated(Piece(batch, layout))
        from hmmtag.pipeline._languages import of_records

        return self.annotated(Piece(batch, layout, of_records(self.chooser, batch, stated)))

    def _annotate_mixed(self, batch: Batch, runs: list[tuple[str, int]]) -> None:
        """Each model takes all its sentences at once, and its columns go back to their places."""
        tokens = batch.tokens
        starts, sources = tokens.starts, batch.sources or range(tokens.sentence_count)
        records = itertools.accumulate((count for _, count in runs), initial=0)
        bounds = itertools.pairwise(bisect.bisect_left(sources, record) for record in records)
        groups: dict[str, list[tuple[int, int]]] = {}  # The first sentence and the end of each run.
        for (language, _), sentences in zip(runs, bounds, strict=True):
            groups.setdefault(language, []).append(sentences)
        batch.paths = [[]] * tokens.sentence_count if self._nbest else []
        for language, parts in groups.items():
            own = Tokens()
            for first, end in parts:
                shift = len(own) - starts[first]
                own.words.extend(tokens.words[starts[first] : starts[end]])
                for start in starts[first + 1 : end + 1]:
                    own.end_sentence(start + shift)
            if tokens.has_spans:  # The engine treats words that came already split another way.
                own.spans = np.zeros((len(own), 2), np.intp)
            paths = iter(self._runner(language).annotate(own))
            for first, end in parts if self._nbest else ():
                batch.paths[first:end] = itertools.islice(paths, end - first)
            for name, cells in own.columns.items():
                column, taken = tokens.columns.setdefault(name, [None] * len(tokens)), 0
                for first, end in parts:
                    size = starts[end] - starts[first]
                    column[starts[first] : starts[end]] = cells[taken : taken + size]
                    taken += size

    def _engine(self, tagger: Tagger) -> Engine:
        return engine_of(tagger.using(**self._using) if self._using else tagger)

    def _runner(self, language: str) -> "_Runner":
        if language not in self._runners:
            from hmmtag.catalogue.identifier import installed_identifier

            # With no text to choose by, any model will do.
            path = installed_identifier().paths[language or "en"]
            tagger = _bundled(path) if path.startswith(BUNDLED_FOLDER) else load_unprepared(path)
            engine = self._engine(tagger)
            self._runners[language] = _Runner(engine, self.layers, self._confidence, self._nbest)
        return self._runners[language]

    def _model_of(self, language: str) -> Model:
        return self._runner(language).engine.model


class _Runner:
    """One model, and what is asked of it. A layer that it lacks is filled with "_"."""

    def __init__(
        self, engine: Engine, layers: tuple[str, ...], confidence: bool, nbest: int | None
    ) -> None:
        self.engine, self._confidence, self._nbest = engine, confidence, nbest
        self._lacked = [name for name in layers if not _has_layer(engine, name)]
        self._layers = tuple(name for name in layers if name not in self._lacked)
        self._quick_starts = 0 if engine.is_prepared else _QUICK_STARTS

    def prepare(self) -> None:
        self._quick_starts = 0
        self.engine.prepare(self._layers)

    def annotate(self, tokens: Tokens) -> list[list[tuple[list[str], float]]]:
        """Fill the columns, and give the best paths of each sentence if they are asked for."""
        engine = self.engine
        if self._quick_starts and len(tokens) <= _FEW_WORDS:
            engine = engine.prepared_for(tokens)
            self._quick_starts -= 1
        else:
            self._quick_starts = 0
        engine.annotate(tokens, self._layers, confidence=self._confidence)
        tokens.columns.update((name, ["_"] * len(tokens)) for name in self._lacked)
        if "lemma" in self._lacked:
            tokens.columns["guessed"] = [False] * len(tokens)
        sentences: Iterable[list[str]] = tokens.by_sentence() if self._nbest else ()
        return [engine.best_paths(words, self._nbest or 0) for words in sentences]


def _has_layer(engine: Engine, name: str) -> bool:
    try:
        return bool(engine.chosen_layers([name]))
    except HmmtagError:
        return False
