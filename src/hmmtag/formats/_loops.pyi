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
def first_misfit(sentences: list[list[str]], most_spaces: int) -> tuple[int, int] | None: ...
def join_pairs(
    sentences: list[list[str]],
    tags: list[list[str]],
    before_tag: str,
    between_pairs: str,
    sentence_ends: list[str],
) -> bytes: ...
