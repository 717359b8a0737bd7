import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Ints, Keys
from hmmtag.model.vocabulary import Vocabulary

class Guesser:
    def __init__(
        self, vocabulary: Vocabulary, keys: Keys, weights: NDArray[np.int8], weight_step: float
    ) -> None: ...
    def describe(self, words: list[str], numbers: Ints, styles: Ints) -> tuple[Ints, Keys]: ...
