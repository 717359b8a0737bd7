"""What runs behind a `Tagger`: the one `annotate`, and what an update teaches."""

from hmmtag.engine._engine import Choice, Engine, Search

__all__ = ["Choice", "Engine", "Search"]
