"""The tagger that users hold."""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hmmtag import decode
from hmmtag.engine import Choice, Engine, Search
from hmmtag.errors import HmmtagError, number_of, warn
from hmmtag.formats.paths import FilePath
from hmmtag.model import storage
from hmmtag.model.model import Model
from hmmtag.model.settings import Settings, check_choice, whole_number
from hmmtag.model.table_model import TableModel
from hmmtag.tokens.columns import Records, Tokens, listed
from hmmtag.tokens.layers import LayerChoice

if TYPE_CHECKING:
    from hmmtag.dictionary.files import DictionarySource
    from hmmtag.engine.word import Word
    from hmmtag.patterns.match import Match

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


_TOKENS, _CONFIDENCES = Records(Token), Records(Confidence)


class Tagger:
    """Made by `hmmtag.load` or `hmmtag.train`. It never changes, so threads can share it."""

    def __init__(self, model: Model, search: Search | None = None) -> None:
        self._use(Engine(model, search))

    def _use(self, engine: Engine) -> None:
        self._engine = engine
        if type(self).predict is not _PLAIN_PREDICT:
            engine.own_predict = self.predict

    @property
    def tags(self) -> tuple[str, ...]:
        """The tag set, sorted."""
        return self._engine.tags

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
            tags = self._engine.annotate(Tokens([words]), fixed=fixed).columns["tag"]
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
        return self._engine.predict([sentences] if isinstance(sentences, str) else sentences)

    def tag_text(self, text: str, *, markup: bool = False) -> list[list[Token]]:
        """Split running text into sentences and words, and tag them.

        With `markup`, the text is HTML or XML. Its prose is tagged, with offsets into `text`.
        """
        tokens = self._split(text, markup, "tag_text", "tag(words) or tag_sents(sentences)")
        return _TOKENS.of(self._engine.annotate(tokens))

    def annotate(
        self, sentences: Iterable[Iterable[str]], *, layers: LayerChoice | None = None
    ) -> "list[list[Word]]":
        """Tag many sentences, and give each word its lemma, its features and its other tag.

        `layers`, such as "lemma", spares the work on the rest. The model must have those.
        """
        return _word_records().of(self._with_layers(Tokens(listed(sentences)), layers))

    def annotate_text(
        self, text: str, *, markup: bool = False, layers: LayerChoice | None = None
    ) -> "list[list[Word]]":
        """Like `annotate`, for running text. It is split as by `tag_text`."""
        tokens = self._split(text, markup, "annotate_text", "annotate(sentences)")
        return _word_records().of(self._with_layers(tokens, layers))

    def _with_layers(self, tokens: Tokens, layers: LayerChoice | None, *needed: str) -> Tokens:
        """With all that a `Word` is made from."""
        names = self.layers if layers is None else self._engine.chosen_layers(layers)
        columns = self._engine.annotate(tokens, tuple(dict.fromkeys([*names, *needed]))).columns
        columns.setdefault(self._engine.tag_column, columns["tag"])
        return tokens

    def find(
        self, pattern: str, text: str, *, markup: bool = False, layers: LayerChoice | None = None
    ) -> "list[Match]":
        """The matches of a pattern, such as "ADJ+ NOUN", in running text. See docs/finding.md.

        Their words are as from `annotate_text`. `layers=()` spares those that the pattern omits.
        """
        from hmmtag.patterns import Finder, inventories
        from hmmtag.patterns.match import as_matches

        finder = Finder(pattern, inventories.of_model(self._engine))
        tokens = self._split(text, markup, "find", 'find(pattern, " ".join(words))')
        self._with_layers(tokens, layers, *finder.layers)
        return as_matches(tokens, finder.matches(tokens), None if markup else text)

    def _split(self, text: str, markup: bool, caller: str, other_call: str) -> Tokens:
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
        if not text.isascii() and self._engine.model.gaps is None and _looks_unspaced(text):
            warn(
                "the text seems to be written without spaces, which this model cannot split. "
                'Load "zh", "ja" or "th", or split it into words and call tag().'
            )
        tokens = self._engine.tokenizer.split(text)
        if markup:
            tokens.spans = source_spans(tokens.spans, origins)
        return tokens

    def confidence(
        self, words: Iterable[str], fixed: Mapping[int, Choice] | None = None
    ) -> list[Confidence]:
        """Tag one sentence, with each tag's posterior probability and its alternatives."""
        return _CONFIDENCES.of(
            self._engine.annotate(Tokens([words]), confidence=True, fixed=fixed)
        )[0]

    def nbest(
        self, words: Iterable[str], n: int, fixed: Mapping[int, Choice] | None = None
    ) -> list[TagPath]:
        """The `n` best ways to tag one sentence, best first. There may be fewer."""
        paths = self._engine.best_paths(listed(words), whole_number("n", n, least=1), fixed)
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
        dictionary: "DictionarySource | None" = None,
    ) -> "Tagger":
        """A tagger with the same model that decodes another way. What is left out stays.

        `decoder` is "viterbi", "greedy", "column-max" or "posterior". `beam` is the number of
        states kept for each word, or 0 for exact search. `lexicon` limits words to certain tags:
        a mapping, or a file with `word<TAB>tag[<TAB>tag...]` on each line. It replaces any other.
        `network=False` leaves a taught model with its counts alone. `dictionary` is a file or rows
        of (form, tag, lemma) and perhaps features. Its forms get those, and are never split.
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
        if dictionary is not None:
            from hmmtag.dictionary.files import read_dictionary

            search = search._replace(dictionary=read_dictionary(dictionary, self.tags))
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
        self._use(plain.using(**state["using"])._engine)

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


_PLAIN_PREDICT = Tagger.predict


def engine_of(tagger: Tagger) -> Engine:
    """For the functions that users hand a tagger. It is no part of the public interface."""
    return tagger._engine


def prepared(tagger: Tagger) -> Tagger:
    """The same tagger, with its tables for decoding built now and not in the first call."""
    tagger._engine.prepare()
    return tagger


@functools.cache
def _word_records() -> "Records[Word]":
    from hmmtag.engine.word import Word

    return Records(Word)


def _looks_unspaced(text: str) -> bool:
    from hmmtag.text import looks_unspaced

    return looks_unspaced(text)


def _looks_like_sentence(word: str) -> bool:
    """A name such as "New York City" may be one token, but it is short and has no stop."""
    return len(word.split(maxsplit=4)) > (2 if word.rstrip().endswith((".", "?", "!")) else 4)


def _is_missing(value: object) -> bool:
    """Whether this is what a table holds for an empty cell: None, NaN, or pandas's NA or NaT."""
    is_nan = isinstance(value, float) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ in ("NAType", "NaTType")
