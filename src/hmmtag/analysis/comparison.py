"""The same model on several corpora, beside the figures that explain the differences."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from hmmtag.analysis.evaluation import evaluate
from hmmtag.errors import HmmtagError, HmmtagWarning, number_of
from hmmtag.formats import Corpus, MissingTextError, read_corpus, treebank_file, treebank_files
from hmmtag.formats.conllu import FIELDS
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import check_readable
from hmmtag.tagger import engine_of
from hmmtag.tokens.corpus import NO_TAG, TaggedSentences
from hmmtag.training import train

HELD_OUT = 0.1


@dataclass(frozen=True)
class CorpusResult:
    """The counts describe the sentences that were trained on. Shares run from 0 to 1."""

    name: str
    trained_on: str  # a folder's "train" or "dev" file, or the first part of a "split"
    tags: int
    words: int
    forms: int
    lemmas: int | None
    forms_per_lemma: float | None
    test_words: int
    unknown_share: float
    viterbi_accuracy: float
    greedy_accuracy: float


@dataclass(frozen=True)
class Comparison:
    corpora: list[CorpusResult]


def compare(
    sources: FilePath | Iterable[FilePath],
    *,
    held_out: float = HELD_OUT,
    column: str | None = None,
    reading: Mapping[str, Any] | None = None,
    beam: int = 0,
    progress: Callable[[], object] = lambda: None,
    **settings: Any,
) -> Comparison:
    """Train and test a model on each treebank folder or corpus file.

    A file, or a folder with no test file, is tested on its last sentences: `held_out` is their
    share if it is below 1, and otherwise their number. `reading` holds keywords for
    `read_corpus`, and `settings` are those of `train`. `progress` is called after each corpus.
    """
    check_held_out(held_out)
    paths = [
        os.fspath(path)
        for path in ([sources] if isinstance(sources, str | os.PathLike) else sources)
    ]
    if not paths:
        raise HmmtagError("no corpus was given. Name at least one treebank or tagged file.")
    for path in paths:
        check_readable(path)
    keywords = {"column": column, "keep_layers": False, **(reading or {})}
    results = []
    for path in paths:
        results.append(_result(path, held_out, keywords, beam, settings))
        progress()
    return Comparison(results)


def _result(
    path: str, held_out: float, reading: dict[str, Any], beam: int, settings: dict[str, Any]
) -> CorpusResult:
    corpus = read_corpus(path, **reading)
    test: list[list[tuple[str, str]]]
    if os.path.isdir(path) and (test_file := treebank_file(path, "test")):
        trained_on = "train" if treebank_files(path, "train") else "dev"
        size, test = len(corpus), read_corpus(test_file, **reading)
    else:
        trained_on, size = "split", training_size(corpus, held_out)
        test = corpus[size:]
    tagger = train(corpus[:size], **settings).using(beam=beam)
    viterbi, counts = evaluate(tagger, test), engine_of(tagger).model.counts
    forms, lemmas = len(_distinct_words(corpus[:size])), _count_lemmas(corpus, size, path, reading)
    return CorpusResult(
        name=os.path.basename(os.path.abspath(path)),
        trained_on=trained_on,
        tags=len(counts.tags),
        words=counts.word_count,
        forms=forms,
        lemmas=lemmas,
        forms_per_lemma=forms / lemmas if lemmas else None,
        test_words=viterbi.words,
        unknown_share=viterbi.unknown_share or 0.0,
        viterbi_accuracy=viterbi.accuracy,
        greedy_accuracy=evaluate(tagger.using(decoder="greedy"), test).accuracy,
    )


def check_held_out(held_out: float) -> None:
    if not (0 < held_out < 1 or (held_out >= 1 and float(held_out).is_integer())):
        raise HmmtagError(
            f"cannot hold out {held_out:g}. Give a share such as 0.2, or a number of sentences."
        )


def training_size(corpus: Corpus, held_out: float) -> int:
    """The number of sentences that are left once the last are held out."""
    test_size = int(held_out) if held_out >= 1 else max(round(held_out * len(corpus)), 1)
    if test_size >= len(corpus):
        raise HmmtagError(
            f"{corpus.name}: holding out {test_size:,} of {number_of(len(corpus), 'sentence')} "
            "leaves none to train on. Lower --held-out, or give a longer corpus."
        )
    return len(corpus) - test_size


def _count_lemmas(corpus: Corpus, size: int, path: str, reading: dict[str, Any]) -> int | None:
    """Only CoNLL-U has lemmas, and a pipe cannot be read again for them."""
    if corpus.column is None or not (os.path.isdir(path) or os.path.isfile(path)):
        return None
    reading = reading | {"word_column": FIELDS.index("lemma") + 1}
    try:
        with warnings.catch_warnings(action="ignore", category=HmmtagWarning):  # given already
            lemmas = read_corpus(path, **reading)
    except MissingTextError:
        return None
    return len(_distinct_words(lemmas[:size]) - {NO_TAG}) or None


def _distinct_words(sentences: TaggedSentences) -> set[str]:
    return {word for sentence in sentences for word, tag in sentence if tag != NO_TAG}
