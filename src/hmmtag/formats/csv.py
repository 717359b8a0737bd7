"""`csv`: a spreadsheet with a word in each row.

Its reader also takes any other such table that has quotes, or a column that ends sentences.
"""

import csv
import functools
import itertools
from collections.abc import Iterable, Iterator
from typing import Any

from hmmtag.errors import HmmtagError, number_of
from hmmtag.formats._json_values import as_json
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
    Structure,
    Tagging,
    check_tags,
    check_words,
    confidence_columns,
    excerpt,
    is_plain_tag,
    join_csv_rows,
    kept_names,
    record_too_long,
    rows_of,
    split_cells,
    token_too_long,
    unexpected,
)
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
# `join_csv_rows` leaves these for what only the whole output can tell.
_NEW_SENTENCE, _SAME_SENTENCE, _NO_EXTRAS = b"\xff", b"\xfe", b"\xfd"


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
        words, tags, lines = _open_sentence(batch)
        has_ends = layout.sentence_column is not None or layout.word_number_column is not None
        for line, cells in self._numbered_rows(blocks):
            if len(cells) > layout.width:
                cells = self._with_delimiters_restored(cells)
            if self._has_no_word(cells):
                pass
            elif any(cells):
                word, tag = self._word_and_tag(cells, line)
                if self._starts_sentence(cells):
                    words, tags, lines = _open_sentence(batch)
                words.append(word)
                tags.append(tag)
                lines.append(line)
                if layout.kept_indexes:
                    kept = [_cell(cells, index) for index in layout.kept_indexes]
                    batch.cells[-1].append(
                        list(map(unguarded, kept)) if layout.is_guarded else kept
                    )
            elif not has_ends and (words or len(batch.words) == 1):
                words, tags, lines = _open_sentence(batch)
            if self._at_end_of_block:
                batch.run_on = {len(batch.words) - 1}
                yield batch
                batch = Batch(self._name, layout=layout)
                words, tags, lines = _open_sentence(batch)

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


def _open_sentence(batch: Batch) -> tuple[list[str], list[str], list[int]]:
    sentence: tuple[list[str], list[str], list[int]] = ([], [], [])
    batch.add(*sentence)
    batch.cells.append([])
    return sentence


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def _write(batch: Batch, tagging: Tagging, output: OutputLayout) -> bytes:
    check_tags(batch, tagging, output, functools.partial(is_plain_tag, most_spaces=1))
    check_words(batch, output)
    extras = [
        [f",{own},{escaped(others)},{status}" for own, others, status in zip(*rows, strict=True)]
        for rows in zip(*confidence_columns(tagging.confidence), strict=True)
    ]
    kept = _kept_cells(batch, output)
    layers = list(tagging.layers)
    rows = join_csv_rows(kept, batch.words, tagging.tags, batch.spans, layers, extras, _as_cell)
    return rows.replace(_NO_EXTRAS, b"," * len(_extra_names(output)))


def _kept_cells(batch: Batch, output: OutputLayout) -> list[list[list[object]]]:
    """For each sentence, the cells that all its words share, or those of each word."""
    columns, names = output.kept_columns, batch.layout.kept_columns
    file: list[object] = [] if output.file is None else [output.file]
    if batch.cells and names == columns:
        return [[[*file, *row] for row in rows] for rows in batch.cells]
    if batch.cells:
        _check_has_columns(batch, [dict.fromkeys(names)], {*columns})
        return [
            [[*file, *map(dict(zip(names, row, strict=True)).get, columns)] for row in rows]
            for rows in batch.cells
        ]
    if not batch.records:
        return [[file + [""] * len(columns)]] * len(batch.words)
    _check_has_columns(batch, batch.records, {*columns, *own_keys(batch.layout)})
    return [[[*file, *map(record.get, columns)]] for record in batch.records]


def _check_has_columns(batch: Batch, records: list[dict[str, Any]], columns: set[str]) -> None:
    if columns.issuperset(itertools.chain.from_iterable(records)):
        return
    sentence = next(index for index, record in enumerate(records) if record.keys() - columns)
    missing = min(records[sentence].keys() - columns)
    raise HmmtagError(
        f"{batch.place(sentence, 0)}: the output has no column for {excerpt(missing)}, which the "
        "first rows lack. Use --to jsonl, or give each input its own output with -o FOLDER/."
    )


def _as_cell(value: object) -> str:
    return escaped(value if isinstance(value, str) else "" if value is None else as_json(value))


def _extra_names(output: OutputLayout) -> tuple[str, ...]:
    return output.layers + (_CONFIDENCE_NAMES if output.has_confidence else ())


class _HeaderAndNumbers(Finisher):
    def __init__(self) -> None:
        self._has_header = False
        self._count = 0

    def begin(self, output: OutputLayout) -> bytes:
        if self._has_header:
            return b""
        self._has_header = True
        before = () if output.file is None else ("file",)
        after = WRITTEN_NAMES + _extra_names(output)
        names = [*before, *kept_names(output.kept_columns, before + after), *after]
        # Without the mark, Excel reads the file in a legacy code page.
        return (BOM + ",".join(map(escaped, names)) + "\n").encode()

    def finish(self, data: bytes) -> bytes:
        first, *sentences = data.split(_NEW_SENTENCE)
        parts = [first]
        for rows in sentences:
            self._count += 1
            number = b"%d" % self._count
            parts += number, rows.replace(_SAME_SENTENCE, number)
        return b"".join(parts)


CSV = Format(
    "csv",
    Structure.TOKEN_LINES,
    extensions=(".csv",),
    dialects=_dialects,
    assume=_assume,
    write=_write,
    finisher=_HeaderAndNumbers,
    holds=Detail.CONFIDENCE | Detail.SPANS | Detail.RECORDS,
    written_as="tsv",
)
