import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.model.arrays import Keys
from hmmtag.morphology._labels import Int32s, Labels, Lexicon
from hmmtag.morphology._tuning import LayerTuning
from hmmtag.tokens.stretch import Stretch

def lexicon_keys(words: list[str], tags: Int32s) -> Keys: ...

class Labeller:
    def __init__(
        self,
        labels: Labels,
        lexicon: Lexicon,
        dictionary: Dictionary | None,
        subjects: dict[str, str],
        weights: NDArray[np.float32],
        bits: int,
    ) -> None: ...
    def predict(
        self, stretch: Stretch, places: list[int] | None = None
    ) -> tuple[list[str], list[str]]: ...

def fit_weights(
    labeller: Labeller,
    words: list[str],
    tags: Int32s,
    labels: Int32s,
    windows: Int32s,
    importance: NDArray[np.float32],
    epochs: int,
    tuning: LayerTuning,
) -> None: ...
