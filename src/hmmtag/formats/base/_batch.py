"""The units of streaming: a block of text that stands alone, and the sentences found in it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from hmmtag.errors import HmmtagError
from hmmtag.formats.base._layout import Layout
from hmmtag.tokens.limits import MAX_RECORD_LENGTH, MAX_TOKEN_LENGTH

_LONGEST_EXCERPT = 60


class Block(NamedTuple):
    """Text that can be parsed without what comes before or after it."""

    name: str
    text: str
    first_line: int
    offset: int = 0  # In characters. Only raw text has use for it.
    # Where prose that was taken out of markup or subtitles stood; see `formats.documents`.
    origins: Sequence[tuple[int, int, int]] = ()


@dataclass
class Batch:
    """Sentences, column by column: each list has an entry per sentence, or none at all."""

    name: str
    words: list[list[str]] = field(default_factory=list)
    tags: list[list[str]] = field(default_factory=list)
    lines: list[Sequence[int]] = field(default_factory=list)  # The line of each word.
    # The sentences that no blank line or line end follows in the input.
    run_on: set[int] = field(default_factory=set)
    # Whether the words are known to be filled and free of blanks, so that any format holds them.
    is_plain: bool = False

    # How CoNLL-U or raw text wrote each sentence; see `WrittenSentence`.
    multiwords: list[list[tuple[int, int, str]]] = field(default_factory=list)
    no_space_after: list[list[int]] = field(default_factory=list)
    spans: list[list[tuple[int, int]]] = field(default_factory=list)

    # What is passed through when the output has the input's format: the lines of a block from
    # `first_line` on, and the layout in which they were read.
    rows: list[str] = field(default_factory=list)
    first_line: int = 1
    layout: Layout = Layout("text")  # noqa: RUF009 (a tuple, so it can be shared)

    # The JSON object or the table's row that each sentence came from, and its line.
    records: list[dict[str, Any]] = field(default_factory=list)
    record_lines: list[int] = field(default_factory=list)
    # In a table with a word in each row, the cells that are kept beside each word.
    cells: list[list[list[str]]] = field(default_factory=list)
    # A table of texts has these in place of words, one for each record, until they are split.
    texts: list[str] = field(default_factory=list)

    def add(self, words: list[str], tags: list[str], lines: Sequence[int]) -> None:
        self.words.append(words)
        self.tags.append(tags)
        self.lines.append(lines)

    def place(self, sentence: int, word: int) -> str:
        """The "file:line" of a word. Raw text has only the line on which the batch starts."""
        if self.record_lines:
            return f"{self.name}:{self.record_lines[sentence]}"
        return f"{self.name}:{self.lines[sentence][word] if self.lines else self.first_line}"

    def check_token_lengths(self) -> None:
        for sentence, words in enumerate(self.words):
            if max(map(len, words), default=0) > MAX_TOKEN_LENGTH:
                longest = words.index(max(words, key=len))
                raise token_too_long(self.place(sentence, longest))


class WordConfidence(Protocol):
    @property
    def tag(self) -> str: ...
    @property
    def probability(self) -> float: ...
    @property
    def alternatives(self) -> Sequence[tuple[str, float]]: ...
    @property
    def unknown(self) -> bool: ...


class ScoredPath(Protocol):
    @property
    def tags(self) -> Sequence[str]: ...
    @property
    def probability(self) -> float: ...


class Tagging(NamedTuple):
    """What a tagger says about a batch, sentence by sentence."""

    tags: list[list[str]]
    confidence: Sequence[Sequence[WordConfidence]] = ()
    nbest: Sequence[Sequence[ScoredPath]] = ()
    layers: Sequence[list[list[str]]] = ()  # Those that the output's layout names, in its order.


def token_too_long(place: str) -> HmmtagError:
    return HmmtagError(
        f"{place}: a token is over the limit of {MAX_TOKEN_LENGTH:,} characters. "
        "Check that this is text, and remove or break up the token."
    )


def record_too_long(place: str) -> HmmtagError:
    return HmmtagError(
        f"{place}: a row or object is over the limit of {MAX_RECORD_LENGTH:,} characters. "
        "Check that its quotes are closed, or put so long a text in a file of its own."
    )


def unexpected(name: str, line: int, expected: str, found: str, remedy: str) -> HmmtagError:
    return HmmtagError(
        f"{name}:{line}: expected {expected}, found {excerpt(found)}. "
        f"{remedy}, or name another format with --from."
    )


def excerpt(text: str) -> str:
    """Quote a piece of the input on one short line."""
    shown = text if len(text) <= _LONGEST_EXCERPT else text[:_LONGEST_EXCERPT] + "..."
    shown = shown.replace("\t", "<TAB>")
    return '"' + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown) + '"'
