"""Forms that are one word whatever marks they have: a user's "IL-6", or a corpus's "ts'o:l"."""

import re
from collections.abc import Container, Iterable, Iterator

from hmmtag.text._characters import fold, shape_of
from hmmtag.text._conventions import Conventions

# A mark at either end of a word, or one inside it that the scanner would stop at.
_ODD_MARK = r"^[^\w.@#-][^\W\d]|[^\W\d][^\w.,-]$|[^\W\d][^-\w/–.'’`´&@+·]+[^\W\d]"


class KeptForms:
    def __init__(
        self, given: Iterable[str], conventions: Conventions, split: Container[str]
    ) -> None:
        """`split` has the forms that are multiword tokens more often than words."""
        self._forms = {*given, *(w for w in _odd_words(conventions) if fold(w) not in split)}
        self._forms |= {form[:1].upper() + form[1:] for form in self._forms}
        self.with_marks = [form for form in self._forms if not shape_of(form).isalnum()]
        self.with_marks += [form.replace("'", "’") for form in self.with_marks if "'" in form]
        self._lengths: dict[str, list[int]] = {}  # by the first two characters, longest first
        for form in sorted(self.with_marks, key=len, reverse=True):
            if len(form) not in (lengths := self._lengths.setdefault(form[:2], [])):
                lengths.append(len(form))

    def __contains__(self, word: str) -> bool:
        return word in self._forms or (not word.isascii() and fold(word) in self._forms)

    def end_at(self, text: str, start: int) -> int:
        """Where the longest form with marks ends that starts here, or 0. A period is left over."""
        for length in self._lengths.get(text[start : start + 2], ()):
            end = start + length
            is_edge = end <= len(text) and not shape_of(text[end : end + 1]).isalnum()
            if is_edge and text[start:end] in self:
                return end - (text[end - 1] == ".")
        return 0


def _odd_words(conventions: Conventions) -> Iterator[str]:
    """Those of the corpus, unless the mark may well be punctuation beside a shorter word."""
    count = conventions.count
    # Most have only hyphens and periods, which are never odd.
    punctuated = conventions.punctuated
    marked = (word for word in punctuated if not word.replace("-", "").replace(".", "").isalnum())
    for word in filter(re.compile(_ODD_MARK).search, marked):
        shape = shape_of(word)
        if shape.isalnum() or word[-1] in ".…" or "/" in word or "@" in word:
            continue
        if count(word) > 1 and re.fullmatch(r"\w+'|'[a-zA-Z]{1,4}", shape):
            continue  # The rules for elisions have these, and some are very common.
        has_prefix, has_suffix = not shape[0].isalnum(), not shape[-1].isalnum()
        if has_prefix or has_suffix:
            bare = word[has_prefix : len(word) - has_suffix]
            is_letter = count(word[0] if has_prefix else word[-1]) <= count(word)
            if not (is_letter or (bare.islower() and not conventions.knows(bare))):
                continue
        yield word
