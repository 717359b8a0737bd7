"""What runs behind a `Tagger`. The other folders reach it with `tagger.engine_of`."""

import os
from array import array
from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

from hmmtag import decode
from hmmtag.errors import HmmtagError, number_of, some_of, warn
from hmmtag.formats.paths import FilePath
from hmmtag.model.model import Model
from hmmtag.model.scoring.scorer import Scorer
from hmmtag.model.table_model import TableModel, check_generative
from hmmtag.tokens.layers import ALL, UPOS, LayerChoice, Layers, expanded, in_words, layer_names

if TYPE_CHECKING:
    from hmmtag.text import Tokenizer

Choice: TypeAlias = str | Iterable[str]  # one tag, or several to choose from
_Row = TypeVar("_Row")

# With this many tags, a word that may take any of them costs a trigram search a million steps.
_SLOW_TAG_COUNT = 100


class Search(NamedTuple):
    """The choices of `Tagger.using`."""

    decoder: str = "viterbi"
    beam: int = 0
    lexicon: dict[str, bytes] | None = None  # from canonical words to packed tags
    network: bool = True


class _WarningDecoder:
    """For tables with no "<unk>": names the words that no tag emits, which are often slips."""

    def __init__(self, decoder: decode.Decoder, model: Model) -> None:
        self._decoder, self._model = decoder, model

    def predict(self, sentences: Iterable[Iterable[str]]) -> list[list[str]]:
        lists = list(map(decode.listed, sentences))
        tags = self._decoder.predict(lists)
        self._check(word for words in lists for word in words)
        return tags

    def confidences(
        self,
        sentences: list[list[str]],
        fixed: dict[int, bytes],
        kind: type[_Row],
        known: dict[str, int],
    ) -> tuple[list[list[str]], list[list[_Row]]]:
        found = self._decoder.confidences(sentences, fixed, kind, known)
        self._check(word for words in sentences for word in words)
        return found

    def analyse(self, words: list[str], fixed: dict[int, bytes]) -> decode.Analysis:
        analysis = self._decoder.analyse(words, fixed)
        self._check(words)
        return analysis

    def _check(self, words: Iterable[str]) -> None:
        known = self._model.word_counts
        if silent := [w for w in dict.fromkeys(words) if self._model.canonical(w) not in known]:
            warn(
                f"no tag emits {some_of(silent)}, so the sentence has probability 0 and the "
                'transitions alone choose there. Check the spelling and case, or add "<unk>" to '
                "the emissions."
            )


_Decoder: TypeAlias = decode.Decoder | _WarningDecoder


class Engine:
    """A model and a way to search it, with the compiled tables that follow from the two."""

    def __init__(self, model: Model, search: Search) -> None:
        self.model = model
        self.search = search
        self.tag_numbers = {tag: number for number, tag in enumerate(model.counts.tags)}
        self._decoder: _Decoder | None = None
        self._slow = (
            len(self.tag_numbers) >= _SLOW_TAG_COUNT
            and model.settings.ngram == 3
            and model.settings.emissions != "guesser"
            and search.decoder != "greedy"
            and not search.beam
        )

    @cached_property
    def tokenizer(self) -> "Tokenizer":
        from hmmtag.model.edges import closing_rates, opening_counts, tags_before, tags_of_words
        from hmmtag.text import SentenceEdges, Tokenizer, WordTags

        counts = self.model.counts
        edges = SentenceEdges(opening_counts(counts), partial(closing_rates, counts))
        tags = WordTags(partial(tags_of_words, counts), partial(tags_before, counts))
        return Tokenizer(counts.spellings, self.model.word_counts, edges, tags)

    @property
    def uses_network(self) -> bool:
        return self.search.network and self.model.taught is not None

    @property
    def sharpness(self) -> float:
        return self.model.sharpness(self.search.network)

    @property
    def is_prepared(self) -> bool:
        return self._decoder is not None

    def prepare(self, only: Iterable[str] | None = None) -> None:
        """Build the tables for decoding now, and not in the first call.

        With `only`, that is quicker, but the engine must then see no other words.
        """
        self._compile(self.model.scorer(self.search.network, only))
        if only is None and self.model.stand_ins:
            _ = self.model.stand_ins.by_kind

    def _compile(self, scorer: Scorer) -> _Decoder:
        model, tags = self.model, tuple(self.tag_numbers)
        transitions = decode.TransitionTable(model.transition_scores)
        method, beam, lexicon, _ = self.search
        stand_in = model.stand_ins.find if model.stand_ins else None
        decoder = decode.Decoder(
            decode.Setup(scorer, transitions, tags, self.sharpness, method, beam, lexicon, stand_in)
        )
        is_closed = isinstance(model, TableModel) and not model.tables.emissions[-1].any()
        self._decoder = _WarningDecoder(decoder, model) if is_closed else decoder
        return self._decoder

    def decoder(self) -> _Decoder:
        if self._slow:
            warn(
                f"exact trigram search over {len(self.tag_numbers)} tags is slow with textbook "
                "emissions. Try --beam 50, or using(beam=50) in Python."
            )
        return self._decoder or self._compile(self.model.scorer(self.search.network))

    def analyse(self, words: list[str], fixed: Mapping[int, Choice] | None) -> decode.Analysis:
        return self.decoder().analyse(words, self.packed_positions(words, fixed))

    def packed_positions(
        self, words: list[str], fixed: Mapping[int, Choice] | None
    ) -> dict[int, bytes]:
        if fixed is not None and not isinstance(fixed, Mapping):
            raise TypeError('fixed maps positions to tags. Call tag(words, fixed={0: "DET"}).')
        packed = {}
        for position, choice in (fixed or {}).items():
            if position not in range(-len(words), len(words)):
                raise HmmtagError(
                    f"position {position!r} is not in a sentence of "
                    f"{number_of(len(words), 'word')}. Count positions from 0."
                )
            packed[position % len(words)] = self.packed(choice, f"position {position}")
        return packed

    @property
    def tag_column(self) -> str:
        """The column of CoNLL-U that the tags belong in, even if the corpus did not say."""
        model = self.model
        is_upos = "xpos" in model.layers or (
            UPOS.issuperset(self.tag_numbers) and "upos" not in model.layers
        )
        return model.column or ("upos" if is_upos else "xpos")

    def chosen_layers(self, choice: LayerChoice | None) -> tuple[str, ...]:
        """The names of these layers. One that the model lacks is an error."""
        asked, known = layer_names(choice), self.model.layers
        names = expanded(asked, known)
        if missing := [name for name in names if name not in (*known, self.tag_column)]:
            raise HmmtagError(
                f"the model has no {in_words(missing, 'or')}. "
                f"Train it with --with {','.join(missing)}."
            )
        if ALL in asked and not known:
            warn("the model has nothing but tags. For lemmas and more, train it with --with all.")
        return names

    def layers(
        self, sentences: list[list[str]], tags: list[list[str]], names: tuple[str, ...]
    ) -> Layers:
        """The second pass. `names` are from `chosen_layers`."""
        if not names:
            return {}
        from hmmtag.morphology import layers_of

        return layers_of(self.model, sentences, tags, names)

    def all_paths(self, words: list[str], purpose: str) -> decode.Analysis:
        """A textbook model's whole lattice. `purpose` is what an error says cannot be done."""
        check_generative(self.model.settings, self.uses_network, purpose)
        exact = self if self.search == Search() else Engine(self.model, Search())
        return exact.analyse(words, None)

    def packed_lexicon(self, lexicon: Mapping[str, Choice] | FilePath) -> dict[str, bytes]:
        if isinstance(lexicon, str | os.PathLike):
            from hmmtag.formats import read_lexicon

            lexicon = read_lexicon(lexicon, tuple(self.tag_numbers))
        choices: dict[str, list[str]] = {}
        for word, choice in lexicon.items():
            choices.setdefault(self.model.canonical(word), []).extend(_tags_of(choice))
        return {word: self.packed(tags, f'lexicon word "{word}"') for word, tags in choices.items()}

    def unpacked_lexicon(self) -> dict[str, list[str]]:
        tags, lexicon = list(self.tag_numbers), self.search.lexicon or {}
        return {word: [tags[n] for n in array("i", packed)] for word, packed in lexicon.items()}

    def packed(self, choice: Choice, where: str) -> bytes:
        """Tag numbers in the form that the decoder reads. An unknown tag is an error."""
        tags = _tags_of(choice)
        strangers = [tag for tag in tags if tag not in self.tag_numbers]
        if strangers or not tags:
            fault = f"the model has no tag {strangers[0]!r}" if strangers else "no tag is given"
            some = " ".join(list(self.tag_numbers)[:50]) + " ..." * (len(self.tag_numbers) > 50)
            raise HmmtagError(f"{where}: {fault}. Choose from {some}.")
        return array("i", sorted({self.tag_numbers[tag] for tag in tags})).tobytes()


def _tags_of(choice: Choice) -> list[str]:
    return [choice] if isinstance(choice, str) else list(choice)
