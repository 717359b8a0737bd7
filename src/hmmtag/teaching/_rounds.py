"""Labelling the text in rounds. After each, a draft network shows where more labels would help.

The chosen sentences form one sequence, whatever number of words is asked for, and it is labelled
a part at a time. So a later run with more words keeps all that was done.
"""

import itertools
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import torch

from hmmtag.model.arrays import Floats, Ints
from hmmtag.teaching._choice import first_order, order_by_doubt
from hmmtag.teaching._display import Progress
from hmmtag.teaching._fine_tuning import Teacher
from hmmtag.teaching._labelling import Labels, label, quickened
from hmmtag.teaching._text import Text
from hmmtag.teaching._work import Work

PART_WORDS = 20_000
_PARTS_OF_ROUNDS = (40, 300)  # the last is repeated


class Labelled(NamedTuple):
    sentences: Ints  # their numbers in the text
    labels: Labels  # for their words, in that order


def label_text(
    teacher: Teacher,
    text: Text,
    words: int,
    doubts_after: Callable[[Labelled], Floats],
    work: Work,
    progress: Progress,
) -> Labelled:
    """Label about `words` words. `doubts_after` fits a draft, and gives its doubt of each token."""
    total = -(-min(words, len(text.tokens)) // PART_WORDS)
    parts: list[Ints] = []
    for number, size in enumerate(_round_sizes()):
        name = f"round-{number}.npz"
        if not work.has(name):
            if number == 0 or words >= len(text.tokens):
                order = _not_among(first_order(text), parts)
            else:
                done = _gather(parts, work)
                order = order_by_doubt(text, doubts_after(done), done.sentences)
            work.save_arrays(name, {"order": order.astype(np.int32)})
        first = len(parts)
        parts += _cut(text, work.load_arrays(name)["order"], min(size, total - first))
        _label_parts(teacher, text, parts, work, progress, total)
        if len(parts) == total or len(parts) < first + size:
            break
    progress("Labelling the text", total, total)
    return _gather(parts, work)


def _round_sizes() -> Iterator[int]:
    return itertools.chain(_PARTS_OF_ROUNDS, itertools.repeat(_PARTS_OF_ROUNDS[-1]))


def _not_among(order: Ints, parts: list[Ints]) -> Ints:
    return order[~np.isin(order, np.concatenate(parts))] if parts else order


def _cut(text: Text, order: Ints, most: int) -> list[Ints]:
    ends = np.searchsorted(np.cumsum(text.lengths[order]), PART_WORDS * np.arange(1, most + 1))
    return [part for part in np.split(order, ends + 1)[:-1] if len(part)]


def _part_name(number: int) -> str:
    return f"labels-{number:05}.npz"


def _label_parts(
    teacher: Teacher, text: Text, parts: list[Ints], work: Work, progress: Progress, total: int
) -> None:
    missing = [number for number in range(len(parts)) if not work.has(_part_name(number))]
    if not missing:
        return
    progress("Labelling the text", len(parts) - len(missing), total)
    quick = quickened(teacher, text.sentences(parts[0]))
    # Parts side by side keep the cores busier than one part that they share.
    threads = torch.get_num_threads()
    pool = ThreadPoolExecutor(
        threads if teacher.device.type == "cpu" else 1, "labelling", torch.set_num_threads, (1,)
    )

    def label_part(number: int) -> None:
        work.save_arrays(_part_name(number), label(quick, text.sentences(parts[number]))._asdict())

    try:
        for done, _ in enumerate(pool.map(label_part, missing), len(parts) - len(missing) + 1):
            progress("Labelling the text", done, total)
    finally:
        pool.shutdown(cancel_futures=True)
        torch.set_num_threads(threads)


def _gather(parts: list[Ints], work: Work) -> Labelled:
    saved = [work.load_arrays(_part_name(number)) for number in range(len(parts))]
    columns = (np.concatenate([part[field] for part in saved]) for field in Labels._fields)
    return Labelled(np.concatenate(parts).astype(np.int64), Labels(*columns))
