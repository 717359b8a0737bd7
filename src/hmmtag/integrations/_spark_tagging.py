"""The Arrow functions that tag in Spark's executors.

A worker process keeps a broadcast value once it has read it, so it builds the tagger only once.
Spark's strings may hold any bytes, but Arrow's must be UTF-8, so they are mended on the way.
"""

import weakref
from collections.abc import Callable

import numpy as np
import pyarrow as pa
from pyspark import Broadcast, SparkContext
from pyspark.sql import Column
from pyspark.sql import functions as sql

from hmmtag.catalogue.names import is_bundled
from hmmtag.formats.paths import FilePath
from hmmtag.tagger import Tagger, engine_of
from hmmtag.tokens.columns import Tokens
from hmmtag.training import load, load_unprepared

_STRINGS = pa.list_(pa.string())

_sent: weakref.WeakKeyDictionary[Tagger, tuple[SparkContext, Broadcast[Tagger]]]
_sent = weakref.WeakKeyDictionary()


def tagger_to_send(tagger: Tagger | FilePath) -> Tagger:
    if isinstance(tagger, Tagger):
        return tagger
    # A bundled name always gives the same tagger. A file may have changed, so it is read anew.
    return load(tagger) if is_bundled(tagger) else load_unprepared(tagger)


def broadcast(context: SparkContext, tagger: Tagger) -> Broadcast[Tagger]:
    """Send a tagger to the executors, unless they have it from an earlier call."""
    if tagger not in _sent or _sent[tagger][0] is not context:
        _sent[tagger] = context, context.broadcast(tagger)
    return _sent[tagger][1]


def tagged_tokens(column: Column, shared: Broadcast[Tagger], layers: tuple[str, ...]) -> Column:
    """A struct of tags and layers for each array of tokens."""
    fields = ["tags", *layers]

    def tag_tokens(batch: pa.Array) -> pa.Array:
        rows = batch.to_pylist()
        tokens = Tokens([word for word in row or () if word is not None] for row in rows)
        found = engine_of(shared.value).annotate(tokens, layers).columns
        arrays = [_aligned(rows, found[name]) for name in ("tag", *layers)]
        return pa.StructArray.from_arrays(arrays, fields, mask=batch.is_null())

    return _apply(tag_tokens, fields, sql.transform(column, sql.make_valid_utf8))


def tagged_text(column: Column, shared: Broadcast[Tagger], layers: tuple[str, ...]) -> Column:
    """A struct of tokens, tags and layers for each text."""
    fields = ["tokens", "tags", *layers]

    def tag_text(batch: pa.Array) -> pa.Array:
        engine, tokens, sources = engine_of(shared.value), Tokens(has_spans=True), list[int]()
        engine.tokenizer.add_each(tokens, [text or "" for text in batch.to_pylist()], sources)
        found = engine.annotate(tokens, layers).columns
        firsts = np.searchsorted(sources, np.arange(len(batch) + 1))
        offsets = pa.array(np.array(tokens.starts)[firsts], pa.int32())
        arrays = [
            pa.ListArray.from_arrays(offsets, pa.array(cells, pa.string()))
            for cells in (tokens.words, *(found[name] for name in ("tag", *layers)))
        ]
        return pa.StructArray.from_arrays(arrays, fields, mask=batch.is_null())

    return _apply(tag_text, fields, sql.make_valid_utf8(column))


def _aligned(rows: list[list[str | None] | None], labels: list[str]) -> pa.Array:
    """The labels, with a null wherever the tokens have one."""
    each = iter(labels)
    aligned = [row and [None if word is None else next(each) for word in row] for row in rows]
    return pa.array(aligned, _STRINGS)


def _apply(function: Callable[[pa.Array], pa.Array], fields: list[str], column: Column) -> Column:
    returns = ", ".join(f"{field} array<string>" for field in fields)
    # PySpark's type hints leave out arrow_udf.
    result: Column = sql.arrow_udf(function, returns)(column)  # type: ignore[attr-defined]
    return result
