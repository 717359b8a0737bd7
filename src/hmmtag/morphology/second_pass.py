"""Gives tagged sentences their layers, each from the part of the model that knows it."""

from collections.abc import Collection

from hmmtag.model.model import Model
from hmmtag.morphology import _overrides
from hmmtag.morphology._feats import well_formed
from hmmtag.morphology.packing import unpacked
from hmmtag.tokens.layers import Layers


def layers_of(
    model: Model, sentences: list[list[str]], tags: list[list[str]], names: Collection[str]
) -> Layers:
    """These layers, which the model must have. None depends on which others are asked for."""
    found: Layers = {}
    stored = model.stored_layers
    if any(name in model.network_layers for name in names):
        found = network_layers_of(model, sentences, tags)
        if stored is not None:
            _overrides.apply(unpacked(stored).overrides, sentences, tags, found)
    if stored is not None and any(name in stored.names for name in names):
        annotator = unpacked(stored).annotator
        # Only the classifier's features are used for lemmas. A network's would help too little
        # to be worth running it.
        feats, other_tags = annotator.classify(sentences, tags)
        for name, rows in ("feats", feats), (stored.other_column, other_tags):
            if name in stored.names and rows is not None:
                found.setdefault(name, rows)
        if "lemma" in names:
            found["lemma"] = annotator.lemmas(sentences, tags, feats, other_tags)
    return {name: found.get(name, tags) for name in names}


def network_layers_of(model: Model, sentences: list[list[str]], tags: list[list[str]]) -> Layers:
    assert model.taught is not None
    assert model.heads is not None
    found = model.heads.labels(sentences, tags)
    # The network has its treebank's features as they were written.
    if any(well_formed(feats) != feats for feats in model.taught.network.labels.get("feats", ())):
        found["feats"] = [list(map(well_formed, row)) for row in found["feats"]]
    return found
