from typing import TypeVar

_Token = TypeVar("_Token", bound=tuple[str, str, int, int])

class Walk:
    def __init__(
        self,
        text: str,
        sentences: list[list[str]],
        multiwords: list[tuple[int, int, int, int]],
        places: list[int],
        shifts: list[int],
    ) -> None: ...
    def spans(self) -> list[list[tuple[int, int]]]: ...
    def tokens(self, kind: type[_Token], all_tags: list[list[str]]) -> list[list[_Token]]: ...
