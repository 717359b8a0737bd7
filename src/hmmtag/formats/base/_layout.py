"""What the user says about an input, how it turns out to be laid out, and how the output is."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from hmmtag.errors import HmmtagError

SENTENCE_ENDS = ("line", "punctuation")
CONLLU_COLUMNS = {"upos": 3, "xpos": 4}


@dataclass(frozen=True)
class Options:
    """The keywords of `read_corpus`. None leaves a choice to detection."""

    format: str | None = None
    column: str | None = None
    encoding: str | None = None
    word_column: int | str | None = None
    tag_column: int | str | None = None
    separator: str | None = None
    sentence_end: str | None = None

    def __post_init__(self) -> None:
        for what, value, choices in (
            ("column", self.column, tuple(CONLLU_COLUMNS)),
            ("sentence end", self.sentence_end, SENTENCE_ENDS),
        ):
            if value is not None and value not in choices:
                raise HmmtagError(f'there is no {what} "{value}". Use one of {", ".join(choices)}.')
        if self.separator is not None and self.separator.split() != [self.separator]:
            raise HmmtagError('--separator cannot be empty or hold a space. Try "/" or "_".')
        for column in (self.word_column, self.tag_column):
            if column is not None and (column_index(column) or 0) < 0:
                raise HmmtagError(f"there is no column {column}. Columns are counted from 1.")

    @property
    def names_columns(self) -> bool:
        return self.word_column is not None or self.tag_column is not None


def column_index(column: int | str | None) -> int | None:
    """The index from 0 of a column given by its number from 1, or None if it is given by name."""
    if isinstance(column, str):
        return int(column) - 1 if column.removeprefix("-").isdecimal() else None
    return None if column is None else column - 1


class Layout(NamedTuple):
    """All that is needed to parse any block of one input."""

    format: str
    # Between columns (" " stands for any run of spaces), or between word and tag in `slash`.
    delimiter: str = "\t"
    word_column: int = 0
    tag_column: int | None = 1
    sentence_column: int | None = None
    # The columns in a row. A wider row is an error unless the user chose the columns.
    width: int = 2
    allows_wider_rows: bool = False
    allows_missing_tags: bool = False
    # Whether cells are quoted as spreadsheets do it, or the start had no quote to tell by.
    quoted: bool = False
    may_be_quoted: bool = False
    # Whether rows start with a CoNLL-U ID, so that some are ranges and not words.
    numbered: bool = False
    # The lines that a title and a header take up.
    header_lines: int = 0
    # The tags at the start of the input, which vouch for a row with spaces in place of its tab.
    seen_tags: frozenset[str] = frozenset()
    ends_at_punctuation: bool = False

    @property
    def is_spreadsheet(self) -> bool:
        return self.quoted or self.sentence_column is not None


class OutputLayout(NamedTuple):
    """All that is needed to write any batch by itself, so that any process can write it."""

    format: str
    tag_set: Collection[str]
    column: str = "upos"
    separator: str = "/"
    is_coloured: bool = False
    # Whether a sentence that runs on in the input does so in a token-per-line output.
    keeps_lines: bool = False
