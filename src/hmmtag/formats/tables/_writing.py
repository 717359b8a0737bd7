"""Writing a table with a token on each line and no header."""

from hmmtag.formats.base import (
    Batch,
    OutputLayout,
    Tagging,
    check_layers,
    check_words,
    find_tags,
    join_lines,
    unwritable,
)
from hmmtag.formats.tables._headers import is_column_name, is_header


def write_rows(
    batch: Batch, tagging: Tagging, output: OutputLayout, delimiter: str, *more: list[list[str]]
) -> bytes:
    """Write each word with its tag, its layers and its cell in any `more` columns."""
    for sentence, index, tag in find_tags(tagging, set(filter(is_column_name, output.tag_set))):
        if is_header(batch.words[sentence][index], tag):
            raise unwritable(batch.place(sentence, index), "a pair that reads as a header", output)
    check_words(batch, output)
    check_layers(batch, tagging, output)
    ends = ["\n\n"] * len(batch.words)
    for sentence in batch.run_on if output.keeps_lines else ():
        ends[sentence] = "\n"
    return join_lines(batch.words, [tagging.tags, *tagging.layers, *more], delimiter, "\n", ends)
