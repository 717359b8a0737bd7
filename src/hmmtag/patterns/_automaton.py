"""Glushkov's automaton: a state for each word of a pattern, once its repeats are written out.

A set of states is an integer with a bit for each.
"""

from collections.abc import Callable
from typing import NamedTuple

from hmmtag.patterns._syntax import (
    Condition,
    Either,
    NounPhrase,
    OneWord,
    Part,
    PatternError,
    Repeated,
    Series,
)

MOST_STATES = 500


class _Ends(NamedTuple):
    """Of a part: the states that it may start and end in, and whether it may have no words."""

    first: int = 0
    last: int = 0
    may_be_empty: bool = True


class Automaton:
    def __init__(self, tree: Part, noun_phrase: Callable[[NounPhrase], Part]) -> None:
        self.conditions: list[Condition] = []  # that a word must meet in each state
        self.followers: list[int] = []
        self._noun_phrase = noun_phrase
        self.first, self.last, _ = self._add(tree)

    def _add(self, part: Part) -> _Ends:
        ends = _Ends()
        if isinstance(part, OneWord):
            if len(self.conditions) == MOST_STATES:
                raise PatternError(
                    f"the pattern has over {MOST_STATES} words once its repeats are written out. "
                    "Use * or + in place of large numbers."
                )
            state = 1 << len(self.conditions)
            self.conditions.append(part.condition)
            self.followers.append(0)
            ends = _Ends(state, state, may_be_empty=False)
        elif isinstance(part, NounPhrase):
            ends = self._add(self._noun_phrase(part))
        elif isinstance(part, Series):
            for each in part.parts:
                ends = self._then(ends, self._add(each))
        elif isinstance(part, Either):
            ends = _Ends(may_be_empty=False)
            for first, last, may_be_empty in map(self._add, part.parts):
                ends = _Ends(ends.first | first, ends.last | last, ends.may_be_empty | may_be_empty)
        else:
            ends = self._repeat(part)
        return ends

    def _repeat(self, repeated: Repeated) -> _Ends:
        ends, (part, least, most, _) = _Ends(), repeated
        copies = max(least, 1) if most is None else most
        for number in range(1, copies + 1):
            copy = self._add(part)
            if not copy.first:  # It has no words, however often it is repeated.
                break
            if most is None and number == copies:
                self._link(copy.last, copy.first)
            ends = self._then(ends, copy._replace(may_be_empty=copy.may_be_empty or number > least))
        return ends

    def _then(self, before: _Ends, after: _Ends) -> _Ends:
        self._link(before.last, after.first)
        return _Ends(
            before.first | (after.first if before.may_be_empty else 0),
            after.last | (before.last if after.may_be_empty else 0),
            before.may_be_empty and after.may_be_empty,
        )

    def _link(self, sources: int, targets: int) -> None:
        for state in range(sources.bit_length()):
            if sources >> state & 1:
                self.followers[state] |= targets
