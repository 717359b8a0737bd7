"""Tables of texts in the pipeline: each cell to sentences that keep the rest of its row."""

import bisect

import numpy as np

from hmmtag.formats.base import Batch, Block, token_too_long
from hmmtag.formats.documents import prose_of, source_spans
from hmmtag.formats.markup import has_markup
from hmmtag.pipeline._prose import add_prose, warn_if_unspaced
from hmmtag.text import Tokenizer, TokenTooLongError
from hmmtag.tokens.columns import Tokens

_CELLS_TO_JUDGE = 20


def split_texts(batch: Batch, tokenizer: Tokenizer) -> None:
    """Spans count from the start of their cell. A cell with no words gives an empty sentence."""
    name, layout, texts, lines = batch.name, batch.layout, list(batch.texts), batch.record_lines
    tokens = batch.tokens = Tokens(has_spans=True)
    warn_if_unspaced(name, " ".join(texts[:_CELLS_TO_JUDGE]))
    origins = {}
    for number in [n for n, text in enumerate(texts) if "<" in text or "&" in text]:
        if has_markup(texts[number]):
            texts[number], origins[number] = prose_of(f"{name}:{lines[number]}", texts[number])
    if layout.ends_at_lines:
        for number, text in enumerate(texts):
            first = tokens.sentence_count
            add_prose(tokens, Block(name, text, lines[number]), tokenizer, layout)
            if tokens.sentence_count == first:
                tokens.end_sentence()
            batch.sources += [number] * (tokens.sentence_count - first)
    else:
        try:
            tokenizer.add_each(tokens, texts, batch.sources)
        except TokenTooLongError:
            number = batch.sources[-1] + 1 if batch.sources else 0
            raise token_too_long(f"{name}:{lines[number]}") from None
    if origins:
        _point_into_markup(batch, origins)
    # A JSON string can hold a NUL, which no file of text can.
    batch.is_plain = layout.format != "jsonl"


def _point_into_markup(batch: Batch, origins: dict[int, list[tuple[int, int, int]]]) -> None:
    """The prose of all these cells is taken as one text, since each call to NumPy has its cost."""
    starts, spans = batch.tokens.starts, batch.tokens.spans
    words: list[int] = []
    shifts: list[int] = []
    size = 0
    for number, own in origins.items():
        first, end = (starts[bisect.bisect_left(batch.sources, n)] for n in (number, number + 1))
        words += range(first, end)
        shifts += [size] * (end - first)
        size += sum(length for length, _, _ in own)
    if words:
        joined = [origin for own in origins.values() for origin in own]
        spans[words] = source_spans(spans[words] + np.array(shifts)[:, None], joined)
        batch.tokens.spans = spans
