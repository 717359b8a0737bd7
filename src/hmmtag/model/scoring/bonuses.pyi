from hmmtag.model.arrays import Keys
from hmmtag.model.context import Expert

class Bonuses:
    def __init__(self, keys: Keys, left: Expert, right: Expert, tag_count: int) -> None: ...

class DenseBonuses:
    def __init__(self, keys: Keys, left: Expert, right: Expert, tag_count: int) -> None: ...
