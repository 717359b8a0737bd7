from collections.abc import Callable

def first_misfit(sentences: list[list[str]], most_spaces: int) -> tuple[int, int] | None: ...
def join_pairs(
    sentences: list[list[str]],
    tags: list[list[str]],
    before_tag: str,
    between_pairs: str,
    sentence_ends: list[str],
) -> bytes: ...
def join_csv_rows(
    kept: list[list[list[object]]],
    sentences: list[list[str]],
    tags: list[list[str]],
    spans: list[list[tuple[int, int]]],
    extras: list[list[str]],
    escape: Callable[[object], str],
) -> bytes: ...
