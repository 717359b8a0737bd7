from collections.abc import Sequence

from hmmtag.tokens.columns import Tokens

def split_tidy_rows(
    text: str, width: int, word_column: int, line: int, most_spaces: int
) -> tuple[Tokens, list[list[str]], list[Sequence[int]]] | None: ...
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
