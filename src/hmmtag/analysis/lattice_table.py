"""A lattice as rows and sentences, for the terminal, the web page and the pictures alike."""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from hmmtag.analysis.explanation import Candidate, Explanation
from hmmtag.analysis.forward import ForwardLattice, ForwardState
from hmmtag.analysis.labels import END, START, logarithm, probability
from hmmtag.errors import number_of
from hmmtag.model.table_model import check_generative

Lattice: TypeAlias = Explanation | ForwardLattice

_FACTORS = ("previous", "× transition", "× emission")


class Row(NamedTuple):
    cells: list[str]  # only a word's first row names it
    path: str = ""  # "best" or "greedy"


class LatticeTable(NamedTuple):
    header: tuple[str, ...]
    text_columns: tuple[int, ...]  # those that are aligned left
    rows: list[Row]


def table(lattice: Lattice, probabilities: bool) -> LatticeTable:
    """A row for each candidate, or in a forward lattice for each way into one."""
    check_showable(lattice, probabilities)
    if isinstance(lattice, ForwardLattice):
        numbers = ("previous", "transition", "emission", "path score", "forward")
        if probabilities:
            numbers = (*_FACTORS, "= product", "forward")
        rows = list(_forward_rows(lattice, probabilities))
        return LatticeTable(
            ("word", "tag", "from", *numbers), tuple(range(8 if probabilities else 3)), rows
        )
    rows = list(_viterbi_rows(lattice, probabilities))
    if probabilities:
        products = ("word", "tag", "path", "back", *_FACTORS, "= product")
        return LatticeTable(products, tuple(range(8)), rows)
    header = ("word", "tag", "path", "score", "back", *part_names(lattice))
    return LatticeTable(header, (0, 1, 2, 4), rows)


def check_showable(lattice: Lattice, probabilities: bool) -> None:
    if probabilities and isinstance(lattice, Explanation):
        has_network = lattice.counts_weight is not None
        check_generative(lattice.settings, has_network, "show probabilities")


def part_names(explanation: Explanation) -> tuple[str, ...]:
    """The fields of a candidate that make up its step."""
    return ("transition", "emission", "context")[: 2 + explanation.settings.context]


def _word_label(word: str, known: bool) -> str:
    return word if known else f"{word} (unknown)"


def _viterbi_rows(explanation: Explanation, probabilities: bool) -> Iterator[Row]:
    def row(word: str, path: str, candidate: Candidate) -> Row:
        back = candidate.back or START
        if probabilities:
            emission = None if candidate.tag is None else candidate.emission
            rest = [back, *_product(candidate.previous, candidate.transition, emission)]
        else:
            parts = (logarithm(getattr(candidate, part)) for part in part_names(explanation))
            rest = [logarithm(candidate.score), back, *parts]
        return Row([word, candidate.tag or "", path, *rest], path)

    for step in explanation.steps:
        word = _word_label(step.word, step.known)
        for candidate in step.candidates:
            path = "greedy" if candidate.tag == step.greedy_tag else ""
            yield row(word, "best" if candidate == step.chosen else path, candidate)
            word = ""
    yield row(END, "best", explanation.end)


def _product(previous: float, transition: float, emission: float | None) -> list[str]:
    return [
        probability(previous),
        f"× {probability(transition)}",
        "" if emission is None else f"× {probability(emission)}",
        f"= {probability(previous + transition + (emission or 0))}",
    ]


def state_label(lattice: ForwardLattice, state: ForwardState) -> str:
    if state.tag is None or lattice.settings.ngram < 3:
        return state.tag or ""
    return f"{state.previous_tag or START} {state.tag}"


def _forward_rows(lattice: ForwardLattice, probabilities: bool) -> Iterator[Row]:
    columns = [(_word_label(step.word, step.known), step.states) for step in lattice.steps]
    sources = [START]
    for word, states in [*columns, (END, [lattice.end])]:
        for state in states:
            tag = state_label(lattice, state)
            total = (probability if probabilities else logarithm)(state.score)
            for term in state.terms:
                scores = (term.previous, term.transition, state.emission)
                if probabilities:
                    numbers = _product(*scores[:2], None if state.tag is None else state.emission)
                else:
                    numbers = [*map(logarithm, scores), logarithm(sum(scores))]
                yield Row([word, tag, sources[term.source], *numbers, total])
                word = tag = total = ""
        sources = [state_label(lattice, state) for state in states]


def verdict(lattice: Lattice, probabilities: bool) -> str:
    if isinstance(lattice, ForwardLattice):
        score = lattice.log_likelihood
        return f"P(words) is {probability(score)}, and its natural log is {logarithm(score)}."

    def scored(score: float) -> str:
        if probabilities:
            return f"has probability {probability(score)}"
        return f"scores {logarithm(score)}"

    differences = sum(step.greedy_tag != step.chosen.tag for step in lattice.steps)
    best = f"The best path {scored(lattice.score)}."
    if not differences:
        return f"{best} Greedy decoding finds it too."
    return (
        f"{best} Greedy decoding goes another way at {number_of(differences, 'word')}, "
        f"and {scored(lattice.greedy_score)}."
    )


def notes(lattice: Lattice, probabilities: bool) -> list[str]:
    settings = lattice.settings
    if isinstance(lattice, ForwardLattice):
        kind = (
            "sum of the probabilities" if probabilities else "natural log of the total probability"
        )
        lines = [f"A forward value is the {kind} of all paths up to that tag."]
        if settings.ngram == 3:
            lines.append("A trigram model has a state for each pair of tags.")
        return lines
    lines = _meaning_of_scores(lattice, probabilities)
    if settings.ngram == 3:
        lines.append("A tag shows its best trigram state, or the one that the best path takes.")
    if lattice.score == -math.inf:
        lines.append("Every path is impossible, so the one with the fewest impossible steps wins.")
    return lines


def _meaning_of_scores(explanation: Explanation, probabilities: bool) -> list[str]:
    settings, weight = explanation.settings, explanation.counts_weight
    if probabilities:
        return ["A product is the probability of the best path up to that tag."]
    if not settings.context and settings.emissions != "guesser":
        return ["A score is the natural log of the probability of the best path up to that tag."]
    lines = ["A score sums natural logs along the best path up to that tag. Higher is better."]
    if weight is not None:
        others = "Transitions and context" if settings.context else "Transitions"
        lines += [
            "This model has a network, which has read the sentence and named the candidates.",
            "An emission is the network's log odds against the word's best tag, "
            f"plus {weight:.3g} × the counts' score.",
            f"{others} are {weight:.3g} × the counts' scores.",
        ]
    return lines
