"""The part of a model that `morphology/` learns. It stays packed until a layer is asked for."""

import contextlib
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from numpy.typing import NDArray

from hmmtag.errors import HmmtagError
from hmmtag.model.archive import require
from hmmtag.tokens.layers import LAYERS, TAG_COLUMNS

PREFIX = "layers/"
OLD_LABELS = PREFIX + "overrides"  # of format version 2. They become a network's corrections.


class StoredLayers:
    """`header["names"]` lists the layers that it gives. `members` may hold a whole model file."""

    def __init__(
        self, header: dict[str, Any], members: Mapping[str, NDArray[Any]], source: str = "the model"
    ) -> None:
        names, other = header["names"], header["other_column"]
        require(names == [name for name in LAYERS if name in names], "bad layers")
        require(other in (None, *TAG_COLUMNS), "bad layers")
        require(set(names) <= {"lemma", "feats", other}, "bad layers")
        self.header, self._members, self._source = header, members, source
        self.names: tuple[str, ...] = tuple(names)
        self.other_column: str | None = other  # the one that the other tags are from
        self.unpacked: Any = None  # kept by `morphology`, for every tagger that has this model

    def members(self, left_out: Collection[str] = ()) -> dict[str, NDArray[Any]]:
        with self.reporting_damage():
            names = (name for name in self._members if name.startswith(PREFIX))
            skipped = OLD_LABELS, *(PREFIX + name for name in left_out)
            return {name: self._members[name] for name in names if name not in skipped}

    @contextlib.contextmanager
    def reporting_damage(self) -> Iterator[None]:
        try:
            yield
        except (HmmtagError, MemoryError):
            raise
        except Exception as error:  # zipfile, zlib, json and NumPy each fail in several ways
            raise HmmtagError(
                f"{self._source}: the model is damaged (bad tables of lemmas and features). "
                "Copy it again, or train it anew."
            ) from error
