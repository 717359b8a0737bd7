from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Keys
from hmmtag.morphology._labels import Int32s, Labels, Lexicon

def lexicon_keys(words: list[str], tags: Int32s) -> Keys: ...

class Labeller:
    def __init__(
        self, labels: Labels, lexicon: Lexicon, weights: NDArray[np.float32], bits: int
    ) -> None: ...
    def predict(
        self, sentences: Sequence[Sequence[str]], tags: Sequence[Sequence[str]]
    ) -> tuple[list[list[str]], list[list[str]]]: ...
