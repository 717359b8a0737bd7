"""Teaching a network from a transformer. No other folder uses PyTorch.

`_teach` checks the `sources` and runs the rest, in this order. The tools that rebuild the bundled
models do the same with one teacher for all, and a `course` for each.

    teacher        an `encoder` learns the `gold` sentences
    _rounds        it labels (`_labelling`) the sentences of the `_text` that `_choice` picks
    _fitting       a `_student` learns those `_examples`, with vectors for the `_word_list`
    _rounding      the student becomes integers
    _blending      held-out sentences say how much the counts should weigh beside it
"""

from hmmtag.teaching._teach import DEFAULT_TEACHER, DEFAULT_WORDS, teach
from hmmtag.teaching.sources import text_files

__all__ = ["DEFAULT_TEACHER", "DEFAULT_WORDS", "teach", "text_files"]
