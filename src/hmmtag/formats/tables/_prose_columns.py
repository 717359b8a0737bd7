"""Telling which column of a table, or which key of its objects, holds the prose."""

import re
from collections.abc import Mapping, Sequence

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import column_index, excerpt, spaced_out
from hmmtag.formats.tables._headers import plain_name

TEXT_NAMES = (
    *("text", "texts", "fulltext", "review", "reviews", "reviewtext", "body", "content"),
    *("comment", "comments", "message", "tweet", "post", "sentence", "utterance", "description"),
    *("abstract", "answer", "response", "feedback"),
)
_LETTERED_WORD = re.compile(r"(?<!\S)\W?[^\W\d_]\S*")
_ENOUGH_TO_JUDGE = 300  # characters of a cell
_MOST_CELLS = 200


def _words_of(cell: str) -> list[str]:
    return _LETTERED_WORD.findall(spaced_out(cell[:_ENOUGH_TO_JUDGE]))


def is_prose(cell: str) -> bool:
    """Whether a cell reads like a sentence, and not like a name, a label or a date."""
    words = _words_of(cell)
    if len(words) < 2 or cell.startswith(("['", '["', "{")):
        return False
    if cell.rstrip("\"'”)」） ")[-1:] in ".?!。？！" and not words[-1].istitle():
        return True
    return len(words) > 6 or (len(words) > 2 and any(word[0] == word[0].lower() for word in words))


def prose_columns(columns: Mapping[str, Sequence[str]]) -> list[str]:
    """The names of the columns that hold prose, to judge by their cells and then by their names."""
    found, named = [], []
    for name, cells in columns.items():
        filled = [cell for cell in cells[:_MOST_CELLS] if cell.strip()]
        is_named = plain_name(name) in TEXT_NAMES and not are_numbers(filled)
        if filled and (
            sum(map(is_prose, filled)) * 2 >= len(filled) or (is_named and often_spaced(filled))
        ):
            found.append(name)
        elif is_named:
            named.append(name)
    return found or sorted(named, key=lambda name: TEXT_NAMES.index(plain_name(name)))[:1]


def often_spaced(cells: Sequence[str]) -> bool:
    spaced = sum(len(_words_of(cell)) > 1 for cell in cells)
    return spaced * 3 >= len(cells) > 0


def are_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    return bool(filled) and all(re.fullmatch(r"[-+\d.,:/ ]+", cell) for cell in filled)


def only_prose_column(name: str, found: Sequence[str], numbers: Sequence[str] = ()) -> str:
    """`numbers` has all the columns, if they have no names of their own and go by number."""
    if len(found) > 1:
        shown = [str(numbers.index(each) + 1) if numbers else excerpt(each) for each in found]
        raise HmmtagError(
            f"{name}: the columns {', '.join(shown[:-1])} and {shown[-1]} hold prose. "
            "Name the one to tag with --text-column."
        )
    return found[0]


def given_name(name: str, columns: Sequence[str], column: int | str) -> str:
    """The column that the user means, by its name in any case or by its number."""
    folded = [each.strip().casefold() for each in columns]
    index = column_index(column)
    if column in columns:
        return str(column)
    if str(column).casefold() in folded and isinstance(column, str):
        return columns[folded.index(column.casefold())]
    if index is None or index >= len(columns):
        raise HmmtagError(
            f"{name}: there is no column {excerpt(str(column))}. "
            f"Name one of {', '.join(map(excerpt, columns[:20]))}."
        )
    return columns[index]
