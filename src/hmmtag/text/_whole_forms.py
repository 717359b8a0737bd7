"""Contractions that are also words of their own, as French "des" is both "de les" and an article.

They stay whole after a word whose tags favour that reading.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property
from math import fsum
from typing import NamedTuple

from hmmtag.text._spellings import Spellings

_LEAST_WHOLE_USES, _LEAST_WHOLE_SHARE = 10, 0.25
# An unknown word is taken for one of the rare words that end like it.
_ENDING, _RARE_USES = 2, 2


class WordTags(NamedTuple):
    """How a corpus tags its words. Few languages need these, so they are worked out on demand."""

    of_words: Callable[[], Mapping[str, Mapping[str, int]]]
    # The tags that come before a word in any case. "" stands for the start of a sentence.
    before: Callable[[str], Mapping[str, int]]


class WholeForm:
    def __init__(
        self, text: str, split_uses: int, split_after: Counter[str], tags: WordTags
    ) -> None:
        self._text, self._tags = text, tags
        # Words that a model learned before it kept `split_after` must count as well.
        scale = split_uses / split_after.total()
        self._split_after = {tag: scale * count for tag, count in split_after.items()}

    @cached_property
    def _chances(self) -> dict[str, float]:
        """How likely the form is to be whole after each known word, and each " ending"."""
        whole = self._tags.before(self._text)
        after = {tag: n / (n + self._split_after.get(tag, 0) + 1) for tag, n in whole.items()}
        chances, by_ending = {"": after.get("", 0)}, defaultdict(list)
        for word, tags in self._tags.of_words().items():
            uses = sum(tags.values())
            chances[word] = sum(n * after.get(tag, 0) for tag, n in tags.items()) / uses
            if uses <= _RARE_USES:
                by_ending[f" {word[-_ENDING:]}"].append(chances[word])
        return {ending: fsum(found) / len(found) for ending, found in by_ending.items()} | chances

    def is_whole_after(self, word: str) -> bool:
        chances = self._chances
        for key in (word, word.lower(), f" {word[-_ENDING:]}"):
            if key in chances:
                return chances[key] > 0.5
        return False


def find_whole_forms(
    spellings: Spellings,
    splits: Mapping[str, tuple[str, ...]],
    word_counts: Mapping[str, int],
    tags: WordTags,
) -> dict[str, WholeForm]:
    """Each casing of such forms. `splits` gives the words of each form that may be split."""
    split_after: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for key, count in spellings["contraction"].items():
        form, _, tag = key.partition("\t")
        if word_counts.get(form, 0) >= _LEAST_WHOLE_USES and form in splits:
            split_after[form][tag] += count
    forms: dict[str, WholeForm] = {}
    for form, after in split_after.items():
        words = splits[form]
        uses = max(after.total(), spellings["multiword"].get("\t".join((form, *words)), 0))
        is_contracted = form not in words and form != "".join(words)
        if is_contracted and word_counts[form] >= _LEAST_WHOLE_SHARE * uses:
            casings = (form, form.capitalize(), form.upper())
            forms |= dict.fromkeys(casings, WholeForm(form, uses, after, tags))
    return forms
