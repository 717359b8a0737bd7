from collections.abc import Sequence

from hmmtag.model.network.forward import Forward
from hmmtag.model.network.weights import Taught

class Heads:
    def __init__(self, forward: Forward, taught: Taught, tags: Sequence[str]) -> None: ...
    @property
    def columns(self) -> tuple[str, ...]: ...
