"""Tables of texts in the pipeline: each cell to sentences that keep the rest of its row."""

from hmmtag.formats.base import Batch, Block, Detail, token_too_long
from hmmtag.formats.documents import prose_of
from hmmtag.formats.markup import has_markup
from hmmtag.pipeline._prose import split_prose, warn_if_unspaced
from hmmtag.text import Tokenizer, TokenTooLongError

_CELLS_TO_JUDGE = 20


def split_texts(cells: Batch, tokenizer: Tokenizer, wanted: Detail) -> Batch:
    """Spans count from the start of their cell. A cell with no words gives an empty sentence."""
    name, layout = cells.name, cells.layout
    batch = Batch(name, layout=layout)
    has_spans, has_spelling = Detail.SPANS in wanted, Detail.SPELLING in wanted
    is_simple = not (layout.ends_at_lines or has_spelling)
    warn_if_unspaced(name, " ".join(cells.texts[:_CELLS_TO_JUDGE]))
    for text, record, line in zip(cells.texts, cells.records, cells.record_lines, strict=True):
        if has_markup(text):
            prose, origins = prose_of(f"{name}:{line}", text)
            block = Block(name, prose, line, origins=origins)
            count = _add(batch, split_prose(block, tokenizer, layout, wanted))
        elif is_simple:  # The same as `split_prose`, with less work for each short text.
            try:
                segments = tokenizer.segments(text)
            except TokenTooLongError:
                raise token_too_long(f"{name}:{line}") from None
            count = len(segments.words)
            batch.words += segments.words
            if has_spans:
                batch.spans += segments.spans
        else:
            count = _add(batch, split_prose(Block(name, text, line), tokenizer, layout, wanted))
        if not count:
            count = 1
            batch.words.append([])
            batch.spans += [[]] * has_spans
            batch.multiwords += [[]] * has_spelling
            batch.no_space_after += [[]] * has_spelling
        batch.records += [record] * count
        batch.record_lines += [line] * count
    # A JSON string can hold a NUL, which no file of text can.
    batch.is_plain = layout.format != "jsonl"
    return batch


def _add(batch: Batch, more: Batch) -> int:
    batch.words += more.words
    batch.spans += more.spans
    batch.multiwords += more.multiwords
    batch.no_space_after += more.no_space_after
    return len(more.words)
