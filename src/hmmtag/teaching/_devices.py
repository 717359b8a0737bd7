"""What PyTorch does quickly on this machine."""

import functools
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

# oneDNN compiles a kernel for each shape of matrix, so numbers of rows are multiples of this.
ROW_STEP = 32


def best_device() -> torch.device:
    return torch.accelerator.current_accelerator(check_available=True) or torch.device("cpu")


@functools.cache
def has_bfloat16(device: torch.device) -> bool:
    if device.type == "cuda":
        return bool(torch.cuda.is_bf16_supported(including_emulation=False))
    check = getattr(torch.cpu, "_is_avx512_bf16_supported", None)
    return device.type == "cpu" and check is not None and bool(check())


def linear(inputs: Tensor, weights: Tensor, biases: Tensor | None = None) -> Tensor:
    """A linear layer on the CPU, which multiplies in bfloat16 where the processor has it."""
    kind = torch.bfloat16 if has_bfloat16(torch.device("cpu")) else torch.float32
    outputs = torch.nn.functional.linear(inputs.to(kind), weights.to(kind)).float()
    return outputs if biases is None else outputs.add_(biases)


def filled(rows: NDArray[Any]) -> NDArray[Any]:
    """With the first row repeated, up to a multiple of `ROW_STEP`."""
    return np.concatenate([rows, np.repeat(rows[:1], -len(rows) % ROW_STEP, axis=0)])
