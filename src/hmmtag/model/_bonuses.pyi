from hmmtag.model.arrays import Keys
from hmmtag.model.context import _Expert

class Bonuses:
    def __init__(self, keys: Keys, left: _Expert, right: _Expert, tag_count: int) -> None: ...

class DenseBonuses:
    def __init__(self, keys: Keys, left: _Expert, right: _Expert, tag_count: int) -> None: ...
