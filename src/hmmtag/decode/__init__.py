"""Search alone: Viterbi, posteriors and the N best paths, over scored candidates."""

from typing import NamedTuple

from hmmtag.decode._analysis import Analysis
from hmmtag.decode._lattice import TransitionTable
from hmmtag.decode.workspace import DECODERS, Setup

__all__ = ["DECODERS", "Analysis", "Setup", "State", "TransitionTable", "states"]


class State(NamedTuple):
    """The best path that gives one word one tag (after one previous tag, in a trigram model)."""

    tag: str | None  # None for the end of the sentence
    previous_tag: str | None  # None for the start
    back: int  # the state that it continues, by its place in the column before
    score: float  # the logarithm for the whole path so far, which is -inf if it is impossible
    rank: float  # the same, but finite, so that impossible paths can be compared too
    # The last step's share of the score.
    transition: float
    emission: float
    context: float


def states(analysis: Analysis) -> list[list[State]]:
    """The Viterbi lattice: a column for each word, and a last one with the single end state."""
    return [[State(*fields) for fields in column] for column in analysis.columns()]
