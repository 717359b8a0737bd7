"""What `Tagger.annotate` returns."""

from dataclasses import dataclass


@dataclass(slots=True)
class Word:
    """A word with its tag and its layers. A layer that the model has not learned is None.

    `feats` is written as in CoNLL-U, so it is "_" for a word with no features. One of `upos` and
    `xpos` repeats `tag`. `start` and `end` count characters, and are None but in running text.
    """

    text: str
    tag: str
    lemma: str | None = None
    feats: str | None = None
    upos: str | None = None
    xpos: str | None = None
    start: int | None = None
    end: int | None = None
