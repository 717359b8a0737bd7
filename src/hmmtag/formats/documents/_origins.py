"""Prose that was taken out of something else, and the way back to offsets in that source."""

import bisect
import itertools
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

# Some prose, and the start and end of its source. If the two are of one length, they match
# character for character. Otherwise the prose stands for all of the source, as "&" for "&amp;".
Fragment: TypeAlias = tuple[str, int, int]
# The same, with just the length of the prose.
Origin: TypeAlias = tuple[int, int, int]

_CHUNK_SIZE = 1 << 16


class Origins:
    """Remembers where a stream of prose came from, until it has been cut into blocks."""

    def __init__(self) -> None:
        self._waiting: deque[Origin] = deque()

    def chunks(self, fragments: Iterable[Fragment]) -> Iterator[str]:
        """Yield the prose of these fragments."""
        held: list[str] = []
        size = 0
        for text, start, end in fragments:
            self._waiting.append((len(text), start, end))
            held.append(text)
            size += len(text)
            if size >= _CHUNK_SIZE:
                yield "".join(held)
                held, size = [], 0
        if size:
            yield "".join(held)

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


def source_spans(
    sentences: list[list[tuple[int, int]]], origins: Sequence[Origin]
) -> list[list[tuple[int, int]]]:
    """Turn spans in the prose into the spans of the source that they came from."""
    positions = [0, *itertools.accumulate(length for length, _, _ in origins)]

    def source_of(position: int) -> tuple[int, int]:
        index = bisect.bisect_right(positions, position) - 1
        length, start, end = origins[index]
        if length != end - start:
            return start, end
        start += position - positions[index]
        return start, start + 1

    return [[(source_of(a)[0], source_of(b - 1)[1]) for a, b in spans] for spans in sentences]
