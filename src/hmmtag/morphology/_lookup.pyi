from collections.abc import Callable

from hmmtag.model.arrays import Ints
from hmmtag.morphology._compounds import Compounds
from hmmtag.morphology._edits import EditGuesser
from hmmtag.tokens.keys import KeyIndex
from hmmtag.tokens.stretch import Stretch

BY_DETAIL: int
BY_CONTEXT: int
UNCHANGED: int
LOWER_CASE: int

class FormIndex:
    def __init__(
        self,
        lemmas: list[str],
        row_lemmas: Ints,
        row_rules: Ints,
        rules: list[tuple[str, int, str]],
    ) -> None: ...

class Lookup:
    def __init__(
        self,
        known: KeyIndex,
        names: list[str],
        forms: FormIndex,
        guesser: EditGuesser,
        compounds: Compounds | None,
        alphabet: frozenset[str],
        dotless: bool,
    ) -> None: ...
    def lemmas(
        self, stretch: Stretch, details: list[str] | None, choose: Callable[..., str | None]
    ) -> list[str]: ...
