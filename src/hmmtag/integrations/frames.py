"""Tagging a column of texts in a pandas, Polars or PyArrow frame."""

import itertools
from typing import TypeVar, cast

from hmmtag.errors import HmmtagError, import_extra

import_extra("narwhals", "frames")

import narwhals.stable.v2 as nw
import numpy as np

from hmmtag.formats.base import kept_names
from hmmtag.formats.paths import FilePath
from hmmtag.formats.tables import WRITTEN_NAMES
from hmmtag.pipeline import tag_texts
from hmmtag.tagger import Tagger, engine_of
from hmmtag.tokens.layers import LayerChoice
from hmmtag.training import as_tagger

__all__ = ["tag_frame"]

_Frame = TypeVar("_Frame")
_ROWS_AT_ONCE = 10_000
_NUMBERS = ("sentence", "start", "end")


def tag_frame(
    frame: _Frame, column: str, tagger: Tagger | FilePath = "en", *, layers: LayerChoice = ()
) -> _Frame:
    """Return a frame of the same kind, with a row for each word of the texts in `column`.

    It has the other columns, then `sentence`, `word`, `tag`, `start` and `end`. An empty or missing
    text keeps one row, in which those five are missing. `tagger` may also be what `load` takes.
    Each of `layers`, such as "lemma", adds a column of that name.
    """
    table = nw.from_native(frame, pass_through=True)
    if not isinstance(table, nw.DataFrame):
        raise TypeError(
            f"tag_frame() takes a pandas, Polars or PyArrow frame, not {type(frame).__name__}. "
            "Call collect() on a lazy frame first."
        )
    if column not in table.columns:
        shown = ", ".join(map(repr, table.columns))
        raise HmmtagError(f"the frame has no column {column!r}. Name one of {shown}.")
    rows, added = _tagged(_texts(table.get_column(column)), as_tagger(tagger), layers)
    others = [name for name in table.columns if name != column]
    names = dict(zip(others, kept_names(others, added), strict=True))
    if table.implementation.is_pandas_like():
        # Its index repeats as the rows do, and its plain integers cannot be missing.
        pandas = nw.get_native_namespace(table)
        result = table.to_native().drop(columns=[column]).rename(columns=names).take(rows)
        types = {name: "Int64" if name in _NUMBERS else "string" for name in added}
        arrays = {name: pandas.array(values, dtype=types[name]) for name, values in added.items()}
        return cast(_Frame, result.assign(**arrays))
    schema = {name: nw.Int64() if name in _NUMBERS else nw.String() for name in added}
    words = nw.from_dict(added, schema, backend=table.implementation)
    if others and rows:
        words = nw.concat(
            [table.select(others).rename(names)[np.array(rows)], words], how="horizontal"
        )
    elif others:
        words = nw.concat([table.select(others).rename(names), words], how="horizontal")
    return cast(_Frame, words.to_native())


def _texts(cells: "nw.Series[nw.typing.IntoSeries]") -> list[str]:
    texts = []
    for row, (cell, is_null) in enumerate(
        zip(cells.to_list(), cells.is_null().to_list(), strict=True)
    ):
        is_missing = is_null or (isinstance(cell, float) and np.isnan(cell))
        if not (is_missing or isinstance(cell, str)):
            raise TypeError(
                f"row {row} of {cells.name!r} holds {type(cell).__name__}, not text. "
                "Convert the column to strings, or name another."
            )
        texts.append("" if is_missing else cell)
    return texts


def _tagged(
    texts: list[str], tagger: Tagger, layers: LayerChoice
) -> tuple[list[int], dict[str, list[object]]]:
    """The row that each word came from, and the columns to add."""
    rows: list[int] = []
    names = engine_of(tagger).chosen_layers(layers)
    added: dict[str, list[object]] = {name: [] for name in (*WRITTEN_NAMES, *names)}
    numbers = itertools.count(1)
    for first in range(0, len(texts), _ROWS_AT_ONCE):
        some = texts[first : first + _ROWS_AT_ONCE]
        batch, all_tags = tag_texts("row", some, list(range(first, first + len(some))), tagger)
        found = engine_of(tagger).layers(batch.words, all_tags, names).values()
        sentences = zip(batch.record_lines, batch.words, all_tags, batch.spans, *found, strict=True)
        for row, words, tags, spans, *columns in sentences:
            rows += [row] * (len(words) or 1)
            if not words:
                for values in added.values():
                    values.append(None)
                continue
            added["sentence"] += [next(numbers)] * len(words)
            added["word"] += words
            added["tag"] += tags
            added["start"] += [start for start, _ in spans]
            added["end"] += [end for _, end in spans]
            for name, labels in zip(names, columns, strict=True):
                added[name] += labels
    return rows, added
