"""Packs rows into the tables that `store` describes."""

import itertools
import json
from array import array
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary.store import Dictionary, shared_start
from hmmtag.errors import HmmtagError
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.feats import well_formed
from hmmtag.tokens.words import canonical

Row: TypeAlias = Sequence[str]  # a form, a tag, a lemma and perhaps features
# A tag, features, the letters to cut from the form's front and back, and the ending to add.
_Rule: TypeAlias = tuple[str, str, int, int, str]

_LETTER_BITS, _CELL_SIZE = 21, 6
_LEAST_STEM = 3  # a form that starts with less of its lemma may have a prefix


def build_dictionary(rows: Iterable[Row], costs: Mapping[str, int] | None = None) -> Dictionary:
    """A form's analyses keep the order of their rows. `costs` gives forms a number below 256."""
    rule_numbers: dict[_Rule, int] = {}
    shared: dict[tuple[int, ...], tuple[int, ...]] = {}  # so that millions of forms fit in memory
    listed: dict[str, tuple[int, ...]] = {}
    for row in rows:
        form, rule = _form_and_rule(row)
        number = rule_numbers.setdefault(rule, len(rule_numbers))
        earlier = listed.get(form, ())
        if number not in earlier:
            numbers = (*earlier, number)
            listed[form] = shared.setdefault(numbers, numbers)

    cost_of = {canonical(form, True): cost for form, cost in (costs or {}).items()}
    entries: dict[tuple[tuple[int, ...], int], int] = {((), 0): 0}
    cells = _automaton(
        (form, entries.setdefault((listed[form], cost_of.get(form, 0)), len(entries)))
        for form in sorted(listed)
    )
    used = np.fromiter(itertools.chain.from_iterable(numbers for numbers, _ in entries), np.int64)
    rules, names = _numbered(list(rule_numbers))
    return Dictionary(
        cells,
        _narrow(np.array([len(numbers) for numbers, _ in entries])),
        np.array([cost for _, cost in entries], np.uint8),
        _narrow(rules[used]),
        np.frombuffer(json.dumps(names, ensure_ascii=False).encode(errors="surrogatepass"), "u1"),
    )


def combined(new: Dictionary, old: Dictionary) -> Dictionary:
    """All the forms of both. One that both have is as `new` has it."""
    rows = itertools.chain(new.rows(), (row for row in old.rows() if row[0] not in new))
    costs = {form: cost for one in (old, new) for form in one.forms() if (cost := one.cost(form))}
    return build_dictionary(rows, costs)


def _form_and_rule(row: Row) -> tuple[str, _Rule]:
    try:
        form, tag, lemma, feats = (*row, NO_TAG) if len(row) == 3 else row
        is_sound = form and tag.strip() and lemma.strip() and "\n" not in lemma
        form, lemma = canonical(form, True), canonical(lemma, False)
        feats = well_formed(feats or NO_TAG)
    except (TypeError, ValueError, AttributeError):
        is_sound = False
    if not is_sound or isinstance(row, str):
        raise HmmtagError(
            f"the list of forms has the row {row!r:.80}. "
            "Give each row a form, a tag and a lemma of one line, and perhaps features."
        )
    front, length = 0, shared_start(form, lemma)
    if length < _LEAST_STEM and (at := form.find(lemma[:2], 1)) > 0:
        inner = shared_start(form[at:], lemma)
        front, length = (at, inner) if inner > length else (0, length)
    return form, (tag, feats, front, len(form) - front - length, lemma[length:])


def _automaton(entries: Iterable[tuple[str, int]]) -> NDArray[np.uint8]:
    """Daciuk's construction from sorted forms: a state is final once the forms have passed it."""
    cells = array("Q", [0])
    places: dict[tuple[int, ...], int] = {}
    path = [[0]]  # the open states along the last form: each one's first cell, and its arcs
    last = ""

    def closed(state: list[int]) -> int:
        state[0] |= len(state) - 1
        place = places.setdefault(tuple(state), len(cells))
        if place == len(cells):
            cells.extend(state)
        return place

    for form, entry in itertools.chain(entries, [("", 0)]):
        kept = shared_start(last, form)
        for letter in reversed(last[kept:]):
            arc = ord(letter) | closed(path.pop()) << _LETTER_BITS
            path[-1].append(arc)
        path += [[0] for _ in range(len(form) - kept)]
        path[-1][0], last = entry << _LETTER_BITS, form
    closed(path[0])
    return np.array(cells, "<u8").view(np.uint8).reshape(-1, 8)[:, :_CELL_SIZE].copy()


def _numbered(rules: list[_Rule]) -> tuple[NDArray[np.int64], list[list[str]]]:
    """The rules with numbers for their strings, and the tags, features and endings in order."""
    table = np.zeros((len(rules), 5), np.int64)
    names: list[list[Any]] = []
    for column in range(5):
        values = [rule[column] for rule in rules]
        if column not in (2, 3):
            names.append(sorted(set(values)))
            numbers = {name: number for number, name in enumerate(names[-1])}
            values = [numbers[value] for value in values]
        table[:, column] = values
    return table, names


def _narrow(table: NDArray[Any]) -> NDArray[Any]:
    """Columns compress better than rows, and narrow integers are quicker to unpack."""
    return np.asfortranarray(table, np.min_scalar_type(table.max(initial=0)))
