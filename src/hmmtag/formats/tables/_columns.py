"""What each column of a table holds, and which have the words, the tags and the sentences."""

import enum
import functools
import itertools
from collections.abc import Collection
from typing import NamedTuple

from hmmtag.formats.base import Options, is_id
from hmmtag.formats.tables._headers import (
    DOCUMENT_NAMES,
    SENTENCE_NAMES,
    TAG_NAMES,
    WORD_NAMES,
    given_column,
    holds_something_else,
    named_column,
    written_columns,
)
from hmmtag.formats.tables._numbers import plain_number
from hmmtag.formats.tables._tag_likeness import (
    Likeness,
    are_chunk_labels,
    is_familiar,
    tag_likeness,
)
from hmmtag.tokens.layers import UPOS


class Content(enum.Enum):
    """What a column holds, to judge by its cells alone."""

    TEXT = enum.auto()  # Words, tags or anything else. `tag_likeness` tells those apart.
    WORD_NUMBERS = enum.auto()  # They count up by one, starting afresh or not after an empty row.
    SENTENCE_NUMBERS = enum.auto()  # Each stands for one run of rows, and some run has several.
    WORD_IDS = enum.auto()  # Mostly whole numbers, perhaps among CoNLL-U's 1-2 and 2.1.
    OTHER_NUMBERS = enum.auto()


class Column:
    """One column of a sample. `cells` are from the `regular` rows, those of the table's width."""

    def __init__(self, index: int, rows: list[list[str]], regular: list[list[str]]) -> None:
        self._index = index
        self._rows = rows
        self.cells = [self._cell(row) for row in regular]

    @functools.cached_property
    def content(self) -> Content:
        cells = self._numbers
        if self._counts_up():
            return Content.WORD_NUMBERS
        if not all(not cell or is_id(cell) for cell in cells):
            return Content.TEXT
        runs = [number for number, _ in itertools.groupby(filter(None, cells))]
        if 0 < len(runs) == len(set(runs)) < len(cells):
            return Content.SENTENCE_NUMBERS
        is_mostly_whole = sum(map(str.isdecimal, cells)) * 2 > len(cells)
        return Content.WORD_IDS if is_mostly_whole else Content.OTHER_NUMBERS

    @functools.cached_property
    def _numbers(self) -> list[str]:
        return list(map(plain_number, self.cells))

    @property
    def has_only_numbers(self) -> bool:
        return any(self.cells) and self.content != Content.TEXT

    @property
    def starts_again(self) -> bool:
        """Whether these are word numbers that go back to the first with no empty row between."""
        if self.content != Content.WORD_IDS:
            return False
        numbers = [int(cell) for cell in self._numbers if cell.isdecimal() and len(cell) < 10]
        steps = list(itertools.pairwise(numbers))
        restarts = sum(after != before + 1 for before, after in steps)
        gaps = sum(not is_filled for is_filled, _ in itertools.groupby(self._rows, any))
        return (
            all(self.cells)
            and len(steps) > restarts > gaps * 2
            and all(after in (before + 1, numbers[0]) for before, after in steps)
            and numbers[0] <= 1
        )

    def _counts_up(self) -> bool:
        groups = itertools.groupby(self._rows, any)
        runs = [list(map(self._cell, run)) for is_filled, run in groups if is_filled]
        return any(len(run) > 1 for run in runs) and all(
            len(cell) < 10 and cell.isdecimal() and int(cell) == int(run[0]) + place
            for run in runs
            for place, cell in enumerate(run)
        )

    def _cell(self, row: list[str]) -> str:
        return row[self._index] if self._index < len(row) else ""


class Roles(NamedTuple):
    """The index of the column that holds each thing, if one does."""

    word: int | None = None
    tag: int | None = None
    sentence: int | None = None
    document: int | None = None
    word_number: int | None = None


def choose_columns(
    header: list[str], columns: list[Column], options: Options, known: Collection[str]
) -> Roles:
    """Go by the options, then by the header, then by the cells. Options that fit none give none."""
    # "pos" may be a position and "token" a number, so a column of numbers is the last choice.
    lettered = [
        "" if column.has_only_numbers else name
        for name, column in zip(header, columns, strict=False)
    ]
    word, tag = named_column(lettered, WORD_NAMES), named_column(lettered, TAG_NAMES)
    word = named_column(header, WORD_NAMES) if word is None else word
    numbered_tags = named_column(header, TAG_NAMES) if tag is None else None
    sentence, document = named_column(header, SENTENCE_NAMES), named_column(header, DOCUMENT_NAMES)
    if (start := written_columns(header)) is not None:
        sentence, word, tag, document = start, start + 1, start + 2, None
    if options.column == "xpos" and (xpos := named_column(header, ("xpos", "xpostag"))) is not None:
        tag = xpos
    if options.tag_column is not None and (tag := given_column(header, options.tag_column)) is None:
        return Roles()
    if (
        options.word_column is not None
        and (word := given_column(header, options.word_column)) is None
    ):
        return Roles()

    cells = [column.cells for column in columns]
    free = [index for index in range(len(columns)) if index not in (word, tag, sentence, document)]
    if tag is None and numbered_tags in free:
        rivals = [cells[index] for index in free if index != numbered_tags]
        if all(tag_likeness(rival, rival, known) < Likeness.FAMILIAR for rival in rivals):
            tag = free.pop(free.index(numbered_tags))
    while len(free) > (word is None) + (tag is None) and columns[free[0]].content != Content.TEXT:
        numbering = free.pop(0)
        if sentence is None and columns[numbering].content == Content.SENTENCE_NUMBERS:
            sentence = numbering
    if word is None and free:
        is_tag_first = (
            tag is None
            and not options.format
            and len(free) == 2
            and len(set(cells[free[0]])) > 1
            and tag_likeness(cells[free[1]], cells[free[0]], known) == Likeness.FAMILIAR
            and tag_likeness(cells[free[0]], cells[free[1]], known) <= Likeness.POSSIBLE
        )
        word = free.pop(1 if is_tag_first else 0)
    if tag is None and word is not None and word < len(columns):
        others = {i for i, name in enumerate(header) if holds_something_else(name)}
        choices = {index: cells[index] for index in free if index not in others}
        tag = _likeliest_tags(cells[word], choices, options, known)
    unused = [index for index in range(len(columns)) if index not in (word, tag, document)]
    if sentence is None and header and named_column(header, WORD_NAMES) is None:
        # The header is in another language, so the sentences' numbers may be under any name.
        numbered = (i for i in unused if columns[i].content == Content.SENTENCE_NUMBERS)
        sentence = next(numbered, None) if options.word_column is None else None
    numbers = (index for index in unused if sentence is None and columns[index].starts_again)
    return Roles(
        word, tag, sentence, None if document in (word, tag) else document, next(numbers, None)
    )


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


def are_words(values: list[str], known: Collection[str]) -> bool:
    """Whether these are single words, and neither tags nor numbered lines of prose."""
    lettered = [value for value in values if any(map(str.isalnum, value))]
    odd = sum(" " in value or value in known or is_familiar(value) for value in lettered)
    return odd * 10 < len(lettered)
