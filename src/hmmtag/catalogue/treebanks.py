"""The Universal Dependencies treebanks that can be downloaded, as treebanks.tsv lists them."""

import csv
import functools
import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from hmmtag.errors import HmmtagError

# Other codes and names by which people know a language.
_OTHER_NAMES = {
    **{"nb": "no", "bokmal": "no", "bokmål": "no", "bokmaal": "no"},
    **{"nn": "no_nynorsk", "nynorsk": "no_nynorsk", "farsi": "fa", "mandarin": "zh"},
    **{"slovene": "sl", "flemish": "nl", "castilian": "es", "iw": "he"},
    **{"eng": "en", "ces": "cs", "cze": "cs", "deu": "de", "ger": "de", "spa": "es", "fas": "fa"},
    **{"per": "fa", "pes": "fa", "fra": "fr", "fre": "fr", "ita": "it", "nld": "nl", "dut": "nl"},
    **{"por": "pt", "rus": "ru", "zho": "zh", "chi": "zh", "cmn": "zh", "jpn": "ja", "tha": "th"},
}


class TreebankFile(NamedTuple):
    repository: str
    commit: str
    name: str
    blob_id: str  # git's name for its content


class Treebank(NamedTuple):
    id: str
    language: str
    is_default: bool  # whether its language's code stands for it
    repository: str
    licence: str
    words: int
    layers: tuple[str, ...]
    train: tuple[TreebankFile, ...]
    test: tuple[TreebankFile, ...]

    @property
    def code(self) -> str:
        return self.id.partition("_")[0]

    @property
    def url(self) -> str:
        return f"https://github.com/UniversalDependencies/{self.repository}"

    @property
    def allows_commercial_use(self) -> bool:
        return "-NC" not in self.licence and "academic" not in self.licence

    @property
    def allows_sharing_derived_works(self) -> bool:
        return "-ND" not in self.licence


@functools.cache
def treebanks() -> tuple[Treebank, ...]:
    path = os.path.join(os.path.dirname(__file__), "treebanks.tsv")
    with open(path, encoding="utf-8", newline="") as stream:
        return tuple(map(_treebank, csv.DictReader(stream, delimiter="\t")))


def by_name() -> dict[str, Treebank]:
    """Each treebank under its language's code if it is the default, and under its own name."""
    return {t.code: t for t in treebanks() if t.is_default} | {t.id: t for t in treebanks()}


def find_treebank(name: str) -> Treebank:
    """By its own name or its repository's, or by its language's code or English name."""
    known = by_name()
    if exact := _spellings().get(_folded(name)):
        return known[exact]
    nearest = nearest_name(name)
    guess = f"Did you mean {nearest} ({known[nearest].language})? " if nearest else ""
    raise HmmtagError(
        f"there is no language or treebank {name!r:.60} to download. "
        f"{guess}hmmtag models lists them all."
    )


def language_code(name: str) -> str | None:
    """The code of the language that a name, a treebank or a locale such as "pt-BR" stands for."""
    spellings, folded = _spellings(), _folded(name)
    found = spellings.get(folded) or spellings.get(folded.partition("_")[0])
    return found and found.partition("_")[0]


def nearest_name(mistyped: str, first: Iterable[str] = ()) -> str | None:
    """The likeliest of `first` and of the names in `by_name`, if any is close."""
    import difflib

    spellings = {_folded(name): name for name in first} | _spellings()
    folded = _folded(mistyped)
    if folded in spellings:
        return spellings[folded]
    if close := difflib.get_close_matches(folded, spellings, n=1, cutoff=0.75):
        return spellings[close[0]]
    # "ger" starts a name, and "pt-BR" starts with one.
    starting = [name for name in spellings if len(folded) > 2 and name.startswith(folded)]
    return spellings.get(starting[0] if starting else folded.partition("_")[0])


def _spellings() -> dict[str, str]:
    spellings = {name: name for name in by_name()}
    spellings |= {_folded(t.language): t.code for t in treebanks()}
    spellings |= {other: name for other, name in _OTHER_NAMES.items() if name in spellings}
    for treebank in treebanks():
        repository = _folded(treebank.repository)
        spellings[repository] = spellings[repository.removeprefix("ud_")] = treebank.id
    return spellings


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]+", "_", name.strip().lower())


def _treebank(row: dict[str, str]) -> Treebank:
    def files(part: str) -> tuple[TreebankFile, ...]:
        items = re.findall(r"([\w.-]+):(\w+)", row[part])
        return tuple(TreebankFile(row["repository"], row["commit"], *item) for item in items)

    columns = {"lemma": "lemmas", "feats": "features"}
    return Treebank(
        row["id"],
        row["language"],
        row["default"] == "yes",
        row["repository"],
        row["licence"],
        int(row["train_words"]),
        tuple(layer for layer, column in columns.items() if row[column] == "yes"),
        files("train"),
        files("test"),
    )
