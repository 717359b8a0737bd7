"""How a taught model learns features and other tags from an update, with its network as it is.

A word with a tag gets one fixed label in place of the network's, if that mends more words of the
update than the old corpus had of that word. So a new word is learned, and a common one is not.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from hmmtag.tokens.words import canonical

# From a layer, a word in lower case and its tag, to a label.
Overrides: TypeAlias = dict[tuple[str, str, str], str]
# A layer, a word, its tag, its right label, and the network's label.
Outcome: TypeAlias = tuple[str, str, str, str, str]


def learn(
    earlier: Overrides, outcomes: Counter[Outcome], old_word_counts: Mapping[str, int]
) -> tuple[Overrides, int]:
    """The earlier overrides with the new ones, and how many labels are still wrong."""
    old_counts: Counter[str] = Counter()
    for word, count in old_word_counts.items():
        old_counts[word.lower()] += count
    golds: defaultdict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    right: Counter[tuple[str, str, str]] = Counter()
    for (layer, word, tag, gold, found), count in sorted(outcomes.items()):
        key = layer, _folded(word), tag
        golds[key][gold] += count
        right[key] += count * (gold == earlier.get(key, found))
    overrides = dict(earlier)
    for key, labels in golds.items():
        ((label, count),) = labels.most_common(1)
        if count - right[key] > old_counts[key[1]]:
            overrides[key], right[key] = label, count
    return overrides, outcomes.total() - right.total()


def apply(overrides: Overrides, words: Sequence[str], columns: dict[str, list[str]]) -> None:
    for at, word in enumerate(map(_folded, words) if overrides else ()):
        for layer, cells in columns.items():
            cells[at] = overrides.get((layer, word, columns["tag"][at]), cells[at])


def _folded(word: str) -> str:
    return canonical(str(word), True).lower()
