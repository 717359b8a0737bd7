"""A tagger that NLTK takes for one of its own."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from hmmtag.errors import import_extra
from hmmtag.formats.paths import FilePath
from hmmtag.tagger import Tagger
from hmmtag.tokens.corpus import TaggedSentences
from hmmtag.training import as_tagger

import_extra("nltk", "nltk")

from nltk.tag.sequential import SequentialBackoffTagger

__all__ = ["NltkTagger"]


class _Question(NamedTuple):
    """The arguments of a call of `choose_tag`, with its whole sentence's words and tags."""

    tokens: Sequence[str]
    position: int
    history: Sequence[str]
    words: tuple[str, ...]
    tags: list[str]


class NltkTagger(SequentialBackoffTagger):  # type: ignore[misc]  # NLTK has no type hints
    """NLTK's `TaggerI` over a `Tagger`, or over a model named as for `hmmtag.load`.

    It can be the `backoff` of NLTK's taggers.
    """

    _last: _Question | None = None

    def __init__(self, tagger: Tagger | FilePath) -> None:
        self._tagger = as_tagger(tagger)

    @property
    def _taggers(self) -> list["NltkTagger"]:
        """NLTK's chain of backoffs. It is no attribute, because older pickles have none."""
        return [self]

    def tag(self, tokens: Iterable[str]) -> list[tuple[str, str]]:
        """Tag one sentence."""
        return self._tagger.tag(tokens)

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
        """Tag many sentences in one batch."""
        return self._tagger.tag_sents(sentences)

    def choose_tag(self, tokens: Sequence[str], index: int, history: Sequence[str]) -> str:
        """The tag that `tag(tokens)` gives at `index`, whatever other taggers put in `history`."""
        # NLTK asks for a word at a time, so the sentence's tags are kept. While it goes on along
        # the same two lists, even comparing the words is spared, which would take quadratic time.
        last = self._last
        if last and tokens is last.tokens and history is last.history and index > last.position:
            words, tags = last.words, last.tags
        else:
            words = tuple(tokens)
            tags = last.tags if last and words == last.words else self._tagger.predict([words])[0]
        self._last = _Question(tokens, index, history, words, tags)
        return tags[index]

    def accuracy(self, gold: TaggedSentences) -> float:
        """The share of the words in `gold` that get their tag."""
        # NLTK reads the corpus twice, and would find a generator empty the second time.
        return float(super().accuracy(list(gold)))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_last"}

    def __repr__(self) -> str:
        return f"NltkTagger({self._tagger!r})"
