"""Which misspelled words may be learned from."""

import numpy as np

from hmmtag.model.arrays import Bools, sums
from hmmtag.morphology.evidence import COUNT, FEATS, TAG, WORD, Evidence
from hmmtag.tokens.keys import group, pair_keys
from hmmtag.tokens.words import word_keys


def typos(evidence: Evidence) -> Bools:
    """For each entry, whether it has Typo=Yes."""
    feats = evidence.entries[:, FEATS]
    is_marked = np.zeros(len(evidence.names), bool)
    for number in np.flatnonzero(np.bincount(feats)).tolist():
        is_marked[number] = "Typo=Yes" in evidence.names[number].split("|")
    return is_marked[feats]


def misleading_typos(evidence: Evidence) -> Bools:
    """For each entry, whether it is a typo that is also the right spelling of a word.

    A rare namesake under another tag does not count: the letter "s" is no reason to forget what
    the "s" of "it s" means.
    """
    is_typo = typos(evidence)
    if not is_typo.any():
        return is_typo
    words = word_keys(evidence.column(WORD))[1]
    same_word = group(words)[0]
    same_tag_too = group(pair_keys(words, evidence.entries[:, TAG]))[0]
    right = evidence.entries[:, COUNT] * ~is_typo
    wrong = evidence.entries[:, COUNT] * is_typo
    mostly_right = sums(same_word, right - wrong)[same_word] >= 0
    misleading: Bools = is_typo & (mostly_right | (sums(same_tag_too, right)[same_tag_too] > 0))
    return misleading
