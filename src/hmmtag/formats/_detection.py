"""Working out an input's layout from its start.

Taking prose for a tagged format loses words, so text to be tagged is prose unless there is good
evidence against it. A corpus is known to hold tags, so there the format that fits best is taken,
and its reader names the first line that does not fit.
"""

import itertools
from collections.abc import Collection, Iterable

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import BLANKS, Format, Layout, Options, Sample, Structure
from hmmtag.formats.registry import all_formats, format_named, format_of_extension

# With no other sign of sentence ends, a longer run of tokens is taken for several sentences.
_LONGEST_SENTENCE = 100


def detect(
    name: str, text: str, options: Options, needs_tags: bool, known_tags: Collection[str]
) -> Layout:
    """Find the layout of the input that starts with `text`."""
    by_extension = format_of_extension(name)
    sample = Sample(
        name,
        text,
        options,
        format_of_extension=by_extension.name if by_extension else None,
        needs_tags=needs_tags,
        known_tags=known_tags,
    )
    layout = _assumed(sample, format_named(options.format)) if options.format else _detected(sample)
    if options.text_column is not None and layout.text_column is None and sample.filled:
        raise HmmtagError(
            f'{name}: this is read as "{layout.format}", which has no columns of prose. '
            "Leave out --text-column, or name the format with --from."
        )
    is_prose = format_named(layout.format).structure == Structure.PROSE
    if is_prose or layout.text_column is not None:
        return layout._replace(
            ends_at_punctuation=options.sentence_end != "line",
            ends_at_lines=options.sentence_end in ("line", "both")
            or (layout.ends_at_lines and not options.sentence_end),
        )
    return layout._replace(ends_at_punctuation=_ends_at_punctuation(sample, layout))


def _assumed(sample: Sample, format: Format) -> Layout:
    if format.dialects and sample.filled and (layout := _as_table(sample, [format])):
        return layout
    return format.assume(sample) if format.assume else Layout(format.name)


def _detected(sample: Sample) -> Layout:
    groups = itertools.groupby(all_formats(), lambda format: format.dialects is not None)
    for are_tables, formats in groups if sample.filled else ():
        if are_tables:
            layout = _as_table(sample, formats)
        else:
            layouts = (format.detect(sample) for format in formats if format.detect)
            layout = next(filter(None, layouts), None)
        if layout:
            return layout
    return Layout("text")


def _as_table(sample: Sample, formats: Iterable[Format]) -> Layout | None:
    from hmmtag.formats.slash import tagged_tokens
    from hmmtag.formats.tables import record_layout, table_layout

    formats = list(formats)
    if any(format.name in ("csv", "tsv") for format in formats) and (
        layout := record_layout(sample)
    ):
        return layout
    dialects = [each for format in formats if format.dialects for each in format.dialects(sample)]
    return table_layout(sample, dialects, tagged_tokens)


def _ends_at_punctuation(sample: Sample, layout: Layout) -> bool:
    format, sentence_end = format_named(layout.format), sample.options.sentence_end
    if (
        format.structure in (Structure.RECORD_LINES, Structure.RECORD_PARAGRAPHS)
        or layout.columns
        or format.read_in_order
    ):
        return False
    if sentence_end:
        return sentence_end != "line"
    if format.structure == Structure.NESTED:
        return layout.ends_at_punctuation
    return _lacks_sentence_breaks(sample, format, layout)


def _lacks_sentence_breaks(sample: Sample, format: Format, layout: Layout) -> bool:
    """Whether nothing but punctuation tells where this input's sentences end."""
    if format.structure == Structure.SENTENCE_LINES:
        if len(sample.filled) != 1:
            return False
        return not format.has_tags or sample.filled[0].count(" ") >= _LONGEST_SENTENCE
    if layout.sentence_column is not None or layout.word_number_column is not None:
        return False
    blanks = BLANKS + (layout.delimiter if layout.quoted else "")
    body = sample.all_lines[layout.header_lines :]
    if layout.quoted:
        from hmmtag.formats.tables import whole_records

        body = whole_records(body, layout.delimiter)
        body = ["" if set(line.split(layout.delimiter)) == {'""'} else line for line in body]
    is_break = [not line.strip(blanks) and line.count(",") < layout.width for line in body]
    runs = [
        (is_blank, len(list(run)))
        for is_blank, run in itertools.groupby(itertools.dropwhile(bool, is_break))
    ]
    # A blank line at the very end closes one sentence, or is just the end of a long file.
    return len(runs) < 2 or (len(runs) == 2 and runs[0][1] > _LONGEST_SENTENCE)
