"""The tagger that users hold."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hmmtag import decode
from hmmtag.decode import listed
from hmmtag.engine import Choice, Engine, Search
from hmmtag.errors import HmmtagError, number_of, warn
from hmmtag.formats.paths import FilePath
from hmmtag.model import storage
from hmmtag.model.model import Model
from hmmtag.model.settings import Settings, check_choice, whole_number
from hmmtag.model.table_model import TableModel
from hmmtag.tokens.layers import LayerChoice

if TYPE_CHECKING:
    from hmmtag.engine.word import Word
    from hmmtag.text import Segments

_Search = Search  # the name by which the pickles of format version 1 call it


class Token(NamedTuple):
    """A word of running text. `start` and `end` count characters."""

    text: str
    tag: str
    start: int
    end: int


class Confidence(NamedTuple):
    """A word's tag, and how sure of it the tagger is."""

    word: str
    tag: str
    probability: float
    alternatives: tuple[tuple[str, float], ...]  # the other candidates, likeliest first
    unknown: bool


class TagPath(NamedTuple):
    """One way to tag a sentence."""

    tags: list[str]
    probability: float


class Tagger:
    """Made by `hmmtag.load` or `hmmtag.train`. It never changes, so threads can share it."""

    def __init__(self, model: Model, search: Search | None = None) -> None:
        self._engine = Engine(model, search or Search())

    @property
    def tags(self) -> tuple[str, ...]:
        """The tag set, sorted."""
        return tuple(self._engine.tag_numbers)

    @property
    def column(self) -> str | None:
        """The CoNLL-U column that the model learned, "upos" or "xpos", or None."""
        return self._engine.model.column

    @property
    def layers(self) -> tuple[str, ...]:
        """What the model has learned beside tags, of "lemma", "feats", "xpos" and "upos"."""
        return self._engine.model.layers

    @property
    def settings(self) -> Settings:
        return self._engine.model.settings

    def tag(
        self, words: Iterable[str], fixed: Mapping[int, Choice] | None = None
    ) -> list[tuple[str, str]]:
        """Tag one sentence. `fixed` gives the tags of some positions, and the rest adapt."""
        words = listed(words)
        if fixed is None:
            (tags,) = self.predict([words])
        else:
            tags = self._engine.analyse(words, fixed).tags
        if " " in "".join(words) and 2 * sum(map(_looks_like_sentence, words)) >= len(words):
            warn(
                "these words look like sentences, and each gets one tag. "
                "Call tag_text(text) on each, or split it into words."
            )
        return list(zip(words, tags, strict=True))

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
        """Tag many sentences."""
        lists = [listed(words) for words in listed(sentences)]
        tagged = zip(lists, self.predict(lists), strict=True)
        return [list(zip(words, tags, strict=True)) for words, tags in tagged]

    def predict(self, sentences: Iterable[Iterable[str]]) -> list[list[str]]:
        """The tags alone of many sentences. This is the fastest call."""
        return self._engine.decoder().predict(
            [sentences] if isinstance(sentences, str) else sentences
        )

    def tag_text(self, text: str, *, markup: bool = False) -> list[list[Token]]:
        """Split running text into sentences and words, and tag them.

        With `markup`, the text is HTML or XML. Its prose is tagged, with offsets into `text`.
        """
        split, spans = self._split(text, markup, "tag_text", "tag(words) or tag_sents(sentences)")
        tags = self.predict(split.words)
        if spans is None:
            return split.walk().tokens(Token, tags)
        return [
            [Token(word, tag, *span) for word, tag, span in zip(*sentence, strict=True)]
            for sentence in zip(split.words, tags, spans, strict=True)
        ]

    def annotate(
        self, sentences: Iterable[Iterable[str]], *, layers: LayerChoice | None = None
    ) -> "list[list[Word]]":
        """Tag many sentences, and give each word its lemma, its features and its other tag.

        `layers`, such as "lemma", spares the work on the rest. The model must have those.
        """
        from hmmtag.engine.word import Word

        engine, lists = self._engine, [listed(words) for words in listed(sentences)]
        names = self.layers if layers is None else engine.chosen_layers(layers)
        tags = self.predict(lists)
        found = {engine.tag_column: tags} | engine.layers(lists, tags, names)
        unlearned = itertools.repeat(itertools.repeat(None))
        columns = [found.get(name, unlearned) for name in ("lemma", "feats", "upos", "xpos")]
        return [list(map(Word, *sentence)) for sentence in zip(lists, tags, *columns, strict=False)]

    def annotate_text(
        self, text: str, *, markup: bool = False, layers: LayerChoice | None = None
    ) -> "list[list[Word]]":
        """Like `annotate`, for running text. It is split as by `tag_text`."""
        split, spans = self._split(text, markup, "annotate_text", "annotate(sentences)")
        sentences = self.annotate(split.words, layers=layers)
        for sentence, places in zip(sentences, spans or split.spans, strict=True):
            for word, place in zip(sentence, places, strict=True):
                word.start, word.end = place
        return sentences

    def _split(
        self, text: str, markup: bool, caller: str, other_call: str
    ) -> "tuple[Segments, list[list[tuple[int, int]]] | None]":
        """The sentences, and for markup the spans that their words have in it."""
        from hmmtag.text import looks_unspaced

        if not isinstance(text, str):
            if _is_missing(text):
                raise TypeError(
                    f"{caller}() takes a string, but the value is missing ({text!r}). "
                    'Leave out the missing values, or replace them with "".'
                )
            raise TypeError(
                f"{caller}() takes a string, not {type(text).__name__}. "
                f"Call {other_call} for text that is already split."
            )
        if markup:
            from hmmtag.formats.documents import prose_of, source_spans

            text, origins = prose_of("the text", text)
        if looks_unspaced(text):
            warn(
                "the text seems to be written without spaces. Split it into words, and call tag()."
            )
        split = self._engine.tokenizer.segments(text)
        return split, source_spans(split.spans, origins) if markup else None

    def confidence(
        self, words: Iterable[str], fixed: Mapping[int, Choice] | None = None
    ) -> list[Confidence]:
        """Tag one sentence, with each tag's posterior probability and its alternatives."""
        words = listed(words)
        return with_confidence(self, [words], self._engine.packed_positions(words, fixed))[1][0]

    def nbest(
        self, words: Iterable[str], n: int, fixed: Mapping[int, Choice] | None = None
    ) -> list[TagPath]:
        """The `n` best ways to tag one sentence, best first. There may be fewer."""
        paths = self._engine.analyse(listed(words), fixed).best_paths(whole_number("n", n, least=1))
        return [TagPath(*path) for path in paths]

    def score(self, words: Iterable[str], tags: Sequence[str]) -> float:
        """The natural logarithm that decoding maximises: log P(words, tags) in a textbook model."""
        words, tags = listed(words), listed(tags)
        if len(words) != len(tags):
            raise HmmtagError(
                f"{number_of(len(words), 'word has', 'words have')} {number_of(len(tags), 'tag')}. "
                "Give each word one tag."
            )
        columns = decode.states(self._engine.analyse(words, dict(enumerate(tags))))
        return sum(state.transition + state.emission + state.context for (state,) in columns)

    def log_likelihood(self, words: Iterable[str]) -> float:
        """log P(words) in a textbook model, over all paths, whatever was chosen with `using`."""
        return self._engine.all_paths(listed(words), "work out P(words)").log_likelihood()

    def knows(self, word: str) -> bool:
        """Whether the word, in this casing, was in the training corpus or the emission table."""
        return self._engine.model.canonical(word) in self._engine.model.word_counts

    def using(
        self,
        *,
        decoder: str | None = None,
        beam: int | None = None,
        lexicon: Mapping[str, Choice] | FilePath | None = None,
        network: bool | None = None,
    ) -> "Tagger":
        """A tagger with the same model that decodes another way. What is left out stays.

        `decoder` is "viterbi", "greedy", "column-max" or "posterior". `beam` is the number of
        states kept for each word, or 0 for exact search. `lexicon` limits words to certain tags:
        a mapping, or a file with `word<TAB>tag[<TAB>tag...]` on each line. It replaces any other.
        `network=False` leaves a taught model with its counts alone.
        """
        search = self._engine.search
        if decoder is not None:
            check_choice("decoder", decoder, decode.DECODERS)
            search = search._replace(decoder=decoder)
        if beam is not None:
            search = search._replace(beam=whole_number("beam", beam, least=0))
        if lexicon is not None:
            search = search._replace(lexicon=self._engine.packed_lexicon(lexicon))
        if network is not None:
            check_choice("network", network, (True, False))
            search = search._replace(network=bool(network))
        return Tagger(self._engine.model, search)

    def save(self, path: FilePath) -> None:
        """Write the model, without the choices of `using`. A failure leaves an old file intact."""
        storage.save(self._engine.model, path)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the model file's bytes and the arguments of `using`."""
        engine = self._engine
        choices = engine.search._asdict() | {"lexicon": engine.unpacked_lexicon() or None}
        return {"model": storage.cached_bytes(engine.model), "using": choices}

    def __setstate__(self, state: dict[str, Any]) -> None:
        plain = Tagger(storage.from_bytes(state["model"], "the pickled tagger"))
        self._engine = plain.using(**state["using"])._engine

    def __copy__(self) -> "Tagger":
        return self

    def __repr__(self) -> str:
        if isinstance(self._engine.model, TableModel):
            return f"<hmmtag.Tagger: {number_of(len(self.tags), 'tag')}, from tables>"
        counts, taught = self._engine.model.counts, " and taught" * self._engine.uses_network
        return (
            f"<hmmtag.Tagger: {number_of(len(counts.tags), 'tag')}, "
            f"trained on {number_of(counts.word_count, 'word')}{taught}>"
        )


def engine_of(tagger: Tagger) -> Engine:
    """For hmmtag's own folders. It is no part of the public interface."""
    return tagger._engine


def with_confidence(
    tagger: Tagger, sentences: list[list[str]], fixed: dict[int, bytes] | None = None
) -> tuple[list[list[str]], list[list[Confidence]]]:
    """What `predict` and `confidence` give, in one pass. `fixed` is for the first sentence."""
    engine = tagger._engine
    return engine.decoder().confidences(
        sentences, fixed or {}, Confidence, engine.model.word_counts
    )


def prepared(tagger: Tagger) -> Tagger:
    """The same tagger, with its tables for decoding built now and not in the first call."""
    tagger._engine.prepare()
    return tagger


def prepared_for(tagger: Tagger, words: Iterable[str]) -> Tagger:
    """A tagger that starts sooner than an unprepared one, and must see no other words."""
    narrow = Tagger(tagger._engine.model, tagger._engine.search)
    narrow._engine.prepare(words)
    return narrow


def _looks_like_sentence(word: str) -> bool:
    """A name such as "New York City" may be one token, but it is short and has no stop."""
    return len(word.split(maxsplit=4)) > (2 if word.rstrip().endswith((".", "?", "!")) else 4)


def _is_missing(value: object) -> bool:
    """Whether this is what a table holds for an empty cell: None, NaN, or pandas's NA or NaT."""
    is_nan = isinstance(value, float) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ in ("NAType", "NaTType")
