"""The training words, with their tags, as written and in lower case."""

from hmmtag.dictionary import Dictionary
from hmmtag.model.arrays import TagCounts, sums
from hmmtag.model.counts import Counts
from hmmtag.tokens.keys import KeyIndex, group
from hmmtag.tokens.words import word_keys


class Vocabulary:
    def __init__(self, counts: Counts, dictionary: Dictionary | None = None) -> None:
        self.dictionary = dictionary
        word, _, tag, count = counts.entries.T
        self.words = counts.words
        self.tag_count = len(counts.tags)
        self.tag_totals = sums(tag, count)
        keys, lower_keys, self.class_keys = word_keys(self.words)
        # Each word's number among the lower-case forms, and the first word of each such form.
        self.lower_of, self._firsts = group(lower_keys)
        self.lower_keys = lower_keys[self._firsts]
        self.cased = TagCounts.of(word, tag, count)
        self.lower = TagCounts.of(self.lower_of[word], tag, count)
        self.commonest_tags = self.lower.commonest_tags()
        self.index = KeyIndex(keys)
        self.lower_index = KeyIndex(self.lower_keys, extras=self.commonest_tags)

    def lower_spellings(self) -> list[str]:
        """A word, in some casing, for each lower-case form."""
        return [self.words[first] for first in self._firsts.tolist()]
