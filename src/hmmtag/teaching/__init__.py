"""Teaching a network from a transformer. No other folder uses PyTorch.

`_teach` checks the inputs and runs the rest, in this order:

    _fine_tuning   an `_encoder` learns the `_treebank`, and so becomes the teacher
    _rounds        it labels (`_labelling`) the sentences of the `_text` that `_choice` picks
    _fitting       a `_student` learns those `_examples`, with vectors for the `_word_list`
    _rounding      the student becomes integers
    _blending      held-out sentences say how much the counts should weigh beside it
"""

from hmmtag.teaching._sources import text_files
from hmmtag.teaching._teach import DEFAULT_TEACHER, DEFAULT_WORDS, teach

__all__ = ["DEFAULT_TEACHER", "DEFAULT_WORDS", "teach", "text_files"]
