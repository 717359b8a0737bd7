import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Ints
from hmmtag.model.context import Context
from hmmtag.model.emissions import CountedEmissions, GuessedEmissions
from hmmtag.model.scoring.scorer import Scorer
from hmmtag.model.vocabulary import Vocabulary

class CountedScorer(Scorer):
    def __init__(
        self,
        vocabulary: Vocabulary,
        emissions: CountedEmissions | GuessedEmissions,
        context: Context | None,
        forms: tuple[Ints, Ints] | None,
    ) -> None: ...
    def tag_probabilities(self, text: str) -> NDArray[np.float32]: ...
