from collections.abc import Callable, Iterable
from typing import Any

from hmmtag.decode import Setup
from hmmtag.engine._contractions import Contractions
from hmmtag.model.network.heads import Heads
from hmmtag.model.network.weights import Corrections
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.stretch import Stretch

class Stages:
    def __init__(
        self,
        layers: tuple[str, ...],
        heads: Heads | None,
        second_pass: Callable[[Stretch, dict[str, list[Any]], Any], None] | None,
    ) -> None: ...

class Annotating:
    def __init__(
        self,
        setup: Setup,
        words: list[str],
        get_contractions: Callable[[], Contractions] | None,
        corrections: Corrections | None,
    ) -> None: ...
    @property
    def setup(self) -> Setup: ...
    def predict(self, sentences: Iterable[Iterable[str]]) -> list[list[str]]: ...
    def best_paths(
        self, words: list[str], fixed: dict[int, bytes] | None, most: int
    ) -> list[tuple[list[str], float]]: ...
    def annotate(
        self,
        tokens: Tokens,
        stages: Stages,
        fixed: dict[int, bytes] | None,
        is_weighed: bool,
        tags: list[str] | None,
    ) -> None: ...
