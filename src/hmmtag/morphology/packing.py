"""Between what was learned and the `StoredLayers` of a model."""

from collections.abc import Collection, Mapping
from typing import Any

from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.model.archive import require
from hmmtag.model.stored_layers import PREFIX, StoredLayers
from hmmtag.morphology._morphology import Morphology
from hmmtag.morphology.storage import NO_CONTEXTS, from_arrays, to_arrays
from hmmtag.tokens.layers import LAYERS


def packed(
    morphology: Morphology, names: Collection[str], other_column: str | None
) -> StoredLayers:
    """`names` are the layers that the morphology is to give."""
    header, arrays = to_arrays(morphology)
    header |= {"names": [name for name in LAYERS if name in names], "other_column": other_column}
    stored = StoredLayers(header, {PREFIX + name: array for name, array in arrays.items()})
    stored.unpacked = morphology
    return stored


def unpacked(stored: StoredLayers, dictionary: Dictionary | None) -> Morphology:
    """For tagging, so it may lack the contexts that fitting reads. Later calls cost nothing."""
    if stored.unpacked is None or stored.unpacked.dictionary is not dictionary:
        stored.unpacked = _checked(stored, dictionary, NO_CONTEXTS)
    checked: Morphology = stored.unpacked
    return checked


def unpacked_whole(stored: StoredLayers) -> Morphology:
    """For learning more."""
    return _checked(stored, None, {})


def _checked(
    stored: StoredLayers, dictionary: Dictionary | None, blanks: Mapping[str, NDArray[Any]]
) -> Morphology:
    arrays = {name.removeprefix(PREFIX): array for name, array in stored.members(blanks).items()}
    with stored.reporting_damage():
        morphology = from_arrays(stored.header, {**arrays, **blanks}, dictionary)
        has = {"lemma": morphology.has_lemmas, "feats": morphology.has_feats}
        require(all(has.get(n, morphology.has_other_tags) for n in stored.names), "bad layers")
    return morphology
