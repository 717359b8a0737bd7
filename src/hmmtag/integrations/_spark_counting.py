"""Counting a corpus in Spark's executors."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from pyspark import RDD
from pyspark.sql import Row

from hmmtag.errors import HmmtagError, number_of
from hmmtag.model.counts import batches
from hmmtag.model.settings import Settings
from hmmtag.tokens.corpus import NO_TAG, LayeredSentence, TaggedSentence, TaggedSentences
from hmmtag.tokens.layers import LIST_NAMES
from hmmtag.training import Tally, tally_corpus

# A fault in the corpus travels to the driver as a value. If an executor raised it, Spark would
# retry the task and then bury the message in a Java stack trace.
_Outcome: TypeAlias = Tally | HmmtagError


def paired(layers: Sequence[str], rows: Iterable[Row]) -> Iterator[TaggedSentence]:
    """Rows of tokens, tags and layers as sentences. A null is no word, no tag or no label."""
    for words, tags, *arrays in rows:
        if words is None:
            continue
        if tags is None:
            tags = [None] * len(words)
        columns = {n: array for n, array in zip(layers, arrays, strict=True) if array is not None}
        for name, array in {"tag": tags, **columns}.items():
            if len(words) != len(array):
                raise HmmtagError(
                    f"the row that starts {words[:5]!r:.80} has {number_of(len(words), 'token')} "
                    f"and {number_of(len(array), name, LIST_NAMES.get(name, 'tags'))}. "
                    f"Give each token one {name}."
                )
        places = [index for index, word in enumerate(words) if word is not None]
        sentence = LayeredSentence(
            (words[i], NO_TAG if tags[i] is None else tags[i]) for i in places
        )
        sentence.fields = tuple(columns)
        sentence.cells = [array[i] or "" for i in places for array in columns.values()]
        yield sentence


def count_sentences(
    sentences: RDD[TaggedSentence], settings: Settings, layers: tuple[str, ...]
) -> Tally:
    def count_partition(partition: TaggedSentences) -> list[_Outcome]:
        try:
            return [tally_corpus(partition, settings, layers)]
        except HmmtagError as error:
            return [error]

    nothing: _Outcome = tally_corpus([], settings, layers)
    total = sentences.mapPartitions(count_partition).treeAggregate(nothing, _add, _add)
    if isinstance(total, HmmtagError):
        raise total
    return total


def first_batch(sentences: RDD[TaggedSentence]) -> list[TaggedSentence]:
    """As much of the start of the corpus as `hmmtag.train` would correct a network by."""
    listed = sentences.map(lambda pairs: pairs if isinstance(pairs, list) else list(pairs))
    return next(batches(listed.toLocalIterator()))


def _add(first: _Outcome, second: _Outcome) -> _Outcome:
    if isinstance(first, HmmtagError):
        return first
    if isinstance(second, HmmtagError):
        return second
    try:
        return first.plus(second)
    except HmmtagError as error:
        return error
