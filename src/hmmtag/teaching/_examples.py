"""Labelled sentences for the network, in batches, some of them rewritten as people also type."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Ints
from hmmtag.model.network.inputs import DictionaryKeys, HashedWords
from hmmtag.teaching._devices import ROW_STEP, filled
from hmmtag.teaching._labelling import SoftLabels
from hmmtag.teaching._rounds import Labelled
from hmmtag.teaching._student import Inputs
from hmmtag.teaching._text import Text
from hmmtag.teaching._word_list import WordList
from hmmtag.teaching.gold import UNLABELLED, Gold, LabelSets
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.keys import KeyIndex, group

# The gold sentences are repeated, until they are about this share of the labelled text.
_GOLD_SHARE, _MOST_GOLD_REPEATS = 0.3, 3
# The shares of the sentences that are rewritten in each way.
_PLAIN, _LOWER, _UPPER, _TITLE, _HEADLINE = range(5)
_STYLE_SHARES = (0.85, 0.07, 0.035, 0.02, 0.025)
_WITHOUT_STOP, _WITHOUT_ARTICLES = 0.05, 0.02
# Rare words are often shown by their spelling alone, which teaches it to stand for unlisted ones.
_RARE_COUNT = 4
_LEAST_COMBINATION_SHARE = 5e-6


class Minibatch(NamedTuple):
    inputs: Inputs
    labels: SoftLabels


class Examples:
    """The gold sentences and the labelled text as one."""

    def __init__(
        self,
        gold: Gold,
        label_sets: LabelSets,
        text: Text,
        labelled: Labelled,
        words: WordList,
        dictionary: DictionaryKeys | None,
    ) -> None:
        self._words, self._listed, self._dictionary = words, KeyIndex(words.keys), dictionary
        sentences = [*gold.words, *text.sentences(labelled.sentences)]
        self._tokens = [word for words in sentences for word in words]
        self._lengths = np.array([len(words) for words in sentences])
        self._starts = np.cumsum(self._lengths) - self._lengths
        sizes = np.array([len(labels) for labels in label_sets.values()])
        numbers, firsts = gold.numbers(label_sets), np.cumsum(sizes) - sizes
        certain = _certain(numbers, firsts, labelled.labels.numbers.shape[1])
        self._labels = SoftLabels.joined([certain, labelled.labels])
        likely = np.vstack([numbers, _likely(labelled.labels, firsts)])
        self.combinations = _combinations(likely, len(numbers), label_sets)
        tags = list(next(iter(label_sets.values())))
        self._is_determiner = likely[:, 0] == (tags.index("DET") if "DET" in tags else len(tags))
        repeats = round(_GOLD_SHARE * len(labelled.labels.numbers) / len(numbers))
        again = [np.arange(len(gold.words))] * (min(repeats, _MOST_GOLD_REPEATS) - 1)
        self._epoch = np.concatenate([np.arange(len(sentences)), *again])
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

    def batches(self, batch_words: int, random: np.random.Generator) -> Iterator[Minibatch]:
        """One epoch, in `epoch_words // batch_words` batches or about that."""
        order = random.permutation(self._epoch)
        for sentences in cut(order, self._lengths[order], batch_words):
            yield self._batch(sentences, random)

    def _batch(self, numbers: Ints, random: np.random.Generator) -> Minibatch:
        styles = random.choice(len(_STYLE_SHARES), len(numbers), p=_STYLE_SHARES).tolist()
        starts, lengths = self._starts[numbers].tolist(), self._lengths[numbers].tolist()
        chances = random.random(len(numbers)).tolist()
        places, sentences = [], []
        for start, length, style, chance in zip(starts, lengths, styles, chances, strict=True):
            kept = list(range(start, start + length))
            is_headline = style == _HEADLINE
            if (is_headline or chance < _WITHOUT_STOP) and self._tokens[kept[-1]] == ".":
                kept = kept[:-1] or kept
            if is_headline or chance > 1 - _WITHOUT_ARTICLES:
                kept = [place for place in kept if not self._is_determiner[place]] or kept
            words = [self._tokens[place] for place in kept]
            if kept[0] != start:
                words[0] = _capitalised(words[0])
            places += kept
            sentences.append(_restyled(words, style, chance))
        # A last sentence with no labels fills the batch up.
        count, filler = len(places), -len(places) % ROW_STEP
        sentences += [["."] * filler] if filler else []
        labels = self._labels.of_words(filled(np.array(places)))
        labels.probabilities[count:] = 0
        hashed = HashedWords(sentences)
        rows = hashed.rows(self._listed)
        counts = self.counts[self._words.lower_rows[rows]]
        rows[random.random(len(counts)) < _RARE_COUNT / (2 * _RARE_COUNT + counts**1.5)] = -1
        features = self._words.feature_numbers(hashed.feature_keys(self._dictionary)[rows < 0])
        inputs = Inputs(rows, hashed.cases(), features, np.array([*map(len, sentences)]))
        return Minibatch(inputs, labels)


def cut(sentences: Ints, lengths: Ints, words: int) -> list[Ints]:
    """Runs of sentences with about this many words each."""
    return np.split(sentences, np.flatnonzero(np.diff(np.cumsum(lengths) // words)) + 1)


def _certain(numbers: NDArray[np.int16], firsts: Ints, width: int) -> SoftLabels:
    spare = (0, 0), (0, width - len(firsts))
    labels = np.pad(numbers.clip(min=0) + firsts.astype(np.int32), spare)
    return SoftLabels(labels, np.pad(numbers >= 0, spare).astype(np.float16))


def _likely(labels: SoftLabels, firsts: Ints) -> NDArray[np.int16]:
    """For each word and column, the label that is likelier than all others together, if any."""
    found = np.full((len(labels.numbers), len(firsts)), UNLABELLED, np.int16)
    columns = np.searchsorted(firsts, np.arange(labels.numbers.max(initial=0) + 1), "right") - 1
    for numbers, probabilities in zip(labels.numbers.T, labels.probabilities.T, strict=True):
        words = np.flatnonzero(probabilities > 0.5)
        column = columns[numbers[words]]
        found[words, column] = numbers[words] - firsts[column]
    return found


def _combinations(rows: NDArray[np.int16], gold_count: int, label_sets: LabelSets) -> Ints:
    """Those of the gold words, which come first, and those that the teacher often gives."""
    weights = np.random.default_rng(0).integers(2**63, size=rows.shape[1])
    numbers, firsts = group(rows @ weights)
    is_common = np.bincount(numbers) >= max(_LEAST_COMBINATION_SHARE * len(rows), 3)
    gold, common = rows[firsts[firsts < gold_count]], rows[firsts[is_common]]
    common = common[(common >= 0).all(axis=1)]
    # Where the teacher wavers between tags, it may give a noun the features of a verb.
    is_marked = np.zeros((len(next(iter(label_sets.values()))) + 1, len(label_sets)), bool)
    nones = [list(x).index(NO_TAG) if NO_TAG in x else UNLABELLED for x in label_sets.values()]
    np.logical_or.at(is_marked, gold[:, 0], gold != nones)
    common = common[(is_marked[common[:, 0]] | (common == nones)).all(axis=1)]
    return np.unique(np.vstack([gold, common]), axis=0).astype(np.int64)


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
