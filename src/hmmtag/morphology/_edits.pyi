from hmmtag.model.arrays import Keys
from hmmtag.morphology._tuning import LayerTuning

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
    def keeps_capitals(self, word: str, lower: str, tag: int) -> bool: ...
    def recased(self, word: str, lower: str, tag: int, lemma: str) -> str: ...
    def guess(self, word: str, lower: str, tag: int, detail: int, allowed: list[str]) -> str: ...
