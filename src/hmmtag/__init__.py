"""A part-of-speech tagger built on hidden Markov models.

The names in `__all__` are the public ones, beside the modules of `hmmtag.integrations`. They are
imported on first use, so that the command line starts quickly.
"""

import importlib
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hmmtag.analysis.evaluation import evaluate as evaluate
    from hmmtag.downloading import download as download
    from hmmtag.engine.word import Word as Word
    from hmmtag.errors import HmmtagError as HmmtagError
    from hmmtag.errors import HmmtagWarning as HmmtagWarning
    from hmmtag.formats import read_corpus as read_corpus
    from hmmtag.patterns.match import Match as Match
    from hmmtag.pipeline import tag_file as tag_file
    from hmmtag.tagger import Confidence as Confidence
    from hmmtag.tagger import Tagger as Tagger
    from hmmtag.tagger import TagPath as TagPath
    from hmmtag.tagger import Token as Token
    from hmmtag.teaching import teach as teach
    from hmmtag.textbook import from_tables as from_tables
    from hmmtag.textbook import reestimate as reestimate
    from hmmtag.training import load as load
    from hmmtag.training import train as train

_HOMES = {
    "Confidence": "tagger",
    "HmmtagError": "errors",
    "HmmtagWarning": "errors",
    "Match": "patterns.match",
    "TagPath": "tagger",
    "Tagger": "tagger",
    "Token": "tagger",
    "Word": "engine.word",
    "download": "downloading",
    "evaluate": "analysis.evaluation",
    "from_tables": "textbook",
    "load": "training",
    "read_corpus": "formats",
    "reestimate": "textbook",
    "tag_file": "pipeline",
    "teach": "teaching",
    "train": "training",
}

# Pickles of words and of corpora name the modules that their classes once had.
_PICKLED = {"LayeredSentence": "tokens.corpus", "WrittenSentence": "tokens.corpus"}
sys.modules["hmmtag.word"] = sys.modules["hmmtag.corpus"] = sys.modules[__name__]

if not TYPE_CHECKING:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if not (home := _HOMES.get(name) or _PICKLED.get(name)):
            raise AttributeError(f"module 'hmmtag' has no attribute {name!r}")
        value = globals()[name] = getattr(importlib.import_module(f"hmmtag.{home}"), name)
        return value

    def __dir__() -> list[str]:
        return __all__
