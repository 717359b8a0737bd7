"""The text of matches and of their contexts, as it was written."""

import bisect
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.patterns._matching import cut_points
from hmmtag.tokens.columns import Tokens


class Source(NamedTuple):
    """The texts that the spans point into. None stands for one with markup between its words."""

    texts: Sequence[str | None] = (None,)
    of_sentences: Sequence[int] = ()  # each sentence's text, if there are several
    offset: int = 0  # of a text's first character


class Excerpts(NamedTuple):
    """A string for each match. Contexts stop at the ends of the sentence."""

    left: list[str]
    match: list[str]
    right: list[str]


def excerpts(tokens: Tokens, matches: NDArray[np.intp], source: Source, window: int) -> Excerpts:
    """`matches` are from a `Finder`, and a context has up to `window` words."""
    texts, cuts = places(tokens, matches, source, window)
    before, start, end, after = cuts.T.tolist()
    return Excerpts(
        [text[a:b].rstrip() for text, a, b in zip(texts, before, start, strict=True)],
        [text[a:b] for text, a, b in zip(texts, start, end, strict=True)],
        [text[a:b].lstrip() for text, a, b in zip(texts, end, after, strict=True)],
    )


def places(
    tokens: Tokens, matches: NDArray[np.intp], source: Source, window: int
) -> tuple[list[str], NDArray[np.intp]]:
    """For each match a text, and the four offsets in it around the match and its contexts."""
    cuts = cut_points(tokens, matches, min(window, len(tokens))) - source.offset
    if not source.of_sentences and (only := source.texts[0]) is not None:
        return [only] * len(matches), cuts
    starts, joined, texts = tokens.starts, set(tokens.joined), []
    written, spans, last = "", list[tuple[int, int]](), -1
    for row, (sentence, first, end) in enumerate(matches.tolist()):
        text = source.texts[source.of_sentences[sentence] if source.of_sentences else 0]
        if text is None:
            if sentence != last:
                written, spans = _written_out(
                    tokens, starts[sentence], starts[sentence + 1], joined
                )
            first, end, last = first - starts[sentence], end - starts[sentence], sentence
            before, after = max(first - window, 0), min(end + window, len(spans)) - 1
            cuts[row] = spans[before][0], spans[first][0], spans[end - 1][1], spans[after][1]
        texts.append(written if text is None else text)
    return texts, cuts


def _written_out(
    tokens: Tokens, word: int, stop: int, joined: set[int]
) -> tuple[str, list[tuple[int, int]]]:
    """A sentence that has no plain text of its own, and the spans of its words."""
    multiwords, size, parts, spans = tokens.multiwords, 0, [], []
    while word < stop:
        found = bisect.bisect_left(multiwords, (word,))
        is_multiword = found < len(multiwords) and multiwords[found][0] == word
        _, end, form = multiwords[found] if is_multiword else (word, word + 1, tokens.words[word])
        spans += [(size, size + len(form))] * (end - word)
        parts.append(form if end - 1 in joined else form + " ")
        word, size = end, size + len(parts[-1])
    return "".join(parts), spans
