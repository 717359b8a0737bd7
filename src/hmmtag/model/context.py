"""What a word and its tag say about their neighbours.

Each expert is log(smooth(c, base, b) / base). That is a constant, log(b·d / (n + b·d)), plus a
bonus, log(1 + c / (b·d·base)), which is 0 for all that was never seen. So the tables are sparse.
"""

from typing import NamedTuple

import numpy as np

from hmmtag.model.arrays import Bools, Floats, Ints, Keys, is_among, sums
from hmmtag.model.counts import Counts
from hmmtag.model.scoring.bonuses import Bonuses, DenseBonuses
from hmmtag.model.transitions import smooth
from hmmtag.model.tuning import Tuning
from hmmtag.model.vocabulary import Vocabulary
from hmmtag.tokens.keys import group, pair_keys
from hmmtag.tokens.words import EDGE_WORD_KEY, word_keys


class Context(NamedTuple):
    by_word: Bonuses  # for a lower-case word with its tag: the tags on its left and right
    by_class: DenseBonuses  # the same for the rare words of one class
    by_pair: Bonuses  # for two lower-case words in a row: the left one's tag and the right one's
    rare_count: float


class Expert(NamedTuple):
    """The bonus of each (row, tag) that was seen."""

    rows: Ints
    tags: Ints
    bonuses: Floats
    constants: Floats  # of each row


def word_context(
    counts: Counts, vocabulary: Vocabulary, tuning: Tuning, only: list[str] | None
) -> Context:
    """With `only`, the rows that those words cannot reach are left out or wrong."""
    word, _, tag, _ = counts.entries.T
    size = vocabulary.tag_count + 1
    lower = vocabulary.lower_of[word]
    rare = vocabulary.lower.totals[lower] <= tuning.rare_count
    wanted, needed = _entries_for(only, word, rare, vocabulary)
    word_row, by_word_keys = _rows(vocabulary.lower_keys[lower], tag, needed)
    class_row, by_class_keys = _rows(vocabulary.class_keys[word], tag, needed)
    tag = np.append(tag, size - 1)
    first, second, pair_count = counts.pairs.T
    by_first = sums(tag[first] * size + tag[second], pair_count, size * size).reshape(size, size)
    unigram = by_first.sum(axis=0) + 1

    word_sides, class_sides = [], []
    for own, other, bigrams, b, weight in (
        (second, first, by_first.T, tuning.left_b, tuning.left_weight),
        (first, second, by_first, tuning.right_b, tuning.right_weight),
    ):
        inside = np.flatnonzero(np.append(needed, False)[own])
        cells = own[inside] * size + tag[other[inside]]
        cell, firsts = group(cells)
        count, (entry, neighbour) = sums(cell, pair_count[inside]), np.divmod(cells[firsts], size)
        base = smooth(bigrams, unigram / unigram.sum(), tuning.bigram_b)[tag[entry], neighbour]
        some = np.flatnonzero(rare[entry])
        by_class, base[some] = _expert(
            class_row[entry[some]], len(by_class_keys), neighbour[some], count[some], base[some],
            tuning.class_b, weight,
        )  # fmt: skip
        by_word, _ = _expert(word_row[entry], len(by_word_keys), neighbour, count, base, b, weight)
        class_sides.append(by_class)
        word_sides.append(by_word)
    return Context(
        Bonuses(by_word_keys, word_sides[0], word_sides[1], size),
        DenseBonuses(by_class_keys, class_sides[0], class_sides[1], size),
        _pair_bonuses(counts, vocabulary, word_row, wanted, tuning),
        tuning.rare_count,
    )


def _entries_for(
    words: list[str] | None, word: Ints, rare: Bools, vocabulary: Vocabulary
) -> tuple[Bools, Bools]:
    """The entries of these words in any casing, and with them those that their classes count."""
    if words is None:
        return np.ones(len(word), bool), np.ones(len(word), bool)
    _, lower_keys, class_keys = word_keys(words)
    wanted = is_among(vocabulary.lower_keys, lower_keys)[vocabulary.lower_of[word]]
    class_keys = np.append(class_keys, vocabulary.class_keys[word[wanted]])
    return wanted, wanted | (rare & is_among(vocabulary.class_keys, class_keys)[word])


def _rows(keys: Keys, tags: Ints, needed: Bools) -> tuple[Ints, Keys]:
    """A row for each key with each of its tags: each needed entry's row, and each row's key."""
    keys = pair_keys(keys[needed], tags[needed])
    rows = np.zeros(len(tags), np.int64)
    rows[needed], first = group(keys)
    return rows, keys[first]


def _pair_bonuses(
    counts: Counts, vocabulary: Vocabulary, word_row: Ints, wanted: Bools, tuning: Tuning
) -> Bonuses:
    """P(t | w, neighbour) against P(t | w). Its constants favour no tag, and go unused."""
    word, _, tag, count = counts.entries.T
    lower = vocabulary.lower_of[word]
    totals = vocabulary.lower.totals
    share = sums(word_row, count * wanted)[word_row] / (totals[lower] + tuning.guess_count)
    # A pair has nothing to add about a word that all but always has the same tag.
    others = totals - np.maximum.reduceat(vocabulary.lower.counts, vocabulary.lower.starts[:-1])
    ambiguous = np.append((others > tuning.least_ambiguity * totals)[lower], False)
    first, second, count = counts.pairs.T
    wanted = np.append(wanted, True)
    useful = np.flatnonzero(wanted[first] & wanted[second] & (ambiguous[first] | ambiguous[second]))
    first, second, count = first[useful], second[useful], count[useful]
    key = np.append(vocabulary.lower_keys[lower], np.uint64(EDGE_WORD_KEY))
    keys = pair_keys(key[first], key[second])
    row, firsts = group(keys)
    sides = []
    for entry in (first, second):
        some = np.flatnonzero(ambiguous[entry])
        expert, _ = _expert(
            row[some], len(firsts), tag[entry[some]], count[some], share[entry[some]],
            tuning.pair_b, tuning.pair_weight,
        )  # fmt: skip
        sides.append(expert)
    return Bonuses(keys[firsts], sides[0], sides[1], vocabulary.tag_count + 1)


def _expert(
    rows: Ints,
    row_count: int,
    tags: Ints,
    counts: Ints | Floats,
    base: Floats,
    b: float,
    weight: float,
) -> tuple[Expert, Floats]:
    """Smooth counts of (row, tag), which may repeat. Also gives each one's smoothed probability."""
    cell, first = group(rows * (tags.max(initial=0) + 1) + tags)
    reserved = b * np.maximum(np.bincount(rows[first], minlength=row_count), 1)
    backoff = reserved / (sums(rows, counts, row_count) + reserved)
    gain = 1 + sums(cell, counts / base) / reserved[rows[first]]
    expert = Expert(rows[first], tags[first], weight * np.log(gain), weight * np.log(backoff))
    return expert, base * backoff[rows] * gain[cell]
