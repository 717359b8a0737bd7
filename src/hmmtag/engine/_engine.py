"""A model with a way to search it. All tagging goes through `Engine.annotate`."""

import os
from array import array
from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from hmmtag import decode
from hmmtag.dictionary import Dictionary
from hmmtag.engine._annotating import Annotating, Stages
from hmmtag.engine._contractions import Contractions
from hmmtag.errors import HmmtagError, number_of, some_of, warn
from hmmtag.formats.paths import FilePath
from hmmtag.model import storage
from hmmtag.model.model import Model
from hmmtag.model.scoring.scorer import Scorer
from hmmtag.model.table_model import TableModel, check_generative
from hmmtag.tokens.columns import Tokens, listed
from hmmtag.tokens.layers import (
    ALL,
    HEADWORD,
    UPOS,
    LayerChoice,
    expanded,
    in_words,
    layer_names,
    learned_layers,
)

if TYPE_CHECKING:
    from hmmtag.text import Tokenizer

Choice: TypeAlias = str | Iterable[str]  # one tag, or several to choose from

# With this many tags, a word that may take any of them costs a trigram search a million steps.
_SLOW_TAG_COUNT = 100


class Search(NamedTuple):
    """The choices of `Tagger.using`."""

    decoder: str = "viterbi"
    beam: int = 0
    lexicon: dict[str, bytes] | None = None  # from canonical words to packed tags
    network: bool = True
    dictionary: Dictionary | None = None  # the user's


class Engine:
    """A model and a way to search it, with the compiled tables that follow from the two."""

    def __init__(self, model: Model, search: Search | None = None) -> None:
        self.model = model
        self.search = search = search or Search()
        self.tags = tuple(model.counts.tags)
        self.tag_numbers = {tag: number for number, tag in enumerate(model.counts.tags)}
        # A subclass of `Tagger` may have a `predict` of its own, which then gives the tags.
        self.own_predict: Callable[[list[list[str]]], list[list[str]]] | None = None
        self._annotating: Annotating | None = None
        self._contractions = cache(partial(Contractions, model))
        self._stages: dict[tuple[str, ...], Stages] = {}
        self._is_closed = isinstance(model, TableModel) and not model.tables.emissions[-1].any()
        self._slow = (
            len(self.tag_numbers) >= _SLOW_TAG_COUNT
            and model.settings.ngram == 3
            and model.settings.emissions != "guesser"
            and search.decoder != "greedy"
            and not search.beam
        )

    @cached_property
    def tokenizer(self) -> "Tokenizer":
        kept = self.search.dictionary.forms() if self.search.dictionary else ()
        if self.model.gaps is not None:
            from hmmtag.text.gaps import GapTokenizer

            return GapTokenizer(self.model.gaps, self.model.dictionary, self.search.dictionary)
        from hmmtag.model.edges import closing_rates, opening_counts, tags_before, tags_of_words
        from hmmtag.text import SentenceEdges, Tokenizer, WordTags

        counts = self.model.counts
        edges = SentenceEdges(opening_counts(counts), partial(closing_rates, counts))
        tags = WordTags(partial(tags_of_words, counts), partial(tags_before, counts))
        word_counts, dictionary = self.model.word_counts, self.model.dictionary
        return Tokenizer(counts.spellings, word_counts, edges, tags, dictionary, kept)

    @property
    def uses_network(self) -> bool:
        return self.search.network and self.model.taught is not None

    @property
    def sharpness(self) -> float:
        return self.model.sharpness(self.search.network)

    @property
    def is_prepared(self) -> bool:
        return self._annotating is not None

    def prepare(self, layers: tuple[str, ...] = ()) -> None:
        """Build the tables for the tags and these layers now, and not in the first call."""
        if not self.is_prepared:
            self._compile(self.model.scorer(self.search.network))
        if self.model.settings.emissions == "guesser":
            self.model.speller.prepare()
            self._contractions()
        if layers:
            self.annotate(Tokens(), layers)

    def prepared_for(self, tokens: Tokens) -> "Engine":
        """An engine that starts sooner than an unprepared one, and must see no other words."""
        words = tokens.words
        if not tokens.has_spans:
            parts_of = self._contractions().parts_of
            plain = map(self.model.speller.plain, words)
            words = words + [part for word in plain for part in parts_of(word, True) or ()]
        narrow = Engine(self.model, self.search)
        narrow.own_predict = self.own_predict
        narrow._compile(self.model.scorer(self.search.network, words))
        return narrow

    def _compile(self, scorer: Scorer) -> Annotating:
        model, tags = self.model, self.tags
        transitions = decode.TransitionTable(model.transition_scores)
        method, beam, lexicon, _, dictionary = self.search
        if dictionary is not None:
            listed = {form: dictionary.tags_of(form) for form in dictionary.forms()}
            lexicon = self.packed_lexicon(listed) | (lexicon or {})
        setup = decode.Setup(
            scorer, transitions, tags, self.sharpness, method, beam, lexicon, model.speller
        )
        # The textbook estimates take words as they come.
        is_exact = model.settings.emissions != "guesser"
        contractions = None if is_exact else self._contractions
        corrections = model.taught.corrections if model.taught else None
        self._annotating = Annotating(setup, model.counts.words, contractions, corrections)
        return self._annotating

    def _compiled(self) -> Annotating:
        if self._slow:
            warn(
                f"exact trigram search over {len(self.tag_numbers)} tags is slow with textbook "
                "emissions. Try --beam 50, or using(beam=50) in Python."
            )
        return self._annotating or self._compile(self.model.scorer(self.search.network))

    def annotate(
        self,
        tokens: Tokens,
        layers: tuple[str, ...] = (),
        *,
        confidence: bool = False,
        fixed: Mapping[int, Choice] | None = None,
        tags: list[str] | None = None,
    ) -> Tokens:
        """Give the tokens the column "tag", and one for each of `layers`, from `chosen_layers`.

        `confidence` adds "probability", "alternatives" and "unknown", and lemmas come with
        "guessed". `fixed` gives the tags of some words, and the rest adapt. `tags` gives them all,
        so that only layers are worked out.
        """
        packed = None if fixed is None else self.packed_positions(tokens.words, fixed)
        if self.own_predict and tags is None and fixed is None and not confidence:
            tags = [tag for row in self.own_predict(tokens.by_sentence()) for tag in row]
        stages = self._stages.get(layers) or self._stages_for(layers)
        self._compiled().annotate(tokens, stages, packed, confidence, tags)
        if self._is_closed and tags is None:
            self._warn_of_silent(tokens.words)
        return tokens

    def _stages_for(self, layers: tuple[str, ...]) -> Stages:
        model, second_pass = self.model, None
        needed = {*layers, "lemma"} if HEADWORD in layers else set(layers)
        if model.stored_layers and not needed.isdisjoint(model.layers):
            from hmmtag.morphology import SecondPass, lemmas_need_network

            second_pass = SecondPass(model, layers, self.search.dictionary)
            if "lemma" in needed and lemmas_need_network(model):
                needed.add("feats")
        heads = None if needed.isdisjoint(model.network_layers) else model.heads
        return self._stages.setdefault(layers, Stages(layers, heads, second_pass))

    def predict(self, sentences: Iterable[Iterable[str]]) -> list[list[str]]:
        """The tags that `annotate` gives, from lists to lists and a stretch at a time."""
        if not self._is_closed:
            return self._compiled().predict(sentences)
        lists = list(map(listed, sentences))
        tags = self._compiled().predict(lists)
        self._warn_of_silent(word for words in lists for word in words)
        return tags

    def analyse(self, words: list[str], fixed: Mapping[int, Choice] | None) -> decode.Analysis:
        packed = None if fixed is None else self.packed_positions(words, fixed)
        analysis = decode.Analysis(self._compiled().setup, words, packed)
        if self._is_closed:
            self._warn_of_silent(words)
        return analysis

    def best_paths(
        self, words: list[str], count: int, fixed: Mapping[int, Choice] | None = None
    ) -> list[tuple[list[str], float]]:
        packed = None if fixed is None else self.packed_positions(words, fixed)
        paths = self._compiled().best_paths(words, packed, count)
        if self._is_closed:
            self._warn_of_silent(words)
        return paths

    def _warn_of_silent(self, words: Iterable[str]) -> None:
        """For tables with no "<unk>": name the words that no tag emits, which are often slips."""
        known = self.model.word_counts
        if silent := [w for w in dict.fromkeys(words) if self.model.canonical(w) not in known]:
            warn(
                f"no tag emits {some_of(silent)}, so the sentence has probability 0 and the "
                'transitions alone choose there. Check the spelling and case, or add "<unk>" to '
                "the emissions."
            )

    def packed_positions(self, words: list[str], fixed: Mapping[int, Choice]) -> dict[int, bytes]:
        if not isinstance(fixed, Mapping):
            raise TypeError('fixed maps positions to tags. Call tag(words, fixed={0: "DET"}).')
        packed = {}
        for position, choice in fixed.items():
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
        if missing := [n for n in learned_layers(names) if n not in (*known, self.tag_column)]:
            raise HmmtagError(
                f"the model has no {in_words(missing, 'or')}. "
                f"Train it with --with {','.join(missing)}."
            )
        if ALL in asked and not known:
            warn("the model has nothing but tags. For lemmas and more, train it with --with all.")
        return names

    def labels(self, layer: str) -> set[str]:
        """All the values of "tag", or of a layer but the lemmas. Features may come one by one."""
        model = self.model
        if layer in ("tag", self.tag_column):
            return set(self.tags)
        found = set(model.dictionary.feats if layer == "feats" and model.dictionary else ())
        if model.taught and layer in model.network_layers:
            columns = model.taught.network.labels.items()
            return found.union(*(names for name, names in columns if name.split(":")[0] == layer))
        from hmmtag.morphology import learned_labels

        return found | learned_labels(model, layer)

    def all_paths(self, words: list[str], purpose: str) -> decode.Analysis:
        """A textbook model's whole lattice. `purpose` is what an error says cannot be done."""
        check_generative(self.model.settings, self.uses_network, purpose)
        exact = self if self.search == Search() else Engine(self.model)
        return exact.analyse(words, None)

    def packed_lexicon(self, lexicon: Mapping[str, Choice] | FilePath) -> dict[str, bytes]:
        if isinstance(lexicon, str | os.PathLike):
            from hmmtag.formats import read_lexicon

            lexicon = read_lexicon(lexicon, self.tags)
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

    def __reduce__(self) -> tuple[Any, ...]:
        """For workers that are spawned. A model's compiled tables cannot be pickled."""
        state = {"own_predict": self.own_predict}
        return _engine_from_bytes, (storage.cached_bytes(self.model), self.search), state


def _engine_from_bytes(data: bytes, search: Search) -> Engine:
    return Engine(storage.from_bytes(data, "the pickled tagger"), search)


def _tags_of(choice: Choice) -> list[str]:
    return [choice] if isinstance(choice, str) else list(choice)
