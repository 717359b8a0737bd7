import numpy as np
from numpy.typing import NDArray

from hmmtag.morphology._labeller import Labeller
from hmmtag.morphology._labels import Int32s
from hmmtag.morphology._tuning import LayerTuning

def fit(
    labeller: Labeller,
    words: list[str],
    tags: Int32s,
    labels: Int32s,
    windows: Int32s,
    importance: NDArray[np.float32],
    epochs: int,
    tuning: LayerTuning,
) -> None: ...
