"""Gives tagged words the layers that the network's heads have not."""

from collections.abc import Collection

from hmmtag.model.model import Model
from hmmtag.morphology import _overrides
from hmmtag.morphology.packing import unpacked
from hmmtag.tokens.stretch import Stretch


class SecondPass:
    """For these layers, which the model must have. None depends on which others are asked for."""

    def __init__(self, model: Model, names: Collection[str]) -> None:
        stored = model.stored_layers
        assert stored is not None
        self._morphology, self._overrides = unpacked(stored)
        self._given = [name for name in stored.names if name in names]
        self._other_column = stored.other_column

    def __call__(self, stretch: Stretch, columns: dict[str, list[str]]) -> None:
        """Add to the columns of a stretch, which are its tags and whatever the heads gave."""
        _overrides.apply(self._overrides, stretch.plain, columns)
        if not self._given:
            return
        # Only the classifier's features are used for lemmas. A network's would help too little
        # to be worth running its heads.
        feats, other_tags = self._morphology.classify(stretch)
        for name, cells in ("feats", feats), (self._other_column, other_tags):
            if name in self._given and cells is not None:
                columns.setdefault(name, cells)
        if "lemma" in self._given:
            columns["lemma"] = self._morphology.lemmas(stretch, feats, other_tags)
