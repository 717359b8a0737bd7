"""What `Tagger.find` returns."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmtag.engine.word import Word
from hmmtag.patterns._excerpts import Source, excerpts
from hmmtag.tokens.columns import Records, Tokens

_WORDS = Records(Word)


@dataclass(slots=True)
class Match:
    """Words that fit a pattern. `text` is as it was written, and the offsets count characters."""

    text: str
    start: int
    end: int
    words: list[Word]


def as_matches(tokens: Tokens, matches: NDArray[np.intp], text: str | None) -> list[Match]:
    """`text` is what the spans point into, or None if that has markup."""
    ranges = [range(first, end) for _, first, end in matches.tolist()]
    chosen = [word for words in ranges for word in words]
    own = Tokens(tokens.words[words.start : words.stop] for words in ranges)
    own.spans = tokens.spans[chosen]
    own.columns.update(
        (name, [cells[at] for at in chosen]) for name, cells in tokens.columns.items()
    )
    texts = excerpts(tokens, matches, Source([text]), 0).match
    return [
        Match(text, words[0].start or 0, words[-1].end or 0, words)
        for text, words in zip(texts, _WORDS.of(own), strict=True)
    ]
