from hmmtag.model.network.forward import Forward
from hmmtag.model.network.weights import Taught

class Heads:
    columns: tuple[str, ...]
    def __init__(self, forward: Forward, taught: Taught) -> None: ...
    def labels(
        self, sentences: list[list[str]], tags: list[list[str]]
    ) -> dict[str, list[list[str]]]: ...
