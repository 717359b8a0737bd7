"""The shape of a tagged corpus, shared by the readers, the trainer and the tokenizer."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

# The tag of a word that has none, as in CoNLL-U. It is never learned and never scored.
NO_TAG = "_"

TaggedSentence: TypeAlias = Sequence[tuple[str, str]]
TaggedSentences: TypeAlias = Iterable[TaggedSentence]


class WrittenSentence(list[tuple[str, str]]):
    """A list of (word, tag) that also knows how it was written, which teaches the tokenizer."""

    # (first word, one past the last word, written form) of each multiword token, such as "del".
    multiwords: Sequence[tuple[int, int, str]] = ()
    # The words that no space follows. A multiword token is represented by its last word.
    no_space_after: Sequence[int] = ()
