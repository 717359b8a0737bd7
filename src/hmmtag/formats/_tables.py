"""Reading the start of an input as a table, to find its word, tag and sentence columns."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats._batch import excerpt
from hmmtag.formats._conllu import is_id
from hmmtag.formats._headers import (
    SENTENCE_NAMES,
    TAG_NAMES,
    WORD_NAMES,
    find_header,
    find_untagged_header,
    given_column,
    holds_something_else,
    named_column,
)
from hmmtag.formats._layout import DELIMITERS, WRITABLE, Layout, Options
from hmmtag.formats._spreadsheet import split_rows
from hmmtag.formats._tag_likeness import Likeness, are_chunk_labels, is_familiar, tag_likeness
from hmmtag.formats._token_lines import COMMENT, split_pair
from hmmtag.tagsets import UPOS

_MOST_COLUMNS = 100


class Table(NamedTuple):
    """One way to read the start of an input as a table, and the evidence for it."""

    layout: Layout
    likeness: Likeness
    regularity: float  # The share of rows that have the expected cells.
    unnamed_header: tuple[int, str] | None = None  # The number and the text of its line.

    def accept(self, name: str) -> Layout:
        if self.unnamed_header:
            number, line = self.unnamed_header
            verdict = "may be a header, but is read as a word. To skip"
            if self.layout.header_lines:
                verdict = "is taken for a header. To confirm"
            warn(
                f"{name}:{number}: {excerpt(line)} {verdict} it, "
                "give its names with --word-column and --tag-column."
            )
        return self.layout


def find_table(
    lines: list[str],
    format: str,
    delimiter: str,
    options: Options,
    known: Collection[str],
    needs_tags: bool,
) -> Table | None:
    """Read `lines` as a table with this delimiter, if they can be one."""
    quoted = format == "csv" or (
        delimiter == "\t" and not options.format and _has_quoted_cells(lines)
    )
    rows = [_cells(line, format, delimiter, quoted) for line in lines]
    header_lines = find_header(rows, options, known)
    if not header_lines and format in ("tsv", "csv") and delimiter != " ":
        header_lines = find_untagged_header(rows, options)
        if header_lines and delimiter + " " in lines[header_lines - 1]:
            header_lines = 0  # "Word, line, and so on" is prose.
    header = rows[header_lines - 1] if header_lines else []
    body = [row for row in rows[header_lines:] if any(row)]
    if delimiter == "\t" and not header and _is_aligned_with_tabs(body):
        body = [[cell for cell in row if cell] for row in body]
    widths = Counter(map(len, body))
    width = len(header) or max(widths, key=lambda n: (n > 1, widths[n], -n), default=0)
    if width < (1 if header or options.format == "csv" else 2):
        return None
    regular = [row for row in body if len(row) == width or (header and 1 < len(row) < width)]
    columns = [
        [row[index] if index < len(row) else "" for row in regular]
        for index in range(min(width, _MOST_COLUMNS))
    ]
    word, tag, sentence = _choose_columns(header, columns, options, known)
    is_numbered = _numbers_words(rows[header_lines:])
    if is_numbered and sentence == 0 and named_column(header, SENTENCE_NAMES) != 0:
        sentence = None
    is_word_list = (
        is_numbered
        and delimiter != " "
        and (width, word, needs_tags, options.names_columns) == (2, 0, False, False)
        and not header
        and _are_words(columns[1], known)
    )
    if is_word_list:
        word, tag = 1, None
    if word is None or word == tag or max(word, tag or 0) >= len(columns):
        return None
    if sum(cell.count(" ") > 1 for cell in columns[word]) * 2 > len(regular) and not options.format:
        return None  # The cells hold prose.

    likeness = Likeness.NONE if tag is None else tag_likeness(columns[word], columns[tag], known)
    unnamed_header = None
    if not header and tag is not None and _starts_with_name(columns[tag], likeness, known):
        first = next(number for number, row in enumerate(rows, 1) if any(row))
        if _cell_count(rows[first - 1]) == width:
            unnamed_header = first, lines[first - 1]
            # What was written in a format must come back whole when that format is named.
            header_lines = 0 if options.format in WRITABLE else first
    layout = Layout(
        format,
        delimiter,
        word_column=word,
        tag_column=tag,
        sentence_column=sentence,
        width=width,
        allows_wider_rows=options.tag_column is not None,
        allows_missing_tags=bool(header) and not needs_tags,
        quoted=quoted,
        may_be_quoted=delimiter == "\t" and not options.format and '"' not in "".join(lines),
        numbered=word > 0 and _counts_words(columns[0]),
        header_lines=header_lines,
        seen_tags=frozenset(() if tag is None else columns[tag]),
    )
    regularity = len(regular) / len(body) if body else 1.0
    if is_word_list:
        likeness = Likeness.FAMILIAR
    # Between spaces, "word" and "tag" may be two words of a sentence, and prove nothing.
    if header and (delimiter != " " or len(header) == 2):
        likeness = Likeness.FAMILIAR
        if delimiter + " " not in lines[header_lines - 1]:
            regularity = 1.0  # No prose has this header, so odd rows are for the reader to name.
    return Table(layout, likeness, regularity, unnamed_header)


def columns_not_found(name: str) -> HmmtagError:
    return HmmtagError(
        f"{name}:1: cannot find the word and tag columns. Give the names that they have in the "
        "header, or their numbers from 1, with --word-column and --tag-column."
    )


def _cells(line: str, format: str, delimiter: str, quoted: bool) -> list[str]:
    if not line.strip(" \t") or COMMENT.match(line.rstrip(" ")):
        return []
    if format in DELIMITERS and format != "tsv":
        return list(split_pair(line, delimiter) or [line])
    try:
        return next(split_rows([line], delimiter, quoted))
    except csv.Error:
        return [line]


def _cell_count(row: list[str]) -> int:
    return sum(map(bool, row))


def _has_quoted_cells(lines: list[str]) -> bool:
    """Whether a spreadsheet wrote this tab-separated file. In any other, " is just a token."""
    cells = [cell for line in lines for cell in line.strip(" ").split("\t") if cell]
    marked = [cell for cell in cells if '"' in cell]
    quoted = [cell for cell in marked if re.fullmatch(r'"(?:[^"]|"")++"', cell)]
    has_telltale = '""""' in quoted or '","' in quoted
    return len(quoted) * 2 > len(cells) or (has_telltale and quoted == marked)


def _is_aligned_with_tabs(rows: list[list[str]]) -> bool:
    """Whether empty cells are only padding: without them, the rows are of one width."""
    return len({_cell_count(row) for row in rows if _cell_count(row) > 1}) == 1


def _choose_columns(
    header: list[str], columns: list[list[str]], options: Options, known: Collection[str]
) -> tuple[int | None, int | None, int | None]:
    """The word, tag and sentence columns. The word column is None if the options fit none."""
    word, tag = named_column(header, WORD_NAMES), named_column(header, TAG_NAMES)
    if options.column == "xpos" and (xpos := named_column(header, ("xpos", "xpostag"))) is not None:
        tag = xpos
    if options.tag_column is not None and (tag := given_column(header, options.tag_column)) is None:
        return None, None, None
    if (
        options.word_column is not None
        and (word := given_column(header, options.word_column)) is None
    ):
        return None, None, None
    sentence = named_column(header, SENTENCE_NAMES)

    free = [index for index in range(len(columns)) if index not in (word, tag, sentence)]
    while len(free) > (word is None) + (tag is None) and _is_numbering(columns[free[0]]):
        numbering = free.pop(0)
        if sentence is None and _numbers_sentences(columns[numbering]):
            sentence = numbering
    if word is None and free:
        is_tag_first = (
            tag is None
            and not options.format
            and len(free) == 2
            and len(set(columns[free[0]])) > 1
            and tag_likeness(columns[free[1]], columns[free[0]], known) == Likeness.FAMILIAR
            and tag_likeness(columns[free[0]], columns[free[1]], known) <= Likeness.POSSIBLE
        )
        word = free.pop(1 if is_tag_first else 0)
    if tag is None and word is not None and word < len(columns):
        others = {i for i, name in enumerate(header) if holds_something_else(name)}
        choices = {index: columns[index] for index in free if index not in others}
        tag = _likeliest_tags(columns[word], choices, options, known)
    return word, tag, sentence


def _likeliest_tags(
    words: list[str], columns: dict[int, list[str]], options: Options, known: Collection[str]
) -> int | None:
    if len(columns) < 2:
        return next(iter(columns), None)

    def merit(index: int) -> tuple[Likeness, bool]:
        values = columns[index]
        if are_chunk_labels(values) or not any(map(str.isalnum, "".join(values))):
            return Likeness.NONE, False
        is_upos = all(value in UPOS for value in values)
        is_wanted = options.column is not None and is_upos == (options.column == "upos")
        return tag_likeness(words, values, known), is_wanted

    best = max(columns, key=merit)
    return best if merit(best)[0] >= Likeness.LIKELY else None


def _is_numbering(values: list[str]) -> bool:
    return all(not value or is_id(value) for value in values)


def _counts_words(values: list[str]) -> bool:
    return _is_numbering(values) and sum(map(str.isdecimal, values)) * 2 > len(values)


def _numbers_words(rows: list[list[str]]) -> bool:
    """Whether the first cells count up by one, starting afresh or not after an empty row."""
    runs = [[row[0] for row in run] for is_filled, run in itertools.groupby(rows, any) if is_filled]
    return any(len(run) > 1 for run in runs) and all(
        len(cell) < 10 and cell.isdecimal() and int(cell) == int(run[0]) + place
        for run in runs
        for place, cell in enumerate(run)
    )


def _are_words(values: list[str], known: Collection[str]) -> bool:
    """Whether these are single words, and neither tags nor numbered lines of prose."""
    lettered = [value for value in values if any(map(str.isalnum, value))]
    odd = sum(" " in value or value in known or is_familiar(value) for value in lettered)
    return odd * 10 < len(lettered)


def _numbers_sentences(values: list[str]) -> bool:
    """Whether each number stands for one run of rows, and some run has several."""
    runs = [number for number, _ in itertools.groupby(filter(None, values))]
    return 0 < len(runs) == len(set(runs)) < len(values)


def _starts_with_name(tags: list[str], likeness: Likeness, known: Collection[str]) -> bool:
    """Whether the first of these familiar tags is a column's name in some other language."""
    if likeness < Likeness.FAMILIAR or len(tags) < 4:
        return False
    first, rest = tags[0], tags[1:]
    is_wordlike = len(first) > 2 and first[1:].islower() and first not in known
    return (
        is_wordlike and not is_familiar(first.upper()) and all(tag == tag.upper() for tag in rest)
    )
