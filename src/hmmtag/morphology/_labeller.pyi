from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Keys
from hmmtag.morphology._labels import Int32s, Labels, Lexicon
from hmmtag.morphology._tuning import Tuning

def lexicon_keys(words: list[str], tags: Int32s) -> Keys: ...

class Labeller:
    def __init__(
        self, labels: Labels, lexicon: Lexicon, weights: NDArray[np.float32], bits: int
    ) -> None: ...
    def fit(
        self,
        words: list[str],
        tags: Int32s,
        labels: Int32s,
        windows: Int32s,
        importance: NDArray[np.float32],
        epochs: int,
        tuning: Tuning,
    ) -> None: ...
    def predict(
        self, sentences: Sequence[Sequence[str]], tags: Sequence[Sequence[str]]
    ) -> tuple[list[list[str]], list[list[str]]]: ...
