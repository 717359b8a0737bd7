"""What writers share. Each writes only what its format's own reader takes back."""

import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from hmmtag.errors import HmmtagError
from hmmtag.formats.base._batch import Batch, excerpt
from hmmtag.formats.base._layout import OutputLayout
from hmmtag.formats.base._writing_loops import confidence_columns, first_misfit, join_cells
from hmmtag.formats.streams import BOM


def label_columns(batch: Batch, output: OutputLayout) -> list[list[str]]:
    """The tags, and then the layers."""
    return [batch.tokens.columns[name] for name in ("tag", *output.layers)]


def doubt_columns(batch: Batch, output: OutputLayout) -> list[list[str]]:
    """The last columns of a table, which --confidence adds."""
    columns = [*confidence_columns(batch.tokens)] if output.has_confidence else []
    if output.has_guesses:
        columns.append(["yes" if guess else "no" for guess in batch.tokens.columns["guessed"]])
    return columns


def check_words(batch: Batch, output: OutputLayout, most_spaces: int = sys.maxsize) -> None:
    """Refuse a word that a line of plain text cannot hold, or with too many spaces in a row."""
    words = batch.tokens.words
    if not batch.is_plain and (misfit := first_misfit(words, most_spaces)) >= 0:
        raise unwritable(batch.place(misfit), f"the token {excerpt(words[misfit])}", output)


def check_layers(batch: Batch, output: OutputLayout, most_spaces: int = sys.maxsize) -> None:
    """Like `check_words`, for lemmas and the other layers. Check the words as well."""
    for name in output.layers:
        cells = batch.tokens.columns[name]
        if (misfit := first_misfit(cells, most_spaces, batch.tokens.words)) >= 0:
            raise unwritable(batch.place(misfit), f"the {name} {excerpt(cells[misfit])}", output)


def is_plain_tag(tag: str, most_spaces: int = 0) -> bool:
    return first_misfit([tag], most_spaces) < 0 and tag == tag.strip()


def check_tags(
    batch: Batch, output: OutputLayout, fits: Callable[[str], bool] = is_plain_tag
) -> None:
    for word, tag in find_tags(batch, {tag for tag in output.tag_set if not fits(tag)}):
        raise unwritable(batch.place(word), f"the tag {excerpt(tag)}", output)


def find_tags(batch: Batch, wanted: set[str]) -> Iterator[tuple[int, str]]:
    """Yield the word's number and its tag wherever one of these tags was given."""
    tags = batch.tokens.columns["tag"]
    if wanted and not wanted.isdisjoint(tags):
        yield from ((word, tag) for word, tag in enumerate(tags) if tag in wanted)


def unwritable(place: str, what: str, output: OutputLayout) -> HmmtagError:
    return HmmtagError(
        f"{place}: {what} cannot be written as {output.format} and read back. Use --to jsonl."
    )


def join_lines(
    batch: Batch,
    columns: Sequence[list[str]],
    before_cell: str,
    between: str,
    ends: list[str],
    opening: str = "",
    after_joined: str = "",
) -> bytes:
    """Each word and its cell of each column, and then `between` or the end of its sentence."""
    tokens = batch.tokens
    return guarding_marks(
        join_cells(tokens, list(columns), before_cell, between, ends, opening, after_joined)
    )


def guarding_marks(lines: bytes) -> bytes:
    """Readers drop U+FEFF at the very start of a line, and keep it after a space."""
    mark = BOM.encode()
    return (b"\n" + lines).replace(b"\n" + mark, b"\n " + mark)[1:] if mark[:1] in lines else lines


def kept_names(names: Iterable[str], taken: Collection[str]) -> list[str]:
    """The names under which an input's columns are kept. None takes that of one that is added."""
    kept = list(names)
    for index, name in enumerate(kept):
        if name in taken:
            while name in taken or name in kept:
                name = "input_" + name
            kept[index] = name
    return kept
