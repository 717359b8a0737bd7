import numpy as np
from numpy.typing import NDArray

from hmmtag.tokens.columns import Tokens

def find_matches(
    tokens: Tokens,
    kinds: NDArray[np.int32],
    fits: NDArray[np.uint64],
    ends: NDArray[np.uint64],
    followers: NDArray[np.uint64],
    leaders: NDArray[np.uint64],
) -> NDArray[np.intp]: ...
def cut_points(tokens: Tokens, matches: NDArray[np.intp], window: int) -> NDArray[np.intp]: ...
