"""`Tokens` as a list for each sentence, for the callers that do not read the columns yet."""

from bisect import bisect
from collections.abc import Callable
from functools import cached_property
from typing import Any

from hmmtag.text._hidden import has_hidden, without_hidden
from hmmtag.tokens.columns import Tokens


class Segments:
    def __init__(self, text: str, split: Callable[[str], Tokens]) -> None:
        self.text, self._split, self._tokens = text, split, split(text)
        self.words = self._tokens.by_sentence()

    @cached_property
    def visible(self) -> "Segments":
        return (
            Segments(without_hidden(self.text).text, self._split) if has_hidden(self.text) else self
        )

    @property
    def spans(self) -> list[list[tuple[int, int]]]:
        return self._tokens.by_sentence([(a, b) for a, b in self._tokens.spans.tolist()])

    @property
    def multiwords(self) -> list[list[tuple[int, int]]]:
        starts = self._tokens.starts
        ranges: list[list[tuple[int, int]]] = [[] for _ in self.words]
        for first, end, _ in self._tokens.multiwords:
            number = bisect(starts, first) - 1
            ranges[number].append((first - starts[number], end - starts[number]))
        return ranges

    def walk(self) -> "Segments":
        return self

    def tokens(self, kind: Any, all_tags: list[list[str]]) -> list[list[Any]]:
        return [
            [kind(word, tag, *span) for word, tag, span in zip(*row, strict=True)]
            for row in zip(self.words, all_tags, self.spans, strict=True)
        ]
