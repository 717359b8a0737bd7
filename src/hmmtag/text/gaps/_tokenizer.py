"""The tokenizer of a model whose language is written without spaces."""

import re
from collections.abc import Iterable, Iterator

from hmmtag.dictionary import Dictionary
from hmmtag.text import Tokenizer
from hmmtag.text.gaps._cutter import LONGEST_SENTENCE, GapCutter
from hmmtag.text.gaps._model import GapModel
from hmmtag.text.gaps._sentences import end_pattern
from hmmtag.tokens.columns import Tokens

_DOUBTFUL_END = 32  # the last characters of a stretch may be only the start of a word
_QUOTE = re.compile(r'"\s*')


class GapTokenizer(Tokenizer):
    """`dictionary` is the one that the model learned with. `users_words` are never cut."""

    def __init__(
        self, model: GapModel, dictionary: Dictionary | None, users_words: Dictionary | None = None
    ) -> None:
        self._parts = model, dictionary, users_words
        self._cut = GapCutter(*self._parts).cut
        self._find_end = end_pattern(model.ends_at_lines).search

    def __reduce__(self) -> tuple[type[Tokenizer], tuple[object, ...]]:
        return GapTokenizer, self._parts

    def add(self, tokens: Tokens, text: str, offset: int = 0) -> None:
        text, start = str.__str__(text), 0  # compiled code takes no subclass of str
        while start < len(text):
            end = self._end_of_sentence(text, start)
            self._cut(tokens, text[start:end], offset + start)
            start = end

    def add_each(self, tokens: Tokens, texts: list[str], sources: list[int]) -> None:
        for number, text in enumerate(texts):
            count = tokens.sentence_count
            self.add(tokens, text)
            if tokens.sentence_count == count:
                tokens.end_sentence()
            sources += [number] * (tokens.sentence_count - count)

    def blocks(self, chunks: Iterable[str]) -> Iterator[str]:
        text = ""
        for chunk in chunks:
            text, start = text + chunk, 0
            while (end := self._end_of_sentence(text, start)) < len(text):
                start = end
            if start:
                yield text[:start]
                text = text[start:]
        if text:
            yield text

    def _end_of_sentence(self, text: str, start: int) -> int:
        """Only the stretch from `start` on is looked at, so a block can start there as well."""
        stretch = text[start : start + LONGEST_SENTENCE]
        found = self._find_end(stretch)
        if found is None:
            is_last = start + len(stretch) == len(text)
            return len(text) if is_last else start + self._end_between_words(stretch)
        end = found.end()
        # A straight quote belongs here if this sentence opened one, or if a space follows it.
        if not stretch[end - 1].isspace() and (quote := _QUOTE.match(stretch, end)):
            may_close = quote.end() == len(stretch) or quote.end() > end + 1
            end = quote.end() if may_close or stretch.count('"', 0, end) % 2 else end
        return start + end

    def _end_between_words(self, stretch: str) -> int:
        """Where to end a sentence that is too long: after a space if possible, else any word."""
        tokens = Tokens(has_spans=True)
        self._cut(tokens, stretch, 0)
        starts, ends = tokens.spans.T
        is_sure = starts <= len(stretch) - _DOUBTFUL_END
        is_spaced = is_sure[1:] & (ends[:-1] < starts[1:])
        for choices in (starts[1:][is_spaced], starts[is_sure], starts):
            if len(choices) and choices[-1] > len(stretch) // 4:
                return int(choices[-1])
        return len(stretch)
