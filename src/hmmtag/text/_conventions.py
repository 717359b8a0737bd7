"""How the training corpus treats periods, hyphens and apostrophes.

Most of it is read off the vocabulary, so a corpus with no record of its spacing teaches it too.
What only unusual runs need is worked out on first use, to keep start-up short.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from itertools import filterfalse
from typing import TYPE_CHECKING, NamedTuple

from hmmtag.text import _english
from hmmtag.text._characters import fold
from hmmtag.text._languages import LANGUAGES, Language
from hmmtag.text._spellings import INFIXES, Spellings, infix_context
from hmmtag.tokens.plain_letters import is_persian

if TYPE_CHECKING:
    from hmmtag.dictionary import Analysis, Dictionary

VERBS = ("VERB", "AUX")
LONGEST_CLITIC = 8
# A common word turns up at least once in this many.
_COMMON_WORD_PERIOD = 2_500
# An opener starts a sentence in this share of its uses with a capital.
_OPENER_SHARE = 0.8
# Of the openers, only those that turn up once in this many words are taken to be in no name.
_SURE_OPENER_PERIOD = 1_200
# A word may close a sentence by itself if it does so in this share of its uses.
_CLOSER_SHARE = 0.012


class SentenceEdges(NamedTuple):
    """How the sentences of a corpus start and end."""

    opening_counts: Mapping[str, int]
    # Few texts need these, so they are worked out on demand. "" stands for an unknown word.
    closing_rates: Callable[[], Mapping[str, float]]


class Conventions:
    def __init__(
        self,
        spellings: Spellings,
        word_counts: Mapping[str, int],
        edges: SentenceEdges,
        dictionary: "Dictionary | None" = None,
        kept_forms: Iterable[str] = (),
    ) -> None:
        self.dictionary = dictionary
        self._edges, self.opening_counts = edges, edges.opening_counts
        self.spellings = spellings
        self._word_counts = word_counts
        self.punctuated = list(filterfalse(str.isalnum, word_counts))
        corpus_size = sum(word_counts.values())
        self._common_count = max(3, corpus_size // _COMMON_WORD_PERIOD)
        # A corpus of another language may quote English titles, but never this many.
        self.english = self.count("the") + self.count("and") > 0.02 * corpus_size
        # Models from before this was recorded keep the sentence ends that they had.
        self.is_from_raw_text = bool(spellings["spaced"])
        # English has rules of its own, which do better on its mail and reviews.
        self.weighs_headings = self.is_from_raw_text and not self.english
        self.language = self._find_language() if self.is_from_raw_text else Language()

        dotted = {word[:-1]: word_counts[word] for word in self.punctuated if word[-1:] == "."}
        kept = {stem: count for stem, count in dotted.items() if stem[-1:].isalpha()}
        separate = spellings["period"]
        # Czech treebanks, for one, write "tzv." as two words.
        self.keeps_periods = sum(kept.values()) >= sum(
            count  # A long word before a period is a slip in the ends of sentences.
            for stem, count in separate.items()
            if not self.is_from_raw_text or (len(stem) <= 4 and 2 * count > self.count(stem))
        )
        # German "am 3. Mai"
        numbers = filter(str.isdecimal, dotted if self.keeps_periods else separate)
        self.has_ordinals = not self.english and len(list(numbers)) >= 3
        self.kept_abbreviations = frozenset(form[:-1] for form in kept_forms if form[-1:] == ".")
        self._list_abbreviations(kept if self.keeps_periods else separate)
        self.sign_offs = _english.SIGN_OFFS if self.english else frozenset()
        # Adding 1 to a word's count keeps out those that were seen only a few times.
        self.openers = frozenset(
            word
            for word, count in edges.opening_counts.items()
            if count >= _OPENER_SHARE * (word_counts.get(word, 0) + 1)
            if word.istitle() and self.count(word.lower()) > count / 10
        )
        # These need no stop before them, unlike the openers in "Bob Hope" and "Apple Watch".
        least = corpus_size / _SURE_OPENER_PERIOD
        sure = frozenset(w for w in self.openers if self.count(w) + self.count(w.lower()) > least)
        if self.english:
            sure = (sure | (self.openers & _english.STARTERS)) - _english.NAME_PARTS
        self.sure_openers = sure

    def _find_language(self) -> Language:
        for language in LANGUAGES:
            if min(map(self.count, language.signs.split())) >= self._common_count:
                return language
        return Language()

    def _list_abbreviations(self, with_period: Mapping[str, int]) -> None:
        """The corpus's are the stems that have a period more often than not."""
        language, english = self.language, self.english
        stems = set(_english.ABBREVIATIONS) if english else set()
        for stem, count in with_period.items():
            bare = self.count(stem) - (0 if self.keeps_periods else count)
            if count > bare and stem[-1:].isalpha():
                stems.add(stem)
        self.titles = _english.TITLES if english else self._casings(language.titles.split())
        self.final_abbreviations = self._casings(language.abbreviations.split())
        if english and self.is_from_raw_text:
            self.final_abbreviations = _english.FINAL_ABBREVIATIONS
        self.abbreviations = self._casings(stems | self.kept_abbreviations).union(
            self.titles, self.final_abbreviations
        )
        self.number_labels = frozenset(
            _english.DOUBTFUL_LABELS if english else language.number_labels.split()
        )
        letter_labels = _english.LETTER_LABELS if english else language.letter_labels.split()
        self.letter_labels = frozenset(["°", *letter_labels, *map(str.capitalize, letter_labels)])
        # All that may have a period of their own.
        self.labels = self.abbreviations | self.number_labels
        if english:
            self.labels |= _english.NUMBER_LABELS

    def _casings(self, stems: Iterable[str]) -> frozenset[str]:
        """The stems, and those of their casings that are no word."""
        stems = frozenset(stems)
        casings = {casing for stem in stems for casing in (stem.capitalize(), stem.upper())}
        if self.language.signs:
            casings.update(stem.lower() for stem in stems if len(stem) > 1)
            casings = {casing for casing in casings if not self.listed_tags(casing, exact=True)}
        return stems.union(filterfalse(self.count, casings))

    def fold(self, word: str) -> str:
        return word if word.isascii() else fold(word, self._is_persian)

    def analyses(self, word: str) -> "list[Analysis]":
        return [] if self.dictionary is None else self.dictionary.analyses(self.fold(word))

    def listed_tags(self, word: str, exact: bool = False) -> set[str]:
        return set() if self.dictionary is None else self.dictionary.tags_of(self.fold(word), exact)

    def is_word(self, word: str) -> bool:
        return self.knows(word) or bool(self.listed_tags(word))

    def is_verb(self, word: str) -> bool:
        return not self.listed_tags(word).isdisjoint(VERBS)

    def is_ordinary(self, word: str) -> bool:
        """Whether a capitalized word is usually written in lower case, and is no name."""
        lower = word.lower()
        inside = self.count(word) - self.opening_counts.get(word, 0)
        if (uses := self.count(lower)) or inside:
            return uses > inside
        tags = self.listed_tags(lower, exact=True)
        return bool(tags) and "PROPN" not in tags and not self.listed_tags(word, exact=True)

    def count(self, word: str) -> int:
        count = self._word_counts.get(word, 0)
        return count if count or word.isascii() else self._word_counts.get(self.fold(word), 0)

    def knows(self, word: str) -> bool:
        return bool(self.count(word) or ((lower := word.lower()) != word and self.count(lower)))

    def starts_sentences(self, word: str) -> bool:
        """Whether a capitalized word is a common one, whose capital is best explained by a stop."""
        if self.english and word in _english.STARTERS:
            return True
        return self.count(word.lower()) > max(self._common_count, self.count(word))

    def may_close(self, word: str) -> bool:
        """Whether the corpus has sentences that end in a word like this one, with no stop."""
        return word[0].isalnum() and word[-1].isalnum() and self.closing_rate(word) >= _CLOSER_SHARE

    def closing_rate(self, word: str) -> float:
        return self._closing_rates.get(fold(word), self._closing_rates.get("", 0))

    def is_shortened(self, word: str) -> bool:
        """Whether the apostrophe at the start belongs to the word, as in "'em", and is no quote."""
        return self.knows(word) or (self.english and fold(word).lower() in _english.SHORTENED)

    def splits_stops(self, stops: str) -> bool:
        """Whether a cluster such as "!!!" or "?!" is a word per mark."""
        return not stops.strip("!?") and self.count("!") > 20 and not self.count("!!")

    @cached_property
    def very_common_words(self) -> frozenset[str]:
        least = 5 * self._common_count
        return frozenset(w for w, n in self._word_counts.items() if n > least and w.isalpha())

    @cached_property
    def _is_persian(self) -> bool:
        return is_persian(self._word_counts)

    @cached_property
    def _closing_rates(self) -> Mapping[str, float]:
        return self._edges.closing_rates()

    @cached_property
    def _compounds(self) -> Counter[str]:
        """The words with punctuation in them, in lower case."""
        counts: Counter[str] = Counter()
        for word in self.punctuated:
            counts[fold(word).lower()] += self._word_counts[word]
        return counts

    @cached_property
    def split_infixes(self) -> frozenset[str]:
        """The contexts, such as "a-a" or "0/0", in which the mark is a word of its own."""
        kept: Counter[str] = Counter()
        for mark in INFIXES:
            for word in [word for word in self._compounds if mark in word]:
                before, _, after = word.partition(mark)
                if before.isalnum() and after.isalnum():
                    kept[infix_context(before[-1], mark, after[0])] += self._compounds[word]
        split = self.spellings["infix"]
        contexts = set()
        for mark in INFIXES:
            words = f"a{mark}a"
            if split:
                between_words = split.get(words, 0) > kept[words]
            else:  # The bare mark may be a dash, so it needs a clear lead.
                between_words = self.count(mark) > 2 * kept[words]
            between_words |= mark != "-" and not kept[words]
            for context in (words, f"a{mark}0", f"0{mark}a", f"0{mark}0"):
                lead = split.get(context, 0) - kept[context] if split else 0
                if lead > 0 if abs(lead) > 3 else between_words:
                    contexts.add(context)
        return frozenset(contexts - {"0/0"})  # fractions and dates

    @cached_property
    def prefixes(self) -> frozenset[str]:
        """What keeps its hyphen where compounds are split: it is seldom a word by itself."""
        counts = Counter(word.partition("-")[0] for word in self._compounds if "-" in word)
        learned = {
            prefix
            for prefix, count in counts.items()
            if prefix.isalpha() and count > max(2, self.count(prefix) + self.count(prefix.title()))
        }
        return frozenset(learned | _english.PREFIXES if self.english else learned)

    @cached_property
    def enclitics(self) -> frozenset[str]:
        """Endings such as "'s", "n't" and "-il" that are more often split off than left on."""
        if self.english:  # Some corpora, such as Brown, keep contractions whole.
            return _english.CLITICS if any(map(self.count, _english.CLITICS)) else frozenset()
        marked = {word: n for word, n in self._compounds.items() if "'" in word or "-" in word}
        return frozenset(
            clitic
            for clitic, count in marked.items()
            if clitic[0] in "'-" and clitic[-1].isalpha() and len(clitic) <= LONGEST_CLITIC
            if count > 1 and count >= sum(word.endswith(clitic) for word in marked)
        )

    @cached_property
    def elisions(self) -> frozenset[str]:
        """Beginnings such as "l'" and "qu'" that are more often split off than left on."""
        if self.english:
            return frozenset()
        marked = [word for word in self._compounds if "'" in word]
        return frozenset(
            elision
            for elision in marked
            if elision[-1] == "'" and elision[:-1].isalpha() and len(elision) <= LONGEST_CLITIC
            if self._compounds[elision] >= sum(word.startswith(elision) for word in marked)
        )

    @cached_property
    def units(self) -> frozenset[str]:
        """What is split from a number before it: "kg" perhaps, but not the "th" of "4th"."""
        kept = Counter(
            word.lstrip("0123456789.,:").lower() for word in self._word_counts if "0" <= word < ":"
        )
        split: Counter[str] = Counter()
        for unit, count in self.spellings["unit"].items():
            split[unit.lower()] += count
        learned = frozenset(unit for unit, count in split.items() if count > kept[unit])
        return learned | _english.UNITS if self.english and learned else learned
