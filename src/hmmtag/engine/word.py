"""What `Tagger.annotate` returns."""

from dataclasses import dataclass, field


@dataclass(slots=True)
class Word:
    """A word with its tag and its layers. A layer that the model has not learned is None.

    `feats` is written as in CoNLL-U, so it is "_" for a word with no features. One of `upos` and
    `xpos` repeats `tag`. `start` and `end` count characters, and are None but in running text.
    `headword` is None unless it is named in `layers`. `guessed` comes with the lemma, and says that
    neither the corpus nor a dictionary had that.
    """

    text: str
    tag: str
    lemma: str | None = None
    feats: str | None = None
    upos: str | None = None
    xpos: str | None = None
    start: int | None = None
    end: int | None = None
    # These two came later, and leave the printing and comparing of words as they were.
    headword: str | None = field(default=None, repr=False, compare=False)
    guessed: bool | None = field(default=None, repr=False, compare=False)

    def __setstate__(self, state: tuple[None, dict[str, object]]) -> None:
        """An old pickle lacks the newer fields."""
        for name in self.__slots__:
            setattr(self, name, state[1].get(name))
