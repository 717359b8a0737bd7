"""The Arrow functions that tag in Spark's executors.

A worker process keeps a broadcast value once it has read it, so it builds the tagger only once.
Spark's strings may hold any bytes, but Arrow's must be UTF-8, so they are mended on the way.
"""

import itertools
import weakref
from collections.abc import Callable

import pyarrow as pa
from pyspark import Broadcast, SparkContext
from pyspark.sql import Column
from pyspark.sql import functions as sql

from hmmtag.paths import FilePath
from hmmtag.tagger import Tagger, engine_of
from hmmtag.training import BUNDLED, load, load_unprepared

_STRINGS = pa.list_(pa.string())

_sent: weakref.WeakKeyDictionary[Tagger, tuple[SparkContext, Broadcast[Tagger]]]
_sent = weakref.WeakKeyDictionary()


def broadcast(context: SparkContext, tagger: Tagger | FilePath) -> Broadcast[Tagger]:
    """Send a tagger to the executors, unless they have it from an earlier call."""
    if not isinstance(tagger, Tagger):
        # A bundled name always gives the same tagger. A file may have changed, so it is read anew.
        tagger = load(tagger) if tagger in BUNDLED else load_unprepared(tagger)
    if tagger not in _sent or _sent[tagger][0] is not context:
        _sent[tagger] = context, context.broadcast(tagger)
    return _sent[tagger][1]


def tagged_tokens(column: Column, shared: Broadcast[Tagger]) -> Column:
    """An array of tags for each array of tokens."""

    def tag_tokens(batch: pa.Array) -> pa.Array:
        rows = batch.to_pylist()
        sentences = ([word for word in row or () if word is not None] for row in rows)
        tags = itertools.chain.from_iterable(shared.value.predict(sentences))
        aligned = [row and [None if word is None else next(tags) for word in row] for row in rows]
        return pa.array(aligned, _STRINGS)

    return _apply(tag_tokens, "array<string>", sql.transform(column, sql.make_valid_utf8))


def tagged_text(column: Column, shared: Broadcast[Tagger]) -> Column:
    """A struct of tokens and tags for each text."""

    def tag_text(batch: pa.Array) -> pa.Array:
        tagger = shared.value
        texts = [engine_of(tagger).tokenizer.split(text or "").words for text in batch.to_pylist()]
        predicted = iter(tagger.predict(itertools.chain.from_iterable(texts)))
        tokens = [[word for sentence in text for word in sentence] for text in texts]
        tags = [[tag for _ in text for tag in next(predicted)] for text in texts]
        fields = [pa.array(tokens, _STRINGS), pa.array(tags, _STRINGS)]
        return pa.StructArray.from_arrays(fields, ["tokens", "tags"], mask=batch.is_null())

    return _apply(tag_text, "tokens array<string>, tags array<string>", sql.make_valid_utf8(column))


def _apply(function: Callable[[pa.Array], pa.Array], returns: str, column: Column) -> Column:
    # PySpark's type hints leave out arrow_udf.
    result: Column = sql.arrow_udf(function, returns)(column)  # type: ignore[attr-defined]
    return result
