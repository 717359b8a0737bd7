"""Marks the parts of new compounds, for corpora whose lemmas do: "bosbouw" has "bos_bouw"."""

from collections import Counter

_JOINERS = "_#+|="
_LEAST_SHARE = 0.05  # of a tag's words, for its lemmas to count as marked
_SHORTEST_PART = 3
_LONGEST_COMPOUND = 60


class Compounds:
    """Words are in lower case, and tags are keys."""

    def __init__(self, joiner: str, words: list[str], lemmas: list[str], tags: list[int]) -> None:
        self._joiner = joiner
        rows = list(zip(words, lemmas, tags, strict=True))
        marked = [row for row in rows if joiner in row[1] and joiner not in row[0]]
        totals, counts = Counter(tags), Counter(tag for _, _, tag in marked)
        self._last_parts: dict[int, set[str]] = {
            tag: set() for tag in counts if counts[tag] >= _LEAST_SHARE * totals[tag]
        }
        # How a first part is written inside a word, linking letters and all, and its lemma.
        self._first_parts: dict[str, str] = {}
        for _, lemma, tag in rows:
            if tag in self._last_parts:
                last = lemma.rpartition(joiner)[2]
                self._last_parts[tag].add(last)
                self._first_parts[last] = last
        for word, lemma, _ in marked:
            first, _, last = lemma.rpartition(joiner)
            at = word.rfind(last[:_SHORTEST_PART])
            if first and at > 0:
                self._first_parts[word[:at]] = first

    @classmethod
    def of(cls, words: list[str], lemmas: list[str], tags: list[int]) -> "Compounds | None":
        """None where lemmas do not mark compounds."""
        written, lemmatised = "".join(words), "".join(lemmas)
        added, joiner = max((lemmatised.count(j) - written.count(j), j) for j in _JOINERS)
        return cls(joiner, words, lemmas, tags) if added > 0.01 * len(words) else None

    def marked(self, lemma: str, tag: int) -> str:
        """The lemma, cut in two if both parts are known and the whole is not."""
        last_parts = self._last_parts.get(tag)
        if not last_parts or lemma in last_parts or self._joiner in lemma:
            return lemma
        if len(lemma) <= _LONGEST_COMPOUND:
            for at in range(_SHORTEST_PART, len(lemma) - _SHORTEST_PART + 1):
                if lemma[at:] in last_parts and lemma[:at] in self._first_parts:
                    return self._first_parts[lemma[:at]] + self._joiner + lemma[at:]
        return lemma
