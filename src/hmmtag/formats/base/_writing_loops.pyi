from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from hmmtag.tokens.columns import Tokens

SHARED_START: bytes
SHARED_END: bytes
SHARED: bytes
NEXT_NUMBER: bytes
SAME_NUMBER: bytes
SKIP_NUMBER: bytes

def first_misfit(cells: list[str], most_spaces: int, words: list[str] | None = None) -> int: ...
def confidence_columns(tokens: Tokens) -> tuple[list[str], list[str], list[str]]: ...
def join_cells(
    tokens: Tokens,
    columns: list[list[str]],
    before_cell: str,
    between: str,
    ends: list[str],
    opening: str,
    after_joined: str,
) -> bytes: ...
def join_conllu(
    tokens: Tokens, columns: list[list[str] | None], notes: list[str] | None
) -> tuple[bytes, set[str]]: ...
def join_csv_rows(
    tokens: Tokens,
    columns: list[list[str]],
    kept: Sequence[Sequence[object]],
    owners: list[int] | None,
    escape: Callable[[object], str],
) -> bytes: ...
def join_excerpts(
    opening: str, places: list[str] | None, texts: list[str], cuts: NDArray[np.intp], line: int
) -> bytes: ...

class Filler:
    @property
    def count(self) -> int: ...
    def fill(self, data: bytes, write: Callable[[bytes], object]) -> None: ...
