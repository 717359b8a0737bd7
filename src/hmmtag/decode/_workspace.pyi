from collections.abc import Callable, Iterable
from typing import TypeVar

from hmmtag.decode._lattice import TransitionTable
from hmmtag.model.scoring.scorer import Scorer

_Item = TypeVar("_Item")

DECODERS: tuple[str, ...]

def listed(items: Iterable[_Item]) -> list[_Item]: ...

class Setup:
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
