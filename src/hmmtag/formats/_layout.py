"""What the user says about an input, and what is known once its start has been examined."""

from dataclasses import dataclass
from typing import NamedTuple

from hmmtag.errors import HmmtagError

WRITABLE = ("tsv", "colon", "slash-lines", "slash", "conllu", "jsonl")
READABLE = ("text", "tokens", "words", "csv", *WRITABLE)
TOKEN_PER_LINE = ("words", "tsv", "colon", "slash-lines")
SENTENCE_PER_LINE = ("tokens", "slash")
UNTAGGED = ("text", "tokens", "words")
SENTENCE_ENDS = ("line", "punctuation")
CONLLU_COLUMNS = {"upos": 3, "xpos": 4}

# What stands between the word and the tag in the formats that have a pair on each line.
DELIMITERS = {"tsv": "\t", "colon": " : ", "slash-lines": " / "}

EXTENSIONS = {
    ".tsv": "tsv",
    ".pos": "tsv",
    ".tt": "tsv",
    ".colon": "colon",
    ".slash-lines": "slash-lines",
    ".slash": "slash",
    ".conllu": "conllu",
    ".conll": "conllu",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".words": "words",
    ".csv": "csv",
}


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
            ("format", self.format, READABLE),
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
        return self.format == "csv" or self.quoted or self.sentence_column is not None
