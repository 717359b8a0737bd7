"""Whether a model can give what a pattern asks for. A slip would otherwise just find nothing."""

import difflib
import itertools
import operator
import re
from collections.abc import Callable, Collection
from typing import NamedTuple

from hmmtag.patterns._syntax import Test, fault_at
from hmmtag.tokens.feats import features
from hmmtag.tokens.layers import LIST_NAMES, TAG_COLUMNS

_MOST_NAMED = 20


class Inventory(NamedTuple):
    """What a model, or an input that is already tagged, has to offer."""

    owner: str  # for a message: "the model"
    layers: Collection[str]
    # All the values of "tag" or of a layer, or None if they are not known.
    labels: Callable[[str], Collection[str] | None]
    language: Callable[[], str]
    remedy: str  # for a layer that it lacks
    plain: Callable[[str], str] = str  # a word's plain spelling


def column_of(attribute: str) -> str:
    """Any name that is no column's is a feature's."""
    return attribute if attribute in ("word", "tag", *LIST_NAMES) else "feats"


def values_in(cell: str, attribute: str) -> list[str]:
    """What a test is tried on. A feature may be missing, or have several values."""
    if column_of(attribute) == attribute:
        return [cell]
    found = [value for name, value in features(cell) if name == attribute]
    return [*found, *(part for value in found for part in value.split(","))]


def check_test(pattern: str, test: Test, inventory: Inventory) -> None:
    owner, attribute, column = inventory.owner, test.attribute, column_of(test.attribute)
    is_feature, columns = column != attribute, ["word", "tag", *inventory.layers]
    if column not in columns and (not is_feature or attribute[0].isupper()):
        what = "features" if column == "feats" else f'layer "{column}"'
        raise fault_at(pattern, test.place, f"{owner} has no {what}. {inventory.remedy}")
    is_closed = column in columns and (column in ("tag", *TAG_COLUMNS) or is_feature)
    labels = inventory.labels(column) if is_closed else None
    if is_feature and (labels is not None or not attribute[0].isupper()):
        names = {name for label in labels or () for name, _ in features(label)}
        if attribute not in names:
            advice = _advice(attribute, [*columns, *sorted(names)])
            raise fault_at(pattern, test.place, f'{owner} has no attribute "{attribute}". {advice}')
    values = sorted({value for label in labels or () for value in values_in(label, attribute)})
    if labels is not None and not any(map(test.value.fullmatch, values)):
        written = re.sub(r"\\(\W)", r"\1", test.value.pattern)
        advice = _advice(written, values)
        if test.place == test.value_place and not written.isupper():
            advice += f' For a word, write "{written}" in quotes.'
        raise fault_at(
            pattern, test.value_place, f'{owner} has no {attribute} "{written}". {advice}'
        )


def _advice(given: str, choices: Collection[str]) -> str:
    def likeness(choice: str) -> float:
        """A slip is seldom in the first letters."""
        pair = given.casefold(), choice.casefold()
        start = len(list(itertools.takewhile(bool, map(operator.eq, *pair))))
        return difflib.SequenceMatcher(None, *pair).ratio() + 0.1 * start

    others = f", of {' '.join(choices)}" if len(choices) <= _MOST_NAMED else ""
    return f'The nearest is "{max(choices, key=likeness, default="")}"{others}.'
