from collections.abc import Sequence

from hmmtag.model.network.forward import Forward
from hmmtag.model.network.weights import Taught
from hmmtag.model.scoring.counted import CountedScorer
from hmmtag.model.scoring.scorer import Scorer

class TaughtScorer(Scorer):
    def __init__(
        self, counted: CountedScorer | None, forward: Forward, taught: Taught, tags: Sequence[str]
    ) -> None: ...
