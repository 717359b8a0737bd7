"""Fitting the network to the teacher's probabilities and to the treebank."""

import itertools
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from hmmtag.teaching._display import Progress
from hmmtag.teaching._examples import Batch, Examples
from hmmtag.teaching._student import Student
from hmmtag.teaching._work import Work

_BATCH_WORDS, _LEAST_BATCHES = 2048, 200  # a small corpus gets smaller batches
_RATE, _EMBEDDING_RATE, _DECAY, _WARM_UP = 0.007, 0.012, 0.03, 0.02
_GLANCE_WEIGHT = 0.15
_LATER_COLUMN_WEIGHT = 0.5
# A head with more labels than this learns from only some of the words, to save time.
_CHEAP_LABELS = 56


class Schedule(NamedTuple):
    stage: str
    name: str  # of its file in the work folder
    epochs: int


def fit(
    student: Student, examples: Examples, schedule: Schedule, work: Work, progress: Progress
) -> None:
    result, checkpoint = f"{schedule.name}.pt", f"{schedule.name}-unfinished.pt"
    if work.has(result):
        student.load_state_dict(work.load_tensors(result))
        return
    sparse = [student.own.weight, student.features.weight]
    dense = [p for p in student.parameters() if all(p is not other for other in sparse)]
    optimizers = {
        _RATE: torch.optim.AdamW(dense, betas=(0.9, 0.99), weight_decay=_DECAY, fused=True),
        _EMBEDDING_RATE: torch.optim.SparseAdam(sparse, betas=(0.5, 0.999)),
    }
    first_epoch = 0
    if work.has(checkpoint):
        saved = work.load_tensors(checkpoint)
        student.load_state_dict(saved["weights"])
        for optimizer, state in zip(optimizers.values(), saved["optimizers"], strict=True):
            optimizer.load_state_dict(state)
        first_epoch = saved["epoch"]
    batch_words = max(64, min(_BATCH_WORDS, examples.epoch_words // _LEAST_BATCHES))
    per_epoch = examples.epoch_words // batch_words + 1
    steps = per_epoch * schedule.epochs
    for epoch in range(first_epoch, schedule.epochs):
        torch.manual_seed(epoch)
        random = np.random.default_rng(epoch)
        for step, batch in zip(
            itertools.count(epoch * per_epoch), examples.batches(batch_words, random)
        ):
            progress(schedule.stage, step, steps)
            done = (step + 0.5) / steps
            student.zero_grad()
            torch.autograd.backward(_loss(student, batch, random) / batch_words)
            torch.nn.utils.clip_grad_norm_(dense, 1.0)
            for rate, optimizer in optimizers.items():
                optimizer.param_groups[0]["lr"] = rate * min(done / _WARM_UP, 1 - done)
                optimizer.step()
        states = [optimizer.state_dict() for optimizer in optimizers.values()]
        saved = {"weights": student.state_dict(), "optimizers": states, "epoch": epoch + 1}
        work.save_tensors(checkpoint, saved)
    progress(schedule.stage, steps, steps)
    work.save_tensors(result, student.state_dict())
    work.remove(checkpoint)


def _loss(student: Student, batch: Batch, random: np.random.Generator) -> Tensor:
    glanced, deep = student(batch.inputs, random)
    numbers = torch.from_numpy(batch.labels.numbers).long()
    shares = torch.from_numpy(batch.labels.probabilities).float()
    losses = []
    for column, size in enumerate(student.sizes):
        for layer, inputs, weight, cheap in (
            (student.heads, deep, 1.0, _CHEAP_LABELS),
            (student.glance, glanced, _GLANCE_WEIGHT, _CHEAP_LABELS // 3),
        ):
            count = -(-len(inputs) * min(cheap, size) // size)
            scores = student.logits(layer, inputs[:count], column).log_softmax(1)
            likelihood = (scores.gather(1, numbers[:count, column]) * shares[:count, column]).sum()
            weight *= _LATER_COLUMN_WEIGHT if column else 1
            losses.append(-weight * (len(inputs) / count) ** 0.5 * likelihood)
    return torch.stack(losses).sum()
