"""What training takes from a dictionary, and how its features are matched with the corpus's."""

import functools
import itertools
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.morphology.evidence import COUNT, FEATS, OTHER_TAG, TAG, Evidence
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.feats import features, well_formed

_EXAMPLES = 3000
_KIND_OF_FORM = ("VerbForm", "Mood")


class Listed(NamedTuple):
    labels: list[list[str]]  # the tag, features and other tag of each that the corpus lacks
    examples: list[list[str]]  # a sample of forms, tags and lemmas, to guess from


def take_from(dictionary: Dictionary, evidence: Evidence) -> Listed:
    step = max(dictionary.form_count // _EXAMPLES, 1)
    examples = [
        [form, *dictionary.analyses(form, exact=True)[0][:2]]
        for form in itertools.islice(dictionary.forms(), 0, None, step)
    ]
    return Listed(_missing_labels(dictionary, evidence), examples)


@functools.lru_cache(maxsize=8192)
def conflicts(listed: str, found: str) -> int:
    """The number of listed features that were not found."""
    values = _values(found)
    return sum(own.isdisjoint(values.get(name, ())) for name, own in _values(listed).items())


def fitting_labels(
    dictionary: Dictionary, label_feats: list[str], label_starts: NDArray[np.int32]
) -> NDArray[np.uint8]:
    """For each set of the dictionary's features, which labels have all of them.

    A feature does not count for a tag that never has it.
    """
    has: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    is_unused: defaultdict[str, NDArray[np.uint8]] = defaultdict(
        lambda: np.ones(len(label_feats), np.uint8)
    )
    for start, stop in itertools.pairwise(label_starts.tolist()):
        names = set()
        for label in range(start, stop):
            for name, values in _values(label_feats[label]).items():
                names.add(name)
                for value in values:
                    has[name, value].append(label)
        for name in names:
            is_unused[name][start:stop] = 0

    @functools.cache
    def fitting(name: str, values: frozenset[str]) -> NDArray[np.uint8]:
        marks = is_unused[name].copy()
        for value in values:
            marks[has[name, value]] = 1
        return marks

    table = np.ones((len(dictionary.feats), len(label_feats)), np.uint8)
    for row, feats in zip(table, dictionary.feats, strict=True):
        for name, values in _values(feats).items():
            row &= fitting(name, values)
    return table


@functools.lru_cache(maxsize=8192)
def _values(feats: str) -> dict[str, frozenset[str]]:
    return {name: frozenset(value.split(",")) for name, value in features(feats)}


def _missing_labels(dictionary: Dictionary, evidence: Evidence) -> list[list[str]]:
    """Each is the listed features, with any others that the corpus's nearest label has."""
    known: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    names = evidence.names
    for tag, feats, other, count in evidence.entries[:, [TAG, FEATS, OTHER_TAG, COUNT]].tolist():
        if feats:
            known[names[tag]][names[feats], names[other] or NO_TAG] += count
    used = {tag: {name for feats, _ in known[tag] for name in _values(feats)} for tag in known}
    missing = set()
    for tag, feats in dictionary.tags_with_feats():
        own = {name: value for name, value in features(feats) if name in used.get(tag, ())}
        if not own:
            continue
        stated = _joined(own)
        nearest = min(known[tag], key=lambda n: (conflicts(stated, n[0]), -known[tag][n], n))
        if conflicts(stated, nearest[0]):
            rest = dict(features(nearest[0]))
            is_alike = all(rest.get(name) == own.get(name) for name in _KIND_OF_FORM)
            missing.add((tag, _joined(rest | own) if is_alike else stated, nearest[1]))
    return [list(label) for label in sorted(missing)]


def _joined(values: dict[str, str]) -> str:
    return well_formed("|".join(f"{name}={value}" for name, value in values.items()))
