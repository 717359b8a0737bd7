from hmmtag.model.transitions import TransitionScores

class Transitions:
    def __init__(self, scores: TransitionScores) -> None: ...
