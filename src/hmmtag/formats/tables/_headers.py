"""Recognising a table's header, and its columns by their names."""

import itertools
from collections.abc import Collection

from hmmtag.formats.base import Options, column_index
from hmmtag.formats.tables._tag_likeness import Likeness, tag_likeness

# Column names in lower case and with letters only, the most telling first.
WORD_NAMES = ("word", "token", "form", "wordform", "words", "tokens", "orth", "text")
TAG_NAMES = (
    *("upos", "upostag", "pos", "postag", "postags", "partofspeech", "xpos", "xpostag"),
    *("tag", "tags", "goldtag", "label"),
)
SENTENCE_NAMES = tuple(
    stem + ending
    for ending in ("id", "no", "nr", "num", "number", "idx", "index", "")
    for stem in ("sentence", "sent")
)
# Columns that hold neither words nor tags. Pandas leaves that of its index without a name.
_OTHER_NAMES = (
    *("id", "idx", "index", "wordid", "tokenid", "position", "line", "row", "start", "offset"),
    *("lemma", "stem", "gloss", "translation", "freq", "frequency", "count"),
    *("speaker", "doc", "docid", "document", "file", "note", "notes", "comment"),
)
_MOST_TITLE_ROWS = 10


def is_header(word: str, tag: str) -> bool:
    return (
        is_column_name(tag)
        and is_column_name(word)
        and named_column([word, tag], WORD_NAMES) is not None
    )


def is_column_name(cell: str) -> bool:
    return _plain(cell) in WORD_NAMES + TAG_NAMES + SENTENCE_NAMES + _OTHER_NAMES


def find_header(rows: list[list[str]], options: Options, known: Collection[str]) -> int:
    """The number of the header's line, or 0 if there is none."""
    given = [c for c in (options.word_column, options.tag_column) if c is not None]
    names = [column for column in given if column_index(column) is None]
    filled = ((number, row) for number, row in enumerate(rows, 1) if any(row))
    for number, row in itertools.islice(filled, _MOST_TITLE_ROWS):
        if names:
            if all(given_column(row, name) is not None for name in names):
                return number
        elif named_column(row, WORD_NAMES) is not None and (
            named_column(row, TAG_NAMES + SENTENCE_NAMES) is not None
            or (options.format == "csv" and len(row) == 1)
        ):
            return number
        if len(row) > 1 and any(
            tag_likeness(row[:1], [cell], known) == Likeness.FAMILIAR for cell in row[1:]
        ):
            break  # The data has begun.
    return 0


def find_untagged_header(rows: list[list[str]], options: Options) -> int:
    """Like `find_header`, for "id,word". That is weaker evidence, so no title may come first."""
    number, row = next(((n, row) for n, row in enumerate(rows, 1) if any(row)), (0, []))
    word = named_column(row, WORD_NAMES)
    if word is None or options.names_columns or _plain(row[word]) == "text":
        return 0
    return number if not row[0] or named_column(row, _OTHER_NAMES) is not None else 0


def named_column(header: list[str], names: tuple[str, ...]) -> int | None:
    plain = [_plain(cell) for cell in header]
    return next((plain.index(name) for name in names if name in plain), None)


def given_column(header: list[str], column: int | str) -> int | None:
    index = column_index(column)
    names, name = [cell.casefold() for cell in header], str(column).casefold()
    return names.index(name) if index is None and name in names else index


def _plain(name: str) -> str:
    return "".join(filter(str.isalpha, name.lower())) if len(name) < 40 else ""


def holds_something_else(name: str) -> bool:
    return not name or _plain(name) in _OTHER_NAMES
