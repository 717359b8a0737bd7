"""Labelling the text in rounds. After each, a draft network shows where more labels would help.

Labels are kept by sentence. So a later run keeps all that was done, whether it wants more words,
has more text, or splits some sentences in another way.
"""

import itertools
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import torch

from hmmtag.model.arrays import Floats, Ints
from hmmtag.teaching._choice import first_order, order_by_doubt
from hmmtag.teaching._labelling import Marker, SoftLabels
from hmmtag.teaching._text import Text
from hmmtag.teaching.display import Progress
from hmmtag.teaching.work import Work

PART_WORDS = 20_000
_PARTS_OF_ROUNDS = (10, 40, 300)  # the last is repeated
_SAMPLE_SENTENCES = 150  # on which the teacher is rounded to integers


class Labelled(NamedTuple):
    sentences: Ints  # their numbers in the text
    labels: SoftLabels  # for their words, in that order


def label_text(
    marker: Marker,
    text: Text,
    words: int,
    doubts_after: Callable[[Labelled], Floats],
    work: Work,
    progress: Progress,
) -> Labelled:
    """Label about `words` words. `doubts_after` fits a draft, and gives its doubt of each token."""
    words, is_quick = min(words, len(text.tokens)), False
    done = _gather(text, words, work)
    for number, end in enumerate(_round_ends()):
        count = int(text.lengths[done.sentences].sum())
        if count >= words:
            break
        if count >= end:
            continue
        name = f"round-{number}-{text.digest}.npz"
        if not work.has(name):
            is_blind = number == 0 or words == len(text.tokens)
            order = first_order(text) if is_blind else order_by_doubt(text, doubts_after(done))
            work.save_arrays(name, {"order": order.astype(np.int32)})
        order = work.load_arrays(name)["order"]
        parts = _cut(text, order[~np.isin(order, done.sentences)], min(end, words) - count)
        progress("Labelling the text", count, words)
        if not is_quick:
            marker.quicken(text.sample(_SAMPLE_SENTENCES))
            is_quick = True
        for part in _label_parts(marker, text, parts, work):
            count += int(text.lengths[part].sum())
            progress("Labelling the text", min(count, words), words)
        done = _gather(text, words, work)
    return done


def _round_ends() -> Iterator[int]:
    sizes = itertools.chain(_PARTS_OF_ROUNDS, itertools.repeat(_PARTS_OF_ROUNDS[-1]))
    return itertools.accumulate(PART_WORDS * size for size in sizes)


def _cut(text: Text, order: Ints, words: int) -> list[Ints]:
    """Parts with at least this many words in all. A run that goes on cuts the rest alike."""
    totals = np.append(0, np.cumsum(text.lengths[order]))
    ends = [0]
    while totals[ends[-1]] < words:
        ends.append(min(int(np.searchsorted(totals, totals[ends[-1]] + PART_WORDS)), len(order)))
    return [order[start:end] for start, end in itertools.pairwise(ends)]


def _part_names() -> Iterator[str]:
    return (f"labels-{number:05}.npz" for number in itertools.count())


def _label_parts(marker: Marker, text: Text, parts: list[Ints], work: Work) -> Iterator[Ints]:
    # Parts side by side keep the cores busier than one part that they share.
    threads = torch.get_num_threads()
    pool = ThreadPoolExecutor(
        threads if marker.device.type == "cpu" else 1, "labelling", torch.set_num_threads, (1,)
    )
    names = itertools.filterfalse(work.has, _part_names())
    try:
        found = pool.map(lambda part: marker.label(text.sentences(part)), parts)
        for part, labels in zip(parts, found, strict=True):
            sentences = {"keys": text.keys[part], "lengths": text.lengths[part]}
            work.save_arrays(next(names), labels._asdict() | sentences)
            yield part
    finally:
        pool.shutdown(cancel_futures=True)
        torch.set_num_threads(threads)


def _gather(text: Text, words: int, work: Work) -> Labelled:
    """The sentences of this text that have labels, from as many parts as give enough words."""
    by_key = np.argsort(text.keys)
    keys, is_free = text.keys[by_key], np.ones(len(by_key), bool)
    sentences, labels = [np.empty(0, np.int64)], []
    for name in itertools.takewhile(work.has, _part_names()):
        part = work.load_arrays(name)
        places = np.minimum(np.searchsorted(keys, part["keys"]), len(keys) - 1)
        is_wanted = (keys[places] == part["keys"]) & is_free[places]
        is_free[places[is_wanted]] = False
        sentences.append(by_key[places[is_wanted]])
        rows = np.flatnonzero(np.repeat(is_wanted, part["lengths"]))
        labels.append(SoftLabels(part["numbers"], part["probabilities"]).of_words(rows))
        if (words := words - len(rows)) <= 0:
            break
    none = SoftLabels(np.empty((0, 0), np.int32), np.empty((0, 0), np.float16))
    return Labelled(np.concatenate(sentences), SoftLabels.joined(labels or [none]))
