"""The settings of all languages. They were chosen on dev files, and on held-out parts of them."""

from typing import NamedTuple


class LayerTuning(NamedTuple):
    # Guessing a lemma.
    backoff: float = 2.5  # the votes that an affix leaves to shorter ones, for each edit it has
    detail_share: float = 0.5  # the say of the words that have the same features too
    known_bonus: float = 50.0  # for a lemma that the corpus has with this tag
    namesake_bonus: float = 4.0  # for one that it has with another tag
    ending_penalty: float = 0.6  # for each of a lemma's last letters that no known lemma shares
    # Fitting the classifier.
    learning_rate: float = 0.08
    spelling_rate: float = 0.3  # higher, since a few endings say more than all the context
    initial_square: float = 10.0  # damps the first steps, so that rare clues stay weak
    clue_dropout: float = 0.2
    neighbour_dropout: float = 0.5
    epochs: int = 10
    fewest_steps: int = 5_000  # a tiny corpus gets more epochs
    most_steps: int = 400_000  # and a large one fewer


# A dictionary says most of what spelling would, and leaves the choices that only context can make.
WITH_DICTIONARY = LayerTuning(learning_rate=0.1, spelling_rate=0.14)
