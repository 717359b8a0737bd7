"""The network's part of a model file. All of it is checked here, before compiled code sees it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.archive import checked_names, json_value, require
from hmmtag.model.network.weights import (
    CASE_COUNT,
    FEATURE_PREFIX,
    LARGEST_CORRECTION,
    LARGEST_INPUT,
    LARGEST_WEIGHT,
    Blend,
    Corrections,
    Layer,
    Network,
    Taught,
)
from hmmtag.model.stored_layers import OLD_LABELS
from hmmtag.tokens.limits import MAX_TAGS

_LAYERS = ("profile", "states", "second", "glance", "heads")
_COLUMNS = ("tags", "upos", "xpos", "feats")
_LARGEST_VECTOR, _LARGEST_LAYER = 256, 1024
_MOST_FEATURES = 1024
_LARGEST_BIAS, _LARGEST_SHIFT = 2**30, 15
_PREFIX = "network/"
# These are stored uncompressed: they are most of a model's size, and would hardly shrink.
PLAIN_MEMBERS = tuple(
    _PREFIX + name for name in ("word_keys", "word_vectors", "feature_keys", "feature_vectors")
)


def to_members(taught: Taught) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
    """A part of the header, and arrays."""
    network, blend, corrections = taught
    arrays = {name: value for name, value in network._asdict().items() if hasattr(value, "dtype")}
    for name in _LAYERS:
        layer = getattr(network, name)
        arrays |= {f"{name}_{field}": getattr(layer, field) for field in Layer._fields[:-1]}
    arrays |= {
        f"correction_{name}": array
        for name, array in zip(Corrections._fields, corrections[:3], strict=False)
    }
    header = {
        "labels": list(network.labels.items()),
        "shifts": {name: getattr(network, name).shift for name in _LAYERS},
        "blend": blend._asdict(),
        "corrected_labels": corrections.labels,
        "reads_dictionary": network.reads_dictionary,
    }
    return header, {_PREFIX + name: array for name, array in arrays.items()}


def from_members(header: Any, members: Mapping[str, NDArray[Any]], tags: Sequence[str]) -> Taught:
    reader = _Reader(members, header["shifts"])
    network = _checked_network(header, reader)
    blend = Blend(*(header["blend"][name] for name in Blend._fields))
    require(blend.column in _COLUMNS, "bad blend")
    require(set(network.labels[blend.column]) <= set(tags), "the network has other tags")
    require(all(type(x) is float and 1e-3 <= x <= 100 for x in blend[1:-1]), "bad blend")
    require(blend.with_words is True or blend.with_words is False, "bad blend")
    require(blend.with_words or len(network.labels[blend.column]) == len(tags), "bad blend")
    keys = reader.array("correction_keys", np.uint64, (None,))
    labels = tuple(header.get("corrected_labels", ()))
    require(all(type(label) is str and label for label in labels), "bad labels")
    corrections = Corrections(
        keys,
        reader.array("correction_tags", np.int64, keys.shape, -len(labels), len(tags) - 1),
        reader.array(
            "correction_steps", np.int64, keys.shape, -LARGEST_CORRECTION, LARGEST_CORRECTION
        ),
        labels,
    )
    order = np.lexsort((corrections.tags, keys))
    repeats = (np.diff(keys) == 0) & (np.diff(corrections.tags) == 0)
    require((order == np.arange(len(keys))).all() and not repeats.any(), "corrections out of order")
    # Version 2 kept these beside the lemmas, as rows of a layer, a word, a tag and a label.
    if OLD_LABELS in members and (rows := json_value(members[OLD_LABELS])):
        require(all(type(cell) is str and cell for row in rows for cell in row), "bad labels")
        corrections = corrections.with_labels({(a, b, c): label for a, b, c, label in rows})
    return Taught(network, blend, corrections)


class _Reader:
    def __init__(self, members: Mapping[str, NDArray[Any]], shifts: Any) -> None:
        self._members, self._shifts = members, shifts

    def array(
        self, name: str, kind: type, shape: tuple[int | None, ...], *limits: int
    ) -> NDArray[Any]:
        """A member of this type and shape, within any limits. None allows any size."""
        array, fault = self._members[_PREFIX + name], f"bad {name} in the network"
        require(array.dtype.str[1:] == np.dtype(kind).str[1:] and array.ndim == len(shape), fault)
        require(all(s in (None, size) for s, size in zip(shape, array.shape, strict=True)), fault)
        if limits and array.size:
            require(limits[0] <= array.min() and array.max() <= limits[1], fault)
        return np.ascontiguousarray(array, kind)

    def layer(self, name: str, outputs: int | None, inputs: int | None) -> Layer:
        weights = self.array(
            f"{name}_weights", np.int8, (outputs, inputs), -LARGEST_WEIGHT, LARGEST_WEIGHT
        )
        shape, shift = weights.shape[:1], self._shifts[name]
        require(type(shift) is int and 0 <= shift <= _LARGEST_SHIFT, f"bad {name} in the network")
        return Layer(
            weights,
            self.array(f"{name}_biases", np.int32, shape, -_LARGEST_BIAS, _LARGEST_BIAS),
            self.array(f"{name}_multipliers", np.int16, shape, 0, 2**15 - 1),
            shift,
        )


def _checked_network(header: Any, reader: _Reader) -> Network:
    labels = {name: checked_names(names, "labels") for name, names in header["labels"]}
    features = [name for name in labels if name.startswith(FEATURE_PREFIX)]
    require(labels and set(labels) <= {*_COLUMNS, *features}, "bad columns")
    require(len(features) <= _MOST_FEATURES * ("feats" not in labels), "bad columns")
    label_counts = [len(names) for names in labels.values()]
    require(max(label_counts) <= MAX_TAGS, "too many labels")
    states = reader.layer("states", None, None)
    hidden, scans = states.weights.shape
    profile = reader.layer("profile", 2 * scans + 3 * hidden, None)
    size, vector = profile.weights.shape
    second = reader.layer("second", None, hidden)
    glance = reader.layer("glance", sum(label_counts), None)
    heads = reader.layer("heads", sum(label_counts), len(second.weights) + vector)
    glanced = glance.weights.shape[1] - vector
    sizes = (vector, hidden, scans / 2, len(second.weights), glanced)
    require(all(0 < n <= _LARGEST_LAYER and n % 32 == 0 for n in sizes), "bad sizes in the network")
    require(vector <= _LARGEST_VECTOR and glanced <= hidden, "bad sizes in the network")
    word_keys = reader.array("word_keys", np.uint64, (None,))
    feature_keys = reader.array("feature_keys", np.uint64, (None,))
    combinations = reader.array("combinations", np.int64, (None, len(labels)), -1, MAX_TAGS)
    require((combinations < label_counts).all(), "bad combinations in the network")
    within = (-LARGEST_INPUT, LARGEST_INPUT)
    return Network(
        word_keys,
        reader.array("word_vectors", np.uint8, (len(word_keys), vector // 2)),
        feature_keys,
        reader.array("feature_vectors", np.int8, (len(feature_keys), vector), *within),
        profile,
        reader.array("case_profiles", np.int8, (CASE_COUNT, size - scans), *within),
        reader.array("edge_profile", np.int8, (size,), *within),
        states,
        second,
        glance,
        heads,
        labels,
        combinations,
        header.get("reads_dictionary") is True,
    )
