"""Writing a table with a token on each line and no header."""

from hmmtag.formats.base import (
    Batch,
    OutputLayout,
    check_layers,
    check_words,
    find_tags,
    join_lines,
    label_columns,
    unwritable,
)
from hmmtag.formats.tables._headers import is_column_name, is_header


def write_rows(batch: Batch, output: OutputLayout, delimiter: str, *more: list[str]) -> bytes:
    """Write each word with its tag, its layers and its cell in any `more` columns."""
    for word, tag in find_tags(batch, set(filter(is_column_name, output.tag_set))):
        if is_header(batch.tokens.words[word], tag):
            raise unwritable(batch.place(word), "a pair that reads as a header", output)
    check_words(batch, output)
    check_layers(batch, output)
    ends = ["\n\n"] * batch.tokens.sentence_count
    for sentence in batch.run_on if output.keeps_lines else ():
        ends[sentence] = "\n"
    return join_lines(batch, [*label_columns(batch, output), *more], delimiter, "\n", ends)
