"""Choosing among the ways in which a sample can be read as a table."""

from collections.abc import Callable, Iterable

from hmmtag.formats.base import Dialect, Layout, Sample
from hmmtag.formats.tables._table import Table, columns_not_found, read_as_table
from hmmtag.formats.tables._tag_likeness import Likeness


def table_layout(
    sample: Sample,
    dialects: Iterable[Dialect],
    has_tagged_tokens: Callable[[Sample], object] = lambda sample: False,
) -> Layout | None:
    """The reading with the best evidence, and of equals the first.

    `has_tagged_tokens` says whether a sample is like "a/DT cat/NN", whose spaces make no columns.
    It is not asked about a dialect with tabs.
    """
    has_stronger_delimiter = any(";" in line or "\t" in line for line in sample.filled)
    tables = [
        table
        for dialect in sorted(dialects, key=lambda dialect: dialect.is_unusual)
        if (table := read_as_table(sample, dialect))
        and (table.layout.width > 1 or not has_stronger_delimiter)
        and (sample.options.format or _is_convincing(sample, table, has_tagged_tokens))
    ]
    best = max(
        tables, key=lambda t: (t.regularity > 0.5, min(t.likeness, Likeness.LIKELY)), default=None
    )
    if best is None and not sample.options.names_columns:
        return None
    if best is None or (best.layout.tag_column is None and sample.needs_tags):
        raise columns_not_found(sample.name)
    return best.accept(sample)


def _is_convincing(
    sample: Sample, table: Table, has_tagged_tokens: Callable[[Sample], object]
) -> bool:
    layout = table.layout
    if sample.options.names_columns:
        return table.regularity > 0.5
    if layout.delimiter in (" ", ",", ";", "|"):
        return _outweighs_prose(sample, table, has_tagged_tokens)
    has_no_spaces = len(sample.filled) > 1 and not any(" " in line for line in sample.filled)
    if sample.needs_tags or has_no_spaces or sample.format_of_extension == layout.format:
        # With many columns, accepting the table leads to the question of which has the tags.
        is_wide = layout.width > 2 and sample.needs_tags
        may_have_tags = table.likeness >= Likeness.POSSIBLE or is_wide
        return may_have_tags and table.regularity >= 0.5
    if table.likeness == Likeness.FAMILIAR:
        return table.regularity >= 0.5
    return table.likeness == Likeness.LIKELY and table.regularity >= 0.9


def _outweighs_prose(
    sample: Sample, table: Table, has_tagged_tokens: Callable[[Sample], object]
) -> bool:
    """Prose is full of spaces and commas, so a table made with them needs more evidence."""
    if table.layout.header_lines and table.likeness == Likeness.FAMILIAR:
        return table.regularity >= 0.7
    lines = sample.filled
    if table.layout.delimiter == " " and table.layout.width > 4 and len(lines) < 12:
        return False  # A few lines of prose can have the same number of words.
    if table.likeness == Likeness.FAMILIAR:
        is_enough = table.regularity >= 0.7 and (sample.needs_tags or len(lines) > 1)
    else:
        is_enough = (
            table.likeness == Likeness.LIKELY
            and table.regularity >= 0.9
            and len(lines) > 2
            and sum(line[-1] in ".?!" for line in lines) * 2 < len(lines)
            and (sample.needs_tags or not "".join(table.layout.seen_tags).islower())
        )
    return is_enough and not has_tagged_tokens(sample)
