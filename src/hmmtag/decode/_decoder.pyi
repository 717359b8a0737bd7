from collections.abc import Iterable
from typing import TypeVar

from hmmtag.decode._analysis import Analysis
from hmmtag.decode._workspace import Setup

_Row = TypeVar("_Row")

class Decoder:
    def __init__(self, setup: Setup) -> None: ...
    def predict(self, sentences: Iterable[Iterable[str]]) -> list[list[str]]: ...
    def confidences(
        self,
        sentences: list[list[str]],
        fixed: dict[int, bytes],
        kind: type[_Row],
        known: dict[str, int],
    ) -> tuple[list[list[str]], list[list[_Row]]]: ...
    def analyse(self, words: list[str], fixed: dict[int, bytes]) -> Analysis: ...
