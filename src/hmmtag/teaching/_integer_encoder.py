"""The teacher's encoder in 8-bit integers and without padding, for labelling on a CPU.

It knows the layers of BERT and its kin, and multiplies through PyTorch's oneDNN.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from hmmtag.teaching._devices import filled, linear
from hmmtag.teaching.encoder import Encoder, Window

_ROWS = 1024  # pieces at once
_SMOOTHING = 0.5


class IntegerEncoder:
    def __init__(self, encoder: Encoder, sample: Sequence[Window]) -> None:
        """`sample` shows how large each layer's inputs get."""
        self._module = encoder.module
        self._layers = [_Block(layer) for layer in self._module.encoder.layer]
        for batch in self.batches(sample):
            self.word_vectors(batch)
        for layer in self._layers:
            for part in (layer.attend, layer.mix, layer.widen, layer.narrow):
                part.round()

    def batches(self, windows: Sequence[Window]) -> Iterator[list[Window]]:
        batch: list[Window] = []
        rows = 0
        for window in sorted(windows, key=lambda window: len(window.pieces)):
            if rows + len(window.pieces) > _ROWS:
                yield batch
                batch, rows = [], 0
            batch.append(window)
            rows += len(window.pieces)
        if batch:
            yield batch

    def word_vectors(self, batch: Sequence[Window]) -> Tensor:
        """As the encoder's own."""
        pieces = (window.pieces for window in batch)
        groups = [torch.tensor(list(group)) for _, group in itertools.groupby(pieces, len)]
        states = torch.cat([self._module.embeddings(input_ids=g).flatten(0, 1) for g in groups])
        starts = list(itertools.accumulate((len(w.pieces) for w in batch[:-1]), initial=0))
        firsts = [start + at for start, w in zip(starts, batch, strict=True) for at in w.firsts]
        lasts = [start + at for start, w in zip(starts, batch, strict=True) for at in w.lasts]
        needed, places = np.unique(firsts + lasts, return_inverse=True)
        states = torch.from_numpy(filled(states.numpy()))
        for layer in self._layers:
            rows = torch.from_numpy(filled(needed)) if layer is self._layers[-1] else slice(None)
            states = layer.apply(states, [group.shape for group in groups], rows)
        return states[torch.from_numpy(places).view(2, -1)].mean(0)


class _Block:
    def __init__(self, layer: Any) -> None:
        own = layer.attention.self
        self.head_count = own.num_attention_heads
        self.attend = _Linear(own.query, own.key, own.value)
        self.mix = _Linear(layer.attention.output.dense)
        self.widen = _Linear(layer.intermediate.dense, gelu=True)
        self.narrow = _Linear(layer.output.dense)
        self.norms = layer.attention.output.LayerNorm, layer.output.LayerNorm

    def apply(self, states: Tensor, shapes: list[torch.Size], rows: Tensor | slice) -> Tensor:
        """The next states of these rows. `shapes` has the windows of each length, in turn."""
        attended = _attention(self.attend.apply(states), shapes, self.head_count)
        states = self.norms[0](self.mix.apply(attended[rows]).add_(states[rows]))
        result: Tensor = self.norms[1](self.narrow.apply(self.widen.apply(states)).add_(states))
        return result


def _attention(projected: Tensor, shapes: list[torch.Size], head_count: int) -> Tensor:
    """NumPy multiplies matrices this small sooner than PyTorch does."""
    parts = projected.numpy().reshape(len(projected), 3, head_count, -1)
    found, start = np.empty_like(parts[:, 0]), 0
    for count, length in shapes:
        group = slice(start, start := start + count * length)
        queries, keys, values, out = (
            rows.reshape(count, length, head_count, -1).swapaxes(1, 2)
            for rows in (*parts[group].swapaxes(0, 1), found[group])
        )
        scores = keys @ queries.swapaxes(2, 3) * parts.shape[-1] ** -0.5
        shares = torch.from_numpy(scores).softmax(2).numpy()
        np.matmul(shares.swapaxes(2, 3), values, out=out)
    found[start:] = found[0]
    return torch.from_numpy(found).flatten(1)


class _Linear:
    """Linear layers with one input. Until `round`, it works in floats and notes the inputs' range.

    A few of an encoder's inputs are huge, and would leave the others no precision. So each input's
    step goes with the root of its range, and its weights are multiplied by that.
    """

    def __init__(self, *layers: nn.Linear, gelu: bool = False) -> None:
        self._weights = torch.cat([layer.weight for layer in layers])
        self._biases = torch.cat([layer.bias for layer in layers])
        self._gelu, self._packed = gelu, None
        self._ends: list[Tensor] = []

    def round(self) -> None:
        low, high = torch.stack(self._ends).aminmax(dim=0)
        ranges = (high - low).clamp(min=float((high - low).median()) + 1e-6)
        steps = ranges**_SMOOTHING * ranges.max() ** (1 - _SMOOTHING) / 255
        # Half of the room to spare lies on each side.
        zeros = (127.5 - (low + high) / (2 * steps)).round()
        self._scales, self._offsets = 1 / steps, zeros + 0.5
        # Without VNNI, pairs of products must fit in 16 bits.
        largest = 127 if torch.cpu._is_vnni_supported() else 63
        weights = self._weights * steps
        self._units = weights.abs().amax(1).clamp(min=1e-12) / largest
        weights = (weights / self._units[:, None]).round()
        self._biases = self._biases - self._units * (weights @ zeros)
        self._no_offsets = torch.zeros(len(weights), dtype=torch.long)
        self._packed = torch.ops.onednn.qlinear_prepack(weights.to(torch.int8), [_ROWS, len(steps)])
        del self._weights

    def apply(self, inputs: Tensor) -> Tensor:
        if self._packed is None:
            self._ends += inputs.aminmax(dim=0)
            outputs = linear(inputs, self._weights, self._biases)
            return nn.functional.gelu(outputs) if self._gelu else outputs
        scaled = torch.addcmul(self._offsets, inputs, self._scales).clamp_(0, 255)
        levels = torch.from_numpy(scaled.numpy().astype(np.uint8))
        after = ("gelu", [], "none") if self._gelu else ("none", [], "")
        return torch.ops.onednn.qlinear_pointwise(
            levels, 1.0, 0, self._packed, self._units, self._no_offsets, self._biases,
            1.0, 0, torch.float32, *after,
        )  # fmt: skip
