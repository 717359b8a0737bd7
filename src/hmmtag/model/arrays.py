"""Array types, and tables of counts that are mostly zero."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hmmtag.tokens.keys import group

Bools: TypeAlias = NDArray[np.bool_]
Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Keys: TypeAlias = NDArray[np.uint64]


def sums(groups: Ints, values: Ints | Floats, size: int = 0) -> Floats:
    """The total of the values in each group."""
    return np.bincount(groups, values, size).astype(np.float64, copy=False)


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """Division in which a zero denominator gives 0."""
    return numerator / np.where(denominator == 0, np.inf, denominator)


def is_among(keys: Keys, others: Keys) -> Bools:
    """Like `np.isin`, which sorts, and takes longer to import what it needs than to run."""
    numbers, firsts = group(np.concatenate([others, keys]))
    found: Bools = firsts[numbers[len(others) :]] < len(others)
    return found


class TagCounts(NamedTuple):
    """Row r holds `tags[starts[r]:starts[r + 1]]` in rising order, each with its count."""

    starts: Ints
    tags: Ints
    counts: Floats
    totals: Floats  # of each row

    @classmethod
    def of(cls, rows: Ints, tags: Ints, counts: Ints | Floats) -> "TagCounts":
        """Add up counts by row and tag. Every row up to the last must occur."""
        width = int(tags.max(initial=0)) + 1
        cells, cell_of = np.unique(rows * width + tags, return_inverse=True)
        starts = np.concatenate([[0], np.cumsum(np.bincount(cells // width))])
        return cls(starts, cells % width, sums(cell_of, counts), sums(rows, counts))

    def rows(self) -> Ints:
        """The row of each count."""
        return np.repeat(np.arange(len(self.totals)), np.diff(self.starts))

    def commonest_tags(self) -> Ints:
        width = int(self.tags.max()) + 1
        ranks = self.counts.astype(np.int64) * width + self.tags
        return np.maximum.reduceat(ranks, self.starts[:-1]) % width
