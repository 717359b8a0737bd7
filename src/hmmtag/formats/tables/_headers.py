"""Recognising a table's header, and its columns by their names."""

import itertools
from collections.abc import Collection

from hmmtag.formats.base import Options, column_index
from hmmtag.formats.tables._numbers import is_whole_number
from hmmtag.formats.tables._tag_likeness import Likeness, is_familiar, tag_likeness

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
DOCUMENT_NAMES = ("docid", "doc", "documentid", "document", "textid", "file", "filename")
# What hmmtag's own CSV has after the columns that it keeps.
WRITTEN_NAMES = ("sentence", "word", "tag", "start", "end")
# Columns that hold neither words nor tags. Pandas leaves that of its index without a name.
_OTHER_NAMES = (
    *("id", "idx", "index", "wordid", "tokenid", "position", "line", "row", "start", "offset"),
    *("lemma", "stem", "gloss", "translation", "freq", "frequency", "count"),
    *("speaker", "doc", "docid", "document", "file", "note", "notes", "comment"),
)
MOST_TITLE_ROWS = 9
HEADER_ROWS = MOST_TITLE_ROWS + 1  # A header is looked for in this many rows.


def is_header(word: str, tag: str) -> bool:
    return (
        is_column_name(tag)
        and is_column_name(word)
        and named_column([word, tag], WORD_NAMES) is not None
    )


def is_column_name(cell: str) -> bool:
    return plain_name(cell) in WORD_NAMES + TAG_NAMES + SENTENCE_NAMES + _OTHER_NAMES


def find_header(
    rows: list[list[str]], options: Options, known: Collection[str], is_delimited: bool
) -> int:
    """The number of the header's row, or 0 if there is none."""
    given = [c for c in (options.word_column, options.tag_column) if c is not None]
    names = [column for column in given if column_index(column) is None]
    filled = ((number, row) for number, row in enumerate(rows, 1) if any(row))
    for number, row in itertools.islice(filled, HEADER_ROWS):
        if names:
            if all(given_column(row, name) is not None for name in names):
                return number
        elif _names_columns(row, options, is_delimited):
            return number
        if len(row) > 1 and any(
            tag_likeness(row[:1], [cell], known) == Likeness.FAMILIAR for cell in row[1:]
        ):
            break  # The data has begun.
    return 0


def _names_columns(row: list[str], options: Options, is_delimited: bool) -> bool:
    has_word, has_tag, has_sentence = (
        named_column(row, names) is not None for names in (WORD_NAMES, TAG_NAMES, SENTENCE_NAMES)
    )
    if has_word:
        return has_tag or has_sentence or (options.format == "csv" and len(row) == 1)
    return has_tag and has_sentence and is_delimited and len(row) > 2


def find_untagged_header(rows: list[list[str]], options: Options) -> int:
    """Like `find_header`, for "id,word". That is weaker evidence, so no title may come first."""
    number, row = next(((n, row) for n, row in enumerate(rows, 1) if any(row)), (0, []))
    word = named_column(row, WORD_NAMES)
    if word is None or options.names_columns or plain_name(row[word]) == "text":
        return 0
    return number if not row[0] or named_column(row, _OTHER_NAMES) is not None else 0


def find_header_over_numbers(
    rows: list[list[str]], known: Collection[str], is_as_written: bool
) -> int:
    """Like `find_header`, for a header in any language: it has a name above a column of numbers."""
    filled = [(number, row) for number, row in enumerate(rows, 1) if sum(map(bool, row)) > 1]
    if len(filled) < 2 or filled[0][0] > HEADER_ROWS:
        return 0
    number, header = filled[0]
    if len(header) == 2 and (is_as_written or not all(map(is_column_name, header))):
        return 0  # It may be a word above numbers that are words.
    if any((cell in known or is_familiar(cell)) and not is_column_name(cell) for cell in header):
        return 0
    for index, name in enumerate(header):
        cells = [row[index] for _, row in filled[1:] if index < len(row) and row[index]]
        if plain_name(name) and cells and all(map(is_whole_number, cells)):
            return number
    return 0


def written_columns(header: list[str]) -> int | None:
    """Where the columns that hmmtag adds start, if this is the header of its own CSV."""
    start = header.index(WRITTEN_NAMES[0]) if WRITTEN_NAMES[0] in header else 0
    return start if tuple(header[start : start + len(WRITTEN_NAMES)]) == WRITTEN_NAMES else None


def named_column(header: list[str], names: tuple[str, ...]) -> int | None:
    plain = [plain_name(cell) for cell in header]
    return next((plain.index(name) for name in names if name in plain), None)


def given_column(header: list[str], column: int | str) -> int | None:
    index = column_index(column)
    names, name = [cell.casefold() for cell in header], str(column).casefold()
    return names.index(name) if index is None and name in names else index


def plain_name(name: str) -> str:
    return "".join(filter(str.isalpha, name.lower())) if len(name) < 40 else ""


def holds_something_else(name: str) -> bool:
    return not name or plain_name(name) in _OTHER_NAMES
