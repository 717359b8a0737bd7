"""Putting sentences together from runs of tokens, and ending them at punctuation if need be."""

from collections.abc import Callable, Iterable, Iterator

from hmmtag.formats.base import Batch, Layout, Sentence

_TERMINATORS = frozenset([*".?!。？！؟۔।։።", "?!", "!?", "??", "!!", "???", "!!!"])
_CLOSERS = frozenset([*")]}”’»›」』）", "''", "-RRB-", "-RSB-", "-RCB-"])
# A straight quote closes only what has been opened. These are the tokens that can open one.
_STRAIGHT_QUOTES = {'"': '"', "``": '"', "“": '"', "„": '"', "'": "'", "`": "'", "‘": "'"}
_CURLY_CLOSERS = {"”": '"', "''": '"', "’": "'"}
_MARKS = _TERMINATORS | _STRAIGHT_QUOTES.keys() | _CURLY_CLOSERS.keys()
# An opening quote is forgotten after this many tokens, so that a stray one does no lasting harm.
_LONGEST_QUOTATION = 200


class _PunctuationRule:
    """A sentence ends after . ? or ! and any closing quotes and brackets."""

    def __init__(self) -> None:
        self.is_ending = False
        self._position = 0
        self._opened_at: dict[str, tuple[int, str]] = {}

    def starts(self, words: list[str]) -> Iterator[int]:
        """Yield the places in these next words at which a new sentence starts."""
        for index, word in enumerate(words):
            if self.is_ending or word in _MARKS:
                closes = self._closes(word, self._position + index)
                if self.is_ending and not closes and word not in _TERMINATORS:
                    self.is_ending = False
                    yield index
                self.is_ending |= word in _TERMINATORS
        self._position += len(words)

    def _closes(self, word: str, position: int) -> bool:
        kind = _STRAIGHT_QUOTES.get(word)
        if kind is None:
            self._opened_at.pop(_CURLY_CLOSERS.get(word, ""), None)
            return word in _CLOSERS
        start, opener = self._opened_at.pop(kind, (position, ""))
        is_open = bool(opener) and position - start <= _LONGEST_QUOTATION
        if is_open and (word == kind or (opener, word) == ("„", "“")):
            return True
        self._opened_at[kind] = (position, word)
        return False


def whole_sentences(
    pieces: Iterable[Batch], at_punctuation: bool, is_waiting: Callable[[], bool]
) -> Iterator[Batch]:
    """Join each run-on piece to the next, and cut at punctuation if asked.

    `is_waiting` says that the writer of a pipe has stopped, so no closing quote is on its way.
    """
    rule, sentence = _PunctuationRule(), Sentence.empty()

    def finish(batch: Batch, runs_on: bool) -> Batch:
        nonlocal sentence
        if sentence.words:
            if runs_on:
                batch.run_on.add(batch.tokens.sentence_count)
            batch.add(*sentence)
            sentence = Sentence.empty()
        return batch

    name, layout = "", Layout("text")
    for piece in pieces:
        name, layout = piece.name, piece.layout
        batch = Batch(name, layout=layout)
        for index, run in enumerate(piece.tokens.by_sentence()):
            tags, cells = (column[index] if column else [] for column in (piece.tags, piece.cells))
            start, width = 0, len(cells) // (len(run) or 1)
            for end in (*(rule.starts(run) if at_punctuation else ()), len(run)):
                sentence.words.extend(run[start:end])
                sentence.tags.extend(tags[start:end])
                sentence.lines.extend(piece.lines[index][start:end])
                sentence.cells.extend(cells[start * width : end * width])
                start = end
                if end < len(run):
                    finish(batch, runs_on=True)
            if index not in piece.run_on:
                finish(batch, runs_on=False)
                rule = _PunctuationRule()
        yield batch
        has_stop = bool(sentence.words) and sentence.words[-1] in _TERMINATORS
        if (rule.is_ending if at_punctuation else has_stop) and is_waiting():
            yield finish(Batch(name, layout=layout), runs_on=True)
    yield finish(Batch(name, layout=layout), runs_on=True)
