from collections.abc import Sequence

def split_tidy_rows(
    text: str, width: int, line: int, most_spaces: int
) -> tuple[list[list[str]], list[Sequence[int]]] | None: ...
def take_conllu_words(
    rows: list[str],
    index: int,
    first_line: int,
    word_column: int,
    tag_column: int,
    words: list[str],
    tags: list[str],
    lines: list[int],
    no_space_after: list[int],
) -> int: ...
