"""The network in floating point, as it is fitted. `model/network/` runs it once it is rounded."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from hmmtag.model.arrays import Ints
from hmmtag.model.network.weights import (
    CASE_COUNT,
    HIDDEN_STEPS,
    LARGEST_INPUT,
    VALUE_STEPS,
    VECTOR_STEPS,
)
from hmmtag.teaching._word_list import WordList

VECTOR, SCAN, HIDDEN, SECOND, GLANCED = 64, 64, 256, 96, 64
_KNOWLEDGE_UNITS = 128
_DROPOUT = 0.1
_LARGEST_HIDDEN, _LARGEST_VALUE = LARGEST_INPUT / HIDDEN_STEPS, LARGEST_INPUT / VALUE_STEPS


class Inputs(NamedTuple):
    """Some sentences, end to end."""

    rows: Ints  # of each word in the word list, or -1
    cases: Ints
    features: Ints  # of each word's own spelling
    lengths: Ints  # of each sentence


class Student(nn.Module):
    def __init__(self, words: WordList, sizes: Sequence[int], labelled_counts: Ints) -> None:
        super().__init__()
        self.words = words
        self.sizes = list(sizes)
        # The less a word was seen, the more often it has to do without its own embedding.
        self.keeps_own = labelled_counts / (labelled_counts + 2)
        self.known_words = torch.from_numpy(words.knowledge)
        self.own = nn.Embedding(len(words.keys), VECTOR, sparse=True)
        self.features = nn.Embedding(len(words.feature_keys), VECTOR, sparse=True)
        self.knowledge = nn.Sequential(
            nn.Linear(words.knowledge.shape[1], _KNOWLEDGE_UNITS),
            nn.GELU(),
            nn.Linear(_KNOWLEDGE_UNITS, VECTOR),
        )
        self.profile = nn.Linear(VECTOR, 4 * SCAN + 3 * HIDDEN)
        self.cases = nn.Parameter(torch.zeros(CASE_COUNT - 1, 2 * SCAN + 3 * HIDDEN))
        self.edge = nn.Parameter(torch.zeros(2, HIDDEN))
        self.states = nn.Linear(2 * SCAN, HIDDEN, bias=False)
        self.second = nn.Linear(HIDDEN, SECOND)
        self.glance = nn.Linear(GLANCED + VECTOR, sum(sizes))
        self.heads = nn.Linear(SECOND + VECTOR, sum(sizes))
        with torch.no_grad():
            self.own.weight.zero_()
            self.features.weight.normal_(std=0.05)
            # Some parts of a state start out with a short memory, and some with a long one.
            self.profile.bias[: 2 * SCAN] = torch.linspace(-2, 2.5, SCAN).repeat(2)

    def vectors(self, rows: Ints, features: Ints, random: np.random.Generator | None) -> Tensor:
        """The vectors of listed words, and then of words that have only these features."""
        spelled = np.concatenate([self.words.features[rows], features])
        total = _sums(self.features, spelled, np.ones(spelled.shape))
        lower_rows = self.words.lower_rows[rows]
        own = np.column_stack([lower_rows, np.where(rows == lower_rows, -1, rows)])
        keeps = self.keeps_own[own]
        kept = keeps > 0 if random is None else random.random(own.shape) < keeps
        known = self.knowledge(self.known_words[torch.from_numpy(rows)].float())
        listed = total[: len(rows)] + _sums(self.own, own, kept) + known
        exact = nn.functional.rms_norm(torch.cat([listed, total[len(rows) :]]), (VECTOR,))
        exact = exact.clamp(-7.9 / VECTOR_STEPS, 7.9 / VECTOR_STEPS)
        # It learns with the 16 levels that it will have. The gradient ignores the rounding.
        return exact + (((exact * VECTOR_STEPS).floor() + 0.5) / VECTOR_STEPS - exact).detach()

    def forward(
        self, inputs: Inputs, random: np.random.Generator | None = None
    ) -> tuple[Tensor, Tensor]:
        """The inputs of the glance and of the heads. `random` is for dropout."""
        is_listed = inputs.rows >= 0
        rows, listed_places = np.unique(inputs.rows[is_listed], return_inverse=True)
        vectors = self.vectors(rows, inputs.features[~is_listed], random)
        if random is not None:
            vectors = nn.functional.dropout(vectors, _DROPOUT)
        places = np.empty(len(is_listed), np.int64)
        places[is_listed], places[~is_listed] = listed_places, np.arange(len(rows), len(vectors))
        # A profile is worked out once for each form: a word in one use of capitals.
        forms, form = np.unique(places * CASE_COUNT + inputs.cases, return_inverse=True)
        vectors = _take(vectors, forms // CASE_COUNT)
        gates, rest = self.profile(vectors).split([2 * SCAN, 2 * SCAN + 3 * HIDDEN], dim=1)
        rest = rest + _take(nn.functional.pad(self.cases, (0, 0, 1, 0)), forms % CASE_COUNT)
        values, own, left, right = (
            part.clamp(-limit, limit)
            for part, limit in zip(
                rest.split([2 * SCAN, HIDDEN, HIDDEN, HIDDEN], dim=1),
                [_LARGEST_VALUE, *[_LARGEST_HIDDEN] * 3],
                strict=True,
            )
        )
        ends = np.cumsum(inputs.lengths)
        before, after = np.roll(form, 1), np.roll(form, -1)
        before[ends - inputs.lengths] = after[ends - 1] = len(forms)
        window = _take(own, form) + _take(torch.cat([left, self.edge[:1]]), before)
        window = window + _take(torch.cat([right, self.edge[1:]]), after)
        gates = gates.sigmoid()
        states = _scans(gates, (1 - gates) * values, form, inputs.lengths)
        second = self.second(_rectify(torch.addmm(window, states, self.states.weight.T)))
        vectors = _take(vectors, form)
        return (
            torch.cat([_rectify(window[:, :GLANCED]), vectors], dim=1),
            torch.cat([_rectify(second), vectors], dim=1),
        )

    def logits(self, layer: nn.Linear, inputs: Tensor, column: int) -> Tensor:
        part = slice(sum(self.sizes[:column]), sum(self.sizes[: column + 1]))
        return nn.functional.linear(inputs, layer.weight[part], layer.bias[part])


def _take(table: Tensor, rows: Ints) -> Tensor:
    return table.index_select(0, torch.from_numpy(rows))


def _rectify(sums: Tensor) -> Tensor:
    return nn.functional.hardtanh(sums, 0, _LARGEST_HIDDEN)


def _sums(table: nn.Embedding, numbers: Ints, weights: Any) -> Tensor:
    """The weighted sum of the rows that each row of `numbers` names. -1 names none."""
    used, places = np.unique(numbers.clip(min=0), return_inverse=True)
    return nn.functional.embedding_bag(
        torch.from_numpy(places.reshape(numbers.shape)),
        table(torch.from_numpy(used)),
        mode="sum",
        per_sample_weights=torch.from_numpy((weights * (numbers >= 0)).astype(np.float32)),
    )


def _scans(gates: Tensor, gains: Tensor, form: Ints, lengths: Ints) -> Tensor:
    """The two states as they arrive at each word.

    The words are put in order of their distance from the start of their sentence, the longest
    sentence first, so that one step serves all sentences. The scan from the end rides along.
    """
    starts, order = np.cumsum(lengths) - lengths, np.argsort(-lengths, kind="stable")
    step, place = np.nonzero(np.arange(lengths.max())[:, None] < lengths[order])
    first, length = starts[order][place], lengths[order][place]
    words = np.column_stack([first + step, first + length - 1 - step])
    halves = (2 * form[words] + [0, 1]).ravel()
    packed = (_take(table.reshape(-1, SCAN), halves) for table in (gates, gains))
    scan: Any = _Scan
    states = scan.apply(*packed, (2 * np.bincount(step)).tolist())
    return _take(states, np.argsort((2 * words + [0, 1]).ravel())).reshape(-1, 2 * SCAN)


class _Scan(torch.autograd.Function):
    """state[t + 1] = gate[t] * state[t] + gain[t]. Autograd would take far longer over it."""

    @staticmethod
    def forward(context: Any, gates: Tensor, gains: Tensor, sizes: list[int]) -> Tensor:
        states = torch.zeros_like(gates)
        gate, gain, state = gates.detach().numpy(), gains.detach().numpy(), states.numpy()
        starts = list(itertools.accumulate(sizes, initial=0))
        context.steps = [
            (slice(starts[t - 1], starts[t - 1] + sizes[t]), slice(starts[t], starts[t + 1]))
            for t in range(1, len(sizes))
        ]
        for before, now in context.steps:
            state[now] = gate[before] * state[before] + gain[before]
        context.save_for_backward(gates, states)
        return states

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor, Tensor, None]:
        gates, states = context.saved_tensors
        gate, of_state = gates.detach().numpy(), gradients[0].numpy().copy()
        of_gain = np.zeros_like(of_state)
        for before, now in reversed(context.steps):
            of_gain[before] = of_state[now]
            of_state[before] += gate[before] * of_state[now]
        return torch.from_numpy(of_gain) * states, torch.from_numpy(of_gain), None
