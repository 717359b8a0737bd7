"""The words that get a vector of their own, and what is known of each before any labelling."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from hmmtag.model.arrays import Floats, Ints, Keys, sums
from hmmtag.model.network.inputs import DictionaryKeys, HashedWords
from hmmtag.teaching._text import Text
from hmmtag.teaching.encoder import Encoder
from hmmtag.teaching.gold import Gold
from hmmtag.tokens.keys import group
from hmmtag.tokens.words import canonical, word_keys

_CASED_SHARE, _MOST_FEATURES = 0.136, 10_000
_LEAST_COUNT, _LEAST_CASED_COUNT, _LEAST_FEATURE_COUNT = 2, 8, 3
_TREEBANK_WEIGHT = 10  # its words are the likeliest to come again
_PIECE_SIZE = 192
_MOST_TAGS = 48


class WordList(NamedTuple):
    """A word is listed in lower case, and also as written if it often has a capital of its own."""

    keys: Keys  # the commonest first
    lower_rows: Ints  # of each word's lower-case form
    features: Ints  # each word's features, with -1 for none
    knowledge: NDArray[np.float16]  # from the encoder's pieces, and from the whole text
    feature_keys: Keys  # sorted

    def feature_numbers(self, keys: Keys) -> Ints:
        places = np.minimum(np.searchsorted(self.feature_keys, keys), len(self.feature_keys) - 1)
        return np.where(self.feature_keys[places] == keys, places, -1)


def list_words(
    text: Text, corpus: Gold, encoder: Encoder, dictionary: DictionaryKeys | None, most: int
) -> WordList:
    """`most` bounds the size of the model: a word takes 40 bytes, and a feature 72."""
    gold = Counter(canonical(word, True) for words in corpus.words for word in words)
    gold_inside = Counter(canonical(word, True) for words in corpus.words for word in words[1:])
    spellings = [*text.spellings, *gold]
    in_text = np.bincount(text.tokens, minlength=len(spellings)).astype(np.float64)
    counts, inside = in_text.copy(), in_text - np.bincount(_openers(text), minlength=len(spellings))
    counts[len(text.spellings) :] = [_TREEBANK_WEIGHT * count for count in gold.values()]
    inside[len(text.spellings) :] = [gold_inside[word] for word in gold]

    keys, lower_keys, _ = word_keys(spellings)
    is_lower = keys == lower_keys
    (cased, cased_firsts), (lower, lower_firsts) = group(keys), group(lower_keys)
    most_cased = round(_CASED_SHARE * most)
    # A rare name is easy to tell by its capital, and so is a number by its digits.
    is_plain = is_lower & np.array([word[:1].isalpha() for word in spellings])
    lowers = _commonest(
        sums(lower, counts * np.where(is_plain, 3, 1)) * (sums(lower, counts) >= _LEAST_COUNT),
        most - most_cased,
    )
    # A lower-case form that is all but never written so stands for its usual spelling.
    usual = _best_of_each(lower, sums(cased, counts)[cased] * np.where(is_lower, 10, 1))
    needs_own = np.isin(lower, lowers) & ~is_lower & (keys != keys[usual[lower]])
    inside_counts = sums(cased, inside * needs_own)
    caseds = _commonest(inside_counts * (inside_counts >= _LEAST_CASED_COUNT), most_cased)

    examples = np.concatenate([usual[lowers], cased_firsts[caseds]])
    listed = np.concatenate([lower_keys[lower_firsts[lowers]], keys[cased_firsts[caseds]]])
    totals = np.concatenate([sums(lower, counts)[lowers], sums(cased, counts)[caseds]])
    order = np.argsort(-totals, kind="stable")
    examples, listed = examples[order], listed[order]
    lower_rows = _rows_of(lower_keys[examples], listed)
    rows = np.where(np.isin(keys, listed), _rows_of(keys, listed), _rows_of(lower_keys, listed))

    words = [spellings[example] for example in examples.tolist()]
    capitalised = sums(lower, inside * ~is_lower) + 0.5
    share = (capitalised / (sums(lower, inside) + 1))[lower[examples]]
    knowledge: list[NDArray[Any]] = [
        _piece_knowledge(encoder, words),
        _tag_shares(text, rows, len(listed)),
        np.column_stack(
            [4 * share - 2, np.log(share / (1 - share)) / 3, np.log(totals[order]) / 4]
        ),
    ]
    spelled = HashedWords([words]).feature_keys(dictionary)
    unlisted = [spellings[number] for number in np.flatnonzero(rows < 0)[:200_000].tolist()]
    found = np.concatenate([spelled, HashedWords([unlisted]).feature_keys(dictionary)]).ravel()
    distinct, found_counts = np.unique(found[found != 0], return_counts=True)
    least = min(_LEAST_FEATURE_COUNT, found_counts.max())
    kept = _commonest(found_counts * (found_counts >= least), _MOST_FEATURES)
    word_list = WordList(
        listed,
        lower_rows,
        np.empty(0, np.int64),
        np.hstack(knowledge).astype(np.float16),
        np.sort(distinct[kept]),
    )
    return word_list._replace(features=word_list.feature_numbers(spelled))


def _openers(text: Text) -> NDArray[np.int32]:
    return text.tokens[text.starts[:-1]]


def _commonest(counts: NDArray[Any], most: int) -> Ints:
    order = np.argsort(-counts, kind="stable")[:most]
    return order[counts[order] > 0]


def _best_of_each(groups: Ints, scores: Floats) -> Ints:
    order = np.lexsort((-scores, groups))
    return order[np.flatnonzero(np.diff(groups[order], prepend=-1))]


def _rows_of(keys: Keys, listed: Keys) -> Ints:
    number, first = group(np.concatenate([listed, keys]))
    rows = first[number[len(listed) :]]
    return np.where(rows < len(listed), rows, -1)


def _piece_knowledge(encoder: Encoder, words: list[str]) -> NDArray[np.float32]:
    """The main components of the encoder's vectors for each word's first and last piece."""
    pieces = encoder.pieces_of(words)
    ends = np.array([(ids[0], ids[-1]) for ids in pieces])
    used, places = np.unique(ends, return_inverse=True)
    vectors = encoder.piece_vectors()[torch.from_numpy(used)]
    vectors = vectors - vectors.mean(0)
    components = vectors @ torch.linalg.eigh(vectors.T @ vectors).eigenvectors[:, -_PIECE_SIZE:]
    table = (components / (components.std() + 1e-9)).numpy()
    counts = np.array([len(ids) for ids in pieces])[:, None] == np.arange(1, 4)
    return np.hstack([table[places.reshape(ends.shape)].reshape(len(words), -1), 2 * counts])


def _tag_shares(text: Text, rows: Ints, row_count: int) -> Floats:
    """How the counted model tags each word all over the text, labelled or not."""
    ranks = np.argsort(np.argsort(-np.bincount(text.tags)))
    width = min(len(ranks), _MOST_TAGS)
    cells = ((rows + 1) * width).astype(np.int32)[text.tokens]
    cells += np.minimum(ranks, width - 1).astype(np.int32)[text.tags]
    counts = np.bincount(cells, minlength=(row_count + 1) * width).reshape(-1, width)[1:]
    shares: Floats = 4 * np.sqrt(counts / (counts.sum(axis=1, keepdims=True) + 1))
    return shares
