"""The shape of a tagged corpus, shared by the readers, the trainer and the tokenizer."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from hmmtag.errors import HmmtagError

# The tag of a word that has none, as in CoNLL-U. It is never learned and never scored.
NO_TAG = "_"

TaggedSentence: TypeAlias = Sequence[tuple[str, str]]
TaggedSentences: TypeAlias = Iterable[TaggedSentence]


class LayeredSentence(list[tuple[str, str]]):
    """A list of (word, tag) that also has its corpus's other columns, such as the lemmas."""

    # What each cell of a word holds, by its name in CoNLL-U, or "" if it is of no use.
    fields: Sequence[str] = ()
    # Word after word. One string with tabs between the cells is cheap to keep unread.
    cells: str | Sequence[str] = ()


def columns_of(sentence: TaggedSentence) -> dict[str, Sequence[str]]:
    """What a sentence has beside words and tags: by the name of a field, a cell for each word."""
    if not isinstance(sentence, LayeredSentence) or not any(sentence.fields):
        return {}
    cells, width = sentence.cells, len(sentence.fields)
    cells = cells.split("\t") if isinstance(cells, str) else cells
    if len(cells) != width * len(sentence):
        raise HmmtagError(
            "a sentence has gained or lost words since it was read, so its lemmas and features "
            "no longer fit. Make the change in the file, and read it again."
        )
    return {name: cells[index::width] for index, name in enumerate(sentence.fields) if name}


class WrittenSentence(LayeredSentence):
    """A list of (word, tag) that also knows how it was written, which teaches the tokenizer."""

    # (first word, one past the last word, written form) of each multiword token, such as "del".
    multiwords: Sequence[tuple[int, int, str]] = ()
    # The words that no space follows. A multiword token is represented by its last word.
    no_space_after: Sequence[int] = ()
