import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Ints, TagCounts
from hmmtag.model.tuning import Tuning

def fit(
    examples: tuple[Ints, Ints, NDArray[np.float32]],
    targets: TagCounts,
    feature_count: int,
    tag_count: int,
    tuning: Tuning,
) -> NDArray[np.float32]: ...
