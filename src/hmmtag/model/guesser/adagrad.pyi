import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Ints, TagCounts
from hmmtag.model.tuning import Tuning

def fit(
    starts: Ints,
    features: Ints,
    targets: TagCounts,
    feature_count: int,
    tag_count: int,
    tuning: Tuning,
) -> NDArray[np.float32]: ...
