from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.text.gaps._model import GapModel
from hmmtag.tokens.columns import Tokens

LONGEST_SENTENCE: int
HEAVIEST_WEIGHT: int
SHAPE_WITHOUT_KEYS: tuple[int, int]
ONCE_WHOLE: int
ONCE_IN_PIECES: int

class GapCutter:
    def __init__(
        self,
        model: GapModel,
        dictionary: Dictionary | None,
        users_words: Dictionary | None = None,
        room: int = 0,
    ) -> None: ...
    def cut(self, tokens: Tokens, text: str, offset: int) -> None: ...
    def add_notes(self, notes: Mapping[str, int], sign: int) -> None: ...
    def learn(self, lessons: list[tuple[str, bytes]], is_patch: bool) -> None: ...
    def learned(self) -> tuple[NDArray[np.uint64], NDArray[np.int32], NDArray[np.int16]]: ...
