"""Words that a model does not know, but can score as a word that it does.

A corpus has few of the world's emoji and currency signs, and their spelling says nothing. Tools
in the Penn Treebank's tradition write brackets and quotes in ways of their own. A PDF has
ligatures, some keyboards give an accent for an apostrophe, and "didn 't" is cut a letter late.
"""

import functools
import unicodedata
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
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
_PLAIN_LETTERS = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"}
    | dict.fromkeys("´`", "'")
)
# What comes before "n't" in English. A corpus may well lack "sha", which behaves like "wo".
_NEGATED = frozenset(
    {"do", "does", "did", "is", "are", "was", "were", "ai", "has", "have", "had"}
    | {"ca", "could", "wo", "would", "sha", "should", "must", "might", "need"}
)


class StandIn(NamedTuple):
    word: str
    tags: bytes | None  # the only one that it may have, packed as in a lexicon


class StandIns:
    """`find` takes a canonical word, and also the next one if that may be "n't" or "'t".

    Compiled code calls it only for words that look odd, and for those before such an ending.
    """

    def __init__(self, counts: Counts, word_counts: Mapping[str, int]) -> None:
        self._counts, self._tags, self._word_counts = counts, counts.tags, word_counts
        self.find: Callable[..., StandIn | None] = functools.lru_cache(4096)(self._find)

    def words_for(self, words: Iterable[str]) -> Iterator[str]:
        """Every word that may stand in for one of these, in whatever order they come."""
        for word in words:
            found = [] if word.isascii() and word.isalnum() else [self.find(word)]
            if word.lower().removesuffix("n") in _NEGATED:
                found += [self.find(word, "n't"), self.find(word, "'t")]
            yield from (stand_in.word for stand_in in found if stand_in)

    def _find(self, word: str, following: str = "") -> StandIn | None:
        if following:
            return self._before_negation(word, following.translate(_PLAIN_LETTERS).lower())
        if word in self._word_counts:
            return None
        plain = word.translate(_PLAIN_LETTERS)
        if plain in ("'t", "'T") and "n't" in self._word_counts:
            return StandIn("n't" if plain == "'t" else "N'T", None)
        if plain != word and any(map(str.isalpha, word)):
            return StandIn(plain, None)
        if word in _PENN_TOKENS:
            known = [plain for plain in _PENN_TOKENS[word] if plain in self._word_counts]
            return StandIn(known[0], self._packed(word)) if known else None
        kind = _kind_of(word)
        return None if kind is None else self.by_kind.get(kind)

    def _before_negation(self, word: str, ending: str) -> StandIn | None:
        verb = word[:-1] if ending == "'t" and word.endswith(("n", "N")) else word
        is_negated = (verb + "n't").lower() == word.lower() + ending and verb.lower() in _NEGATED
        if not is_negated or "n't" not in self._word_counts:
            return None
        if verb.lower() == "sha" and "sha" not in self._word_counts:
            verb = "Wo" if verb[0].isupper() else "wo"
        return StandIn(verb, None) if verb != word else None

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
