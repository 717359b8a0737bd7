"""Recognising a table in which each row is a text, or a sentence whose words are in a list."""

import itertools
from collections.abc import Sequence

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats.base import Layout, Sample, excerpt
from hmmtag.formats.tables._headers import (
    TAG_NAMES,
    WORD_NAMES,
    given_column,
    holds_something_else,
    is_column_name,
    named_column,
    plain_name,
)
from hmmtag.formats.tables._prose_columns import (
    TEXT_NAMES,
    are_numbers,
    given_name,
    is_prose,
    often_spaced,
    only_prose_column,
    prose_columns,
)
from hmmtag.formats.tables._record_reading import list_items
from hmmtag.formats.tables._record_sample import RecordSample, best_record_sample
from hmmtag.formats.tables._tag_likeness import Likeness, tag_likeness


def record_layout(sample: Sample) -> Layout | None:
    """The layout of a table of texts or of lists, if the sample is one."""
    options = sample.options
    is_named = bool(options.format) or options.text_column is not None
    has_table_name = sample.suffix in (".csv", ".tsv")
    best = best_record_sample(sample, may_have_one_column=is_named or has_table_name)
    if best is None:
        return None
    columns = best.layout.columns
    if options.text_column is not None:
        return _texts(sample, best, given_name(sample.name, columns, options.text_column))
    if lists := _lists(sample, best):
        return lists
    if sample.needs_tags and options.format == "tsv":
        return None
    if options.names_columns:
        _refuse_prose_as_words(sample, best)
        return None
    found = _prose_columns(sample, best)
    if not found:
        return None
    # Prose is full of commas, but they have spaces after them and come in any number.
    is_regular = len(columns) > 1 and best.regularity >= 0.9 and not best.layout.is_padded
    signs = has_table_name + is_regular + best.is_header_sure
    if is_named or signs > 1 or (len(columns) > 1 and best.has_only_usual_names):
        choices = found[:1] if sample.needs_tags else found  # A corpus is refused in any case.
        return _texts(
            sample, best, only_prose_column(sample.name, choices, () if best.header else columns)
        )
    # A speaker or a number before a tab is how transcripts and lists are typed.
    is_typed = best.layout.delimiter == "\t" and found == [columns[-1]]
    if is_regular and len(sample.filled) > 1 and not is_typed and not sample.needs_tags:
        warn(
            f"{sample.name}: this may be a table, but is read as prose. Give --text-column "
            f"{columns.index(found[0]) + 1} to tag that column alone, or else --from text."
        )
    return None


def _prose_columns(sample: Sample, reading: RecordSample) -> list[str]:
    """The columns of prose, or none in a table of words, whose notes may be prose too."""
    cells = reading.cells
    found = prose_columns(cells)
    others = {name: column for name, column in cells.items() if name not in found}
    words = next(iter(cells.values())) if not found else cells[found[0]]
    likeness = max(
        (tag_likeness(words, column, sample.known_tags) for column in others.values()),
        default=Likeness.NONE,
    )
    has_words = any(
        plain_name(name) in WORD_NAMES
        and plain_name(name) != "text"
        and not are_numbers(column)
        and not often_spaced(column)
        for name, column in others.items()
    )
    has_tags = likeness == Likeness.FAMILIAR or any(
        plain_name(name) in TAG_NAMES
        and tag_likeness(words, column, sample.known_tags) >= Likeness.LIKELY
        for name, column in others.items()
    )
    if has_words and not has_tags:
        return [name for name in found if _holds_own_texts(name, cells[name])]
    if has_words or likeness == Likeness.FAMILIAR:
        return []
    if found and not often_spaced([cell for cell in words if cell.strip()]):
        # Only its name speaks for the column, and "text" is also what spaCy calls a word.
        is_of_words = any(
            is_column_name(name) and plain_name(name) not in ("id", "label") for name in others
        )
        is_tagged = sample.needs_tags or likeness == Likeness.LIKELY
        return [] if is_of_words or is_tagged else found
    if (
        not found
        and reading.is_header_sure
        and likeness < Likeness.LIKELY
        and sample.suffix == ".csv"
    ):
        return [
            name
            for name, column in cells.items()
            if often_spaced(column) and plain_name(name) not in WORD_NAMES
        ]
    return found


def _holds_own_texts(name: str, cells: Sequence[str]) -> bool:
    """A table of words may have a few comments, or each word's sentence over and over."""
    texts = [cell for cell in cells if cell.strip()]
    repeats = sum(first == second for first, second in itertools.pairwise(texts))
    is_sparse = holds_something_else(name) and 2 * len(texts) <= len(cells)
    is_named = plain_name(name) in TEXT_NAMES
    return (
        is_named and often_spaced(texts) and not is_sparse and 2 * repeats < max(len(texts) - 1, 1)
    )


def _texts(sample: Sample, reading: RecordSample, column: str) -> Layout:
    layout = reading.layout
    if reading.header and not reading.is_header_sure:
        header = excerpt(layout.delimiter.join(reading.header))
        warn(
            f"{sample.name}:{layout.header_lines}: {header} is taken for a header. "
            "To confirm it, give the name of the text's column with --text-column."
        )
    kept = tuple(name for name in layout.columns if name != column)
    return layout._replace(text_column=column, kept_columns=kept, tag_column=None)


def _refuse_prose_as_words(sample: Sample, reading: RecordSample) -> None:
    column, names = sample.options.word_column, reading.layout.columns
    index = None if column is None else given_column(list(names), column)
    if index is not None and index < len(names):
        cells = [cell for cell in reading.cells[names[index]] if cell.strip()]
        if sum(map(is_prose, cells)) * 2 >= len(cells) > 0 and reading.regularity >= 0.5:
            raise HmmtagError(
                f"{sample.name}: column {excerpt(str(column))} holds prose, and not a word in each "
                "cell. To tag it as prose, name it with --text-column."
            )


def _lists(sample: Sample, reading: RecordSample) -> Layout | None:
    """The layout of a table with a sentence in each row, as pandas and Hugging Face write it."""
    options, names = sample.options, reading.layout.columns
    listed = [
        name
        if cells
        and sum(len(cell) > 3 and list_items(cell) is not None for cell in cells) * 2 >= len(cells)
        else ""
        for name, cells in reading.cells.items()
    ]

    def choose(given: int | str | None, usual: tuple[str, ...]) -> int | None:
        if given is None:
            return named_column(listed, usual)
        index = given_column(list(names), given)
        return index if index is not None and index < len(names) and listed[index] else None

    if not any(listed):
        return None
    word = choose(options.word_column, (*WORD_NAMES, "sentence"))
    tag = choose(options.tag_column, ("xpos",) * (options.column == "xpos") + TAG_NAMES)
    unnamed = [index for index, name in enumerate(listed) if name and index != tag]
    has_prose = prose_columns({n: c for n, c in reading.cells.items() if n not in listed})
    if word is None and options.word_column is None and unnamed and not has_prose:
        word = unnamed[0]
    if word is None:
        return None
    if tag is None and options.tag_column is None and len(unnamed) == 2 and word in unnamed:
        tag = sum(unnamed) - word
    if tag is None and sample.needs_tags:
        raise HmmtagError(
            f"{sample.name}: the words are in lists, but no list of tags was found beside them. "
            "Name its column with --tag-column."
        )
    kept = tuple(name for index, name in enumerate(names) if index not in (word, tag))
    return reading.layout._replace(
        word_column=word, tag_column=tag if sample.needs_tags else None, kept_columns=kept
    )
