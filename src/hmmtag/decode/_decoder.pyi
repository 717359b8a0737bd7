from collections.abc import Callable, Iterable
from typing import TypeVar

from hmmtag.decode._lattice import TransitionTable
from hmmtag.model.scoring.scorer import Scorer

_Item = TypeVar("_Item")

DECODERS: tuple[str, ...]

def listed(items: Iterable[_Item]) -> list[_Item]: ...

class Decoder:
    def __init__(
        self,
        scorer: Scorer,
        transitions: TransitionTable,
        tags: tuple[str, ...],
        sharpness: float,
        method: str,
        beam: int,
        lexicon: dict[str, bytes] | None,
        stand_in: Callable[..., tuple[str, bytes | None] | None] | None,
    ) -> None: ...
    def predict(self, sentences: Iterable[Iterable[str]]) -> list[list[str]]: ...
    def analyse(self, words: list[str], fixed: dict[int, bytes]) -> Analysis: ...

class Analysis:
    tags: list[str]
    def confidences(
        self, words: list[str], kind: type[_Item], known: dict[str, int]
    ) -> list[_Item]: ...
    def posteriors(self) -> list[dict[str, float]]: ...
    def log_likelihood(self) -> float: ...
    def forward_columns(self) -> list[list[tuple[float, list[tuple[int, float]]]]]: ...
    def best_paths(self, most: int) -> list[tuple[list[str], float]]: ...
    def columns(
        self,
    ) -> list[list[tuple[str | None, str | None, int, float, float, float, float, float]]]: ...
