"""Between what was learned and the `StoredLayers` of a model."""

from collections.abc import Collection

from hmmtag.dictionary import Dictionary
from hmmtag.model.archive import require
from hmmtag.model.stored_layers import PREFIX, StoredLayers
from hmmtag.morphology.annotator import Annotator
from hmmtag.morphology.storage import from_arrays, to_arrays
from hmmtag.tokens.layers import LAYERS


def packed(annotator: Annotator, names: Collection[str], other_column: str | None) -> StoredLayers:
    """`names` are the layers that the annotator is to give."""
    header, arrays = to_arrays(annotator)
    header |= {"names": [name for name in LAYERS if name in names], "other_column": other_column}
    stored = StoredLayers(header, {PREFIX + name: array for name, array in arrays.items()})
    stored.unpacked = annotator
    return stored


def unpacked(stored: StoredLayers, dictionary: Dictionary | None) -> Annotator:
    """All is checked in the first call. Later ones cost nothing."""
    if stored.unpacked is None or stored.unpacked.dictionary is not dictionary:
        arrays = {name.removeprefix(PREFIX): array for name, array in stored.members().items()}
        with stored.reporting_damage():
            annotator = from_arrays(stored.header, arrays, dictionary)
            has = {"lemma": annotator.has_lemmas, "feats": annotator.has_feats}
            require(all(has.get(n, annotator.has_other_tags) for n in stored.names), "bad layers")
        stored.unpacked = annotator
    checked: Annotator = stored.unpacked
    return checked
