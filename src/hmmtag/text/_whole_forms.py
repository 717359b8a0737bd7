"""Contractions that are also words of their own, as French "des" is both "de les" and an article.

The scanner always splits them. They are joined again after a word whose tags favour the whole form.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property
from math import fsum
from typing import NamedTuple

from hmmtag.text._spellings import Spellings

# The sentence, the first word, one past the last, and the written length of a multiword token.
_Multiword = tuple[int, int, int, int]

_LEAST_WHOLE_USES, _LEAST_WHOLE_SHARE = 10, 0.25
# An unknown word is taken for one of the rare words that end like it.
_ENDING, _RARE_USES = 2, 2


class TagCounts(NamedTuple):
    """How a corpus tags its words. Few languages need these, so they are worked out on demand."""

    of_words: Callable[[], Mapping[str, Mapping[str, int]]]
    # The tags that come before a word in any case. "" stands for the start of a sentence.
    before: Callable[[str], Mapping[str, int]]


class _Form:
    def __init__(
        self, text: str, split_uses: int, split_after: Counter[str], tags: TagCounts
    ) -> None:
        self.text, self._tags = text, tags
        # Words that a model learned before it kept `split_after` must count as well.
        scale = split_uses / split_after.total()
        self._split_after = {tag: scale * count for tag, count in split_after.items()}

    @cached_property
    def _chances(self) -> dict[str, float]:
        """How likely the form is to be whole after each known word, and each " ending"."""
        whole = self._tags.before(self.text)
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


class WholeForms:
    def __init__(
        self,
        spellings: Spellings,
        splits: Mapping[str, tuple[str, ...]],
        word_counts: Mapping[str, int],
        tags: TagCounts,
    ) -> None:
        """`splits` gives the words of each form that the scanner splits."""
        split_after: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for key, count in spellings["contraction"].items():
            form, _, tag = key.partition("\t")
            if word_counts.get(form, 0) >= _LEAST_WHOLE_USES and form in splits:
                split_after[form][tag] += count
        # A form is found again by its words and its length, so no other may share both.
        self._forms: dict[tuple[str | int, ...], _Form] = {}
        for form, after in split_after.items():
            words = splits[form]
            alike = {f.lower() for f, w in splits.items() if w == words and len(f) == len(form)}
            uses = max(after.total(), spellings["multiword"].get("\t".join((form, *words)), 0))
            is_common = word_counts[form] >= _LEAST_WHOLE_SHARE * uses
            if is_common and len(alike) == 1 and form not in words:
                self._forms[len(form), *words] = _Form(form, uses, after, tags)

    def join(self, sentences: list[list[str]], multiwords: list[_Multiword]) -> list[_Multiword]:
        """Join words in `sentences`, and give the multiword tokens that are left."""
        if not self._forms:
            return multiwords
        left, shifted, shift = [], -1, 0
        for sentence, first, end, length in multiwords:
            if sentence == shifted:
                first, end = first - shift, end - shift
            else:
                shifted, shift = sentence, 0
            words = sentences[sentence]
            form = self._forms.get((length, *map(str.lower, words[first:end])))
            if form and form.is_whole_after(words[first - 1] if first else ""):
                words[first:end] = [_cased_like(words[first:end], form.text)]
                shift += end - first - 1
            else:
                left.append((sentence, first, end, length))
        return left


def _cased_like(words: list[str], form: str) -> str:
    if words[-1].isupper():
        return form.upper()
    return form.capitalize() if words[0][0].isupper() else form
