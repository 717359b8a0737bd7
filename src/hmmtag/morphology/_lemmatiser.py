"""Builds the lemmatiser's tables from the evidence, and runs it."""

import functools
import itertools
from collections import Counter

import numpy as np

from hmmtag.model.arrays import Bools, Ints, Keys, is_among, sums
from hmmtag.morphology import _homographs
from hmmtag.morphology._compounds import Compounds
from hmmtag.morphology._edits import EditGuesser
from hmmtag.morphology._homographs import Homographs
from hmmtag.morphology._lookup import (
    BY_CONTEXT,
    BY_DETAIL,
    LOWER_CASE,
    UNCHANGED,
    FormIndex,
    Lookup,
)
from hmmtag.morphology._spelling import fold, is_literal
from hmmtag.morphology._tuning import Tuning
from hmmtag.morphology._typos import misleading_typos, typos
from hmmtag.morphology.evidence import COUNT, FEATS, LEMMA, OTHER_TAG, TAG, UNSTATED, WORD, Evidence
from hmmtag.morphology.form_list import FormList
from hmmtag.tokens.keys import KeyIndex, group, pair_keys
from hmmtag.tokens.stretch import Stretch
from hmmtag.tokens.words import word_keys

# A letter that is rarer than this came with a quotation, and is not of the corpus's script.
_LEAST_LETTER_SHARE = 1e-4


def detail_column(evidence: Evidence) -> int | None:
    """The column that tells the lemmatiser more than the tag does."""
    return next(filter(evidence.states, (FEATS, OTHER_TAG)), None)


def usable_entries(evidence: Evidence) -> Bools:
    """Which entries have a lemma to learn."""
    literal = np.fromiter(map(is_literal, evidence.column(WORD)), bool)
    stated = evidence.entries[:, LEMMA] != UNSTATED
    usable: Bools = stated & ~literal & ~misleading_typos(evidence)
    return usable


class Lemmatiser:
    def __init__(
        self,
        evidence: Evidence,
        forms: FormList,
        homographs: Homographs,
        tuning: Tuning,
        detail_column: int | None,
    ) -> None:
        self._choose = functools.lru_cache(4096)(functools.partial(_homographs.choose, homographs))
        usable = usable_entries(evidence)
        # Rarer entries come first, since `EditGuesser` keeps the last spelling of each lemma.
        order = np.flatnonzero(usable)[np.argsort(evidence.entries[usable, COUNT], kind="stable")]
        regular = ~typos(evidence)[order]
        evidence = evidence._replace(entries=evidence.entries[order])
        words, lemmas = evidence.column(WORD), evidence.column(LEMMA)
        letters = "".join(words)
        dotless = letters.count("ı") > 0.005 * len(letters)

        name_keys = word_keys(evidence.names)[0]
        name_keys[UNSTATED] = 0
        tags = name_keys[evidence.entries[:, TAG]]
        details = np.zeros_like(tags)
        if detail_column is not None:
            details = name_keys[evidence.entries[:, detail_column]]
        guesser = EditGuesser(
            list(itertools.compress(words, regular.tolist())),
            list(itertools.compress(lemmas, regular.tolist())),
            tags[regular],
            details[regular],
            dotless,
            tuning,
        )
        written = pair_keys(name_keys[evidence.entries[:, WORD]], tags)
        lower_words = [fold(word, dotless) for word in words]
        lower = pair_keys(word_keys(lower_words)[0], tags)
        is_homograph = is_among(pair_keys(word_keys(words)[1], tags), _keys_of(homographs))
        known = _known_words(
            np.concatenate([written, pair_keys(lower, np.full_like(tags, LOWER_CASE))]),
            np.tile(details, 2),
            np.tile(evidence.entries, (2, 1)),
            np.tile(is_homograph, 2),
        )
        alphabet = _alphabet(fold(letters, dotless))
        compounds = Compounds.of(lower_words, lemmas, tags.tolist())
        self._lookup = Lookup(
            known, evidence.names, _form_index(forms), guesser, compounds, alphabet, dotless
        )

    def lemmas(self, stretch: Stretch, details: list[str] | None) -> list[str]:
        return self._lookup.lemmas(stretch, details, self._choose)


def _keys_of(homographs: Homographs) -> Keys:
    words, tags = [word for word, _ in homographs], [tag for _, tag in homographs]
    return pair_keys(word_keys(words)[1], word_keys(tags)[0])


def _known_words(keys: Keys, details: Keys, entries: Ints, is_homograph: Bools) -> KeyIndex:
    lemmas, counts = entries[:, LEMMA], entries[:, COUNT]
    usual = detailed = _commonest(keys, lemmas, counts)
    detailed_keys = pair_keys(keys, details)
    if details.any():
        detailed = _commonest(detailed_keys, lemmas, counts)
    differs = (detailed != usual) & (details != 0)
    flags = int(BY_DETAIL) * is_among(keys, keys[differs]) + int(BY_CONTEXT) * is_homograph
    flags += int(UNCHANGED) * (usual == entries[:, WORD])
    return KeyIndex(
        np.concatenate([keys, detailed_keys[differs]]),
        np.concatenate([usual, detailed[differs]]),
        np.concatenate([flags, flags[differs]]),
    )


def _commonest(keys: Keys, lemmas: Ints, counts: Ints) -> Ints:
    """For each row, the commonest lemma among the rows with its key."""
    groups, firsts = group(keys)
    cells = group(pair_keys(keys, lemmas))[0]
    width = int(lemmas.max(initial=0)) + 1
    best = np.zeros(len(firsts), np.int64)
    np.maximum.at(best, groups, sums(cells, counts).astype(np.int64)[cells] * width + lemmas)
    commonest: Ints = best[groups] % width
    return commonest


def _alphabet(letters: str) -> frozenset[str]:
    least = _LEAST_LETTER_SHARE * len(letters)
    return frozenset(letter for letter, count in Counter(letters).items() if count >= least)


def _form_index(forms: FormList) -> FormIndex:
    numbers = np.array(forms.paradigm_numbers, np.int64)
    sizes = np.array([len(paradigm) for paradigm in forms.paradigms], np.int64)
    row_counts = sizes[numbers]
    shifts = np.cumsum(sizes)[numbers] - np.cumsum(row_counts)
    row_lemmas = np.repeat(np.arange(len(numbers)), row_counts)
    row_rules = np.arange(len(row_lemmas)) + shifts[row_lemmas]
    rules = list(itertools.chain.from_iterable(forms.paradigms))
    return FormIndex(forms.lemmas, row_lemmas, row_rules, rules)
