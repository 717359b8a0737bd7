"""The columns that `find_in_frame` adds."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from hmmtag.formats.base import Batch
from hmmtag.model.arrays import Ints
from hmmtag.patterns import Excerpts, excerpts
from hmmtag.pipeline import Annotator
from hmmtag.pipeline.searching import Found, PatternSearch


def match_columns(
    pattern: str, window: int, batches: Iterable[tuple[int, Batch]], annotator: Annotator
) -> tuple[Ints, dict[str, tuple[Ints, list[str] | None]]]:
    """The row of each match, and for each column numbers, and any strings that they stand for."""
    search, count = PatternSearch(pattern, annotator), 0
    numbers: dict[str, list[Any]] = {name: [] for name in ("row", "sentence", "start", "end")}
    languages: list[str] = []
    texts = Excerpts([], [], [])
    for first, batch in batches:
        found, tokens = Found(batch, search.matches(batch)), batch.tokens
        sentences, firsts, ends = found.matches.T
        filled = np.cumsum([0, *(np.diff(tokens.starts) > 0)])  # An empty sentence has no number.
        numbers["row"].append(first + np.array(found.records, np.int64))
        numbers["sentence"].append(count + filled[sentences + 1])
        numbers["start"].append(tokens.spans[firsts, 0])
        numbers["end"].append(tokens.spans[ends - 1, 1])
        count += filled[-1]
        languages += [batch.languages[record] for record in found.records if annotator.is_auto]
        for cells, more in zip(
            texts, excerpts(tokens, found.matches, found.source, window), strict=True
        ):
            cells += more
    rows = np.concatenate(numbers.pop("row"))
    each = np.arange(len(rows))
    added: dict[str, tuple[Ints, list[str] | None]] = {}
    if annotator.is_auto:
        added["language"] = each, languages
    added |= {name: (np.concatenate(parts), None) for name, parts in numbers.items()}
    return rows, added | {name: (each, cells) for name, cells in texts._asdict().items()}
