"""The folder in which each stage of teaching keeps its result, so that a run can go on."""

import hashlib
import json
import os
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from hmmtag.errors import HmmtagError
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import atomic_write

_INPUTS = "inputs.json"
_SECONDS_BETWEEN_CHECKPOINTS = 240


def digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(x).digest() for x in parts)).hexdigest()[:16]


class Work:
    def __init__(self, folder: FilePath) -> None:
        self.folder = Path(folder)
        self._saved_at = time.monotonic()

    def inputs(self) -> dict[str, Any]:
        """What the results here depend on, under the names that an error gives them."""
        try:
            if not self.folder.exists() or not os.listdir(self.folder):
                return {}
            return dict(json.loads((self.folder / _INPUTS).read_bytes()))
        except (OSError, ValueError, TypeError):
            raise HmmtagError(
                f"{self.folder}: this is not a work folder of hmmtag teach. "
                "Name a new or empty folder with --work."
            ) from None

    def check(self, inputs: Mapping[str, Any]) -> None:
        """Refuse a folder that holds anything but an earlier run on the same inputs."""
        earlier = self.inputs()
        if changed := [name for name, x in inputs.items() if earlier.get(name, x) != x]:
            raise HmmtagError(
                f"{self.folder}: this work folder was made with another {changed[0]}. "
                "Give the same inputs to go on, or name a new folder with --work."
            )

    def claim(self, inputs: Mapping[str, Any]) -> None:
        self.check(inputs)
        inputs = self.inputs() | dict(inputs)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise HmmtagError(
                f"{self.folder}: cannot make the work folder ({error.strerror}). "
                "Name another with --work."
            ) from error
        with atomic_write(self.folder / _INPUTS) as stream:
            stream.write(json.dumps(inputs, indent=2).encode())

    def has(self, name: str) -> bool:
        return (self.folder / name).exists()

    def remove(self, name: str) -> None:
        (self.folder / name).unlink(missing_ok=True)

    def is_checkpoint_due(self) -> bool:
        return time.monotonic() - self._saved_at > _SECONDS_BETWEEN_CHECKPOINTS

    def save_tensors(self, name: str, state: Mapping[str, Any]) -> None:
        with atomic_write(self.folder / name) as stream:
            torch.save(dict(state), stream)
        self._saved_at = time.monotonic()

    def load_tensors(self, name: str) -> dict[str, Any]:
        try:
            return dict(torch.load(self.folder / name, map_location="cpu", weights_only=True))
        except Exception as error:  # PyTorch has no one error for a damaged file.
            raise self._damaged(name) from error

    def save_arrays(self, name: str, arrays: Mapping[str, Any]) -> None:
        with atomic_write(self.folder / name) as stream:
            np.savez(stream, **arrays)

    def load_arrays(self, name: str) -> dict[str, NDArray[Any]]:
        try:
            with np.load(self.folder / name, allow_pickle=False) as archive:
                return dict(archive)
        except Exception as error:  # Nor has NumPy.
            raise self._damaged(name) from error

    def _damaged(self, name: str) -> HmmtagError:
        return HmmtagError(
            f"{self.folder / name}: this file is damaged. Delete it, and run the command again."
        )
