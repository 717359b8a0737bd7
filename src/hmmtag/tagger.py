"""The tagger that users hold."""

import os
from array import array
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from hmmtag import decode
from hmmtag._files import FilePath
from hmmtag.decode import listed
from hmmtag.errors import HmmtagError, warn
from hmmtag.model import storage
from hmmtag.model._scorer import Scorer
from hmmtag.model.model import Model
from hmmtag.model.settings import Settings, check_choice

if TYPE_CHECKING:
    from hmmtag.text import Tokenizer

Choice: TypeAlias = str | Iterable[str]  # one tag, or several to choose from

# From here on, a word that may take any tag costs a trigram search millions of steps.
_SLOW_TAG_COUNT = 100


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


class _Search(NamedTuple):
    decoder: str = "viterbi"
    beam: int = 0
    lexicon: dict[str, bytes] | None = None


class Tagger:
    """Made by `hmmtag.load` or `hmmtag.train`. It never changes, so threads can share it."""

    def __init__(self, model: Model, search: _Search | None = None) -> None:
        self._model = model
        self._search = search = search or _Search()
        self._tag_numbers = {tag: number for number, tag in enumerate(model.counts.tags)}
        self._compiled: decode.Decoder | None = None
        self._slow = (
            len(self._tag_numbers) >= _SLOW_TAG_COUNT
            and model.settings.ngram == 3
            and model.settings.emissions != "guesser"
            and search.decoder != "greedy"
            and not search.beam
        )

    @property
    def tags(self) -> tuple[str, ...]:
        """The tag set, sorted."""
        return tuple(self._tag_numbers)

    @property
    def column(self) -> str | None:
        """The CoNLL-U column that the model learned, "upos" or "xpos", or None."""
        return self._model.column

    @property
    def settings(self) -> Settings:
        return self._model.settings

    def tag(
        self, words: Iterable[str], fixed: Mapping[int, Choice] | None = None
    ) -> list[tuple[str, str]]:
        """Tag one sentence. `fixed` gives the tags of some positions, and the rest adapt."""
        words = listed(words)
        return list(zip(words, self._analyse(words, fixed).tags, strict=True))

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
        """Tag many sentences."""
        lists = [listed(words) for words in listed(sentences)]
        tagged = zip(lists, self.predict(lists), strict=True)
        return [list(zip(words, tags, strict=True)) for words, tags in tagged]

    def predict(self, sentences: Iterable[Iterable[str]]) -> list[list[str]]:
        """The tags alone of many sentences. This is the fastest call."""
        return self._decoder().predict([sentences] if isinstance(sentences, str) else sentences)

    def tag_text(self, text: str) -> list[list[Token]]:
        """Split running text into sentences and words, and tag them."""
        from hmmtag.text import looks_unspaced

        if not isinstance(text, str):
            raise TypeError(
                f"tag_text() takes a string, not {type(text).__name__}. "
                "Call tag(words) or tag_sents(sentences) for text that is already split."
            )
        if looks_unspaced(text):
            warn(
                "the text seems to be written without spaces. Split it into words, and call tag()."
            )
        split = self._tokenizer.split(text)
        sentences = zip(split.words, self.predict(split.words), split.spans, strict=True)
        return [
            [Token(word, tag, *span) for word, tag, span in zip(*sentence, strict=True)]
            for sentence in sentences
        ]

    def confidence(
        self, words: Iterable[str], fixed: Mapping[int, Choice] | None = None
    ) -> list[Confidence]:
        """Tag one sentence, with each tag's posterior probability and its alternatives."""
        words = listed(words)
        analysis = self._analyse(words, fixed)
        results = []
        for word, tag, posterior in zip(words, analysis.tags, analysis.posteriors(), strict=True):
            probability = posterior.pop(tag, 0.0)
            others = sorted(posterior.items(), key=lambda pair: -pair[1])
            alternatives = tuple(pair for pair in others if pair[1] > 0)
            results.append(Confidence(word, tag, probability, alternatives, not self.knows(word)))
        return results

    def nbest(
        self, words: Iterable[str], n: int, fixed: Mapping[int, Choice] | None = None
    ) -> list[TagPath]:
        """The `n` best ways to tag one sentence, best first. There may be fewer."""
        paths = self._analyse(listed(words), fixed).best_paths(_whole_number("n", n, least=1))
        return [TagPath(*path) for path in paths]

    def score(self, words: Iterable[str], tags: Sequence[str]) -> float:
        """The natural logarithm that decoding maximises: log P(words, tags) in a textbook model."""
        words, tags = listed(words), listed(tags)
        if len(words) != len(tags):
            raise HmmtagError(f"{len(words)} words have {len(tags)} tags. Give each word one tag.")
        columns = decode.states(self._analyse(words, dict(enumerate(tags))))
        return sum(state.transition + state.emission + state.context for (state,) in columns)

    def knows(self, word: str) -> bool:
        """Whether the word, in this casing, was in the training corpus."""
        return self._model.canonical(word) in self._model.word_counts

    def using(
        self,
        *,
        decoder: str | None = None,
        beam: int | None = None,
        lexicon: Mapping[str, Choice] | FilePath | None = None,
    ) -> "Tagger":
        """A tagger with the same model that decodes another way. What is left out stays.

        `decoder` is "viterbi", "greedy", "column-max" or "posterior". `beam` is the number of
        states kept for each word, or 0 for exact search. `lexicon` limits words to certain tags:
        a mapping, or a file with `word<TAB>tag[<TAB>tag...]` on each line. It replaces any other.
        """
        search = self._search
        if decoder is not None:
            check_choice("decoder", decoder, decode.DECODERS)
            search = search._replace(decoder=decoder)
        if beam is not None:
            search = search._replace(beam=_whole_number("beam", beam, least=0))
        if lexicon is not None:
            search = search._replace(lexicon=self._packed_lexicon(lexicon))
        return Tagger(self._model, search)

    def save(self, path: FilePath) -> None:
        """Write the model, without the choices of `using`. A failure leaves an old file intact."""
        storage.save(self._model, path)

    def __reduce__(self) -> tuple[Any, ...]:
        return Tagger, (self._model, self._search)

    def __repr__(self) -> str:
        counts = self._model.counts
        return f"<hmmtag.Tagger: {len(counts.tags)} tags, trained on {counts.word_count:,} words>"

    @cached_property
    def _tokenizer(self) -> "Tokenizer":
        from hmmtag.text import Tokenizer

        return Tokenizer(self._model.counts.spellings, self._model.word_counts)

    def _prepared(self) -> "Tagger":
        """Build the tables for decoding now, and not in the first call."""
        self._compile(self._model.scorer)
        return self

    def _only_for(self, words: Iterable[str]) -> "Tagger":
        """A tagger that starts sooner than an unprepared one, and must see no other words."""
        tagger = Tagger(self._model, self._search)
        tagger._compile(self._model.scorer_for(words))
        return tagger

    def _compile(self, scorer: Scorer) -> decode.Decoder:
        model = self._model
        transitions = decode.Transitions(model.transition_scores)
        decoder = decode.Decoder(scorer, transitions, self.tags, model.sharpness, *self._search)
        self._compiled = decoder
        return decoder

    def _decoder(self) -> decode.Decoder:
        if self._slow:
            warn(
                f"exact trigram search over {len(self._tag_numbers)} tags is slow with textbook "
                "emissions. Try --beam 50, or using(beam=50) in Python."
            )
        return self._compiled or self._compile(self._model.scorer)

    def _analyse(self, words: list[str], fixed: Mapping[int, Choice] | None) -> decode.Analysis:
        if fixed is not None and not isinstance(fixed, Mapping):
            raise TypeError('fixed maps positions to tags. Call tag(words, fixed={0: "DET"}).')
        packed = {}
        for position, choice in (fixed or {}).items():
            if position not in range(-len(words), len(words)):
                raise HmmtagError(
                    f"position {position!r} is not in a sentence of {len(words)} words. "
                    "Count positions from 0."
                )
            packed[position % len(words)] = self._packed(choice, f"position {position}")
        return self._decoder().analyse(words, packed)

    def _packed_lexicon(self, lexicon: Mapping[str, Choice] | FilePath) -> dict[str, bytes]:
        if isinstance(lexicon, str | os.PathLike):
            from hmmtag.formats import read_lexicon

            lexicon = read_lexicon(lexicon, self.tags)
        choices: dict[str, list[str]] = {}
        for word, choice in lexicon.items():
            choices.setdefault(self._model.canonical(word), []).extend(_tags_of(choice))
        return {
            word: self._packed(tags, f'lexicon word "{word}"') for word, tags in choices.items()
        }

    def _packed(self, choice: Choice, where: str) -> bytes:
        """Tag numbers in the form that the decoder reads."""
        tags = _tags_of(choice)
        strangers = [tag for tag in tags if tag not in self._tag_numbers]
        if strangers or not tags:
            fault = f"the model has no tag {strangers[0]!r}" if strangers else "no tag is given"
            some = " ".join(self.tags[:50]) + " ..." * (len(self._tag_numbers) > 50)
            raise HmmtagError(f"{where}: {fault}. Choose from {some}.")
        return array("i", sorted({self._tag_numbers[tag] for tag in tags})).tobytes()


def _tags_of(choice: Choice) -> list[str]:
    return [choice] if isinstance(choice, str) else list(choice)


def _whole_number(name: str, value: int, least: int) -> int:
    if not hasattr(value, "__index__") or value < least:
        raise HmmtagError(f"{name} cannot be {value!r}. Choose a whole number from {least} up.")
    return min(int(value), 2**31)
