"""Finds a pattern in blocks of annotated tokens."""

import itertools
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from hmmtag.patterns._automaton import Automaton
from hmmtag.patterns._checks import Inventory, check_test, column_of, values_in
from hmmtag.patterns._matching import find_matches
from hmmtag.patterns._syntax import Condition, Joined, Not, NounPhrase, Part, Test, fault_at, parse
from hmmtag.patterns.noun_phrases import noun_phrase
from hmmtag.tokens.columns import Tokens, numbered
from hmmtag.tokens.keys import group, pair_keys
from hmmtag.tokens.layers import UPOS

_MOST_REMEMBERED = 100_000  # values of a column, so that memory stays flat


class Finder:
    """It belongs to one thread. `layers` are those that the tokens must have."""

    def __init__(self, pattern: str, inventory: Inventory) -> None:
        self.depends_on_language = False

        def ready_made(part: NounPhrase) -> Part:
            self.depends_on_language = True
            tags = inventory.labels("tag")
            is_universal = tags is not None and 2 * len(UPOS.intersection(tags)) > len(tags)
            if not is_universal and "upos" not in inventory.layers:
                fault = f"this needs the universal tags, and {inventory.owner} has others."
                raise fault_at(pattern, part.place, f"{fault} Write the phrase out in those.")
            return parse(noun_phrase(inventory.language(), "tag" if is_universal else "upos"))

        tree = parse(pattern)
        automaton = Automaton(tree, ready_made)
        # A ready pattern may well name a tag that a small corpus lacks.
        for test in _tests_in(tree):
            check_test(pattern, test, inventory)
        self._conditions = automaton.conditions
        by_column: dict[str, list[Test]] = {}
        for test in dict.fromkeys(test for each in self._conditions for test in _tests_in(each)):
            by_column.setdefault(column_of(test.attribute), []).append(test)
        self._columns = [
            _TestedColumn(name, tests, inventory.plain if name == "word" else str)
            for name, tests in by_column.items()
        ]
        self.layers = tuple(name for name in by_column if name not in ("word", "tag"))
        self._width = len(self._conditions) // 64 + 1
        states = range(64 * self._width)
        followers = automaton.followers + [0] * (len(states) - len(automaton.followers))
        leaders = [sum((row >> at & 1) << n for n, row in enumerate(followers)) for at in states]
        self._tables = list(
            map(self._rows, ([automaton.first, automaton.last], followers, leaders))
        )
        self._fits: dict[tuple[int, ...], int] = {}

    def matches(self, tokens: Tokens) -> NDArray[np.intp]:
        """A row for each match: its sentence, its first word, and one past its last."""
        outcomes = [column.outcomes(tokens) for column in self._columns]
        distinct: list[tuple[int, ...]]
        if len(outcomes) == 1:
            kinds, distinct = outcomes[0], [(n,) for n in range(len(self._columns[0].passed))]
        else:
            keys = np.zeros(len(tokens), np.uint64)
            for each in outcomes:
                keys = pair_keys(keys + np.uint64(1), each.astype(np.int64))
            numbers, firsts = group(keys)
            kinds = numbers.astype(np.int32)
            distinct = [tuple(int(each[word]) for each in outcomes) for word in firsts.tolist()]
        fits = self._rows(map(self._states_for, distinct))
        return find_matches(tokens, kinds, fits, *self._tables)

    def _states_for(self, outcome: tuple[int, ...]) -> int:
        if outcome not in self._fits:
            sets = (column.passed[n] for column, n in zip(self._columns, outcome, strict=True))
            passed = frozenset[Test]().union(*sets)
            met = (_holds(condition, passed) for condition in self._conditions)
            self._fits[outcome] = sum(is_met << state for state, is_met in enumerate(met))
        return self._fits[outcome]

    def _rows(self, sets: Iterable[int]) -> NDArray[np.uint64]:
        data = b"".join(states.to_bytes(8 * self._width, "little") for states in sets)
        return np.frombuffer(data, "<u8").astype(np.uint64).reshape(-1, self._width)


class _TestedColumn:
    """Tries its tests once for each distinct value. An outcome is a place in `passed`."""

    def __init__(self, name: str, tests: list[Test], plain: Callable[[str], str]) -> None:
        self._name, self._tests, self._plain = name, tests, plain
        self.passed: list[frozenset[Test]] = []
        self._places: dict[frozenset[Test], int] = {}
        self._numbers: dict[str, int] = {}
        self._outcomes = np.empty(0, np.int32)  # of each numbered value

    def outcomes(self, tokens: Tokens) -> NDArray[np.int32]:
        if len(self._numbers) > _MOST_REMEMBERED:
            self._numbers, self._outcomes = {}, self._outcomes[:0]
        cells = tokens.words if self._name == "word" else tokens.columns[self._name]
        numbers = numbered(cells, self._numbers)
        new = itertools.islice(reversed(self._numbers), len(self._numbers) - len(self._outcomes))
        if found := list(map(self._outcome, new)):
            self._outcomes = np.append(self._outcomes, np.array(found[::-1], np.int32))
        return self._outcomes[numbers]

    def _outcome(self, cell: str) -> int:
        spellings = {cell, self._plain(cell)}
        passed = frozenset(
            test
            for test in self._tests
            for spelling in spellings
            if any(map(test.value.fullmatch, values_in(spelling, test.attribute)))
        )
        if passed not in self._places:
            self._places[passed] = len(self.passed)
            self.passed.append(passed)
        return self._places[passed]


def _tests_in(node: object) -> Iterator[Test]:
    """Every node of a tree is a tuple."""
    if isinstance(node, Test):
        yield node
    elif isinstance(node, tuple):
        for child in node:
            yield from _tests_in(child)


def _holds(condition: Condition, passed: frozenset[Test]) -> bool:
    if isinstance(condition, Not):
        return not _holds(condition.condition, passed)
    if isinstance(condition, Joined):
        outcomes = (_holds(each, passed) for each in condition.conditions)
        return all(outcomes) if condition.needs_all else any(outcomes)
    return condition in passed
