"""Files to sentences and back.

Each format has a file with its detection, reader and writer, and a row in `registry.py`. The
underscored modules drive whichever format that table gives them. Formats are built from `base/`
and `tables/`, and `streams/` deals with bytes.
"""

import importlib
from typing import TYPE_CHECKING

from hmmtag.formats._output_check import check_not_appended_to, check_output
from hmmtag.formats._reader import Reader, parse
from hmmtag.formats._treebanks import check_stands_for, treebank_file, treebank_files
from hmmtag.formats._writer import Output, open_output, render

# Tagging needs none of these, and they bring most of the formats with them.
if TYPE_CHECKING:
    from hmmtag.formats._corpora import Corpus, MissingTextError, read_corpus
    from hmmtag.formats._lexicon import read_lexicon
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = "_lexicon" if name == "read_lexicon" else "_corpora"
        return getattr(importlib.import_module(f"{__name__}.{home}"), name)


__all__ = [
    "Corpus",
    "MissingTextError",
    "Output",
    "Reader",
    "check_not_appended_to",
    "check_output",
    "check_stands_for",
    "open_output",
    "parse",
    "read_corpus",
    "read_lexicon",
    "render",
    "treebank_file",
    "treebank_files",
]
