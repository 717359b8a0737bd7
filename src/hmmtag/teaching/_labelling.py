"""The teacher's probabilities for untagged sentences."""

import copy
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from hmmtag.model.network.kernels import kernels
from hmmtag.teaching._encoder import batches_of, word_numbers
from hmmtag.teaching._fine_tuning import Teacher, has_bfloat16
from hmmtag.teaching._integer_layer import IntegerLayer

KEPT = 4  # of each word's labels in each column; the rest have next to no probability
_BATCH_PIECES = 512
_SAMPLE_SENTENCES = 300
_LEAST_AGREEMENT = 0.99
_SMOOTHING = 0.5


class Labels(NamedTuple):
    """The likeliest labels, best first, by word, column and rank."""

    numbers: NDArray[np.int16]
    probabilities: NDArray[np.float16]


def label(teacher: Teacher, sentences: Sequence[Sequence[str]]) -> Labels:
    shape = (sum(map(len, sentences)), len(teacher.sizes), KEPT)
    labels = Labels(np.zeros(shape, np.int16), np.zeros(shape, np.float16))
    with torch.inference_mode():
        for batch in batches_of(teacher.encoder.windows(sentences), _BATCH_PIECES):
            words = word_numbers(batch)
            for column, logits in enumerate(teacher(batch)):
                kept = min(KEPT, logits.shape[1])
                probabilities, numbers = logits.softmax(1).topk(kept)
                labels.numbers[words, column, :kept] = numbers.cpu().numpy()
                labels.probabilities[words, column, :kept] = probabilities.cpu().numpy()
    return labels


def quickened(teacher: Teacher, sentences: Sequence[Sequence[str]]) -> Teacher:
    """The teacher in integers, where that is faster and labels as the original does."""
    if teacher.device.type != "cpu" or has_bfloat16(teacher.device) or kernels() == ["plain"]:
        return teacher
    sample = sentences[:: len(sentences) // _SAMPLE_SENTENCES + 1]
    peaks: dict[str, torch.Tensor] = {}

    def watch(name: str) -> Any:
        def record(_: nn.Module, inputs: tuple[torch.Tensor, ...]) -> None:
            peak = inputs[0].abs().flatten(0, -2).amax(0)
            peaks[name] = torch.maximum(peak, peaks.get(name, peak))

        return record

    linear = {name: m for name, m in teacher.body.named_modules() if isinstance(m, nn.Linear)}
    hooks = [module.register_forward_pre_hook(watch(name)) for name, module in linear.items()]
    expected = label(teacher, sample).numbers[:, :, 0]
    for hook in hooks:
        hook.remove()
    # The copy shares the weights and the tokenizer, and has only its own tree of modules.
    shared = [*teacher.parameters(), *teacher.encoder.shareable()]
    quick = copy.deepcopy(teacher, {id(item): item for item in shared})
    for name, peak in peaks.items():
        if linear[name].in_features % 8 == linear[name].out_features % 8 == 0:
            quick.body.set_submodule(name, _IntegerLinear(linear[name], peak))
    agreement = (label(quick, sample).numbers[:, :, 0] == expected).mean()
    return quick if agreement >= _LEAST_AGREEMENT else teacher


class _IntegerLinear(nn.Module):
    """A few of an encoder's inputs are huge, and would leave the others no precision.

    So each input is divided by the root of its size, and its weights are multiplied by that.
    """

    def __init__(self, linear: nn.Linear, peaks: torch.Tensor) -> None:
        super().__init__()
        sizes = peaks.clone().clamp(min=float(peaks.median()) + 1e-6) ** _SMOOTHING
        biases = torch.zeros(linear.out_features) if linear.bias is None else linear.bias
        arrays = (linear.weight * sizes, 1 / sizes, biases)
        self.layer = IntegerLayer(*(array.detach().numpy() for array in arrays))

    def forward(self, inputs: torch.Tensor) -> torch.Tensor:
        outputs = self.layer.apply(inputs.flatten(0, -2).contiguous().numpy())
        return torch.from_numpy(outputs).reshape(*inputs.shape[:-1], outputs.shape[1])
