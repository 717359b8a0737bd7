"""Tagging and training on Apache Spark."""

import functools
from typing import Any

from hmmtag.errors import HmmtagError, MissingExtraError, import_extra
from hmmtag.formats.paths import FilePath
from hmmtag.tagger import Tagger, engine_of
from hmmtag.tokens.corpus import TaggedSentence
from hmmtag.tokens.layers import LAYERS, LIST_NAMES, LayerChoice, learned_layers
from hmmtag.training import train_with

_NO_CONNECT = "Spark Connect is not supported, because it has no broadcasts and no RDDs."

if not hasattr(import_extra("pyspark", "spark"), "RDD"):
    raise MissingExtraError(f"{_NO_CONNECT} Install pyspark in place of pyspark-client.")
import_extra("pyarrow", "spark")

from pyspark import RDD
from pyspark.errors import AnalysisException
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import ArrayType, DataType, StringType

from hmmtag.integrations._spark_counting import count_sentences, first_batch, paired
from hmmtag.integrations._spark_tagging import broadcast, tagged_text, tagged_tokens, tagger_to_send

__all__ = ["tag_column", "train"]


def tag_column(
    frame: DataFrame,
    column: str | Column,
    tagger: Tagger | FilePath,
    *,
    tokens_column: str = "tokens",
    tags_column: str = "tags",
    layers: LayerChoice = (),
) -> DataFrame:
    """Add the tags of a column of token arrays, or the tokens and tags of a column of raw text.

    `tagger` is a `Tagger`, or a model named as for `hmmtag.load`. Nulls stay null. Each of
    `layers` adds an array too: "lemmas", "feats", "xpos" or "upos".
    """
    _check_not_connect(frame)
    source, kind = _find(frame, column)
    is_text = isinstance(kind, StringType)
    if not is_text and not _is_string_array(kind):
        raise HmmtagError(
            f"the column {column!r} holds {kind.simpleString()}. "
            "Name one of raw text (string) or of tokens (array<string>)."
        )
    names = {"tokens": tokens_column} if is_text else {}
    tagger = tagger_to_send(tagger)
    chosen = engine_of(tagger).chosen_layers(layers)
    names |= {"tags": tags_column} | {layer: LIST_NAMES[layer] for layer in chosen}
    _check_names_are_free(frame, names)
    shared = broadcast(frame.sparkSession.sparkContext, tagger)
    tagged = (tagged_text if is_text else tagged_tokens)(source, shared, chosen)
    first = next(iter(names.values()))
    frame = _with_costly_column(frame, first, tagged)
    return frame.withColumns({name: frame[_quoted(first)][field] for field, name in names.items()})


def train(
    corpus: "DataFrame | RDD[TaggedSentence]",
    *,
    tokens_column: str | Column = "tokens",
    tags_column: str | Column = "tags",
    **settings: Any,
) -> Tagger:
    """Count a corpus in the executors, and build the model that `hmmtag.train` would.

    `corpus` is a DataFrame with a sentence in each row, as an array of tokens and one of tags,
    or an RDD of sentences of (word, tag). `settings` are the keywords of `hmmtag.train`.
    A DataFrame has its layers in arrays named "lemmas", "feats", and "xpos" or "upos".
    """
    if isinstance(corpus, DataFrame):
        _check_not_connect(corpus)
        arrays = [_find_string_array(corpus, column) for column in (tokens_column, tags_column)]
        settings["layers"] = asked = learned_layers(settings.get("layers"))
        may_learn = asked or any(
            settings.get(name) is not None for name in ("update", "forms", "dictionary")
        )
        layers = [
            name
            for name in (LAYERS if may_learn else ())
            if not (isinstance(tags_column, str) and tags_column == name)
            and LIST_NAMES[name] in corpus.columns
            and (name in asked or _is_string_array(_find(corpus, LIST_NAMES[name])[1]))
        ]
        arrays += [_find_string_array(corpus, LIST_NAMES[name]) for name in layers]
        corpus = corpus.select(arrays).rdd.mapPartitions(functools.partial(paired, layers))
    elif not isinstance(corpus, RDD):
        raise TypeError(
            f"train() takes a DataFrame or an RDD, not {type(corpus).__name__}. "
            "Call hmmtag.train for a corpus on one machine."
        )
    return train_with(
        functools.partial(count_sentences, corpus),
        functools.partial(first_batch, corpus),
        **settings,
    )


def _check_not_connect(frame: DataFrame) -> None:
    if not hasattr(frame.sparkSession, "sparkContext"):
        raise HmmtagError(f"{_NO_CONNECT} Start the session with .master(...), not .remote(...).")


def _with_costly_column(frame: DataFrame, name: str, column: Column) -> DataFrame:
    """Like `withColumn`, but Spark works the column out only once for each row.

    Spark copies a column's expression into any filter on it, even the filter that it infers from
    an `explode`. It cannot see through a generator, so the column goes through one that changes
    nothing. `asNondeterministic` would also keep filters on other columns from running first.
    """
    frame = frame.withColumn(name, column)
    return frame.withColumn(name, sql.explode(sql.array(frame[_quoted(name)])))


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def _find(frame: DataFrame, column: str | Column) -> tuple[Column, DataType]:
    """A column and its type. A name is taken literally where it can be, dots and all."""
    name = _quoted(column) if isinstance(column, str) and column in frame.columns else column
    try:
        found = frame[name] if isinstance(name, str) else name
        return found, frame.select(found).schema[0].dataType
    except AnalysisException as error:
        raise HmmtagError(
            f"{column!r} is not exactly one column of the frame. Choose from {frame.columns}."
        ) from error


def _find_string_array(frame: DataFrame, column: str | Column) -> Column:
    found, kind = _find(frame, column)
    if not _is_string_array(kind):
        raise HmmtagError(
            f"the column {column!r} holds {kind.simpleString()}. "
            "Name one with a sentence's tokens or tags in each row (array<string>)."
        )
    return found


def _is_string_array(kind: DataType) -> bool:
    return isinstance(kind, ArrayType) and isinstance(kind.elementType, StringType)


def _check_names_are_free(frame: DataFrame, names: dict[str, str]) -> None:
    """Spark would replace a column without a word, even one whose name differs in case."""
    exact = str(frame.sparkSession.conf.get("spark.sql.caseSensitive")).lower() == "true"
    fold = str if exact else str.lower
    taken = set(map(fold, frame.columns))
    for field, name in names.items():
        if fold(name) in taken:
            other = "rename it" if field in LAYERS else f"pass another name as {field}_column"
            raise HmmtagError(f"there is already a column {name!r}. Drop it, or {other}.")
        taken.add(fold(name))
