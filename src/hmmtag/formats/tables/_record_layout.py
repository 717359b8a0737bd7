"""Recognising a table in which each row is a text, or a sentence whose words are in a list."""

import csv
import re
from collections import Counter
from typing import NamedTuple

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats.base import Layout, Options, Sample, column_index, excerpt
from hmmtag.formats.tables._headers import (
    TAG_NAMES,
    WORD_NAMES,
    given_column,
    is_column_name,
    named_column,
    plain_name,
)
from hmmtag.formats.tables._prose_columns import (
    TEXT_NAMES,
    are_numbers,
    given_name,
    is_prose,
    often_spaced,
    only_prose_column,
    prose_columns,
)
from hmmtag.formats.tables._quoting import allow_long_cells
from hmmtag.formats.tables._record_reading import list_items, swallows_rows
from hmmtag.formats.tables._tag_likeness import Likeness, tag_likeness

_MOST_TITLE_ROWS = 10
_MOST_ROWS = 200
_OTHER_NAMES = ("date", "time", "timestamp", "name", "author", "user", "title", "rating", "stars")


class _Reading(NamedTuple):
    """The start of an input as rows in one dialect."""

    layout: Layout
    header: list[str]
    is_header_sure: bool
    cells: dict[str, list[str]]
    regularity: float  # The share of rows that have the expected number of cells.
    is_spaced: bool  # Whether a space follows most delimiters, as it does in prose.

    @property
    def merit(self) -> tuple[bool, bool, float, int]:
        width = self.layout.width
        return self.is_header_sure, width > 1 and self.regularity >= 0.8, self.regularity, width


def record_layout(sample: Sample) -> Layout | None:
    """The layout of a table of texts or of lists, if the sample is one."""
    options = sample.options
    is_named = options.format or options.text_column is not None
    is_table = bool(is_named) or sample.suffix in (".csv", ".tsv")
    start = "".join(sample.filled[:_MOST_TITLE_ROWS])
    # A table of one column is read with tabs, which its cells are the least likely to hold.
    delimiters = [mark for mark in ",;\t|" if mark in start or (mark == "\t" and is_table)]
    readings = filter(None, (_read(sample, mark) for mark in delimiters))
    best = max(readings, key=lambda reading: reading.merit, default=None)
    if best is None:
        return None
    if options.text_column is not None:
        return _texts(
            sample, best, given_name(sample.name, best.layout.columns, options.text_column)
        )
    if lists := _lists(sample, best):
        return lists
    if sample.needs_tags and options.format == "tsv":
        return None
    if options.names_columns:
        _refuse_prose_as_words(sample, best)
        return None
    found = _prose_columns(sample, best)
    if not found:
        return None
    is_regular = best.layout.width > 1 and best.regularity >= 0.9 and not best.is_spaced
    has_header = best.is_header_sure and not (
        best.is_spaced and not all(map(_is_known, best.header))
    )
    if (
        is_named
        or (is_table and (is_regular or best.is_header_sure))
        or (
            has_header
            and best.layout.width > 1
            and (best.regularity >= 0.5 or all(map(_is_known, best.header)))
        )
    ):
        numbers = () if best.header else best.layout.columns
        return _texts(
            sample,
            best,
            found[0] if sample.needs_tags else only_prose_column(sample.name, found, numbers),
        )
    # A speaker or a number before a tab is how transcripts and lists are typed.
    is_typed = best.layout.delimiter == "\t" and found == [best.layout.columns[-1]]
    if is_regular and len(sample.filled) > 1 and not is_typed and not sample.needs_tags:
        number = best.layout.columns.index(found[0]) + 1
        warn(
            f"{sample.name}: this may be a table with no header, but is read as prose. Give "
            f"--text-column {number} to tag that column alone, or --from text if it is prose."
        )
    return None


def _read(sample: Sample, delimiter: str) -> _Reading | None:
    options = sample.options
    first = next((line for line in sample.filled if delimiter in line), "")
    is_padded = delimiter != "\t" and 0 < first.count(delimiter) == first.count(delimiter + " ")
    quoted = True
    rows, is_sound = _rows(sample, delimiter, quoted, is_padded)
    if delimiter == "\t" and options.format != "csv":
        has_quotes = any(line[0] == '"' or '\t"' in line for line in sample.filled)
        if not is_sound or (options.format == "tsv" and not has_quotes):
            quoted = False
            rows, _ = _rows(sample, delimiter, quoted, is_padded)
    if not rows:
        return None
    index, is_sure = _find_header([row for _, row in rows], options)
    header = [] if index is None else [cell.strip(" \t") for cell in rows[index][1]]
    body = [row for _, row in rows[0 if index is None else index + 1 :]]
    while (
        header
        and not header[-1]
        and not any("".join(row[len(header) - 1 :]).strip() for row in body)
    ):
        header.pop()
    width = len(header) or Counter(map(len, body)).most_common(1)[0][0]
    names = _distinct(header or [f"column_{number}" for number in range(1, width + 1)])
    regular = sum(len(row) >= width and not "".join(row[width:]).strip() for row in body)
    layout = Layout(
        "tsv" if delimiter == "\t" else "csv",
        delimiter,
        width=width,
        quoted=quoted,
        header_lines=0 if index is None else rows[index][0],
        columns=names,
        is_padded=is_padded,
    )
    cells = {
        name: [row[at] if at < len(row) else "" for row in body] for at, name in enumerate(names)
    }
    return _Reading(layout, header, is_sure, cells, regular / len(body) if body else 1.0, is_padded)


def _rows(
    sample: Sample, delimiter: str, quoted: bool, is_padded: bool
) -> tuple[list[tuple[int, list[str]]], bool]:
    """The first filled rows with their last lines, and whether their quotes are sound."""
    allow_long_cells()
    lines = (line + "\n" for line in sample.lines)
    reader = csv.reader(
        lines,
        delimiter=delimiter,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
        skipinitialspace=is_padded,
        strict=True,
    )
    rows: list[tuple[int, list[str]]] = []
    try:
        for row in reader:
            if delimiter == "\t" and swallows_rows(row):
                return rows, False
            if len(rows) < _MOST_ROWS and "".join(row).strip():
                rows.append((reader.line_num, row))
    except csv.Error:  # The sample may simply end inside a cell.
        return rows, sample.is_cut_short and reader.line_num == len(sample.lines)
    return rows, True


def _find_header(rows: list[list[str]], options: Options) -> tuple[int | None, bool]:
    """The index of the header if there seems to be one, and whether that is sure."""
    given = [options.text_column, options.word_column, options.tag_column]
    names = [name for name in given if name is not None and column_index(name) is None]
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if names and all(
            given_column([c.strip() for c in row], name) is not None for name in names
        ):
            return index, True
    wide = next(
        (
            index
            for index, row in enumerate(rows[:_MOST_TITLE_ROWS])
            if len(row) > 1 and (any(row[1:]) and row[0] != "sep=")
        ),
        0,
    )
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        is_below_title = (
            index <= wide
            or len(row) > max(map(len, rows[:index]))
            or (len(row) > 1 and all(map(_is_known, row)))
        )
        if is_below_title and (index >= wide or not index) and _has_name(row, rows[index + 1 :]):
            widths = Counter(map(len, rows[index + 1 :]))
            if (
                len(row) > 1
                or not any(
                    len(each) > 1 and all(map(_is_known, each)) for each in rows[:_MOST_TITLE_ROWS]
                )
                or not widths
            ):
                return index, True
    row, below = rows[wide], rows[wide + 1 :]
    columns = [[each[at] for each in below if at < len(each)] for at in range(len(row))]
    pairs = list(zip(row, columns, strict=True))
    if any(
        plain_name(name) and not re.search(r"\d", name) and are_numbers(cells)
        for name, cells in pairs
    ):
        return wide, True
    is_data = any(
        is_prose(name) or re.search(r"\d", name) or name in cells for name, cells in pairs
    )
    return None if is_data or not below else wide, False


def _has_name(row: list[str], below: list[list[str]]) -> bool:
    """Whether a cell is the usual name of a column, and not a label that its column repeats."""
    return not any(cell and are_numbers([cell]) for cell in row) and any(
        _is_known(cell)
        and not any(each[at : at + 1] == [cell] for each in below)
        and not (cell.lower() == "pos" and any(map(is_prose, row)))
        for at, cell in enumerate(row)
    )


def _is_known(cell: str) -> bool:
    return is_column_name(cell) or plain_name(cell) in TEXT_NAMES + _OTHER_NAMES


def _distinct(names: list[str]) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for number, name in enumerate(names, 1):
        while name in found:
            name = f"{name}_{number}"
        found[name] = None
    return tuple(found)


def _prose_columns(sample: Sample, reading: _Reading) -> list[str]:
    """The columns of prose, or none in a table of words, whose notes may be prose too."""
    cells = reading.cells
    found = prose_columns(cells)
    others = {name: column for name, column in cells.items() if name not in found}
    words = next(iter(cells.values())) if not found else cells[found[0]]
    likeness = max(
        (tag_likeness(words, column, sample.known_tags) for column in others.values()),
        default=Likeness.NONE,
    )
    has_words = any(
        plain_name(name) in WORD_NAMES
        and plain_name(name) != "text"
        and not are_numbers(column)
        and not often_spaced(column)
        for name, column in others.items()
    )
    if has_words or likeness == Likeness.FAMILIAR:
        return []
    if found and not often_spaced([cell for cell in words if cell.strip()]):
        # Only its name speaks for the column, and "text" is also what spaCy calls a word.
        is_of_words = any(
            is_column_name(name) and plain_name(name) not in ("id", "label") for name in others
        )
        is_tagged = sample.needs_tags or likeness == Likeness.LIKELY
        return [] if is_of_words or is_tagged else found
    if (
        not found
        and reading.is_header_sure
        and likeness < Likeness.LIKELY
        and sample.suffix == ".csv"
    ):
        return [
            name
            for name, column in cells.items()
            if often_spaced(column) and plain_name(name) not in WORD_NAMES
        ]
    return found


def _texts(sample: Sample, reading: _Reading, column: str) -> Layout:
    layout = reading.layout
    if reading.header and not reading.is_header_sure:
        header = excerpt(layout.delimiter.join(reading.header))
        warn(
            f"{sample.name}:{layout.header_lines}: {header} is taken for a header. "
            "To confirm it, give the name of the text's column with --text-column."
        )
    kept = tuple(name for name in layout.columns if name != column)
    return layout._replace(text_column=column, kept_columns=kept, tag_column=None)


def _refuse_prose_as_words(sample: Sample, reading: _Reading) -> None:
    column, names = sample.options.word_column, reading.layout.columns
    index = None if column is None else given_column(list(names), column)
    if index is not None and index < len(names):
        cells = [cell for cell in reading.cells[names[index]] if cell.strip()]
        if sum(map(is_prose, cells)) * 2 >= len(cells) > 0 and reading.regularity >= 0.5:
            raise HmmtagError(
                f"{sample.name}: column {excerpt(str(column))} holds prose, and not a word in each "
                "cell. To tag it as prose, name it with --text-column."
            )


def _lists(sample: Sample, reading: _Reading) -> Layout | None:
    """The layout of a table with a sentence in each row, as pandas and Hugging Face write it."""
    options, names = sample.options, reading.layout.columns
    listed = [
        name
        if cells
        and sum(len(cell) > 3 and list_items(cell) is not None for cell in cells) * 2 >= len(cells)
        else ""
        for name, cells in reading.cells.items()
    ]

    def choose(given: int | str | None, usual: tuple[str, ...]) -> int | None:
        if given is None:
            return named_column(listed, usual)
        index = given_column(list(names), given)
        return index if index is not None and index < len(names) and listed[index] else None

    if not any(listed):
        return None
    word = choose(options.word_column, (*WORD_NAMES, "sentence"))
    tag = choose(options.tag_column, ("xpos",) * (options.column == "xpos") + TAG_NAMES)
    unnamed = [index for index, name in enumerate(listed) if name and index != tag]
    has_prose = prose_columns({n: c for n, c in reading.cells.items() if n not in listed})
    if word is None and options.word_column is None and unnamed and not has_prose:
        word = unnamed[0]
    if word is None:
        return None
    if tag is None and options.tag_column is None and len(unnamed) == 2 and word in unnamed:
        tag = sum(unnamed) - word
    if tag is None and sample.needs_tags:
        raise HmmtagError(
            f"{sample.name}: the words are in lists, but no list of tags was found beside them. "
            "Name its column with --tag-column."
        )
    kept = tuple(name for index, name in enumerate(names) if index not in (word, tag))
    return reading.layout._replace(
        word_column=word, tag_column=tag if sample.needs_tags else None, kept_columns=kept
    )
