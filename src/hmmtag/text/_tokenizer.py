"""The tokenizer and sentence splitter that a model brings with it."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from hmmtag.limits import MAX_TOKEN_LENGTH
from hmmtag.text._errors import TokenTooLongError
from hmmtag.text._runs import RunRules
from hmmtag.text._scanner import Scan, Scanner, find_spans


class Segments:
    """The sentences of a text. Each attribute has one list per sentence."""

    def __init__(
        self, text: str, words: list[list[str]], multiwords: list[tuple[int, int, int, int]]
    ) -> None:
        self.words = words
        self._text = text
        self._multiwords = multiwords

    @cached_property
    def spans(self) -> list[list[tuple[int, int]]]:
        """Each word's offsets. Words that are not spelled out, as in "del", share their token's."""
        return find_spans(self._text, self.words, self._multiwords)

    @cached_property
    def multiwords(self) -> list[list[tuple[int, int]]]:
        """The first word and one past the last word of each multiword token."""
        ranges: list[list[tuple[int, int]]] = [[] for _ in self.words]
        for sentence, first, end, _ in self._multiwords:
            ranges[sentence].append((first, end))
        return ranges


class Tokenizer:
    """Cuts raw text the way a corpus was cut. Threads can share it.

    `spellings` comes from `count_spellings`, and `word_counts` has every word of the corpus.
    """

    def __init__(self, spellings: Mapping[str, int], word_counts: Mapping[str, int]) -> None:
        self._arguments = (spellings, word_counts)
        self._scanner = Scanner(RunRules(spellings, word_counts))

    def __reduce__(self) -> tuple[type["Tokenizer"], tuple[Mapping[str, int], ...]]:
        return Tokenizer, self._arguments

    def split(self, text: str) -> Segments:
        scan = Scan(self._scanner)
        # The scanner takes no subclass of str, such as NumPy's.
        text = str.__str__(text)
        scan.split(text)
        return Segments(text, scan.sentences, scan.multiwords)

    def blocks(self, chunks: Iterable[str]) -> Iterator[str]:
        """Cut a stream anew, between sentences, so that each block can be split by itself."""
        scan = Scan(self._scanner)
        held: list[str] = []
        for piece in _between_runs(chunks):
            boundary = scan.last_boundary(piece)
            if boundary >= 0:
                yield "".join([*held, piece[:boundary]])
                held, piece = [], piece[boundary:]
            held.append(piece)
        if rest := "".join(held):
            yield rest


def _between_runs(chunks: Iterable[str]) -> Iterator[str]:
    """Cut a stream anew so that no run is cut or too long."""
    unfinished: list[str] = []
    offset = length = 0  # of the unfinished run
    for chunk in chunks:
        # No slice is longer than the limit, so only a run that crosses slices can be.
        for start in range(0, len(chunk), MAX_TOKEN_LENGTH):
            part = chunk[start : start + MAX_TOKEN_LENGTH]
            tail = "" if part[-1].isspace() else part.rsplit(maxsplit=1)[-1]
            if length + len(part) > MAX_TOKEN_LENGTH:
                head = "" if part[0].isspace() else part.split(maxsplit=1)[0]
                if length + len(head) > MAX_TOKEN_LENGTH:
                    raise TokenTooLongError(offset)
            if len(tail) < len(part):
                piece = "".join([*unfinished, part[: len(part) - len(tail)]])
                yield piece
                unfinished, offset, length = [], offset + len(piece), 0
            unfinished.append(tail)
            length += len(tail)
    yield "".join(unfinished)
