"""What the picture of a lattice shows, before anything is given a place."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from hmmtag.analysis import lattice_table
from hmmtag.analysis.explanation import Candidate, Explanation
from hmmtag.analysis.forward import ForwardLattice, ForwardState
from hmmtag.analysis.labels import END, START, logarithm, probability
from hmmtag.analysis.lattice_table import Lattice

Role: TypeAlias = Literal["best", "greedy", "other"]

_MOST_CANDIDATES = 8


class Node(NamedTuple):
    tag: str
    value: str
    role: Role
    tooltip: str


class WordColumn(NamedTuple):
    word: str
    remark: str
    nodes: list[Node]
    hidden: int
    links: dict[tuple[int, int], Role]  # by the node before and the node here, in painting order
    parts: list[str]  # the figures under the column


class LatticeContent(NamedTuple):
    heading: list[str]
    legend: dict[str, Role]
    part_names: tuple[str, ...]
    columns: list[WordColumn]


def content(lattice: Lattice, probabilities: bool) -> LatticeContent:
    lattice_table.check_showable(lattice, probabilities)
    heading = [
        lattice_table.verdict(lattice, probabilities),
        *lattice_table.notes(lattice, probabilities),
    ]
    show = probability if probabilities else logarithm
    if isinstance(lattice, ForwardLattice):
        key = "The blue figure under a word sums its column, which accounts for the words so far."
        columns = _forward_columns(lattice, show)
        return LatticeContent([*heading, key], {"possible step": "other"}, ("total",), columns)
    effect = "multiplies the best path by" if probabilities else "adds to the best path"
    return LatticeContent(
        [*heading, f"The blue figures under a word are what its step {effect}."],
        {"best path": "best", "greedy path": "greedy", "back pointer": "other"},
        lattice_table.part_names(lattice),
        _viterbi_columns(lattice, show),
    )


def _start(role: Role, show: Callable[[float], str]) -> WordColumn:
    return WordColumn(START, "", [Node("", show(0), role, START)], 0, {}, [])


def _name(word: str, tag: str | None) -> str:
    return f"{word} as {tag}" if tag else word


def _shown_candidates(explanation: Explanation) -> list[list[Candidate]]:
    """Each word's best few candidates, and any other that a path or a pointer needs."""
    columns = [[explanation.end]]
    for step in reversed(explanation.steps):
        needed = {step.greedy_tag, *(candidate.back for candidate in columns[-1])}
        ranked = enumerate(step.candidates)
        columns.append([c for rank, c in ranked if rank < _MOST_CANDIDATES or c.tag in needed])
    return columns[::-1]


def _viterbi_columns(explanation: Explanation, show: Callable[[float], str]) -> list[WordColumn]:
    names, end = lattice_table.part_names(explanation), explanation.end
    steps: list[tuple[str, bool, Candidate, str | None, int]] = [
        *((s.word, s.known, s.chosen, s.greedy_tag, len(s.candidates)) for s in explanation.steps),
        (END, True, end, None, 1),
    ]

    def tooltip(word: str, candidate: Candidate) -> str:
        parts = ", ".join(f"{name} {show(getattr(candidate, name))}" for name in names)
        return f"{_name(word, candidate.tag)}: {parts}"

    columns = [_start("best", show)]
    rows_before: dict[str | None, int] = {None: 0}
    greedy_before = None
    for step, shown in zip(steps, _shown_candidates(explanation), strict=True):
        word, known, chosen, greedy_tag, count = step
        roles: dict[str | None, Role] = {greedy_tag: "greedy", chosen.tag: "best"}
        nodes = [
            Node(c.tag or "", show(c.score), roles.get(c.tag, "other"), tooltip(word, c))
            for c in shown
        ]
        rows = {candidate.tag: row for row, candidate in enumerate(shown)}
        pointers: list[tuple[str | None, str | None, Role]] = [
            *((candidate.back, candidate.tag, "other") for candidate in shown),
            (greedy_before, greedy_tag, "greedy"),
            (chosen.back, chosen.tag, "best"),
        ]
        links: dict[tuple[int, int], Role] = {}
        for source, target, role in pointers:
            if source in rows_before and target in rows:  # a beam may have dropped the greedy tag
                links.pop((rows_before[source], rows[target]), None)
                links[rows_before[source], rows[target]] = role
        parts = [show(getattr(chosen, name)) for name in names]
        columns.append(
            WordColumn(word, "unknown" * (not known), nodes, count - len(shown), links, parts)
        )
        rows_before, greedy_before = rows, greedy_tag
    return columns


def _forward_columns(lattice: ForwardLattice, show: Callable[[float], str]) -> list[WordColumn]:
    def node(word: str, state: ForwardState) -> Node:
        tag = lattice_table.state_label(lattice, state)
        tooltip = f"{_name(word, tag)}: emission {show(state.emission)}" if tag else word
        return Node(tag, show(state.score), "other" if tag else "best", tooltip)

    columns = [_start("other", show)]
    steps = [(step.word, step.known, step.states) for step in lattice.steps]
    for word, known, states in [*steps, (END, True, [lattice.end])]:
        shown = states[:_MOST_CANDIDATES]
        links: dict[tuple[int, int], Role] = {
            (term.source, row): "other"
            for row, state in enumerate(shown)
            for term in state.terms
            if term.source < _MOST_CANDIDATES and term.transition > -math.inf
        }
        nodes, hidden = [node(word, state) for state in shown], len(states) - len(shown)
        total = show(float(np.logaddexp.reduce([state.score for state in states])))
        columns.append(WordColumn(word, "unknown" * (not known), nodes, hidden, links, [total]))
    return columns
