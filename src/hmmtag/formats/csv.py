"""`csv`: a spreadsheet. Its reader also takes any other table with quotes or a sentence column."""

import csv
import functools
from collections.abc import Iterable, Iterator

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import (
    BLANKS,
    Batch,
    Block,
    Dialect,
    Format,
    Layout,
    Sample,
    Structure,
    rows_of,
    split_cells,
    token_too_long,
    unexpected,
)
from hmmtag.formats.tables import (
    columns_not_found,
)
from hmmtag.limits import MAX_TOKEN_LENGTH

_QUOTE_IT = 'Put a cell with a quote or a delimiter in quotes ("""" or ",")'


def _dialects(sample: Sample) -> Iterator[Dialect]:
    text = "\n".join(sample.filled)
    is_named = bool(sample.options.format)
    for delimiter in ",;|\t" if is_named else ",;|":
        if delimiter in text or (is_named and delimiter == ","):
            split = functools.partial(split_quoted_line, delimiter=delimiter)
            yield Dialect("csv", delimiter, split, quoted=True, is_unusual=delimiter in "|\t")


def _assume(sample: Sample) -> Layout:
    if sample.filled:
        raise columns_not_found(sample.name)
    return Layout("csv", ",", quoted=True)


def split_quoted_line(line: str, delimiter: str) -> list[str]:
    """The cells of one line, or the whole line if its quotes do not close."""
    try:
        return next(_split_rows([line], delimiter, quoted=True))
    except csv.Error:
        return [line]


def _split_rows(rows: Iterable[str], delimiter: str, quoted: bool) -> Iterator[list[str]]:
    """Yield the cells of each row. A quoted cell may go on over several of the given lines."""
    if not quoted:
        yield from (split_cells(row, delimiter) for row in rows)
        return
    # The limit is shared by the whole process, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_TOKEN_LENGTH + 1))
    lines = (row.rstrip(" " if delimiter == "\t" else BLANKS) + "\n" for row in rows)
    for cells in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
        yield [cell.strip(BLANKS) for cell in cells]


class SpreadsheetReader:
    """Turns blocks of whole lines into batches. A sentence may run on from one to the next."""

    def __init__(self, name: str, layout: Layout) -> None:
        self._name = name
        self._layout = layout
        self._line = 0
        self._at_end_of_block = False

    def batches(self, blocks: Iterable[Block]) -> Iterator[Batch]:
        layout = self._layout
        batch = Batch(self._name)
        words, tags, lines = _open_sentence(batch)
        current_sentence = ""
        for line, cells in self._numbered_rows(blocks):
            if len(cells) > layout.width:
                cells = self._with_delimiters_restored(cells)
            if any(cells):
                word, tag = self._word_and_tag(cells, line)
                # A sentence's number may be given on its first row only.
                sentence = _cell(cells, layout.sentence_column) or current_sentence
                if sentence != current_sentence:
                    words, tags, lines = _open_sentence(batch)
                current_sentence = sentence
                words.append(word)
                tags.append(tag)
                lines.append(line)
            elif layout.sentence_column is None and (words or len(batch.words) == 1):
                words, tags, lines = _open_sentence(batch)
            if self._at_end_of_block:
                batch.run_on = {len(batch.words) - 1}
                yield batch
                batch = Batch(self._name)
                words, tags, lines = _open_sentence(batch)

    def _numbered_rows(self, blocks: Iterable[Block]) -> Iterator[tuple[int, list[str]]]:
        layout = self._layout
        start = layout.header_lines + 1
        try:
            for cells in _split_rows(self._lines(blocks), layout.delimiter, layout.quoted):
                yield start, cells
                start = self._line + 1
        except csv.Error as error:
            if "field limit" in str(error) and start == self._line:
                raise token_too_long(f"{self._name}:{start}") from None
            raise HmmtagError(
                f"{self._name}:{start}: a quoted cell does not end where it should. {_QUOTE_IT}."
            ) from None

    def _lines(self, blocks: Iterable[Block]) -> Iterator[str]:
        for block in blocks:
            rows = rows_of(block)[:-1]
            last_line = block.first_line + len(rows) - 1
            for self._line, row in enumerate(rows, block.first_line):
                self._at_end_of_block = self._line == last_line
                yield row

    def _with_delimiters_restored(self, cells: list[str]) -> list[str]:
        """A comma that is a word or a tag, and was left unquoted, shows as two empty cells."""
        layout = self._layout
        mended = list(cells)
        for column in sorted({layout.word_column, layout.tag_column or layout.word_column}):
            if len(mended) > layout.width and mended[column : column + 2] == ["", ""]:
                mended[column : column + 2] = [layout.delimiter]
        is_mended = len(mended) == layout.width and _cell(mended, layout.tag_column or 0)
        return mended if is_mended and layout.format == "csv" else cells

    def _word_and_tag(self, cells: list[str], line: int) -> tuple[str, str]:
        layout = self._layout
        word, tag = _cell(cells, layout.word_column), _cell(cells, layout.tag_column).strip()
        if len(word) > MAX_TOKEN_LENGTH:
            raise token_too_long(f"{self._name}:{line}")
        if any(cells[layout.width :]) or "\n" in word or "\n" in tag:
            expected, remedy = f"{layout.width} cells on one line", _QUOTE_IT
        elif not word or not (tag or layout.tag_column is None or layout.allows_missing_tags):
            expected, remedy = "a word and its tag", "Fill in the empty cell"
        else:
            return word, tag
        raise unexpected(self._name, line, expected, layout.delimiter.join(cells), remedy)


def _open_sentence(batch: Batch) -> tuple[list[str], list[str], list[int]]:
    sentence: tuple[list[str], list[str], list[int]] = ([], [], [])
    batch.add(*sentence)
    return sentence


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


CSV = Format(
    "csv",
    Structure.TOKEN_LINES,
    extensions=(".csv",),
    dialects=_dialects,
    assume=_assume,
    written_as="tsv",
)
