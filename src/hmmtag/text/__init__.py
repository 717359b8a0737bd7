"""Raw text to sentences and words, with offsets.

A *run* is a stretch of text between spaces. `_letters` finds the runs, and `_scanner` cuts the
plain ones. `_runs` cuts the rest, by the conventions that `_conventions` and `_multiwords` draw
from the training corpus, with `_usual_runs` as a shortcut. Sentences end between runs, as
`_boundaries` decides, and `_run_ons` then cuts those that hold several. `_whole_forms` joins the
contractions that were words after all, and `_spans` finds the words' offsets.
"""

from hmmtag.text._characters import looks_unspaced
from hmmtag.text._conventions import SentenceEdges
from hmmtag.text._errors import TokenTooLongError
from hmmtag.text._spellings import count_spellings
from hmmtag.text._tokenizer import Segments, Tokenizer
from hmmtag.text._whole_forms import TagCounts

__all__ = [
    "Segments",
    "SentenceEdges",
    "TagCounts",
    "TokenTooLongError",
    "Tokenizer",
    "count_spellings",
    "looks_unspaced",
]
