"""Which installed model's language a text is in.

It is naive Bayes over the words that each model was trained on, and their letters. Only the models'
words and dictionaries are read, so a model that is downloaded takes part with no more ado.
"""

import functools
import os
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.catalogue._evidence import (
    COLUMNS_AT_ONCE,
    ROW_RANGES,
    SAMPLE_LENGTH,
    count_rows,
    rows_of,
    sum_rows,
)
from hmmtag.catalogue.names import (
    BUNDLED,
    bundled_path,
    download_folder,
    downloaded_path,
    is_replaced,
    with_download_advice,
)
from hmmtag.dictionary import Dictionary
from hmmtag.errors import HmmtagError, warn
from hmmtag.model import storage

__all__ = ["NAT", "SAMPLE_LENGTH", "LanguageScores", "installed_identifier"]

NAT = 8  # The table holds logarithms in whole eighths.
# For words, runs of letters and letters: the rate that one is given in a model which lacks it, and
# how much it counts.
_FLOORS, _WEIGHTS = (1e-5, 3e-6, 3e-6), (1, 0.5, 0.5)


class LanguageScores(NamedTuple):
    """A row for each text."""

    scores: NDArray[np.int32]  # A column for each language.
    words: NDArray[np.int32]
    letters: NDArray[np.int32]


class Familiarity(NamedTuple):
    """The shares of a text's words, runs of letters and letters that a language's model has."""

    words: float
    runs: float
    letters: float


class Identifier:
    def __init__(self, paths: Mapping[str, str]) -> None:
        self.paths: dict[str, str] = {}  # Each language's model, in the order of the columns.
        self._dictionaries: dict[str, Dictionary | None] = {}
        width = len(paths) + -len(paths) % COLUMNS_AT_ONCE
        self._table = np.zeros((ROW_RANGES[-1][1], width), np.uint8)
        for language, path in paths.items():
            try:
                counts = count_rows(*storage.load_word_counts(path))
            except HmmtagError as error:
                warn(f"{with_download_advice(error, path)} Until then, -m auto does without it.")
                continue
            for (start, end), floor, weight in zip(ROW_RANGES, _FLOORS, _WEIGHTS, strict=True):
                rows = start + np.flatnonzero(counts[start:end] > 0)
                seen = counts[rows].astype(float)
                evidence = np.log1p(seen / (seen.sum() * floor)) * weight * NAT
                self._table[rows, len(self.paths)] = np.ceil(evidence)
            self.paths[language] = path
        self.languages = list(self.paths)

    def evidence(self, texts: list[str]) -> LanguageScores:
        sums, sizes = sum_rows(texts, self._table)
        return LanguageScores(sums[:, : len(self.languages)], *sizes.T)

    def familiarity(self, text: str, language: str) -> Familiarity:
        rows = rows_of(text)
        is_known = self._table[rows, self.languages.index(language)] > 0
        parts = (is_known[(rows >= start) & (rows < end)] for start, end in ROW_RANGES)
        return Familiarity(*(np.count_nonzero(part) / max(1, len(part)) for part in parts))

    def count_known(self, words: list[str], language: str) -> int:
        """How many of these words the language's model was trained on, or has in its dictionary."""
        if language not in self._dictionaries:
            self._dictionaries[language] = storage.load_dictionary(self.paths[language])
        dictionary = self._dictionaries[language]
        # A word's own row is its last.
        rows = [own[-1] if len(own := rows_of(word)) else 0 for word in words]
        is_seen = self._table[rows, self.languages.index(language)].tolist()
        return sum(
            bool(seen or (dictionary is not None and dictionary.analyses(word)))
            for word, seen in zip(words, is_seen, strict=True)
        )


def installed_identifier() -> Identifier:
    return _identifier(tuple(_installed_models().items()))


@functools.lru_cache(maxsize=1)
def _identifier(paths: tuple[tuple[str, str], ...]) -> Identifier:
    return Identifier(dict(paths))


def _installed_models() -> dict[str, str]:
    """The model that each language's code stands for, or else any that was downloaded for it."""
    paths = {
        name: bundled_path(name) for name in BUNDLED if "-" not in name and not is_replaced(name)
    }
    if os.path.isdir(download_folder()):
        from hmmtag.catalogue.treebanks import treebanks

        for treebank in sorted(treebanks(), key=lambda treebank: not treebank.is_default):
            if os.path.isfile(path := downloaded_path(treebank.id)):
                paths.setdefault(treebank.code, path)
    return paths
