from collections.abc import Callable, Iterable

from hmmtag.formats.base._batch import WordConfidence

def confidence_columns(
    sentences: Iterable[Iterable[WordConfidence]],
) -> tuple[list[list[str]], list[list[str]], list[list[str]]]: ...
def first_misfit(sentences: list[list[str]], most_spaces: int) -> tuple[int, int] | None: ...
def first_misfit_label(
    sentences: list[list[str]], most_spaces: int, words: list[list[str]]
) -> tuple[int, int] | None: ...
def join_cells(
    sentences: list[list[str]],
    columns: list[list[list[str]]],
    before_cell: str,
    between_words: str,
    sentence_ends: list[str],
) -> bytes: ...
def join_csv_rows(
    kept: list[list[list[object]]],
    sentences: list[list[str]],
    tags: list[list[str]],
    spans: list[list[tuple[int, int]]],
    layers: list[list[list[str]]],
    extras: list[list[str]],
    escape: Callable[[object], str],
) -> bytes: ...
