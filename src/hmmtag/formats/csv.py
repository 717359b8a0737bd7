"""`csv`: a spreadsheet with a word in each row.

Its reader also takes any other such table that has quotes, or a column that ends sentences.
"""

import csv
import functools
import itertools
from collections.abc import Iterable, Iterator
from typing import Any

from hmmtag.errors import HmmtagError, number_of
from hmmtag.formats.base import (
    BLANKS,
    COMMENT,
    MOST_SPACES_IN_WORD,
    RANGE_OR_EMPTY_NODE,
    Batch,
    Block,
    Detail,
    Dialect,
    Finisher,
    Format,
    Layout,
    OutputLayout,
    Sample,
    Sentence,
    Structure,
    check_tags,
    check_words,
    doubt_columns,
    excerpt,
    fitted,
    is_plain_tag,
    join_csv_rows,
    kept_names,
    label_columns,
    record_too_long,
    rows_of,
    split_cells,
    token_too_long,
    unexpected,
)
from hmmtag.formats.json_values import as_json
from hmmtag.formats.jsonl import own_keys
from hmmtag.formats.streams import BOM
from hmmtag.formats.tables import (
    WRITTEN_NAMES,
    allow_long_cells,
    columns_not_found,
    escaped,
    plain_number,
    unguarded,
)
from hmmtag.tokens.limits import MAX_TOKEN_LENGTH

_QUOTE_IT = 'Put a cell with a quote or a delimiter in quotes ("""" or ",")'
_CONFIDENCE_NAMES = ("confidence", "alternatives", "status")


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
    allow_long_cells()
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
        self._sentence = self._document = self._first_number = ""

    def batches(self, blocks: Iterable[Block]) -> Iterator[Batch]:
        layout = self._layout
        batch = Batch(self._name, layout=layout)
        sentence = Sentence.empty()
        has_ends = layout.sentence_column is not None or layout.word_number_column is not None
        for line, cells in self._numbered_rows(blocks):
            if len(cells) > layout.width:
                cells = self._with_delimiters_restored(cells)
            if self._has_no_word(cells):
                pass
            elif any(cells):
                word, tag = self._word_and_tag(cells, line)
                if self._starts_sentence(cells):
                    sentence = _closed(sentence, batch)
                cells = fitted(cells, layout.width)
                sentence.add(
                    word, tag, line, [*map(unguarded, cells)] if layout.is_guarded else cells
                )
            elif not has_ends and (sentence.words or not batch.lines):
                sentence = _closed(sentence, batch)
            if self._at_end_of_block:
                batch.run_on = {len(batch.lines)}
                sentence = _closed(sentence, batch)
                yield batch
                batch = Batch(self._name, layout=layout)

    def _has_no_word(self, cells: list[str]) -> bool:
        """Whether this row stands for an empty text, or is a comment or a range from CoNLL-U."""
        layout = self._layout
        if layout.is_guarded:
            return not any(cells[layout.sentence_column :])
        if layout.numbered and layout.word_number_column == 0 and cells:
            return bool(
                RANGE_OR_EMPTY_NODE.match(cells[0]) or (len(cells) == 1 and COMMENT.match(cells[0]))
            )
        return layout.format == "tsv" and len(cells) == 1 and bool(COMMENT.match(cells[0]))

    def _starts_sentence(self, cells: list[str]) -> bool:
        layout, before = self._layout, (self._document, self._sentence)
        # A sentence's number and its document may be given on its first row only.
        self._sentence = plain_number(_cell(cells, layout.sentence_column)) or self._sentence
        self._document = _cell(cells, layout.document_column) or self._document
        if number := plain_number(_cell(cells, layout.word_number_column)):
            self._first_number = self._first_number or number
            if number == self._first_number:
                return True
        return (self._document, self._sentence) != before

    def _numbered_rows(self, blocks: Iterable[Block]) -> Iterator[tuple[int, list[str]]]:
        layout = self._layout
        start = layout.header_lines + 1
        try:
            for cells in _split_rows(self._lines(blocks), layout.delimiter, layout.quoted):
                yield start, cells
                start = self._line + 1
        except csv.Error as error:
            if "field limit" in str(error):
                raise record_too_long(f"{self._name}:{start}") from None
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
        if layout.is_guarded:
            word, tag = unguarded(word), unguarded(tag)
        elif word.count(" ") > MOST_SPACES_IN_WORD and "\n" not in word:
            raise HmmtagError(
                f"{self._name}:{line}: {excerpt(word)} is prose, and not one word. "
                "To tag each cell as prose, name the column with --text-column."
            )
        if any(cells[layout.width :]) or "\n" in word or "\n" in tag:
            expected, remedy = f"{number_of(layout.width, 'cell')} on one line", _QUOTE_IT
        elif not word or not (tag or layout.tag_column is None or layout.allows_missing_tags):
            expected, remedy = "a word and its tag", "Fill in the empty cell"
        else:
            return word, tag
        raise unexpected(self._name, line, expected, layout.delimiter.join(cells), remedy)


def _closed(sentence: Sentence, batch: Batch) -> Sentence:
    """Add the sentence to the batch, and give a new one."""
    batch.add(*sentence)
    return Sentence.empty()


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def _write(batch: Batch, output: OutputLayout) -> bytes:
    check_tags(batch, output, functools.partial(is_plain_tag, most_spaces=1))
    check_words(batch, output)
    columns = label_columns(batch, output) + doubt_columns(batch, output)
    return join_csv_rows(batch.tokens, columns, *kept_cells(batch, output), as_cell)


def kept_cells(batch: Batch, output: OutputLayout) -> tuple[list[Any], list[int] | None]:
    """Rows of the cells before the added ones, and each sentence's row, or None if per word."""
    kept, owners = _other_cells(batch, output)
    if output.file is not None:
        kept = [[output.file, *cells] for cells in kept]
    if output.has_language:
        languages = batch.languages if batch.records else itertools.cycle(batch.languages or [""])
        kept = [[*cells, language] for cells, language in zip(kept, languages, strict=False)]
    return kept, owners


def _other_cells(batch: Batch, output: OutputLayout) -> tuple[list[Any], list[int] | None]:
    layout, count = batch.layout, batch.tokens.sentence_count
    owners: list[int] | None = batch.sources or list(range(count))
    if batch.records:
        kept = batch.records
    elif layout.kept_columns:
        cells, owners = list(itertools.chain.from_iterable(batch.cells)), None
        kept = list(zip(*(cells[at :: layout.width] for at in layout.kept_indexes), strict=True))
    else:
        return [[""] * len(output.kept_columns)], [0] * count
    if not kept or (layout.kept_columns == output.kept_columns and not isinstance(kept[0], dict)):
        return kept, owners
    records = [
        row if isinstance(row, dict) else dict(zip(layout.kept_columns, row, strict=True))
        for row in kept
    ]
    allowed = {*output.kept_columns, *(own_keys(layout) if batch.records else ())}
    if not allowed.issuperset(itertools.chain.from_iterable(records)):
        number, missing = next(
            (n, keys) for n, row in enumerate(records) if (keys := row.keys() - allowed)
        )
        place = f"{batch.name}:{batch.record_lines[number]}" if batch.records else batch.place(0)
        raise HmmtagError(
            f"{place}: the output has no column for {excerpt(min(missing))}, which the first rows "
            "lack. Use --to jsonl, or give each input its own output with -o FOLDER/."
        )
    return [list(map(record.get, output.kept_columns)) for record in records], owners


def as_cell(value: object) -> str:
    return escaped(value if isinstance(value, str) else "" if value is None else as_json(value))


class _Header(Finisher):
    _is_written = False

    def begin(self, output: OutputLayout) -> None:
        if self._is_written:
            return
        self._is_written = True
        before = () if output.file is None else ("file",)
        after = ("language",) * output.has_language + WRITTEN_NAMES
        after += output.layers + _CONFIDENCE_NAMES * output.has_confidence
        after += ("guessed",) * output.has_guesses
        names = [*before, *kept_names(output.kept_columns, before + after), *after]
        # Without the mark, Excel reads the file in a legacy code page.
        self.write((BOM + ",".join(map(escaped, names)) + "\n").encode())


CSV = Format(
    "csv",
    Structure.TOKEN_LINES,
    extensions=(".csv",),
    dialects=_dialects,
    assume=_assume,
    write=_write,
    finisher=_Header,
    holds=Detail.CONFIDENCE | Detail.RECORDS | Detail.CELLS,
    written_as="tsv",
)
