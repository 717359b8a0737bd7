import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float32]

class IntegerLayer:
    def __init__(self, weights: _Floats, scales: _Floats, biases: _Floats) -> None: ...
    def apply(self, inputs: _Floats) -> _Floats: ...
