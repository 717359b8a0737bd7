"""The units of streaming: a block of text that stands alone, and the sentences found in it."""

import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hmmtag.errors import HmmtagError
from hmmtag.formats.base._layout import Layout
from hmmtag.tokens.columns import Tokens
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
    verbatim: Sequence[tuple[int, str]] = ()


class Sentence(NamedTuple):
    """What a reader gathers until the sentence ends. The fields are those of `Batch.add`."""

    words: list[str]
    tags: list[str]
    lines: list[int]
    cells: list[str]

    @classmethod
    def empty(cls) -> "Sentence":
        return cls([], [], [], [])

    def add(self, word: str, tag: str, line: int, cells: Sequence[str] = ()) -> None:
        self.words.append(word)
        self.tags.append(tag)
        self.lines.append(line)
        self.cells.extend(cells)


@dataclass(eq=False, repr=False)  # Each method that is made lengthens the start of a run.
class Batch:
    """The tokens of a block, and what else its format needs to report on them or pass them on."""

    name: str
    tokens: Tokens = field(default_factory=Tokens)
    # These have a list for each sentence, or none at all: the input's own tags, the line of each
    # word, and in a table of words all the cells, row after row.
    tags: list[list[str]] = field(default_factory=list)
    lines: list[Sequence[int]] = field(default_factory=list)
    cells: list[list[str]] = field(default_factory=list)
    # The sentences that no blank line or line end follows in the input.
    run_on: set[int] = field(default_factory=set)
    # Whether the words are known to be filled and free of blanks, so that any format holds them.
    is_plain: bool = False

    # What is passed through when the output has the input's format: the lines of a block from
    # `first_line` on, and the layout in which they were read.
    rows: list[str] = field(default_factory=list)
    first_line: int = 1
    layout: Layout = Layout("text")  # noqa: RUF009 (a tuple, so it can be shared)

    # JSON's objects, or the kept cells of a table's rows, and their lines. Each is one sentence,
    # unless it has one of `texts`. Once those are split, `sources` has each sentence's record.
    records: list[Any] = field(default_factory=list)
    record_lines: list[int] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    sources: list[int] = field(default_factory=list)

    # With -m auto, the language of each record, or if there are none the one of all the words.
    languages: Sequence[str] = ()
    # With --nbest, the best tags of each sentence, and their probabilities.
    paths: list[list[tuple[list[str], float]]] = field(default_factory=list)

    def add(
        self, words: list[str], tags: list[str], lines: Sequence[int], cells: Sequence[str] = ()
    ) -> None:
        self.tokens.add_sentence(words)
        self.tags.append(tags)
        self.lines.append(lines)
        self.cells.append(list(cells))

    def record(self, number: int) -> dict[str, Any]:
        """A JSON object or a table's row, by the names of its columns."""
        kept = self.records[number]
        is_object = isinstance(kept, dict)
        return kept if is_object else dict(zip(self.layout.kept_columns, kept, strict=True))

    def place(self, word: int) -> str:
        """The "file:line" of a word. Raw text has only the line on which the batch starts."""
        starts = self.tokens.starts
        sentence = bisect.bisect_right(starts, word) - 1
        if self.record_lines:
            line = self.record_lines[self.sources[sentence] if self.sources else sentence]
        else:
            line = self.lines[sentence][word - starts[sentence]] if self.lines else self.first_line
        return f"{self.name}:{line}"

    def check_token_lengths(self) -> None:
        words = self.tokens.words
        if max(map(len, words), default=0) > MAX_TOKEN_LENGTH:
            first = next(at for at, word in enumerate(words) if len(word) > MAX_TOKEN_LENGTH)
            raise token_too_long(self.place(first))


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
