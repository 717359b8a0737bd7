from collections.abc import Callable

from hmmtag.dictionary import Dictionary
from hmmtag.morphology._compounds import Compounds
from hmmtag.morphology._edits import EditGuesser
from hmmtag.tokens.keys import KeyIndex
from hmmtag.tokens.stretch import Stretch

BY_DETAIL: int
BY_CONTEXT: int
UNCHANGED: int
UNCOMMON: int
RARE: int
LOWER_CASE: int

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
