"""Words that a model does not know, but can score as a word that it does.

A corpus has few of the world's emoji and currency signs, and their spelling says nothing. Tools
in the Penn Treebank's tradition write brackets and quotes in ways of their own.
"""

import functools
import unicodedata
from array import array
from collections import Counter
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from hmmtag.model.counts import Counts

_PENN_TOKENS = {
    "-LRB-": "(", "-RRB-": ")", "-LSB-": "[(", "-RSB-": "])", "-LCB-": "{(", "-RCB-": "})",
    "``": '"“', "''": '"”',
}  # fmt: skip
_SYMBOL_TAG = "SYM"
# What may follow a picture within one emoji: a joiner, a choice of style, a skin tone, a tag.
_PARTS_OF_EMOJI = ("Cf", "Mn", "Sk")
_FIRST_PICTURE = "\u2600"


class StandIn(NamedTuple):
    word: str
    tags: bytes | None  # the only one that it may have, packed as in a lexicon


class StandIns:
    def __init__(self, counts: Counts, known: Container[str]) -> None:
        self._counts, self._tags, self._known = counts, counts.tags, known

    def find(self, word: str) -> StandIn | None:
        if word in self._known:
            return None
        if word in _PENN_TOKENS:
            known = [plain for plain in _PENN_TOKENS[word] if plain in self._known]
            return StandIn(known[0], self._packed(word)) if known else None
        kind = _kind_of(word)
        return None if kind is None else self.by_kind.get(kind)

    def _packed(self, tag: str) -> bytes | None:
        return array("i", [self._tags.index(tag)]).tobytes() if tag in self._tags else None

    @functools.cached_property
    def by_kind(self) -> dict[str, StandIn]:
        """For each kind of symbol: its commonest tag, and its commonest member with that tag."""
        entries, words = self._counts.entries, self._counts.words
        is_symbol = np.array([not word[:1].isalnum() for word in words])
        seen: dict[str | None, Counter[tuple[str, str]]] = {}
        for number, place, count in sorted(
            entries[is_symbol[entries[:, 0]]][:, [0, 2, 3]].tolist()
        ):
            members = seen.setdefault(_kind_of(words[number]), Counter())
            members[words[number], self._tags[place]] += count
        # Where the corpus has no member of a kind, its other symbols are the nearest thing.
        others = seen.pop(None, Counter())
        symbols = Counter({pair: n for pair, n in others.items() if pair[1] == _SYMBOL_TAG})
        found: dict[str, StandIn] = {}
        for kind in ("currency", "picture", "sign"):
            if members := seen.get(kind, symbols):
                totals: Counter[str] = Counter()
                for (_, tag), count in members.items():
                    totals[tag] += count
                ((tag, _),) = totals.most_common(1)
                word = next(word for (word, own), _ in members.most_common() if own == tag)
                found[kind] = StandIn(word, self._packed(tag))
        return found


def _kind_of(word: str) -> str | None:
    categories = set(map(unicodedata.category, word))
    if categories == {"Sc"}:
        return "currency"
    # A Python that is older than an emoji has no category for it.
    is_new_emoji = "\U0001f000" <= word[:1] <= "\U0001faff"
    is_symbol = is_new_emoji or (word and unicodedata.category(word[0]) == "So")
    if is_symbol and categories <= {"So", "Cn", *_PARTS_OF_EMOJI}:
        return "picture" if word[0] >= _FIRST_PICTURE else "sign"
    return None
