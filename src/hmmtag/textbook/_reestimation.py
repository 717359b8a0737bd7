"""Baum–Welch: learning a bigram model's probabilities from untagged text."""

import itertools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hmmtag.decode.expectation import expect
from hmmtag.errors import HmmtagError, some_of, warn
from hmmtag.model.arrays import Bools, Floats, Ints, ratio
from hmmtag.model.counts import EDGE
from hmmtag.model.model import Model
from hmmtag.model.settings import whole_number
from hmmtag.model.table_model import TableModel, Tables, tables_of
from hmmtag.tagger import Tagger, engine_of, prepared
from hmmtag.tokens.columns import listed
from hmmtag.tokens.layers import in_words

ROUNDS = 10


def reestimate(tagger: Tagger, sentences: Iterable[Iterable[str]], rounds: int = ROUNDS) -> Tagger:
    """The tagger that some rounds of Baum–Welch on these lists of words make of a textbook one."""
    learner = BaumWelch(tagger, sentences, rounds)
    for _ in range(rounds):
        learner.improve()
    return prepared(learner.tagger())


class _Expected(NamedTuple):
    likelihoods: Floats  # of each sentence, as logarithms
    steps: Floats  # counts, laid out like the transitions
    emitted: Floats  # and like the emissions


class BaumWelch:
    """`log_likelihood` is that of the text under the current tables, which `improve` replaces."""

    def __init__(self, tagger: Tagger, sentences: Iterable[Iterable[str]], rounds: int) -> None:
        if not isinstance(tagger, Tagger):
            raise TypeError(
                "reestimate() takes a tagger first. Call reestimate(load(model), text)."
            )
        whole_number("rounds", rounds, least=1)
        self._engine = engine_of(tagger)
        start = tables_of(self._engine.model, "re-estimate")
        if tagger.layers:
            warn(f"the re-estimated model has tags alone, and no {in_words(tagger.layers, 'or')}.")
        words, self._text, self._lengths = _numbered(sentences, self._engine.model)
        self._tables = _for_words(start, words)
        self._expected: _Expected | None = None
        if (is_impossible := np.isinf(self._expect().likelihoods)).any():
            self._leave_out(is_impossible)

    @property
    def log_likelihood(self) -> float:
        likelihoods = self._expect().likelihoods
        return float(likelihoods[np.isfinite(likelihoods)].sum())

    def _expect(self) -> _Expected:
        if self._expected is None:
            tables, transitions = self._tables, self._tables.transitions.copy()
            if not tables.end_state:
                transitions[:, EDGE] = 1
            counts = expect(transitions, tables.emissions, self._text, self._lengths)
            self._expected = _Expected(*counts)
            self._expected.steps[:, EDGE] *= tables.end_state
        return self._expected

    def _leave_out(self, is_impossible: Bools) -> None:
        words, emissions = self._tables.words, self._tables.emissions
        if silent := [words[n] for n in np.flatnonzero(~emissions[:-1].any(axis=1))]:
            cause = f'No tag emits {some_of(silent)}: add them to the emissions, or add "<unk>".'
        else:
            first = int(is_impossible.argmax())
            sentence = self._text[self._lengths[:first].sum() :][: self._lengths[first]]
            text = some_of([" ".join(words[number] for number in sentence[:20])])
            cause = f"The first is {text}. Start from a model with fewer zeros."
        if is_impossible.all():
            raise HmmtagError(f"the model gives every sentence probability 0. {cause}")
        warn(
            f"the model gives probability 0 to {is_impossible.sum():,} of {len(is_impossible):,} "
            f"sentences, so nothing is learned from those. {cause}"
        )
        self._text = self._text[np.repeat(~is_impossible, self._lengths)]
        self._lengths = self._lengths[~is_impossible]

    def improve(self) -> None:
        old, (_, steps, emitted) = self._tables, self._expect()
        totals = steps.sum(axis=1, keepdims=True)
        # The text says nothing about what follows a tag that nothing follows in it.
        transitions = np.where(totals > 0, ratio(steps, totals), old.transitions)
        emissions = ratio(emitted, emitted.sum(axis=0))
        emissions[-1] = old.emissions[-1]
        self._tables = old._replace(transitions=transitions, emissions=emissions)
        self._expected = None

    def tagger(self) -> Tagger:
        start = self._engine.model
        model = TableModel(self._tables, start.column, start.counts.spellings)
        return Tagger(model, self._engine.search)


def _numbered(sentences: Iterable[Iterable[str]], model: Model) -> tuple[list[str], Ints, Ints]:
    """The distinct words in order, the text as their numbers, and the sentences' lengths."""
    lists = [words for words in map(listed, listed(sentences)) if words]
    tokens = list(itertools.chain.from_iterable(lists))
    if not tokens:
        raise HmmtagError("there are no words to learn from. Give some untagged text.")
    if not all(issubclass(kind, str) for kind in set(map(type, tokens))):
        stranger = next(token for token in tokens if not isinstance(token, str))
        raise TypeError(
            f"reestimate() takes lists of words, but one holds {stranger!r:.40}. "
            "Leave out any tags."
        )
    spellings = {token: model.canonical(token) for token in set(tokens)}
    words = sorted(set(spellings.values()))
    word_numbers = dict(zip(words, itertools.count()))
    numbers = {token: word_numbers[word] for token, word in spellings.items()}
    text = np.fromiter(map(numbers.__getitem__, tokens), np.int64, len(tokens))
    return words, text, np.array(list(map(len, lists)), np.int64)


def _for_words(tables: Tables, words: list[str]) -> Tables:
    """Tables that list just these words. The new ones share the unknown word's probability."""
    numbers = dict(zip(tables.words, itertools.count()))
    rows = np.array([*(numbers.get(word, -1) for word in words), -1])
    emissions, is_new = tables.emissions[rows], np.append(rows[:-1] < 0, False)
    if is_new.any():
        emissions[is_new] /= is_new.sum()
        # Emissions that sum to over 1 would overstate the first likelihood. Neither division
        # changes a posterior, since each treats all tags alike.
        emissions[:-1] /= max(emissions[:-1].sum(axis=0).max(), 1)
    return tables._replace(words=words, emissions=emissions)
