import numpy as np
from numpy.typing import NDArray

ROW_RANGES: tuple[tuple[int, int], tuple[int, int], tuple[int, int]]
SAMPLE_LENGTH: int
COLUMNS_AT_ONCE: int

def count_rows(words: list[str], counts: NDArray[np.float64]) -> NDArray[np.float32]: ...
def sum_rows(
    texts: list[str], table: NDArray[np.uint8]
) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...
def rows_of(text: str) -> NDArray[np.intp]: ...
