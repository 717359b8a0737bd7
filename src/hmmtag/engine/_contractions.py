"""Words that come already split, and still hold a contraction that the corpus always splits.

Other tokenizers leave Portuguese "na" and French "au" whole. The model has never seen them, so such
a word is tagged as its parts, and gets what its first part gets.
"""

from collections import Counter

from hmmtag.model.model import Model
from hmmtag.tokens.words import word_keys

_MULTIWORD = "multiword\t"
# A corpus may have the whole form now and then, in a foreign name or by a slip.
_TIMES_AS_OFTEN = 20
_LEAST_USES = 3


class Contractions:
    def __init__(self, model: Model) -> None:
        readings: dict[str, Counter[tuple[str, ...]]] = {}
        for key, count in model.counts.spellings.items():
            if key.startswith(_MULTIWORD):
                _, form, *words = model.canonical(key).lower().split("\t")
                if len(words) > 1 and all(words):
                    readings.setdefault(form, Counter())[tuple(words)] += count
        self._known = model.word_counts
        self._parts = {}
        for form, counts in readings.items():
            parts, uses = max(sorted(counts), key=counts.__getitem__), counts.total()
            # One that is merely its parts in a row may be a typo, as "plumbers" for "plumber's".
            is_doubtful = "".join(parts) == form and (uses < _LEAST_USES or form in self._known)
            if uses > _TIMES_AS_OFTEN * self._known.get(form, 0) and not is_doubtful:
                self._parts[form] = parts
        self.keys = word_keys(list(self._parts))[1]  # Compiled code asks only about these.

    def parts_of(self, plain: str, is_first: bool) -> list[str] | None:
        parts = self._parts.get(plain.lower())
        if parts is None or plain.islower():
            return None if parts is None else list(parts)
        if plain in self._known and not is_first:  # a name, such as "Al"
            return None
        if plain.isupper() and len(plain) > 1:
            return [part.upper() for part in parts]
        return [parts[0].capitalize(), *parts[1:]]
