"""Which sentences the teacher labels. Its time is the cost of teaching, so they are chosen."""

import numpy as np

from hmmtag.model.arrays import Floats, Ints, sums
from hmmtag.teaching._text import TREEBANKS, Text

# A small file is usually a kind of text that the others lack, so its sentences count for more.
_FAVOUR_FOR_SMALL_FILES = 0.35
_NOISE = 0.3  # keeps the choice from holding nothing but the hardest sentences


def first_order(text: Text) -> Ints:
    """The sentences, best first, before any network has read them: a weighted shuffle.

    Those of treebanks come before all others, since they are split as they should be.
    """
    weights = _worth(text) * _file_sizes(text) ** (-2 * _FAVOUR_FOR_SMALL_FILES)
    waits = np.random.default_rng(0).exponential(size=len(weights)) / weights
    return np.argsort(waits * (text.sources != TREEBANKS), kind="stable")


def order_by_doubt(text: Text, doubts: Floats) -> Ints:
    """The sentences, best first. `doubts` is the network's, for each token."""
    # Doubt about names says little: the teacher is seldom sure of them either.
    is_capital = np.array([word[:1].isupper() for word in text.spellings])[text.tokens]
    is_capital[text.starts[:-1]] = False
    doubt = np.add.reduceat(np.where(is_capital, 0.4 * doubts, doubts), text.starts[:-1])
    # The encoder adds two pieces of its own to each sentence.
    priority = _worth(text) * doubt / (text.lengths + 2)
    priority *= _file_sizes(text) ** -_FAVOUR_FOR_SMALL_FILES
    priority *= np.random.default_rng(1).lognormal(sigma=_NOISE, size=len(priority))
    return np.argsort(-priority, kind="stable")


def _file_sizes(text: Text) -> Floats:
    """The share of the words that each sentence's file has. Tiny files count as small ones."""
    return np.maximum(sums(text.sources, text.lengths) / len(text.tokens), 0.01)[text.sources]


def _worth(text: Text) -> Floats:
    """Near 1 for prose, and less for rows of numbers, signs and words that stand only there."""
    is_word = np.array([any(map(str.isalpha, word)) for word in text.spellings])
    is_word &= np.bincount(text.tokens, minlength=len(is_word)) >= 3
    words = np.add.reduceat(is_word[text.tokens], text.starts[:-1], dtype=np.int64)
    worth: Floats = np.minimum((words + 0.5) / (0.75 * text.lengths), 1) ** 3
    return worth
