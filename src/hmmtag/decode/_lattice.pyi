from hmmtag.model.transitions import TransitionScores

class TransitionTable:
    def __init__(self, scores: TransitionScores) -> None: ...
