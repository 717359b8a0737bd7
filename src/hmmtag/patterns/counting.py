"""How often each match occurs, and which lemmas keep company with the matches."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.patterns._excerpts import Source, excerpts
from hmmtag.tokens.columns import Tokens


class Ranking(NamedTuple):
    """Rows of a text, its count and a score, the first in rank first."""

    names: tuple[str, str, str]
    rows: list[tuple[str, int, float]]
    title: str = ""


@dataclass
class Frequencies:
    """Those of several blocks add up."""

    words: int = 0
    matches: int = 0
    counts: Counter[str] = field(default_factory=Counter)  # of matches, or of lemmas near them
    lemmas: Counter[str] = field(default_factory=Counter)  # in all the text, for collocates

    def add(self, more: "Frequencies") -> None:
        self.words += more.words
        self.matches += more.matches
        self.counts.update(more.counts)
        self.lemmas.update(more.lemmas)

    def by_count(self, name: str) -> Ranking:
        ranked = sorted(self.counts.items(), key=lambda item: (-item[1], item[0]))
        rows = [(text, count, round(1e6 * count / self.words, 2)) for text, count in ranked]
        return Ranking((name, "count", "per_million"), rows)

    def by_log_dice(self) -> Ranking:
        """logDice = 14 + log₂(2 f(xy) / (f(x) + f(y))), after Rychlý (2008)."""
        rows = [
            (
                lemma,
                count,
                round(14 + math.log2(2 * count / (self.matches + self.lemmas[lemma])), 2),
            )
            for lemma, count in self.counts.items()
            if any(map(str.isalnum, lemma))
        ]
        rows.sort(key=lambda row: (-row[2], -row[1], row[0]))
        return Ranking(("lemma", "count", "log_dice"), rows)


def count_matches(
    tokens: Tokens, matches: NDArray[np.intp], source: Source, column: str
) -> Frequencies:
    if column == "word":
        texts = [" ".join(text.split()) for text in excerpts(tokens, matches, source, 0).match]
    else:
        cells = tokens.columns[column]
        texts = [" ".join(cells[first:end]) for _, first, end in matches.tolist()]
    return Frequencies(len(tokens), len(matches), Counter(texts))


def count_collocates(tokens: Tokens, matches: NDArray[np.intp], window: int) -> Frequencies:
    """A lemma counts once for each match that it is near, but no word of the text counts twice."""
    lemmas, starts = tokens.columns["lemma"], tokens.starts
    counts, used = Counter[str](), set[int]()
    for sentence, first, end in matches.tolist():
        before = range(max(first - window, starts[sentence]), first)
        after = range(end, min(end + window, starts[sentence + 1]))
        near = {lemmas[word]: word for word in (*after[::-1], *before[::-1]) if word not in used}
        used.update(near.values())
        counts.update(near.keys())
    return Frequencies(len(tokens), len(matches), counts, Counter(lemmas))
