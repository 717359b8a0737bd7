"""Builds the lemmatiser's tables from the evidence, and runs it."""

import bisect
import functools
import itertools
from collections.abc import Callable

import numpy as np

from hmmtag.dictionary import Dictionary
from hmmtag.model.arrays import Bools, Floats, Ints, Keys, is_among, sums
from hmmtag.morphology import _homographs
from hmmtag.morphology._compounds import Compounds
from hmmtag.morphology._homographs import Homographs
from hmmtag.morphology._lookup import (
    BY_CONTEXT,
    BY_DETAIL,
    LOWER_CASE,
    RARE,
    UNCHANGED,
    UNCOMMON,
    EditGuesser,
    Lookup,
)
from hmmtag.morphology._spelling import fold, is_literal
from hmmtag.morphology._tuning import LayerTuning
from hmmtag.morphology._typos import misleading_typos, typos
from hmmtag.morphology.evidence import COUNT, FEATS, LEMMA, OTHER_TAG, TAG, UNSTATED, WORD, Evidence
from hmmtag.tokens.keys import KeyIndex, group, pair_keys
from hmmtag.tokens.stretch import Stretch
from hmmtag.tokens.words import word_keys

# A letter that is rarer than this came with a quotation, and is not of the corpus's script.
_LEAST_LETTER_SHARE = 1e-4
# The counts from which the corpus's lemma is not doubted at all, and is not taken for a slip.
_COMMON_COUNT, _FAIR_COUNT = 20, 3
_LEAST_DETAIL_SHARE = 0.02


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
        forms: Dictionary | None,
        dictionary: Dictionary | None,
        examples: list[list[str]],
        homographs: Homographs,
        tuning: LayerTuning,
        detail_column: int | None,
    ) -> None:
        self._choose = functools.lru_cache(4096)(functools.partial(_homographs.choose, homographs))
        evidence = _with_auxiliaries_as_verbs(evidence)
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
        listed_words, listed_tags, listed_lemmas = ([row[n] for row in examples] for n in range(3))
        guesser = EditGuesser(
            [*listed_words, *itertools.compress(words, regular.tolist())],
            [*listed_lemmas, *itertools.compress(lemmas, regular.tolist())],
            np.concatenate([word_keys(listed_tags)[0], tags[regular]]),
            np.concatenate([np.zeros(len(examples), np.uint64), details[regular]]),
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
            dictionary is not None,
        )
        alphabet = _alphabet(fold(letters, dotless))
        compounds = Compounds.of(lower_words, lemmas, tags.tolist())
        self._lookup = Lookup(
            known, evidence.names, forms, dictionary, guesser, compounds, alphabet, dotless
        )

    def lemmas(
        self, stretch: Stretch, details_for: Callable[[list[int]], list[str]] | None
    ) -> tuple[list[str], list[bool]]:
        return self._lookup.lemmas(stretch, details_for, self._choose)


def _with_auxiliaries_as_verbs(evidence: Evidence) -> Evidence:
    """A corpus may have "'d" only as AUX. As VERB, it has that one of its lemmas that is a verb."""
    verb, auxiliary = (bisect.bisect_left(evidence.names, tag) for tag in ("VERB", "AUX"))
    if evidence.names[verb : verb + 1] + evidence.names[auxiliary : auxiliary + 1] != [
        "VERB",
        "AUX",
    ]:
        return evidence
    verbs, more = (evidence.entries[evidence.entries[:, TAG] == tag] for tag in (verb, auxiliary))
    is_new = ~np.isin(more[:, WORD], verbs[:, WORD], kind="table")
    more = more[is_new & np.isin(more[:, LEMMA], verbs[:, LEMMA], kind="table")]
    more[:, TAG] = verb
    return evidence._replace(entries=np.vstack([evidence.entries, more]))


def _keys_of(homographs: Homographs) -> Keys:
    words, tags = [word for word, _ in homographs], [tag for _, tag in homographs]
    return pair_keys(word_keys(words)[1], word_keys(tags)[0])


def _known_words(
    keys: Keys, details: Keys, entries: Ints, is_homograph: Bools, has_dictionary: bool
) -> KeyIndex:
    lemmas, counts = entries[:, LEMMA], entries[:, COUNT]
    usual = detailed = _commonest(keys, lemmas, counts)
    detailed_keys = pair_keys(keys, details)
    if details.any():
        detailed = _commonest(detailed_keys, lemmas, counts)
    differs = (detailed != usual) & (details != 0)
    if has_dictionary:  # A slip of a common word's is not worth finding its features for.
        totals, detailed_totals = _totals(keys, counts), _totals(detailed_keys, counts)
        differs &= detailed_totals >= _LEAST_DETAIL_SHARE * totals
    flags = int(BY_DETAIL) * is_among(keys, keys[differs]) + int(BY_CONTEXT) * is_homograph
    flags += int(UNCHANGED) * (usual == entries[:, WORD])
    detailed_flags = flags
    if has_dictionary:
        flags, detailed_flags = flags + _doubts(totals), flags + _doubts(detailed_totals)
    # The commonest words go in first, and so get the slots where a search starts.
    order = np.argsort(-counts, kind="stable")
    return KeyIndex(
        np.concatenate([keys[order], detailed_keys[differs]]),
        np.concatenate([usual[order], detailed[differs]]),
        np.concatenate([flags[order], detailed_flags[differs]]),
    )


def _totals(keys: Keys, counts: Ints) -> Floats:
    """For each row, the count of all the rows with its key."""
    same = group(keys)[0]
    return sums(same, counts)[same]


def _doubts(totals: Floats) -> Ints:
    flags: Ints = int(UNCOMMON) * (totals < _COMMON_COUNT) + int(RARE) * (totals < _FAIR_COUNT)
    return flags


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
    counts = np.bincount(np.frombuffer(letters.encode("utf-32-le", "surrogatepass"), "<u4"))
    return frozenset(map(chr, np.flatnonzero((counts >= least) & (counts > 0)).tolist()))
