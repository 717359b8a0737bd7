"""Words that a model does not know, but can score as a word that it does.

A corpus has few of the world's emoji and currency signs, and their spelling says nothing. Tools
in the Penn Treebank's tradition write brackets and quotes in ways of their own.
"""

import functools
import unicodedata
from array import array
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from hmmtag.model.vocabulary import Vocabulary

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
    """`find` takes a canonical word. Compiled code calls it only for words that look odd."""

    def __init__(
        self, vocabulary: Vocabulary, tags: Sequence[str], word_counts: Mapping[str, int]
    ) -> None:
        self._vocabulary, self._tags, self._word_counts = vocabulary, tags, word_counts
        self.find: Callable[[str], StandIn | None] = functools.lru_cache(4096)(self._find)

    def _find(self, word: str) -> StandIn | None:
        if word in self._word_counts:
            return None
        if word in _PENN_TOKENS:
            known = [plain for plain in _PENN_TOKENS[word] if plain in self._word_counts]
            return StandIn(known[0], self._packed(word)) if known else None
        return self._by_kind.get(_kind_of(word))

    def _packed(self, tag: str) -> bytes | None:
        return array("i", [self._tags.index(tag)]).tobytes() if tag in self._tags else None

    @functools.cached_property
    def _by_kind(self) -> dict[str | None, StandIn]:
        """For each kind of symbol: its commonest tag, and its commonest member with that tag."""
        cased, words = self._vocabulary.cased, self._vocabulary.words
        seen: dict[str | None, Counter[tuple[str, str]]] = {}
        for number, word in enumerate(words):
            if word[:1].isalnum():
                continue
            for at in range(cased.starts[number], cased.starts[number + 1]):
                members = seen.setdefault(_kind_of(word), Counter())
                members[word, self._tags[cased.tags[at]]] = int(cased.counts[at])
        # Where the corpus has no member of a kind, its other symbols are the nearest thing.
        others = seen.pop(None, Counter())
        symbols = Counter({pair: n for pair, n in others.items() if pair[1] == _SYMBOL_TAG})
        found: dict[str | None, StandIn] = {}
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
