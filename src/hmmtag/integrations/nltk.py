"""A tagger that NLTK takes for one of its own."""

from collections.abc import Iterable

from hmmtag.corpus import TaggedSentences
from hmmtag.errors import import_extra
from hmmtag.paths import FilePath
from hmmtag.tagger import Tagger
from hmmtag.training import as_tagger

import_extra("nltk", "nltk")

from nltk.tag.api import TaggerI

__all__ = ["NltkTagger"]


class NltkTagger(TaggerI):  # type: ignore[misc]  # NLTK has no type hints
    """NLTK's `TaggerI` over a `Tagger`, or over a model named as for `hmmtag.load`."""

    def __init__(self, tagger: Tagger | FilePath) -> None:
        self._tagger = as_tagger(tagger)

    def tag(self, tokens: Iterable[str]) -> list[tuple[str, str]]:
        """Tag one sentence."""
        return self._tagger.tag(tokens)

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
        """Tag many sentences in one batch."""
        return self._tagger.tag_sents(sentences)

    def accuracy(self, gold: TaggedSentences) -> float:
        """The share of the words in `gold` that get their tag."""
        # NLTK reads the corpus twice, and would find a generator empty the second time.
        return float(super().accuracy(list(gold)))

    def __repr__(self) -> str:
        return f"NltkTagger({self._tagger!r})"
