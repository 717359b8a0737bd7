"""The plain spelling of a word, which is the one that every stage of a model sees.

A PDF has ligatures, a web page soft hyphens, and a Russian reader stress marks. Some keyboards give
an accent for an apostrophe, or Arabic letters for Persian ones, and "didn 't" is cut a letter late.
"""

import functools
import re
import unicodedata
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import NamedTuple

from hmmtag.model.counts import Counts
from hmmtag.model.stand_ins import StandIn, StandIns
from hmmtag.tokens.plain_letters import PERSIAN_LETTERS, PLAIN_LETTERS, is_persian, plain_letters
from hmmtag.tokens.stretch import ODD_LETTER, PERSIAN_LETTER, USUAL_LETTER
from hmmtag.tokens.words import canonical

_APOSTROPHES = str.maketrans("´`’", "'''")
_LONGEST_GENDERED = 60
_GENDER_MARKS = frozenset(":*_/·")
# "Lehrer:innen" is read as the feminine, and "client·e·s" as the masculine.
_GERMAN_GENDERS = r"(\w{2,}?)[:*_/·](in|innen)"
_FRENCH_GENDERS = r"(\w{3,})·(?:[lnstv]?e|ère|euse|t?rice)(?:·?(s))?"
_HALF_SPACE = "\u200c"
_PERSIAN_VERB = "(ن?می)(\\w{2,})"  # its prefix, and the rest
_PERSIAN_PERSON = "(?:یم|ید|ند|م|ی|د)$"
# What comes before "n't" in English.
_NEGATED = frozenset(
    {"do", "does", "did", "is", "are", "was", "were", "ai", "has", "have", "had"}
    | {"ca", "could", "wo", "would", "sha", "should", "must", "might", "need"}
)


class Spelling(NamedTuple):
    canonical: str  # as a corpus would be counted
    plain: str
    scored: str  # the plain word, or one that stands in for it until the tags are found
    tags: bytes | None  # the only one that it may have, packed as in a lexicon


class Speller:
    """With `is_exact`, as for the textbook estimates, words are only normalised.

    `spelling_of` takes a word, and also the next one if that may be "n't" or "'t". It gives None if
    the word is read as it is. Compiled code calls it only for the few words that look odd, and
    keeps the answers of `kind_of_letter` in `letter_kinds`. A Persian word looks odd if it is one
    of the `bare_spellings`, or starts with one of the `bare_prefixes`.
    """

    bare_prefixes = ("می", "نمی")

    def __init__(
        self, counts: Counts, word_counts: Mapping[str, int], listed: Container[str], is_exact: bool
    ) -> None:
        self._known, self._listed, self._is_exact = word_counts, listed, is_exact
        self.stand_ins = StandIns(counts, word_counts)
        self.letter_kinds = bytearray(0x10000)
        self.spelling_of: Callable[..., Spelling | None] = functools.lru_cache(8192)(self._find)

    def prepare(self) -> None:
        """Build the tables now, and not for the first word that needs them."""
        _ = self.stand_ins.by_kind, self.is_persian and self._verb_stems

    def kind_of_letter(self, letter: str) -> int:
        is_persian = "\u0600" <= letter <= "\u06ff" and self.is_persian
        is_odd = (
            unicodedata.category(letter)[0] == "M"
            or not unicodedata.is_normalized("NFC", letter)
            or "\u1100" <= letter <= "\u11ff"  # the parts of Korean syllables
            or letter in (PERSIAN_LETTERS if is_persian else PLAIN_LETTERS)
            or letter in "´`"
            or letter in _GENDER_MARKS
        )
        return ODD_LETTER if is_odd else PERSIAN_LETTER if is_persian else USUAL_LETTER

    def plain(self, word: str) -> str:
        spelling = None if word.isascii() and word.isalnum() else self.spelling_of(word)
        return word if spelling is None else spelling.plain

    def scored_words(self, words: Iterable[str]) -> Iterator[str]:
        """Every word that may be scored for one of these, in whatever order they come."""
        for word in words:
            found = [] if word.isascii() and word.isalnum() else [self.spelling_of(word)]
            plain = found[0].plain if found and found[0] else word
            if plain.lower().removesuffix("n") in _NEGATED:
                found += [self.spelling_of(plain, "n't"), self.spelling_of(plain, "'t")]
            yield word
            yield from (spelling.scored for spelling in found if spelling)

    def _find(self, word: str, following: str = "") -> Spelling | None:
        usual = plain = canonical(word, not self._is_exact)
        stand_in = None
        if following:
            plain, stand_in = self._before_negation(usual, following)
        elif self._is_exact:
            plain = canonical(word, True)  # Lemmas and features are no part of the estimates.
            stand_in = StandIn(usual, None) if plain != usual else None
        else:
            plain = self._plain(usual)
            stand_in = self.stand_ins.find(plain)
        if stand_in is None and plain == (usual if following else word):
            return None
        return Spelling(usual, plain, *(stand_in or (plain, None)))

    def _plain(self, word: str) -> str:
        if not any(map(str.isalpha, word)):
            return word
        plain = plain_letters(word, not word.isascii() and self.is_persian).translate(_APOSTROPHES)
        if plain in ("'t", "'T") and "n't" in self._known and word not in self._known:
            return "n't" if plain == "'t" else "N'T"
        plain = self._with_one_gender(canonical(plain, True))
        if not word.isascii() and self.is_persian and not self._has(plain):
            plain = self._with_half_spaces(plain)
        # A corpus that has only the odd spelling knows more about that one.
        return word if word in self._known and not self._has(plain) else plain

    def _has(self, word: str) -> bool:
        return word in self._known or word in self._listed

    def _before_negation(self, word: str, following: str) -> tuple[str, StandIn | None]:
        ending = following.translate(_APOSTROPHES).lower()
        verb = word[:-1] if ending == "'t" and word.endswith(("n", "N")) else word
        is_negated = (verb + "n't").lower() == word.lower() + ending and verb.lower() in _NEGATED
        if self._is_exact or not is_negated or "n't" not in self._known:
            return word, None
        # A corpus may well lack "sha", which behaves like "wo".
        if verb.lower() == "sha" and "sha" not in self._known:
            return verb, StandIn("Wo" if verb[0].isupper() else "wo", None)
        return verb, None

    def _with_one_gender(self, word: str) -> str:
        if len(word) > _LONGEST_GENDERED or _GENDER_MARKS.isdisjoint(word):
            return word
        if parts := re.fullmatch(_GERMAN_GENDERS, word):
            feminine = parts[1] + parts[2]
            return feminine if parts[2] == "innen" or self._has(feminine) else word
        parts = re.fullmatch(_FRENCH_GENDERS, word)
        if parts and self._has(parts[1].lower()):
            return parts[1] if parts[1][-1] in "sx" else parts[1] + (parts[2] or "")
        return word

    def _with_half_spaces(self, word: str) -> str:
        """A Persian word that was typed without them."""
        if whole := self.bare_spellings.get(word):
            return whole
        if verb := re.fullmatch(_PERSIAN_VERB, word):
            whole = verb[1] + _HALF_SPACE + verb[2]
            if whole in self._listed or re.sub(_PERSIAN_PERSON, "", verb[2]) in self._verb_stems:
                return whole
        return word

    @functools.cached_property
    def is_persian(self) -> bool:
        return is_persian(self._known)

    @functools.cached_property
    def bare_spellings(self) -> dict[str, str]:
        return {word.replace(_HALF_SPACE, ""): word for word in self._known if _HALF_SPACE in word}

    @functools.cached_property
    def _verb_stems(self) -> set[str]:
        parts = (word.partition(_HALF_SPACE) for word in self.bare_spellings.values())
        stems = {
            re.sub(_PERSIAN_PERSON, "", rest) for prefix, _, rest in parts if prefix[-2:] == "می"
        }
        return {stem for stem in stems if len(stem) > 1}
