"""Dictionaries of word forms, each with its tags, lemmas and features.

store       the `Dictionary`, which compiled code reads in place through `store.pxd`
_building   rows to a dictionary
files       dictionaries as text, and `_unimorph` for the files of that project
"""

from hmmtag.dictionary._building import Row, build_dictionary, combined
from hmmtag.dictionary.store import Analysis, Dictionary

__all__ = ["Analysis", "Dictionary", "Row", "build_dictionary", "combined"]
