"""Scoring lemmas, features and the other tag column, as the official evaluator of UD does."""

import functools
import itertools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from hmmtag.errors import HmmtagError
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, columns_of
from hmmtag.tokens.layers import in_words

# The features that UFeats counts: those of the CoNLL 2018 shared task.
_UNIVERSAL = frozenset(
    (
        *("PronType", "NumType", "Poss", "Reflex", "Foreign", "Abbr", "Gender", "Animacy"),
        *("Number", "Case", "Definite", "Degree", "VerbForm", "Mood", "Tense", "Aspect", "Voice"),
        *("Evident", "Polarity", "Person", "Polite"),
    )
)


class LayerScores:
    """Counts the words whose layers are right, among those whose corpus has these layers."""

    def __init__(self, names: Sequence[str], tag_column: str | None) -> None:
        self._tag_column = tag_column
        self._outcomes: dict[str, Counter[tuple[str, str]]] = {name: Counter() for name in names}

    def add(self, gold: Sequence[TaggedSentence], found: Mapping[str, Iterable[str]]) -> None:
        """`found` has each layer for all the words of `gold`, one after another."""
        labels = {name: iter(found[name]) for name in self._outcomes}
        for sentence in gold if labels else ():
            columns = all_columns(sentence, self._tag_column)
            for name, outcomes in self._outcomes.items():
                predicted = list(itertools.islice(labels[name], len(sentence)))
                if name in columns:
                    outcomes.update(zip(columns[name], predicted, strict=True))

    def accuracies(self, required: Iterable[str]) -> dict[str, float]:
        """By layer, with "ufeats" after "feats". The gold corpus must have the `required` ones."""
        if missing := [n for n in required if n in self._outcomes and not self._outcomes[n]]:
            raise HmmtagError(
                f"the gold corpus has no {in_words(missing, 'or')} to score against. "
                f"Give one that has, or leave {','.join(missing)} out of --with."
            )
        shares = {}
        for name, outcomes in self._outcomes.items():
            for measure in ("feats", "ufeats") if name == "feats" else (name,):
                right = sum(n for pair, n in outcomes.items() if _is_right(measure, *pair))
                if outcomes:
                    shares[measure] = right / outcomes.total()
        return shares


def all_columns(sentence: TaggedSentence, tag_column: str | None) -> dict[str, Sequence[str]]:
    columns = columns_of(sentence)
    if tag_column:
        columns.setdefault(tag_column, [tag for _, tag in sentence])
    return columns


def _is_right(measure: str, gold: str, found: str) -> bool:
    gold, found = gold or NO_TAG, found or NO_TAG
    if measure == "lemma":
        return gold in (found, NO_TAG)
    if measure in ("feats", "ufeats"):
        return _features(gold, measure == "ufeats") == _features(found, measure == "ufeats")
    return gold == found


@functools.lru_cache(maxsize=4096)
def _features(feats: str, universal_only: bool) -> list[str]:
    items = feats.split("|")
    return sorted(f for f in items if not universal_only or f.partition("=")[0] in _UNIVERSAL)
