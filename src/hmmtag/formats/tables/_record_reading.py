"""Reading a table in which each row is a text, or a sentence whose words are in a list.

Cells keep their spaces and line ends, so that offsets into them are the same in any other program.
"""

import ast
import contextlib
import csv
import io
import itertools
import json
import re
import warnings
from collections.abc import Iterable, Iterator

from hmmtag.errors import HmmtagError, number_of
from hmmtag.formats.base import Batch, Layout, record_too_long, unexpected
from hmmtag.formats.streams import BOM
from hmmtag.formats.tables._quoting import allow_long_cells
from hmmtag.tokens.limits import MAX_RECORD_LENGTH

_ITEM = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+"|-?[0-9]++"""
_ITEMS = re.compile(_ITEM)
# NumPy's arrays have no commas.
_LIST = re.compile(rf"\s*+\[\s*+(?:(?:{_ITEM})\s*+,?\s*+)*+\]\s*+")
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_records(name: str, texts: Iterable[str], layout: Layout) -> Iterator[Batch]:
    """Yield a batch of texts or of sentences for each stretch of rows."""
    for lines, rows in _Rows(name, layout).stretches(texts):
        batch = Batch(name, layout=layout, records=rows, record_lines=lines)
        if layout.text_column is not None:
            index = layout.columns.index(layout.text_column)
            batch.texts = [row.pop(index) for row in rows]
        else:
            _take_lists(batch, layout)
        yield batch


class _Rows:
    def __init__(self, name: str, layout: Layout) -> None:
        self._name, self._layout = name, layout
        self._lines_in_hand = 0

    def stretches(self, texts: Iterable[str]) -> Iterator[tuple[list[int], list[list[str]]]]:
        """Yield the filled rows, of the table's width, and the lines on which they start."""
        layout = self._layout
        width, skipped, is_tabbed = layout.width, layout.header_lines, layout.delimiter == "\t"
        allow_long_cells()
        reader = csv.reader(
            itertools.islice(itertools.chain.from_iterable(self._lines(texts)), skipped, None),
            delimiter=layout.delimiter,
            quoting=csv.QUOTE_MINIMAL if layout.quoted else csv.QUOTE_NONE,
            skipinitialspace=layout.is_padded,
            strict=True,
        )
        lines: list[int] = []
        rows: list[list[str]] = []
        line, last_line = skipped + 1, 0
        try:
            for row in reader:
                end = skipped + reader.line_num
                if end > line and is_tabbed and swallows_rows(row):
                    raise self._bad_quote(line)
                if len(row) != width:  # A table that was copied from Markdown ends with its fence.
                    row = self._fitted([] if row == ["```"] else row, line)
                if row[0].strip() or "".join(row).strip():
                    lines.append(line)
                    rows.append(row)
                line, last_line = end + 1, last_line or self._lines_in_hand
                if end >= last_line:
                    yield lines, rows
                    lines, rows, last_line = [], [], 0
        except csv.Error as error:
            if "field limit" in str(error):
                raise record_too_long(f"{self._name}:{line}") from None
            raise self._bad_quote(line) from None
        yield lines, rows

    def _lines(self, texts: Iterable[str]) -> Iterator[list[str]]:
        held: list[str] = []
        size = 0
        for text in texts:
            end = text.rfind("\n") + 1 or text.rstrip("\r").rfind("\r") + 1
            if end:
                yield self._split("".join([*held, text[:end]]))
                held, size = [], 0
            held.append(text[end:])
            size += len(held[-1])
            if size > 2 * MAX_RECORD_LENGTH:
                raise record_too_long(f"{self._name}:{self._lines_in_hand + 1}")
        yield self._split("".join(held))

    def _split(self, text: str) -> list[str]:
        lines = io.StringIO(text.replace("\r\r\n", "\r\n"), newline="").readlines()
        self._lines_in_hand += len(lines)
        return [line.lstrip(BOM) for line in lines] if BOM in text else lines

    def _fitted(self, row: list[str], line: int) -> list[str]:
        width, delimiter = self._layout.width, self._layout.delimiter
        if "".join(row[width:]).strip():
            remedy = "Put a cell that holds the delimiter in quotes"
            raise unexpected(
                self._name, line, number_of(width, "cell"), delimiter.join(row), remedy
            )
        return row[:width] + [""] * (width - len(row))

    def _bad_quote(self, line: int) -> HmmtagError:
        other = ", or give --from tsv if no cell is quoted" * (self._layout.delimiter == "\t")
        return HmmtagError(
            f"{self._name}:{line}: a quoted cell does not end where it should. "
            f'Close it, and write each quote inside it as ""{other}.'
        )


def swallows_rows(row: list[str]) -> bool:
    """Whether a quote between tabs was just a character, and has run on into other rows."""
    return any("\t" in cell and ("\n" in cell or "\r" in cell) for cell in row)


def _take_lists(batch: Batch, layout: Layout) -> None:
    kept = [layout.columns.index(name) for name in layout.kept_columns]
    for row, line in zip(batch.records, batch.record_lines, strict=True):
        cell = row[layout.word_column]
        words = list_items(cell) if cell.strip() else []
        if words is None:
            raise unexpected(batch.name, line, "a list such as ['a', 'b']", cell, "Mend the cell")
        tags: list[str] | None = []
        if layout.tag_column is not None and words:
            cell = row[layout.tag_column]
            tags = list_items(cell)
            if tags is None or len(tags) != len(words) or not all(tags):
                raise unexpected(
                    batch.name, line, "a list with a tag per word", cell, "Mend the cell"
                )
        batch.add(words, tags or [], [line] * len(words))
        row[:] = [row[index] for index in kept]
    batch.check_token_lengths()


def list_items(cell: str) -> list[str] | None:
    """The strings or numbers in a list as Python, NumPy or JSON writes it, if the cell is one."""
    if not _LIST.fullmatch(cell):
        return None
    try:
        items = list(map(_item, _ITEMS.findall(cell)))
    except (ValueError, SyntaxError):
        return None
    return None if "\\" in cell and _SURROGATE.search("".join(items)) else items


def _item(written: str) -> str:
    if "\\" not in written:
        return written[1:-1] if written[0] in "'\"" else written
    with contextlib.suppress(ValueError):
        return str(json.loads(written))
    with warnings.catch_warnings(action="ignore"):  # of an escape that Python does not know
        return str(ast.literal_eval(written))
