"""`text`: running prose, which is whatever no other format claims.

Its sentences and words depend on the model, so `pipeline/` finds them with the model's tokenizer.
"""

import re

from hmmtag.formats.base import Format, Layout, Sample, Structure

_LONGEST_WRAPPED_LINE = 200
_INNER_STOP = re.compile(r"\w\w[.?!]\W? \w")
_LAST_STOP = re.compile(r"[.?!:…]\W*\Z")


def _detect(sample: Sample) -> Layout:
    from hmmtag.formats.markup import has_markup

    # Markdown that talks about HTML has it between backticks.
    outside_code = " ".join(sample.text.replace("```", "`").split("`")[::2])
    if has_markup(outside_code):
        return Layout("markup")
    return Layout("text", ends_at_lines=_has_a_paragraph_on_each_line(sample))


def _has_a_paragraph_on_each_line(sample: Sample) -> bool:
    """Word processors save text so, with no blank line even after a heading."""
    long = [line for line in sample.filled if len(line) > _LONGEST_WRAPPED_LINE]
    whole = sum(bool(_INNER_STOP.search(line) and _LAST_STOP.search(line[-9:])) for line in long)
    has_few_blanks = 4 * len(sample.filled) > 3 * len(sample.lines)
    return has_few_blanks and whole > max(1, 0.7 * len(long), 0.2 * len(sample.filled))


TEXT = Format("text", Structure.PROSE, has_tags=False, detect=_detect, written_as="slash")
