"""Tagging or searching a column of texts in a pandas, Polars or PyArrow frame."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar, cast

from hmmtag.errors import HmmtagError, import_extra

import_extra("narwhals", "frames")

import narwhals.stable.v2 as nw
import numpy as np

from hmmtag.formats.base import Batch, kept_names
from hmmtag.formats.paths import FilePath
from hmmtag.formats.tables import WRITTEN_NAMES
from hmmtag.model.arrays import Ints
from hmmtag.model.settings import whole_number
from hmmtag.pipeline import Annotator
from hmmtag.tagger import Tagger
from hmmtag.tokens.columns import numbered
from hmmtag.tokens.layers import LayerChoice

__all__ = ["find_in_frame", "tag_frame"]

_Frame = TypeVar("_Frame")
_CHARACTERS_AT_ONCE = 1 << 17


def tag_frame(
    frame: _Frame,
    column: str,
    tagger: Tagger | FilePath = "en",
    *,
    layers: LayerChoice = (),
    language_column: str | None = None,
) -> _Frame:
    """Return a frame of the same kind, with a row for each word of the texts in `column`.

    It has the other columns, then `sentence`, `word`, `tag`, `start` and `end`. An empty or missing
    text keeps one row, in which those five are missing. `tagger` may also be what `load` takes.
    Each of `layers`, such as "lemma", adds a column of that name.

    With the tagger "auto", each text gets the model that suits it, and `language` says which.
    `language_column` names a column that gives the languages, and implies "auto".
    """
    table, texts, stated = _read(frame, column, language_column, "tag_frame")
    annotator = Annotator(tagger, layers, has_language_column=language_column is not None)
    counts, added = _word_columns(texts, stated, annotator)
    return cast(_Frame, _beside_other_columns(table, column, counts, added))


def find_in_frame(
    frame: _Frame,
    column: str,
    pattern: str,
    tagger: Tagger | FilePath = "en",
    *,
    window: int = 10,
    language_column: str | None = None,
) -> _Frame:
    """Return a frame of the same kind, with a row for each match in the texts of `column`.

    It has the other columns, then `sentence`, `start`, `end`, `left`, `match` and `right`. The two
    contexts have up to `window` words. `tagger` and `language_column` are as for `tag_frame`.
    """
    from hmmtag.integrations._frame_matches import match_columns

    table, texts, stated = _read(frame, column, language_column, "find_in_frame")
    annotator = Annotator(tagger, has_language_column=language_column is not None)
    window = whole_number("window", window, least=0)
    rows, found = match_columns(pattern, window, _batches(texts, stated, annotator), annotator)
    added = {name: _Column(*cells) for name, cells in found.items()}
    counts = np.bincount(rows, minlength=len(texts))
    return cast(_Frame, _beside_other_columns(table, column, counts, added))


def _read(
    frame: Any, column: str, language_column: str | None, caller: str
) -> "tuple[nw.DataFrame[Any], list[str], list[object]]":
    """The table, its texts, and the languages that it states for them."""
    table = nw.from_native(frame, pass_through=True)
    if not isinstance(table, nw.DataFrame):
        raise TypeError(
            f"{caller}() takes a pandas, Polars or PyArrow frame, not {type(frame).__name__}. "
            "Call collect() on a lazy frame first."
        )
    for name in (column,) if language_column is None else (column, language_column):
        if name not in table.columns:
            shown = ", ".join(map(repr, table.columns))
            raise HmmtagError(f"the frame has no column {name!r}. Name one of {shown}.")
    stated = [] if language_column is None else table.get_column(language_column).to_list()
    return table, _texts(table.get_column(column)), stated


class _Column(NamedTuple):
    """Numbers, which stand for strings if there are `values`. A missing cell has -1."""

    numbers: Ints
    values: list[str] | None = None


def _beside_other_columns(
    table: "nw.DataFrame[Any]", column: str, counts: Ints, added: dict[str, _Column]
) -> Any:
    """A frame of the table's kind: each row so many times, less `column`. It uses up `added`."""
    others = [name for name in table.columns if name != column]
    is_pandas = table.implementation.is_pandas_like()
    rows = np.repeat(np.arange(len(counts)), counts if others or is_pandas else 0)
    names = dict(zip(others, kept_names(others, added), strict=True))
    if is_pandas:
        # Its index repeats as the rows do, and its plain integers cannot be missing.
        pandas = nw.get_native_namespace(table)
        result = table.to_native().drop(columns=[column]).rename(columns=names).take(rows)
        arrays = {
            name: pandas.arrays.IntegerArray(numbers, numbers < 0)
            if values is None
            else pandas.array(values, dtype="string").take(numbers, allow_fill=True)
            for name, (numbers, values) in added.items()
        }
        return result.assign(**arrays)
    parts = [_rows_of(table.select(others).rename(names), rows)] if others else []
    for name in list(added):  # Each is let go at once, so that its memory serves the next.
        parts.append(_series(added.pop(name), table.implementation).alias(name).to_frame())
    return nw.concat(parts, how="horizontal").to_native()


def _rows_of(table: "nw.DataFrame[Any]", rows: Ints) -> "nw.DataFrame[Any]":
    try:
        return table[rows] if len(rows) else table.head(0)
    except NotImplementedError:  # PyArrow cannot take rows of its "view" types.
        arrow, native = nw.get_native_namespace(table), table.to_native()
        columns = [
            arrow.array(map(column.to_pylist().__getitem__, rows.tolist()), column.type)
            if "view" in str(column.type)
            else column.take(rows)
            for column in native.columns
        ]
        taken: nw.DataFrame[Any] = nw.from_native(arrow.table(columns, schema=native.schema))
        return taken


def _series(column: _Column, backend: Any) -> "nw.Series[Any]":
    numbers, values = column
    has_gaps = numbers.min(initial=0) < 0
    if values is not None:
        distinct = nw.new_series("cell", [*values, None], nw.String(), backend=backend)
        chosen = np.where(numbers < 0, len(values), numbers) if has_gaps else numbers
        return distinct[chosen] if len(chosen) else distinct.head(0)
    series = nw.new_series("cell", numbers, nw.Int64(), backend=backend)
    if has_gaps:
        cell = nw.col("cell")
        series = series.to_frame().select(nw.when(cell >= 0).then(cell)).get_column("cell")
    return series


def _texts(cells: "nw.Series[nw.typing.IntoSeries]") -> list[str]:
    texts = cells.to_list()
    if set(map(type, texts)) <= {str}:
        return texts
    for row, (cell, is_null) in enumerate(zip(texts, cells.is_null().to_list(), strict=True)):
        if is_null or (isinstance(cell, float) and np.isnan(cell)):
            texts[row] = ""
        elif not isinstance(cell, str):
            raise TypeError(
                f"row {row} of {cells.name!r} holds {type(cell).__name__}, not text. "
                "Convert the column to strings, or name another."
            )
    return texts


def _batches(
    texts: list[str], stated: list[object], annotator: Annotator
) -> Iterator[tuple[int, Batch]]:
    """The first row and the tokens of each part. There is a part even if there is no text."""
    sizes = np.cumsum(np.fromiter(map(len, texts), np.int64, len(texts)) + 1)
    ends = [*(np.flatnonzero(np.diff(sizes // _CHARACTERS_AT_ONCE)) + 1).tolist(), len(texts)]
    for first, end in itertools.pairwise([0, *ends]):
        yield first, annotator.annotated_texts("row", texts[first:end], first, stated[first:end])


def _word_columns(
    texts: list[str], stated: list[object], annotator: Annotator
) -> tuple[Ints, dict[str, _Column]]:
    """How many rows each text gets, and the columns to add.

    Fresh memory costs as much as tagging does, so all but the last arrays are narrow.
    """
    narrow = np.min_scalar_type(-1 - max(map(len, texts), default=0))
    layers = annotator.layers
    values: dict[str, dict[str, int]] = {name: {} for name in ("word", "tag", *layers)}
    parts: dict[str, list[Any]] = {name: [] for name in (*WRITTEN_NAMES, *layers)}
    sources, lengths = [], []
    languages: list[str] = []
    for first, batch in _batches(texts, stated, annotator):
        tokens = batch.tokens
        languages += batch.languages
        for name, numbers in values.items():
            parts[name].append(numbered(tokens.columns.get(name, tokens.words), numbers))
        for name, offsets in zip(("start", "end"), tokens.spans.astype(narrow).T, strict=True):
            parts[name].append(offsets)
        sources.append(np.array(batch.sources, np.int64) + first)
        lengths.append(np.diff(tokens.starts))
    length = np.concatenate(lengths)
    # An empty sentence stands for a text with no words, which keeps one row.
    empty = np.cumsum(length)[length == 0]
    counts = np.bincount(np.concatenate(sources), np.maximum(length, 1), len(texts)).astype(int)
    added = {}
    if annotator.is_auto:
        codes: dict[str, int] = {}
        added["language"] = _Column(np.repeat(numbered(languages, codes), counts), list(codes))
    for name in list(parts):
        if name == "sentence":
            cells = np.repeat(np.cumsum(np.minimum(length, 1)), length)
        else:
            cells = np.concatenate(parts.pop(name), dtype=np.int32 if name in values else np.int64)
        cells = np.insert(cells, empty, -1) if len(empty) else cells
        added[name] = _Column(cells, list(values[name]) if name in values else None)
    return counts, added
