"""`slash`: `word/TAG word/TAG`, and a sentence on each line."""

from typing import TYPE_CHECKING

from hmmtag.formats.base import (
    Batch,
    Block,
    Format,
    Layout,
    OutputLayout,
    Sample,
    Sentence,
    Structure,
    check_layers,
    check_tags,
    check_words,
    is_plain_tag,
    join_lines,
    label_columns,
    rows_of,
    split_tokens,
    unexpected,
)

# This is what prose is written as, so a short run imports nothing that only reading needs.
if TYPE_CHECKING:
    from hmmtag.formats.tables import Table

_SEPARATORS = ("/", "_", "|")
_SAMPLE_TOKENS = 2000
_CYAN, _PLAIN = "\x1b[36m", "\x1b[0m"


def _detect(sample: Sample) -> Layout | None:
    table = tagged_tokens(sample)
    return table.accept(sample) if table else None


def _assume(sample: Sample) -> Layout:
    from hmmtag.formats.tables import columns_not_found

    if sample.filled and sample.options.names_columns:
        raise columns_not_found(sample.name)
    return _detect(sample) or Layout("slash", sample.options.separator or "/")


def tagged_tokens(sample: Sample) -> "Table | None":
    """The sample as a table of words and tags, if its tokens end in a separator and a tag."""
    from hmmtag.formats.tables import Likeness, Table, tag_likeness

    options = sample.options
    tokens = split_tokens(" ".join(sample.filled))[:_SAMPLE_TOKENS]
    for separator in [options.separator] if options.separator else _SEPARATORS:
        parts = (token.rpartition(separator) for token in tokens)
        pairs = [(word, tag) for word, _, tag in parts if word and tag]
        if not pairs or len(pairs) * 2 < len(tokens):
            continue
        words, tags = zip(*pairs, strict=True)
        likeness = tag_likeness(words, tags, sample.known_tags)
        if sum("://" in word for word in words) * 2 > len(words):
            likeness = likeness if likeness == Likeness.FAMILIAR else Likeness.NONE
        is_expected = sample.needs_tags and separator in (options.separator, "/")
        if (
            likeness == Likeness.FAMILIAR
            or (likeness == Likeness.LIKELY and len(pairs) >= 0.9 * len(tokens))
            or (likeness >= Likeness.POSSIBLE and is_expected)
        ):
            is_one_per_line = len(sample.filled) == len(tokens) > 2 and not options.format
            layout = Layout("slash-lines" if is_one_per_line else "slash", separator)
            return Table(layout, likeness, len(pairs) / len(tokens))
    return None


def _parse(block: Block, layout: Layout) -> Batch:
    batch, separator = Batch(block.name, is_plain=True), layout.delimiter
    for line, row in enumerate(rows_of(block), block.first_line):
        sentence = Sentence.empty()
        for token in split_tokens(row):
            word, _, tag = token.rpartition(separator)
            if not (word and (tag := tag.strip())):
                expected = f'"word{separator}tag"'
                raise unexpected(block.name, line, expected, token, "Add what is missing")
            sentence.add(word, tag, line)
        if sentence.words:
            batch.add(*sentence)
    return batch


def _write(batch: Batch, output: OutputLayout) -> bytes:
    separator = output.separator

    def fits(tag: str) -> bool:
        # The reader cuts at the last separator, which must be the one that is written.
        return is_plain_tag(tag) and (separator + tag).rfind(separator) == 0

    check_tags(batch, output, fits)
    check_words(batch, output, most_spaces=0)
    check_layers(batch, output, most_spaces=0)
    start, end = (_CYAN, _PLAIN) if output.is_coloured else ("", "")
    ends = [end + "\n"] * batch.tokens.sentence_count
    return join_lines(batch, label_columns(batch, output), start + separator, end + " ", ends)


SLASH = Format(
    "slash",
    Structure.SENTENCE_LINES,
    extensions=(".slash",),
    detect=_detect,
    assume=_assume,
    parse=_parse,
    write=_write,
)
