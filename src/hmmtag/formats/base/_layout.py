"""What the user says about an input, how it turns out to be laid out, and how the output is."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from hmmtag.errors import HmmtagError

SENTENCE_ENDS = ("line", "punctuation", "both")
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
    text_column: int | str | None = None  # Only for tagging, as are the next two.
    language_column: int | str | None = None
    sheet: int | str | None = None

    def __post_init__(self) -> None:
        for what, value, choices in (
            ("column", self.column, tuple(CONLLU_COLUMNS)),
            ("sentence end", self.sentence_end, SENTENCE_ENDS),
        ):
            if value is not None and value not in choices:
                raise HmmtagError(f'there is no {what} "{value}". Use one of {", ".join(choices)}.')
        if self.separator is not None and self.separator.split() != [self.separator]:
            raise HmmtagError('--separator cannot be empty or hold a space. Try "/" or "_".')
        if self.text_column is not None and self.names_columns:
            raise HmmtagError(
                "--text-column is for prose, and --word-column and --tag-column are for tokens. "
                "Give only one kind."
            )
        for column in (self.word_column, self.tag_column, self.text_column, self.language_column):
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
    # A sentence ends where its number or its document changes, or word numbers start again.
    sentence_column: int | None = None
    document_column: int | None = None
    word_number_column: int | None = None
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
    ends_at_lines: bool = False  # Only prose has the choice.
    # Whether hmmtag wrote this spreadsheet, with its guards against formulas.
    is_guarded: bool = False

    # The names of the columns or keys, where each row or object is a text or a whole sentence,
    # and in CoNLL-U Plus.
    columns: tuple[str, ...] = ()
    # The columns or keys that the output keeps.
    kept_columns: tuple[str, ...] = ()
    # In a table of words, the cells of the line above the first word.
    header: tuple[str, ...] = ()
    # The one that holds prose, in a table of texts.
    text_column: str | None = None
    # In JSON, the keys that may hold a sentence's words and tags. The first that is there counts.
    word_keys: tuple[str, ...] = ()
    tag_keys: tuple[str, ...] = ()
    # Whether JSON's objects are in an array or spread over lines, and not one to a line.
    is_json_document: bool = False
    # Whether the spaces after a delimiter are padding, and no part of the next cell.
    is_padded: bool = False

    @property
    def kept_indexes(self) -> list[int]:
        """The places of the kept columns in a table of words."""
        others = (at for at in range(self.width) if at not in (self.word_column, self.tag_column))
        return list(others)[: len(self.kept_columns)]

    @property
    def is_spreadsheet(self) -> bool:
        ends = self.sentence_column, self.document_column, self.word_number_column
        return self.quoted or any(column is not None for column in ends)


class OutputLayout(NamedTuple):
    """All that is needed to write any batch by itself, so that any process can write it."""

    format: str
    tag_set: Collection[str]
    column: str = "upos"
    separator: str = "/"
    is_coloured: bool = False
    # Whether a sentence that runs on in the input does so in a token-per-line output.
    keeps_lines: bool = False
    has_confidence: bool = False
    has_language: bool = False
    layers: tuple[str, ...] = ()
    kept_columns: tuple[str, ...] = ()
    # The name of the input, where several go into one output.
    file: str | None = None

    @property
    def has_guesses(self) -> bool:
        """Whether it says which lemmas are guessed."""
        return self.has_confidence and "lemma" in self.layers
