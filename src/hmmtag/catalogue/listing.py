"""Every model that is bundled, that is downloaded, or that can be."""

import os
from typing import Literal, NamedTuple

from hmmtag.catalogue.names import BUNDLED, bundled_path, downloaded_path, is_replaced
from hmmtag.catalogue.records import Record, read_record
from hmmtag.catalogue.treebanks import Treebank, treebanks
from hmmtag.errors import HmmtagError, warn
from hmmtag.model import storage

_BUNDLED_LICENCE = "CC BY-SA 4.0"
_OTHER_LICENCES = {"es": ", LGPL-LR", "fr": ", LGPL-LR", "pt": ", MPL 1.1"}  # of dictionaries


class Entry(NamedTuple):
    name: str
    alias: str | None  # a language's code that means the same
    language: str
    status: Literal["bundled", "downloaded", "available"]
    words: int
    layers: tuple[str, ...]
    taught: bool
    licence: str
    commercial_use: bool
    accuracy: dict[str, float]  # empty where none was measured
    path: str | None


def list_models() -> list[Entry]:
    entries = []
    for name, language in BUNDLED.items():
        if record := _record_of(path := bundled_path(name)):
            words, layers, taught, accuracy, _ = record
            facts = (
                words,
                layers,
                taught,
                _BUNDLED_LICENCE + _OTHER_LICENCES.get(name, ""),
                True,
                accuracy,
                path,
            )
            entries.append(Entry(name, None, language, "bundled", *facts))
    return entries + sorted(map(_entry, treebanks()), key=lambda e: (e.path is None, e.language))


def alias_of(treebank: Treebank) -> str | None:
    is_free = treebank.code not in BUNDLED or is_replaced(treebank.code)
    return treebank.code if treebank.is_default and is_free else None


def _entry(treebank: Treebank) -> Entry:
    path = downloaded_path(treebank.id)
    record = _record_of(path) if os.path.isfile(path) else None
    return Entry(
        treebank.id,
        alias_of(treebank),
        treebank.language,
        "downloaded" if record else "available",
        record.words if record else treebank.words,
        record.layers if record else treebank.layers,
        record.is_taught if record else False,
        treebank.licence,
        treebank.allows_commercial_use,
        record.accuracy if record else {},
        path if record else None,
    )


def _record_of(path: str) -> Record | None:
    try:
        return read_record(path) or Record.of(storage.load(path), {}, "")
    except HmmtagError as error:
        warn(str(error))
        return None
