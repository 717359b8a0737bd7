"""Labelled sentences for the network, in batches, some of them rewritten as people also type."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hmmtag.model.arrays import Bools, Ints
from hmmtag.model.network.inputs import HashedWords
from hmmtag.teaching._labelling import KEPT, Labels
from hmmtag.teaching._rounds import Labelled
from hmmtag.teaching._student import Inputs
from hmmtag.teaching._text import Text
from hmmtag.teaching._treebank import Treebank
from hmmtag.teaching._word_list import WordList
from hmmtag.tokens.keys import KeyIndex

_TREEBANK_REPEATS = 3
# The shares of the sentences that are rewritten in each way.
_PLAIN, _LOWER, _UPPER, _TITLE, _HEADLINE = range(5)
_STYLE_SHARES = (0.85, 0.07, 0.035, 0.02, 0.025)
_WITHOUT_STOP, _WITHOUT_ARTICLES = 0.05, 0.02
# Rare words are often shown by their spelling alone, which teaches it to stand for unlisted ones.
_RARE_COUNT = 4


class Batch(NamedTuple):
    inputs: Inputs
    labels: Labels


class Examples:
    """The treebank and the labelled text as one."""

    def __init__(self, treebank: Treebank, text: Text, labelled: Labelled, words: WordList) -> None:
        self._words, self._listed = words, KeyIndex(words.keys)
        sentences = [*treebank.words, *text.sentences(labelled.sentences)]
        self._tokens = np.array([word for words in sentences for word in words], object)
        self._lengths = np.array([len(words) for words in sentences])
        self._starts = np.cumsum(self._lengths) - self._lengths
        label_sets = treebank.label_sets()
        gold = _certain(treebank.numbers(label_sets))
        self._labels = Labels._make(map(np.concatenate, zip(gold, labelled.labels, strict=True)))
        self._is_determiner = self._has_tag("DET", label_sets)
        self._epoch = np.concatenate(
            [np.arange(len(sentences)), *[np.arange(len(treebank.words))] * (_TREEBANK_REPEATS - 1)]
        )
        self.epoch_words = int(self._lengths[self._epoch].sum())
        rows = np.concatenate(
            [
                HashedWords(sentences[start : start + 10_000]).rows(self._listed)
                for start in range(0, len(sentences), 10_000)
            ]
        )
        rows = rows[rows >= 0]
        lower_rows = words.lower_rows[rows]
        both = np.concatenate([rows, lower_rows[lower_rows != rows]])
        self.counts = np.bincount(both, minlength=len(words.keys))

    def _has_tag(self, tag: str, label_sets: Mapping[str, Sequence[str]]) -> Bools:
        first = list(next(iter(label_sets.values())))
        found: Bools = self._labels.numbers[:, 0, 0] == (first.index(tag) if tag in first else -1)
        return found

    def batches(self, batch_words: int, random: np.random.Generator) -> Iterator[Batch]:
        """One epoch, in `epoch_words // batch_words` batches or about that."""
        order = random.permutation(self._epoch)
        for sentences in cut(order, self._lengths[order], batch_words):
            yield self._batch(sentences, random)

    def _batch(self, numbers: Ints, random: np.random.Generator) -> Batch:
        styles = random.choice(len(_STYLE_SHARES), len(numbers), p=_STYLE_SHARES).tolist()
        places, sentences = [], []
        for number, style, chance in zip(numbers, styles, random.random(len(numbers)), strict=True):
            kept = np.arange(self._starts[number], self._starts[number] + self._lengths[number])
            is_headline = style == _HEADLINE
            if (is_headline or chance < _WITHOUT_STOP) and self._tokens[kept[-1]] == ".":
                kept = kept[: max(len(kept) - 1, 1)]
            if is_headline or chance > 1 - _WITHOUT_ARTICLES:
                kept = _or_all(kept[~self._is_determiner[kept]], kept)
            words = self._tokens[kept].tolist()
            if kept[0] != self._starts[number]:
                words[0] = _capitalised(words[0])
            places.append(kept)
            sentences.append(_restyled(words, style, chance))
        inputs = inputs_of(sentences, self._words, self._listed)
        counts = self.counts[self._words.lower_rows[inputs.rows]]
        inputs.rows[random.random(len(counts)) < _RARE_COUNT / (2 * _RARE_COUNT + counts**1.5)] = -1
        kept = np.concatenate(places)
        return Batch(inputs, Labels._make(column[kept] for column in self._labels))


def inputs_of(sentences: list[list[str]], words: WordList, listed: KeyIndex) -> Inputs:
    hashed = HashedWords(sentences)
    features = words.feature_numbers(hashed.spelling_keys())
    return Inputs(hashed.rows(listed), hashed.cases(), features, np.array([*map(len, sentences)]))


def cut(sentences: Ints, lengths: Ints, words: int) -> list[Ints]:
    """Runs of sentences with about this many words each."""
    return np.split(sentences, np.flatnonzero(np.diff(np.cumsum(lengths) // words)) + 1)


def _certain(numbers: Ints) -> Labels:
    shape = (*numbers.shape, KEPT)
    labels = Labels(np.zeros(shape, np.int16), np.zeros(shape, np.float16))
    labels.numbers[:, :, 0], labels.probabilities[:, :, 0] = numbers.clip(min=0), numbers >= 0
    return labels


def _or_all(some: Ints, all_of_them: Ints) -> Ints:
    return some if len(some) else all_of_them


def _capitalised(word: str) -> str:
    return word[:1].upper() + word[1:]


def _restyled(words: list[str], style: int, chance: float) -> list[str]:
    if style == _PLAIN:
        return words
    if style in (_LOWER, _UPPER):
        return [word.lower() if style == _LOWER else word.upper() for word in words]
    # Some titles leave short words in lower case.
    shortest = 4 if chance < 0.4 else 0
    return [
        _capitalised(word) if len(word) >= shortest or place == 0 else word
        for place, word in enumerate(words)
    ]
