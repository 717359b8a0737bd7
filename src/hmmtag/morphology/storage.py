"""A morphology as a header for JSON, and named arrays. Loading checks everything."""

import itertools
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary, build_dictionary
from hmmtag.errors import HmmtagError
from hmmtag.model.archive import LARGEST_COUNT, json_array
from hmmtag.model.arrays import Ints
from hmmtag.morphology._classifier import FEWEST_BITS, MOST_BITS, Weights
from hmmtag.morphology._homographs import Homographs
from hmmtag.morphology._listed import Listed
from hmmtag.morphology._morphology import Morphology
from hmmtag.morphology._tuning import LayerTuning
from hmmtag.morphology.evidence import FEATS, OFFSETS, TAG, UNSTATED, Evidence
from hmmtag.tokens.feats import well_formed

# Weights mean something only with the clues that they were fitted to. New clues need a new version.
_VERSION = 2
_FORMS = "forms/"
NO_CONTEXTS = {
    "neighbours": np.zeros((1, 5, 0), np.uint8),
    "windows": np.zeros((1, 6, 0), np.uint8),
}


def to_arrays(morphology: Morphology) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
    """The header and the arrays, which are laid out to compress well."""
    evidence = morphology.evidence
    homographs = [[*group, *model] for group, model in morphology.homographs.items()]
    arrays = {
        "names": json_array(evidence.names),
        "entries": _planes(_as_steps(evidence.entries)),
        "neighbours": _planes(evidence.neighbours),
        "windows": _planes(_as_steps(evidence.windows)),
        "homographs": json_array(homographs),
        "particles": _counts_array(evidence.particles),
        "pronouns": _counts_array(evidence.pronouns),
        "listed": json_array(morphology.listed),
    }
    if morphology.forms is not None:
        arrays |= morphology.forms.members(_FORMS)
    if morphology.weights is not None:
        arrays["weights"] = morphology.weights
    header = {
        "version": _VERSION,
        "tuning": morphology.tuning._asdict(),
        "classifier": morphology.weights is not None,
        "forms": morphology.forms is not None,
    }
    return header, arrays


def from_arrays(
    header: Mapping[str, Any],
    arrays: Mapping[str, NDArray[Any]],
    dictionary: Dictionary | None = None,
) -> Morphology:
    """Undo `to_arrays`. Damage raises ValueError, with a few words on what is wrong."""
    try:
        _require(header["version"] in (1, _VERSION), "version")
        forms = None
        if header["version"] == 1:
            forms = _forms_of_version_1(arrays)
            arrays = {**arrays, "listed": json_array(None)}
        elif header["forms"]:
            forms = Dictionary.from_members(arrays, _FORMS)
        return Morphology(
            _checked_evidence(arrays),
            forms,
            dictionary,
            _checked_listed(_json_value(arrays["listed"])),
            _checked_homographs(_json_value(arrays["homographs"])),
            _checked_weights(arrays["weights"]) if header["classifier"] else None,
            _checked_tuning(header["tuning"]),
        )
    except (LookupError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError("missing or malformed tables of lemmas and features") from error


def _require(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(f"bad {what} of lemmas and features")


def _text(array: NDArray[Any]) -> str:
    _require(array.dtype == np.uint8, "text")
    return array.tobytes().decode("utf-8", "surrogatepass")


def _json_value(array: NDArray[Any]) -> Any:
    return json.loads(_text(array))


def _as_steps(table: Ints) -> Ints:
    """The table with its first column, which is sorted, as the steps from row to row."""
    return np.column_stack([np.diff(table[:, 0], prepend=0), table[:, 1:]])


def _planes(table: Ints) -> NDArray[Any]:
    """The table's bytes by significance, column and row. High bytes are then mostly zeros."""
    size = max((int(table.max(initial=0)).bit_length() + 7) // 8, 1)
    return np.array([table.T >> 8 * byte & 255 for byte in range(size)], np.uint8, order="C")


def _checked_table(
    arrays: Mapping[str, NDArray[Any]], name: str, stops: list[int], *, steps: bool = False
) -> Ints:
    planes = arrays[name]
    _require(planes.dtype == np.uint8 and planes.ndim == 3, name)
    _require(1 <= len(planes) <= 5 and planes.shape[1] == len(stops), name)
    columns: Ints = planes[-1].astype(np.int64)
    for plane in planes[-2::-1]:
        columns <<= 8
        columns |= plane
    if steps:
        columns[0] = np.cumsum(columns[0])
    _require(not columns.size or (columns.min() >= 0 and (columns.max(axis=1) < stops).all()), name)
    return columns.T


def _are_strings(items: Any) -> bool:
    return isinstance(items, list) and set(map(type, items)) <= {str}


def _checked_evidence(arrays: Mapping[str, NDArray[Any]]) -> Evidence:
    names = _json_value(arrays["names"])
    _require(_are_strings(names) and names[:1] == [""], "names")
    _require(all(map(str.__lt__, names, names[1:])), "names")
    entries = _checked_table(arrays, "entries", [len(names)] * 5 + [LARGEST_COUNT], steps=True)
    _require(entries[:, -1].all() and entries[:, -1].sum(dtype=float) < LARGEST_COUNT, "counts")
    _require(all(names[n] not in ("", "_") for n in set(entries[:, TAG].tolist())), "tags")
    feats = set(entries[:, FEATS].tolist()) - {UNSTATED}
    _require(all(well_formed(names[n]) == names[n] for n in feats), "features")
    neighbours = _checked_table(arrays, "neighbours", [len(names)] * 4 + [2])
    stops = [len(entries)] + [len(neighbours)] * len(OFFSETS)
    windows = _checked_table(arrays, "windows", stops, steps=True)
    # Older files have neither.
    particles, pronouns = (
        _checked_counts(arrays[name]) if name in arrays else {}
        for name in ("particles", "pronouns")
    )
    return Evidence(names, entries, neighbours, windows, particles, pronouns)


def _counts_array(counts: Mapping[tuple[str, str], int]) -> NDArray[Any]:
    return json_array(sorted([*pair, count] for pair, count in counts.items()))


def _checked_counts(array: NDArray[Any]) -> dict[tuple[str, str], int]:
    counts = {(first, second): count for first, second, count in _json_value(array)}
    for pair, count in counts.items():
        _require(_are_strings([*pair]) and type(count) is int and count > 0, "counts")
    return counts


def _checked_listed(tables: Any) -> Listed | None:
    for row in itertools.chain(*tables or ()):
        _require(_are_strings(row) and len(row) == 3 and all(row), "rows")
    return None if tables is None else Listed(*tables)


def _forms_of_version_1(arrays: Mapping[str, NDArray[Any]]) -> Dictionary | None:
    """Each lemma had a paradigm, whose rows were a tag, the letters to cut and an ending."""
    text = _text(arrays["listed_lemmas"])
    lemmas = text.split("\n") if text else []
    paradigms = [
        tuple((tag, cut, ending) for tag, cut, ending in paradigm)
        for paradigm in _json_value(arrays["paradigms"])
    ]
    for paradigm in paradigms:
        for tag, cut, ending in paradigm:
            _require(type(tag) is type(ending) is str and type(cut) is int, "paradigms")
            _require(0 <= cut <= len(text), "paradigms")
    numbers = _checked_table(arrays, "paradigm_numbers", [len(paradigms)])[:, 0]
    _require(all(lemmas) and len(numbers) == len(lemmas), "list")
    rows = (
        (lemma[: len(lemma) - cut] + ending, tag, lemma)
        for lemma, number in zip(lemmas, numbers.tolist(), strict=True)
        for tag, cut, ending in paradigms[number]
    )
    try:
        return build_dictionary(rows) if lemmas else None
    except HmmtagError as error:
        raise ValueError("bad list of forms") from error


def _checked_homographs(rows: Any) -> Homographs:
    homographs: Homographs = {}
    for word, tag, lemmas, weights in rows:
        _require(_are_strings([word, tag]) and _are_strings(lemmas), "homographs")
        _require(lemmas and all(lemmas), "homographs")
        for row in weights.values():
            _require(len(row) == len(lemmas) and set(map(type, row)) == {int}, "homographs")
        homographs[word, tag] = lemmas, weights
    return homographs


def _checked_weights(weights: NDArray[Any]) -> Weights:
    shapes = [(2**bits,) for bits in range(FEWEST_BITS, MOST_BITS + 1)]
    _require(weights.dtype == np.int8 and weights.shape in shapes, "weights")
    return weights


def _checked_tuning(values: Any) -> LayerTuning:
    for name, default in LayerTuning._field_defaults.items():
        _require(type(values[name]) is type(default) and 0 <= values[name] <= 1e7, "tuning")
    tuning = LayerTuning(**values)
    _require(tuning.initial_square > 0, "tuning")
    _require(max(tuning.detail_share, tuning.clue_dropout, tuning.neighbour_dropout) < 1, "tuning")
    return tuning
