"""A query, and its matches in `Tokens`.

    _syntax       a pattern's text to a tree, with errors that point at the place
    noun_phrases  the ready pattern of each language
    _automaton    the tree to a state for each of its tokens, and which may follow which
    _checks       whether a model can give what the pattern asks for
    _finder       each word's kind, by the tests that it passes, for the loop in `_matching`
    _excerpts     the text of each match and of its contexts

`inventories` describes models and inputs for the checks, `counting` ranks matches and collocates,
and `match` has what `Tagger.find` returns.
"""

from hmmtag.patterns._checks import Inventory
from hmmtag.patterns._excerpts import Excerpts, Source, excerpts, places
from hmmtag.patterns._finder import Finder
from hmmtag.patterns._syntax import PatternError, parse

__all__ = [
    "Excerpts",
    "Finder",
    "Inventory",
    "PatternError",
    "Source",
    "excerpts",
    "parse",
    "places",
]
