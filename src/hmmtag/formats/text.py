"""`text`: running prose, which is whatever no other format claims.

Its sentences and words depend on the model, so `pipeline/` finds them with the model's tokenizer.
"""

from hmmtag.formats.base import Format, Layout, Sample, Structure


def _detect(sample: Sample) -> Layout:
    from hmmtag.formats.markup import has_markup

    # Markdown that talks about HTML has it between backticks.
    outside_code = " ".join(sample.text.replace("```", "`").split("`")[::2])
    return Layout("markup" if has_markup(outside_code) else "text")


TEXT = Format("text", Structure.PROSE, has_tags=False, detect=_detect, written_as="slash")
