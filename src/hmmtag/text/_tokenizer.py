"""The tokenizer and sentence splitter that a model brings with it."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from hmmtag.text._conventions import SentenceEdges
from hmmtag.text._errors import TokenTooLongError
from hmmtag.text._hidden import VisibleText, has_hidden
from hmmtag.text._runs import RunRules
from hmmtag.text._scanner import Scan, Scanner
from hmmtag.text._spans import Walk
from hmmtag.text._whole_forms import TagCounts, WholeForms
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.limits import MAX_TOKEN_LENGTH


class Segments:
    """The sentences of a text. Each attribute has one list per sentence."""

    def __init__(
        self, text: str, words: list[list[str]], multiwords: list[tuple[int, int, int, int]]
    ) -> None:
        self.words = words
        self.text = text
        self._multiwords = multiwords

    @property
    def visible(self) -> "Segments":
        """The same sentences in the text as a reader sees it, with no terminal codes."""
        return self

    @property
    def spans(self) -> list[list[tuple[int, int]]]:
        """Each word's offsets. Words that are not spelled out, as in "del", share their token's."""
        return self.walk().spans()

    def walk(self) -> Walk:
        return Walk(self.text, self.words, self._multiwords, [], [0])

    @cached_property
    def multiwords(self) -> list[list[tuple[int, int]]]:
        """The first word and one past the last word of each multiword token."""
        ranges: list[list[tuple[int, int]]] = [[] for _ in self.words]
        for sentence, first, end, _ in self._multiwords:
            ranges[sentence].append((first, end))
        return ranges


class _SegmentsAroundHidden(Segments):
    def __init__(self, text: str, visible_text: VisibleText, visible: Segments) -> None:
        super().__init__(text, visible.words, visible._multiwords)
        self._visible_text = visible_text
        self._visible = visible

    @property
    def visible(self) -> Segments:
        return self._visible

    def walk(self) -> Walk:
        shown = self._visible_text
        return Walk(shown.text, self.words, self._multiwords, shown.places, shown.shifts)


class Tokenizer:
    """Cuts raw text the way a corpus was cut. Threads can share it.

    `spellings` comes from `count_spellings`, and `word_counts` has every word of the corpus.
    """

    def __init__(
        self,
        spellings: Mapping[str, int],
        word_counts: Mapping[str, int],
        edges: SentenceEdges | None = None,
        tags: TagCounts | None = None,
    ) -> None:
        self._arguments = (spellings, word_counts, edges or SentenceEdges({}, dict))
        rules = RunRules(*self._arguments)
        self._tags = tags
        self._whole_forms = tags and WholeForms(rules.spellings, rules.splits, word_counts, tags)
        self._scanner = Scanner(rules)
        self._run_ons = rules.run_ons

    def __reduce__(self) -> tuple[type["Tokenizer"], tuple[object, ...]]:
        return Tokenizer, (*self._arguments, self._tags)

    def split(self, text: str) -> Tokens:
        """The sentences and words of a text."""
        tokens = Tokens(has_spans=True)
        self.add(tokens, text)
        return tokens

    def add(self, tokens: Tokens, text: str, offset: int = 0) -> None:
        """Add the sentences of a text, whose first character is at `offset`."""
        segments = self.segments(text)
        shown = segments.visible
        rows = zip(segments.words, segments.spans, shown.spans, shown.multiwords, strict=True)
        for words, spans, shown_spans, multiwords in rows:
            first = len(tokens)
            for word, (start, end), (_, after) in zip(words, spans, shown_spans, strict=True):
                if shown.text[after : after + 1].strip():
                    tokens.join_to_next(len(tokens))
                tokens.add(word, offset + start, offset + end)
            for a, b in multiwords:
                written = shown.text[shown_spans[a][0] : shown_spans[b - 1][1]]
                tokens.multiwords.append((first + a, first + b, written))
            tokens.end_sentence()

    def add_each(self, tokens: Tokens, texts: list[str], sources: list[int]) -> None:
        """Add many texts, and to `sources` the number of the text that each sentence is from.

        Spans count from the start of their text. One with no words gives an empty sentence.
        If a token is too long, `sources` ends with the text before.
        """
        for number, text in enumerate(texts):
            count = tokens.sentence_count
            self.add(tokens, text)
            if tokens.sentence_count == count:
                tokens.end_sentence()
            sources += [number] * (tokens.sentence_count - count)

    def segments(self, text: str) -> Segments:
        # The scanner takes no subclass of str, such as NumPy's.
        text = str.__str__(text)
        if not has_hidden(text):
            return self._split_visible(text)
        visible = VisibleText(text)
        try:
            return _SegmentsAroundHidden(text, visible, self._split_visible(visible.text))
        except TokenTooLongError as error:
            raise TokenTooLongError(visible.original_start(error.offset)) from None

    def _split_visible(self, text: str) -> Segments:
        scan = Scan(self._scanner)
        scan.split(text)
        sentences, multiwords = scan.sentences, scan.multiwords
        if scan.cues:
            sentences, multiwords = self._run_ons.split(sentences, multiwords, scan.cues)
        if multiwords and self._whole_forms:
            multiwords = self._whole_forms.join(sentences, multiwords)
        return Segments(text, sentences, multiwords)

    def blocks(self, chunks: Iterable[str]) -> Iterator[str]:
        """Cut a stream anew, between sentences, so that each block can be split by itself."""
        scan = Scan(self._scanner)
        held: list[str] = []
        for piece in _between_runs(chunks):
            boundary = _last_boundary(scan, piece)
            if boundary >= 0:
                yield "".join([*held, piece[:boundary]])
                held, piece = [], piece[boundary:]
            held.append(piece)
        if rest := "".join(held):
            yield rest


def _last_boundary(scan: Scan, piece: str) -> int:
    if not has_hidden(piece):
        return scan.last_boundary(piece)
    visible = VisibleText(piece)
    boundary = scan.last_boundary(visible.text)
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
