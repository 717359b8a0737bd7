"""Fitting the network to the teacher's probabilities and to the gold."""

import itertools
from typing import NamedTuple

import numpy as np
import torch

from hmmtag.model.network.weights import FEATURE_PREFIX
from hmmtag.teaching._devices import linear
from hmmtag.teaching._examples import Examples, Minibatch
from hmmtag.teaching._student import Student
from hmmtag.teaching.display import Progress
from hmmtag.teaching.gold import LabelSets
from hmmtag.teaching.work import Work

_BATCH_WORDS, _LEAST_BATCHES = 2048, 200  # a small corpus gets smaller batches
_RATE, _EMBEDDING_RATE, _DECAY, _WARM_UP = 0.007, 0.012, 0.03, 0.02
_GLANCE_WEIGHT = 0.15
_LATER_COLUMN_WEIGHT, _FEATURE_WEIGHT = 0.5, 0.3
# Heads with more labels than this learn from only some of the words, to save time.
_CHEAP_LABELS = 128


class Schedule(NamedTuple):
    stage: str
    name: str  # of its file in the work folder
    epochs: int


def fit(
    student: Student,
    examples: Examples,
    label_sets: LabelSets,
    schedule: Schedule,
    work: Work,
    progress: Progress,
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
    loss, first_epoch = _Loss(label_sets), 0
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
            loss.backward(student, batch, 1 / batch_words, random)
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


class _Loss:
    """The cross-entropy of every column, worked out for the first and then for all the others."""

    def __init__(self, label_sets: LabelSets) -> None:
        sizes = [len(labels) for labels in label_sets.values()]
        weights = [
            _FEATURE_WEIGHT if name.startswith(FEATURE_PREFIX) else _LATER_COLUMN_WEIGHT
            for name in label_sets
        ]
        self._weights = torch.tensor([1.0, *weights[1:]]).repeat_interleave(torch.tensor(sizes))
        # For each label and column, whether it is of that column.
        members = torch.eye(len(sizes)).repeat_interleave(torch.tensor(sizes), dim=0)
        first, later = slice(sizes[0]), slice(sizes[0], None)
        self._groups = [(first, members[first, :1]), (later, members[later, 1:])][: len(sizes)]

    def backward(
        self, student: Student, batch: Minibatch, scale: float, random: np.random.Generator
    ) -> None:
        """Give the student the gradient of this batch's loss, times `scale`."""
        glanced, deep = student(batch.inputs, random)
        numbers, probabilities = map(torch.from_numpy, batch.labels)
        wanted = torch.zeros(len(deep), len(self._weights))
        wanted.scatter_add_(1, numbers.long(), probabilities.float()).mul_(self._weights)
        outputs, gradients = [], []
        for labels, members in self._groups:
            for layer, inputs, weight, cheap in (
                (student.heads, deep, 1.0, _CHEAP_LABELS),
                (student.glance, glanced, _GLANCE_WEIGHT, _CHEAP_LABELS // 3),
            ):
                count = -(-len(inputs) * min(cheap, len(members)) // len(members))
                logits = linear(inputs[:count], layer.weight[labels], layer.bias[labels])
                odds = logits.detach().clamp(-60, 60).exp()
                shares = wanted[:count, labels]
                errors = odds.mul_((shares @ members / (odds @ members)) @ members.T).sub_(shares)
                outputs.append(logits)
                gradients.append(errors.mul_(scale * weight * (len(inputs) / count) ** 0.5))
        torch.autograd.backward(outputs, gradients)
