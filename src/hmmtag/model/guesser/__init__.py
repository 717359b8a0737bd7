"""Tags from spelling: a logistic regression over a word's letters and its relatives."""

from hmmtag.model.guesser._training import GuesserWeights, train_guesser
from hmmtag.model.guesser.regression import Guesser

__all__ = ["Guesser", "GuesserWeights", "train_guesser"]
