"""The network in floating point, as it is fitted. `model/network/` runs it once it is rounded."""

import itertools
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
from hmmtag.teaching._devices import filled, linear
from hmmtag.teaching._word_list import WordList

VECTOR, SCAN, HIDDEN, SECOND, GLANCED = 64, 64, 256, 96, 64
_KNOWLEDGE_UNITS = 128
_DROPOUT = 0.1
_LARGEST_HIDDEN, _LARGEST_VALUE = LARGEST_INPUT / HIDDEN_STEPS, LARGEST_INPUT / VALUE_STEPS


class Inputs(NamedTuple):
    """Some sentences, end to end."""

    rows: Ints  # of each word in the word list, or -1
    cases: Ints
    features: Ints  # of each word whose row is -1
    lengths: Ints  # of each sentence


class Student(nn.Module):
    def __init__(self, words: WordList, outputs: int, labelled_counts: Ints) -> None:
        super().__init__()
        self.words = words
        # The less a word was seen, the more often it has to do without its own embedding.
        self.keeps_own = labelled_counts / (labelled_counts + 2)
        self.known_words = torch.from_numpy(words.knowledge)
        self.own = nn.Embedding(len(words.keys), VECTOR, sparse=True)
        self.features = nn.Embedding(len(words.feature_keys), VECTOR, sparse=True)
        self.knowledge = nn.Linear(words.knowledge.shape[1], _KNOWLEDGE_UNITS)
        self.digested = nn.Linear(_KNOWLEDGE_UNITS, VECTOR)
        self.profile = nn.Linear(VECTOR, 4 * SCAN + 3 * HIDDEN)
        self.cases = nn.Parameter(torch.zeros(CASE_COUNT - 1, 2 * SCAN + 3 * HIDDEN))
        self.edge = nn.Parameter(torch.zeros(2, HIDDEN))
        self.states = nn.Linear(2 * SCAN, HIDDEN, bias=False)
        self.second = nn.Linear(HIDDEN, SECOND)
        self.glance = nn.Linear(GLANCED + VECTOR, outputs)
        self.heads = nn.Linear(SECOND + VECTOR, outputs)
        with torch.no_grad():
            self.own.weight.zero_()
            self.features.weight.normal_(std=0.05)
            # Some parts of a state start out with a short memory, and some with a long one.
            self.profile.bias[: 2 * SCAN] = torch.linspace(-2, 2.5, SCAN).repeat(2)

    def vectors(self, rows: Ints, features: Ints, random: np.random.Generator | None) -> Tensor:
        """The vectors of listed words, and then of words that have only these features."""
        spelled = np.concatenate([self.words.features[rows], features])
        total = _embedded(self.features, spelled)
        lower_rows = self.words.lower_rows[rows]
        own = np.column_stack([lower_rows, np.where(rows == lower_rows, -1, rows)])
        keeps = self.keeps_own[own]
        kept = keeps > 0 if random is None else random.random(own.shape) < keeps
        known = _through(self.knowledge, _take(self.known_words, rows))
        known = _through(self.digested, nn.functional.gelu(known))
        listed = total[: len(rows)] + _embedded(self.own, np.where(kept, own, -1)) + known
        exact = nn.functional.rms_norm(torch.cat([listed, total[len(rows) :]]), (VECTOR,))
        exact = _within(exact, 7.9 / VECTOR_STEPS)
        # It learns with the 16 levels that it will have. The gradient ignores the rounding.
        return exact + (((exact * VECTOR_STEPS).floor() + 0.5) / VECTOR_STEPS - exact).detach()

    def forward(
        self, inputs: Inputs, random: np.random.Generator | None = None
    ) -> tuple[Tensor, Tensor]:
        """The inputs of the glance and of the heads. `random` is for dropout."""
        is_listed = inputs.rows >= 0
        rows, listed_places = np.unique(inputs.rows[is_listed], return_inverse=True)
        rows = filled(rows)
        vectors = self.vectors(rows, inputs.features, random)
        if random is not None:
            vectors = nn.functional.dropout(vectors, _DROPOUT)
        places = np.empty(len(is_listed), np.int64)
        places[is_listed], places[~is_listed] = listed_places, np.arange(len(rows), len(vectors))
        # A profile is worked out once for each form: a word in one use of capitals.
        forms, form = np.unique(places * CASE_COUNT + inputs.cases, return_inverse=True)
        forms = filled(forms)
        vectors = _take(vectors, forms // CASE_COUNT)
        # The case is one more input, which the gates do not see.
        inputs_of_forms = torch.cat([vectors, _take(torch.eye(CASE_COUNT), forms % CASE_COUNT)], 1)
        cases = nn.functional.pad(self.cases.T, (1, 0, 2 * SCAN, 0))
        sizes = [2 * SCAN, 2 * SCAN, 3 * HIDDEN]
        weights = torch.cat([self.profile.weight, cases], dim=1).split(sizes)
        gates, values, units = (
            linear(inputs_of_forms, *layer)
            for layer in zip(weights, self.profile.bias.split(sizes), strict=True)
        )
        ends = np.cumsum(inputs.lengths)
        roles = 3 * np.column_stack([form, np.roll(form, 1), np.roll(form, -1)]) + np.arange(3)
        roles[ends - inputs.lengths, 1] = roles[ends - 1, 2] = -1
        window = _sums(_within(units, _LARGEST_HIDDEN).view(-1, HIDDEN), roles)
        window = window + _sums(self.edge, np.where(roles[:, 1:] < 0, [0, 1], -1))
        gates = gates.sigmoid()
        states = _scans(gates, (1 - gates) * _within(values, _LARGEST_VALUE), form, inputs.lengths)
        second = _through(self.second, _rectify(window + _through(self.states, states)))
        vectors = _take(vectors, form)
        return (
            torch.cat([_rectify(window[:, :GLANCED]), vectors], dim=1),
            torch.cat([_rectify(second), vectors], dim=1),
        )


def _through(layer: nn.Linear, inputs: Tensor) -> Tensor:
    return linear(inputs, layer.weight, layer.bias)


def _within(numbers: Tensor, limit: float) -> Tensor:
    return nn.functional.hardtanh(numbers, -limit, limit)


def _rectify(sums: Tensor) -> Tensor:
    return nn.functional.hardtanh(sums, 0, _LARGEST_HIDDEN)


def _take(table: Tensor, rows: Ints) -> Tensor:
    if table.requires_grad:
        return _sums(table, rows[:, None])
    return table.index_select(0, torch.from_numpy(rows))


def _embedded(table: nn.Embedding, numbers: Ints) -> Tensor:
    used, places = np.unique(numbers.clip(min=0), return_inverse=True)
    places = np.where(numbers < 0, -1, places.reshape(numbers.shape))
    return _sums(table(torch.from_numpy(used)), places)


def _sums(table: Tensor, numbers: Ints) -> Tensor:
    """The sum of the rows that each row of `numbers` names. -1 names none."""
    function: Any = _Sums
    sums: Tensor = function.apply(table, numbers)
    return sums


class _Sums(torch.autograd.Function):
    """Its gradient is the same kind of sum, which PyTorch's own is slow to work out."""

    @staticmethod
    def forward(context: Any, table: Tensor, numbers: Ints) -> Tensor:
        sums, columns = np.nonzero(numbers >= 0)
        context.links, context.size = (sums, numbers[sums, columns]), len(table)
        return _bags(table, sums, context.links[1], len(numbers))

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor, None]:
        sums, rows = context.links
        # Small integers are sorted by their digits, which is quickest.
        order = np.argsort(rows.astype(np.min_scalar_type(context.size)), kind="stable")
        return _bags(gradients[0].contiguous(), rows[order], sums[order], context.size), None


def _bags(table: Tensor, bags: Ints, rows: Ints, count: int) -> Tensor:
    """Each of these rows is added to its bag. `bags` is sorted."""
    sizes = np.bincount(bags, minlength=count)
    starts = torch.from_numpy(np.cumsum(sizes) - sizes)
    return nn.functional.embedding_bag(torch.from_numpy(rows), table.detach(), starts, mode="sum")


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
    scan: Any = _Recurrence
    states = scan.apply(*packed, (2 * np.bincount(step)).tolist())
    return _take(states, np.argsort((2 * words + [0, 1]).ravel())).reshape(-1, 2 * SCAN)


class _Recurrence(torch.autograd.Function):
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
