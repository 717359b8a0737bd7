"""Tables of texts in the pipeline: each cell to sentences that keep the rest of its row."""

import bisect
from collections.abc import Sequence

import numpy as np

from hmmtag.engine import Engine
from hmmtag.formats.base import Batch, Block, token_too_long
from hmmtag.formats.documents import prose_of, source_spans
from hmmtag.formats.markup import has_markup
from hmmtag.pipeline._prose import add_prose, warn_if_unspaced
from hmmtag.text import Tokenizer, TokenTooLongError
from hmmtag.tokens.columns import Tokens

_CELLS_TO_JUDGE = 20


def split_texts(batch: Batch, engines: Sequence[tuple[Engine, int]]) -> None:
    """Spans count from the start of their cell. A cell with no words gives an empty sentence."""
    name, texts, lines = batch.name, list(batch.texts), batch.record_lines
    batch.tokens = Tokens(has_spans=True)
    if len(engines) == 1:
        warn_if_unspaced(name, " ".join(texts[:_CELLS_TO_JUDGE]), engines[0][0])
    origins = {}
    for number in [n for n, text in enumerate(texts) if "<" in text or "&" in text]:
        if has_markup(texts[number]):
            texts[number], origins[number] = prose_of(f"{name}:{lines[number]}", texts[number])
    first = 0
    for engine, count in engines[:-1]:
        _add_texts(batch, engine.tokenizer, texts[first : first + count], first)
        first += count
    _add_texts(batch, engines[-1][0].tokenizer, texts[first:], first)
    if origins:
        _point_into_markup(batch, origins)
    # A JSON string can hold a NUL, which no file of text can.
    batch.is_plain = batch.layout.format != "jsonl"


def _add_texts(batch: Batch, tokenizer: Tokenizer, texts: list[str], first: int) -> None:
    """Split some of the batch's texts, from the one of this number on."""
    tokens, layout, lines = batch.tokens, batch.layout, batch.record_lines
    sources: list[int] = []
    if layout.ends_at_lines:
        for number, text in enumerate(texts):
            before = tokens.sentence_count
            add_prose(tokens, Block(batch.name, text, lines[first + number]), tokenizer, layout)
            if tokens.sentence_count == before:
                tokens.end_sentence()
            sources += [number] * (tokens.sentence_count - before)
    else:
        try:
            tokenizer.add_each(tokens, texts, sources)
        except TokenTooLongError:
            number = sources[-1] + 1 if sources else 0
            raise token_too_long(f"{batch.name}:{lines[first + number]}") from None
    batch.sources += [first + number for number in sources] if first else sources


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
