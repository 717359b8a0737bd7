"""The forward algorithm on one sentence, read from the decoder's own lattice."""

from collections.abc import Iterable
from dataclasses import dataclass

from hmmtag import decode
from hmmtag.analysis.explanation import words_of
from hmmtag.model.settings import Settings
from hmmtag.tagger import Tagger, engine_of


@dataclass(frozen=True)
class Term:
    """One way into a state. Scores are natural logarithms, and -inf if impossible."""

    source: int  # the place of a state in the step before, or 0 for the start
    previous: float  # that state's score
    transition: float


@dataclass(frozen=True)
class ForwardState:
    """All the paths that end in one tag, or in one pair of tags in a trigram model."""

    tag: str | None  # None for the end of the sentence
    previous_tag: str | None  # only in a trigram model, and None for the start
    score: float  # of the words so far and this state
    emission: float
    terms: list[Term]


@dataclass(frozen=True)
class ForwardStep:
    word: str
    known: bool
    states: list[ForwardState]  # the likeliest first


@dataclass(frozen=True)
class ForwardLattice:
    log_likelihood: float
    settings: Settings
    steps: list[ForwardStep]
    end: ForwardState


def explain_forward(tagger: Tagger, sentence: str | Iterable[str]) -> ForwardLattice:
    """The forward lattice of one sentence, given as text or as words, in a textbook model."""
    words = words_of(tagger, sentence)
    analysis = engine_of(tagger).all_paths(words, "run the forward algorithm")
    is_trigram = tagger.settings.ngram == 3
    columns: list[list[ForwardState]] = []
    places, scores = {0: 0}, [0.0]  # of the column before, by the decoder's numbers
    for states, sums in zip(decode.states(analysis), analysis.forward_columns(), strict=True):
        column = [
            ForwardState(
                state.tag,
                state.previous_tag if is_trigram and state.tag is not None else None,
                score,
                state.emission,
                sorted(
                    (Term(places[before], scores[before], step) for before, step in steps),
                    key=lambda term: term.source,
                ),
            )
            for state, (score, steps) in zip(states, sums, strict=True)
        ]
        scores = [state.score for state in column]
        order = sorted(range(len(column)), key=scores.__getitem__, reverse=True)
        places = {number: place for place, number in enumerate(order)}
        columns.append([column[number] for number in order])
    (end,) = columns.pop()
    steps = [ForwardStep(w, tagger.knows(w), c) for w, c in zip(words, columns, strict=True)]
    return ForwardLattice(end.score, tagger.settings, steps, end)
