"""What is learned about gaps, as a model file holds it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.text.gaps._cutter import HEAVIEST_WEIGHT, SHAPE_WITHOUT_KEYS

_PREFIX = "gaps/"
_ARRAYS = {"keys": np.uint64, "notes": np.int32, "rows": np.int16}
_FLAGS = ("keeps_foreign_words", "ends_at_lines")


class GapModel(NamedTuple):
    """`_cutter.pyx` describes the arrays."""

    keys: NDArray[np.uint64]
    notes: NDArray[np.int32]
    rows: NDArray[np.int16]
    keeps_foreign_words: bool  # false only if the corpus itself is in a script such as Latin
    ends_at_lines: bool  # the corpus has no mark for the end of a sentence

    def header(self) -> dict[str, bool]:
        return {name: getattr(self, name) for name in _FLAGS}

    def members(self) -> dict[str, NDArray[Any]]:
        # Columns compress better than rows.
        return {_PREFIX + name: np.asfortranarray(getattr(self, name)) for name in _ARRAYS}

    @classmethod
    def from_members(cls, header: Any, members: Mapping[str, NDArray[Any]]) -> "GapModel":
        """Raises ValueError unless compiled code can trust it."""
        keys, notes, rows = (
            members[_PREFIX + name].astype(kind, casting="equiv") for name, kind in _ARRAYS.items()
        )
        flags = [header[name] for name in _FLAGS]
        height, width = SHAPE_WITHOUT_KEYS
        if not (
            keys.shape == notes.shape == (len(keys),)
            and rows.shape == (height + len(keys), width)
            and -HEAVIEST_WEIGHT <= rows.min() <= rows.max() <= HEAVIEST_WEIGHT
            and notes.min(initial=0) >= 0
            and all(type(flag) is bool for flag in flags)
        ):
            raise ValueError("bad model of gaps")
        return cls(keys, notes, rows, *flags)
