"""Between what was learned and the `StoredLayers` of a model."""

from collections.abc import Collection
from typing import NamedTuple

from hmmtag.dictionary import Dictionary
from hmmtag.model.archive import json_array, json_value, require
from hmmtag.model.stored_layers import PREFIX, StoredLayers
from hmmtag.morphology._overrides import Overrides
from hmmtag.morphology.annotator import Annotator
from hmmtag.morphology.storage import from_arrays, to_arrays
from hmmtag.tokens.layers import LAYERS


class Learned(NamedTuple):
    annotator: Annotator
    overrides: Overrides


def packed(learned: Learned, names: Collection[str], other_column: str | None) -> StoredLayers:
    """`names` are the layers that the annotator is to give."""
    header, arrays = to_arrays(learned.annotator)
    rows = sorted([*key, label] for key, label in learned.overrides.items())
    arrays["overrides"] = json_array(rows)
    header |= {"names": [name for name in LAYERS if name in names], "other_column": other_column}
    stored = StoredLayers(header, {PREFIX + name: array for name, array in arrays.items()})
    stored.unpacked = learned
    return stored


def unpacked(stored: StoredLayers, dictionary: Dictionary | None) -> Learned:
    """All is checked in the first call. Later ones cost nothing."""
    if stored.unpacked is None or stored.unpacked.annotator.dictionary is not dictionary:
        arrays = {name.removeprefix(PREFIX): array for name, array in stored.members().items()}
        with stored.reporting_damage():
            annotator = from_arrays(stored.header, arrays, dictionary)
            has = {"lemma": annotator.has_lemmas, "feats": annotator.has_feats}
            require(all(has.get(n, annotator.has_other_tags) for n in stored.names), "bad layers")
            rows = json_value(arrays["overrides"])
            require(all(type(cell) is str and cell for row in rows for cell in row), "bad labels")
            overrides = {(layer, word, tag): label for layer, word, tag, label in rows}
        stored.unpacked = Learned(annotator, overrides)
    learned: Learned = stored.unpacked
    return learned
