"""Raw text to sentences and words, with offsets.

A *run* is a stretch of text between spaces. `_scanner` reads the runs once and fills `Tokens`.
It asks `_words` how to cut a word, `_boundaries` whether a mark ends a sentence, and `_run_ons`
about ends that no mark announces, and remembers the answers. Those go by what `_conventions` and
`_multiwords` draw from the training corpus, and by the model's dictionary. A text with something
for `_hidden` or `_broken_words` to take out is read again without it.
"""

from hmmtag.text._characters import looks_unspaced
from hmmtag.text._conventions import SentenceEdges
from hmmtag.text._errors import TokenTooLongError
from hmmtag.text._spellings import count_spellings
from hmmtag.text._tokenizer import Tokenizer
from hmmtag.text._whole_forms import WordTags

__all__ = [
    "SentenceEdges",
    "TokenTooLongError",
    "Tokenizer",
    "WordTags",
    "count_spellings",
    "looks_unspaced",
]
