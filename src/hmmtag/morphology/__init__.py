"""Lemmas, features and the other tag column: a second pass that never changes a tag.

    learning      a corpus's columns to `evidence`, which adds up, and that to a `Morphology`
    _morphology   the `_lemmatiser`, the `_classifier` of features and other tags, and `_particles`
    packing       a `Morphology` to the members of a model file (`storage`) and back
    second_pass   the layers of a stretch of tagged words

Import this package only once a layer is asked for.
"""

from hmmtag.morphology._morphology import Morphology
from hmmtag.morphology.evidence import AnnotatedSentence, count, merge
from hmmtag.morphology.learning import (
    LayerCounts,
    check_has_layers,
    count_layers,
    forms_of,
    with_layers,
)
from hmmtag.morphology.second_pass import SecondPass, learned_labels, lemmas_need_network
from hmmtag.morphology.storage import from_arrays, to_arrays

__all__ = [
    "AnnotatedSentence",
    "LayerCounts",
    "Morphology",
    "SecondPass",
    "check_has_layers",
    "count",
    "count_layers",
    "forms_of",
    "from_arrays",
    "learned_labels",
    "lemmas_need_network",
    "merge",
    "to_arrays",
    "with_layers",
]
