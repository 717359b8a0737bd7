import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.model.arrays import Ints
from hmmtag.model.network.inputs import HashedWords
from hmmtag.model.network.weights import Network

def kernels() -> list[str]: ...

class Forward:
    def __init__(
        self,
        network: Network,
        ready_words: int,
        kernel: str | None = None,
        dictionary: Dictionary | None = None,
    ) -> None: ...
    def logits(self, words: HashedWords, network: Network, outputs: Ints) -> NDArray[np.int16]: ...
