IMPOSSIBLE_SCORE: float

class Scorer:
    tag_count: int
    fold_apostrophes: bool
    unit: float
