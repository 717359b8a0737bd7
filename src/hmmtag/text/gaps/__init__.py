"""Text that is written without spaces, where a learned model decides each gap.

_characters   the kinds of character, and what is never cut
_units        a sentence as a row of such units
_shortcuts    the first steps into the dictionary
_cutter       the best way to cut a row of units, and the perceptron that learns its weights
_learning     from a corpus to lessons for that perceptron
_sentences    where sentences end
_tokenizer    all of those behind the calls of a `Tokenizer`
"""

from hmmtag.text.gaps._learning import is_unspaced, learn_gaps
from hmmtag.text.gaps._model import GapModel
from hmmtag.text.gaps._tokenizer import GapTokenizer

__all__ = ["GapModel", "GapTokenizer", "is_unspaced", "learn_gaps"]
