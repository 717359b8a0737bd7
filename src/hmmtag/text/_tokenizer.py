"""The tokenizer and sentence splitter that a model brings with it."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from hmmtag.text._conventions import SentenceEdges
from hmmtag.text._errors import TokenTooLongError
from hmmtag.text._hidden import without_hidden
from hmmtag.text._scanner import RecentWords, Scanner, has_hidden
from hmmtag.text._whole_forms import WordTags
from hmmtag.text._words import WordRules
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.limits import MAX_TOKEN_LENGTH

if TYPE_CHECKING:
    from hmmtag.dictionary import Dictionary


class Tokenizer:
    """Cuts raw text the way a corpus was cut. Threads can share it.

    `spellings` comes from `count_spellings`, and `word_counts` has every word of the corpus.
    The forms in `kept` are never split, and those that end in a period are abbreviations.
    """

    def __init__(
        self,
        spellings: Mapping[str, int],
        word_counts: Mapping[str, int],
        edges: SentenceEdges | None = None,
        tags: WordTags | None = None,
        dictionary: "Dictionary | None" = None,
        kept: Iterable[str] = (),
    ) -> None:
        edges = edges or SentenceEdges({}, dict)
        self._arguments = (spellings, word_counts, edges, tags, dictionary, tuple(kept))
        self._recent = RecentWords(WordRules(*self._arguments))

    def __reduce__(self) -> tuple[type["Tokenizer"], tuple[object, ...]]:
        return Tokenizer, self._arguments

    def split(self, text: str) -> Tokens:
        """The sentences and words of a text."""
        tokens = Tokens(has_spans=True)
        self.add(tokens, text)
        return tokens

    def add(self, tokens: Tokens, text: str, offset: int = 0) -> None:
        """Add the sentences of a text, whose first character is at `offset`."""
        Scanner(self._recent, tokens).add_text(text, offset)

    def add_each(self, tokens: Tokens, texts: list[str], sources: list[int]) -> None:
        """Add many texts, and to `sources` the number of the text that each sentence is from.

        Spans count from the start of their text. One with no words gives an empty sentence.
        If a token is too long, `sources` ends with the text before.
        """
        Scanner(self._recent, tokens).add_each(texts, sources)

    def blocks(self, chunks: Iterable[str]) -> Iterator[str]:
        """Cut a stream anew, between sentences, so that each block can be split by itself."""
        scanner = Scanner(self._recent, Tokens(has_spans=True))
        held: list[str] = []
        for piece in _between_runs(chunks):
            boundary = _last_boundary(scanner, piece)
            if boundary >= 0:
                yield "".join([*held, piece[:boundary]])
                held, piece = [], piece[boundary:]
            held.append(piece)
        if rest := "".join(held):
            yield rest


def _last_boundary(scanner: Scanner, piece: str) -> int:
    if not has_hidden(piece):
        return scanner.last_boundary(piece)
    visible = without_hidden(piece)
    boundary = scanner.last_boundary(visible.text)
    return visible.original_end(boundary) if boundary >= 0 else boundary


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
