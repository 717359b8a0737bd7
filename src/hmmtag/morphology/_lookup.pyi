from collections.abc import Callable

from hmmtag.dictionary import Dictionary
from hmmtag.model.arrays import Keys
from hmmtag.morphology._compounds import Compounds
from hmmtag.morphology._tuning import LayerTuning
from hmmtag.tokens.keys import KeyIndex
from hmmtag.tokens.stretch import Stretch

BY_DETAIL: int
BY_CONTEXT: int
UNCHANGED: int
UNCOMMON: int
RARE: int
LOWER_CASE: int

class EditGuesser:
    def __init__(
        self,
        words: list[str],
        lemmas: list[str],
        tags: Keys,
        details: Keys,
        dotless: bool,
        tuning: LayerTuning,
    ) -> None: ...

class Lookup:
    def __init__(
        self,
        known: KeyIndex,
        names: list[str],
        forms: Dictionary | None,
        dictionary: Dictionary | None,
        guesser: EditGuesser,
        compounds: Compounds | None,
        alphabet: frozenset[str],
        dotless: bool,
    ) -> None: ...
    def lemmas(
        self,
        stretch: Stretch,
        details_for: Callable[[list[int]], list[str]] | None,
        choose: Callable[..., str | None],
    ) -> tuple[list[str], list[bool]]: ...
