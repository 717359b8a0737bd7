"""What writers share. Each writes only what its format's own reader takes back."""

import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from hmmtag.errors import HmmtagError
from hmmtag.formats.base._batch import Batch, Tagging, WordConfidence, excerpt
from hmmtag.formats.base._layout import OutputLayout
from hmmtag.formats.base._writing_loops import first_misfit, first_misfit_label, join_cells
from hmmtag.formats.streams import BOM


def check_words(batch: Batch, output: OutputLayout, most_spaces: int = sys.maxsize) -> None:
    """Refuse a word that a line of plain text cannot hold, or with too many spaces in a row."""
    if not batch.is_plain and (misfit := first_misfit(batch.words, most_spaces)):
        word = batch.words[misfit[0]][misfit[1]]
        raise unwritable(batch.place(*misfit), f"the token {excerpt(word)}", output)


def check_layers(
    batch: Batch, tagging: Tagging, output: OutputLayout, most_spaces: int = sys.maxsize
) -> None:
    """Like `check_words`, for lemmas and the other layers. Check the words as well."""
    for name, rows in zip(output.layers, tagging.layers, strict=True):
        if misfit := first_misfit_label(rows, most_spaces, batch.words):
            cell = rows[misfit[0]][misfit[1]]
            raise unwritable(batch.place(*misfit), f"the {name} {excerpt(cell)}", output)


def is_plain_tag(tag: str, most_spaces: int = 0) -> bool:
    return not first_misfit([[tag]], most_spaces) and tag == tag.strip()


def check_tags(
    batch: Batch, tagging: Tagging, output: OutputLayout, fits: Callable[[str], bool] = is_plain_tag
) -> None:
    misfits = {tag for tag in output.tag_set if not fits(tag)}
    for sentence, index, tag in find_tags(tagging, misfits):
        raise unwritable(batch.place(sentence, index), f"the tag {excerpt(tag)}", output)


def find_tags(tagging: Tagging, wanted: set[str]) -> Iterator[tuple[int, int, str]]:
    """Yield the sentence, the word and the tag wherever one of these tags was given."""
    for sentence, tags in enumerate(tagging.tags if wanted else ()):
        if not wanted.isdisjoint(tags):
            yield from ((sentence, index, tag) for index, tag in enumerate(tags) if tag in wanted)


def unwritable(place: str, what: str, output: OutputLayout) -> HmmtagError:
    return HmmtagError(
        f"{place}: {what} cannot be written as {output.format} and read back. Use --to jsonl."
    )


def join_lines(
    words: list[list[str]],
    columns: Sequence[list[list[str]]],
    before_cell: str,
    between: str,
    ends: list[str],
) -> bytes:
    """Each word and its cell of each column, and then `between` or the end of its sentence."""
    joined = join_cells(words, list(columns), before_cell, between, ends)
    mark = BOM.encode()
    if mark[:1] not in joined:
        return joined
    # Readers drop U+FEFF at the very start of a line, and keep it after a space.
    return (b"\n" + joined).replace(b"\n" + mark, b"\n " + mark)[1:]


def kept_names(names: Iterable[str], taken: Collection[str]) -> list[str]:
    """The names under which an input's columns are kept. None takes that of one that is added."""
    kept = list(names)
    for index, name in enumerate(kept):
        if name in taken:
            while name in taken or name in kept:
                name = "input_" + name
            kept[index] = name
    return kept


def shown_alternatives(word: WordConfidence) -> list[tuple[str, float]]:
    """The other tags whose probability shows in four decimals."""
    return [(tag, p) for tag, p in word.alternatives if tag != word.tag and round(p, 4)]
