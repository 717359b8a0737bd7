"""What is known of a model without loading it. NAME.json holds that beside NAME.hmm."""

import hashlib
import json
import os
from collections.abc import Mapping
from typing import NamedTuple

from hmmtag.formats.paths import FilePath
from hmmtag.model.model import Model


class Record(NamedTuple):
    words: int
    layers: tuple[str, ...]
    is_taught: bool
    accuracy: dict[str, float]  # of "tags" and of each layer, from 0 to 1
    tested_on: str  # the name of the test file

    @classmethod
    def of(cls, model: Model, accuracy: Mapping[str, float], tested_on: str) -> "Record":
        shares = {name: round(share, 4) for name, share in accuracy.items()}
        is_taught = model.taught is not None
        return cls(model.counts.word_count, model.layers, is_taught, shares, tested_on)


def write_record(record: Record, model_path: FilePath) -> None:
    from hmmtag.formats.streams import atomic_write

    fields = record._asdict() | {"sha256": _digest(model_path)}
    with atomic_write(record_path(model_path)) as stream:
        stream.write(json.dumps(fields, indent=2).encode() + b"\n")


def read_record(model_path: FilePath) -> Record | None:
    """None unless there is a record of this very file, so that no figure outlives its model."""
    try:
        with open(record_path(model_path), "rb") as stream:
            fields = json.load(stream)
        if fields["sha256"] != _digest(model_path):
            return None
        return Record(
            int(fields["words"]),
            tuple(map(str, fields["layers"])),
            bool(fields["is_taught"]),
            {name: float(share) for name, share in fields["accuracy"].items()},
            str(fields["tested_on"]),
        )
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def record_path(model_path: FilePath) -> str:
    return os.path.splitext(model_path)[0] + ".json"


def _digest(path: FilePath) -> str:
    with open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
