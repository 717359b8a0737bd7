"""Counting a corpus in Spark's executors."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from pyspark import RDD
from pyspark.sql import Row

from hmmtag.corpus import NO_TAG, TaggedSentence, TaggedSentences
from hmmtag.errors import HmmtagError
from hmmtag.model.counts import Counts, batches, merge
from hmmtag.model.settings import Settings
from hmmtag.training import count_corpus

# A fault in the corpus travels to the driver as a value. If an executor raised it, Spark would
# retry the task and then bury the message in a Java stack trace.
_Outcome: TypeAlias = Counts | HmmtagError


def paired(rows: Iterable[Row]) -> Iterator[TaggedSentence]:
    """Rows of tokens and tags as sentences. A null token is no word, and a null tag is no tag."""
    for words, tags in rows:
        if words is None:
            continue
        if tags is None:
            tags = [None] * len(words)
        if len(words) != len(tags):
            raise HmmtagError(
                f"the row that starts {words[:5]!r:.80} has {len(words)} tokens and "
                f"{len(tags)} tags. Give each token one tag."
            )
        pairs = zip(words, tags, strict=True)
        yield [(word, NO_TAG if tag is None else tag) for word, tag in pairs if word is not None]


def count_sentences(sentences: RDD[TaggedSentence], settings: Settings) -> Counts:
    def count_partition(partition: TaggedSentences) -> list[_Outcome]:
        try:
            return [count_corpus(partition, settings)]
        except HmmtagError as error:
            return [error]

    nothing: _Outcome = count_corpus([], settings)
    total = sentences.mapPartitions(count_partition).treeAggregate(nothing, _add, _add)
    if isinstance(total, HmmtagError):
        raise total
    return total


def first_batch(sentences: RDD[TaggedSentence]) -> list[TaggedSentence]:
    """As much of the start of the corpus as `hmmtag.train` would correct a network by."""
    return next(batches(sentences.map(list).toLocalIterator()))


def _add(first: _Outcome, second: _Outcome) -> _Outcome:
    if isinstance(first, HmmtagError):
        return first
    if isinstance(second, HmmtagError):
        return second
    try:
        return merge([first, second])
    except HmmtagError as error:
        return error
