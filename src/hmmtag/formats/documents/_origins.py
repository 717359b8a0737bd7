"""Prose that was taken out of something else, and the way back to offsets in that source."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hmmtag.tokens.columns import Tokens

# Some prose, and the start and end of its source. If the two are of one length, they match
# character for character. Otherwise the prose stands for all of the source, as "&" for "&amp;".
Fragment: TypeAlias = tuple[str, int, int]
# The same, with just the length of the prose.
Origin: TypeAlias = tuple[int, int, int]

_CHUNK_SIZE = 1 << 16


class Verbatim(str):
    """Prose that is one token, whatever is in it. A plain word stands in for the splitting."""


class Origins:
    """Remembers where a stream of prose came from, until it has been cut into blocks."""

    def __init__(self) -> None:
        self._waiting: deque[Origin] = deque()
        self._verbatim: deque[tuple[int, str]] = deque()  # Each with its place in the prose.

    def chunks(self, fragments: Iterable[Fragment]) -> Iterator[str]:
        """Yield the prose of these fragments."""
        held: list[str] = []
        size = 0
        for text, start, end in self._with_stand_ins(fragments):
            self._waiting.append((len(text), start, end))
            held.append(text)
            size += len(text)
            if size >= _CHUNK_SIZE:
                yield "".join(held)
                held, size = [], 0
        if size:
            yield "".join(held)

    def _with_stand_ins(self, fragments: Iterable[Fragment]) -> Iterator[Fragment]:
        position, last = 0, "."
        for fragment in fragments:
            text, start, end = fragment
            if type(text) is Verbatim:
                self._verbatim.append((position + 1, str(text)))
                word = "This" if last in ".?!" else "this"
                yield from ((" ", start, start), (word, start, end), (" ", end, end))
                position, last = position + len(word) + 2, word[-1]
            elif text:
                yield fragment
                position, last = position + len(text), text.rstrip()[-1:] or last

    def verbatim_before(self, position: int) -> Iterator[tuple[int, str]]:
        while self._verbatim and self._verbatim[0][0] < position:
            yield self._verbatim.popleft()

    def take(self, size: int) -> list[Origin]:
        """The origins of the next `size` characters."""
        taken = []
        while size and self._waiting:
            length, start, end = self._waiting.popleft()
            if length > size:
                cut = min(start + size, end)
                self._waiting.appendleft((length - size, cut, end))
                length, end = size, cut
            taken.append((length, start, end))
            size -= length
        return taken


def restore_verbatim(tokens: Tokens, prose: str, verbatim: Sequence[tuple[int, str]]) -> None:
    """Put each word back in the place of its stand-in, without the spaces that were around that."""
    if not verbatim:
        return
    spans = tokens.spans
    numbers = np.searchsorted(spans[:, 1], [start for start, _ in verbatim], side="right")
    for number, (start, word) in zip(numbers.tolist(), verbatim, strict=True):
        tokens.words[number] = word
        if start > 1 and prose[start - 2].strip():
            tokens.join_to_next(number - 1)
        if prose[spans[number, 1] + 1 : spans[number, 1] + 2].strip():
            tokens.join_to_next(number)


def source_spans(spans: NDArray[np.intp], origins: Sequence[Origin]) -> NDArray[np.intp]:
    """Turn spans in the prose into the spans of the source that they came from."""
    lengths, starts, ends = np.array(origins, np.intp).reshape(-1, 3).T
    positions = np.cumsum(lengths) - lengths
    characters = spans - [0, 1]  # the first and the last of each
    origin = np.searchsorted(positions, characters, side="right") - 1
    matched = starts[origin] + characters - positions[origin] + [0, 1]
    whole = np.column_stack([starts[origin[:, 0]], ends[origin[:, 1]]])
    return np.where((lengths == ends - starts)[origin], matched, whole)
