from hmmtag.decode._lattice import TransitionTable
from hmmtag.model.scoring.scorer import Scorer
from hmmtag.model.speller import Speller

DECODERS: tuple[str, ...]

class Setup:
    def __init__(
        self,
        scorer: Scorer,
        transitions: TransitionTable,
        tags: tuple[str, ...],
        sharpness: float,
        method: str,
        beam: int,
        lexicon: dict[str, bytes] | None,
        speller: Speller,
    ) -> None: ...
