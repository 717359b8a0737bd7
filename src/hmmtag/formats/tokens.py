"""`tokens`: tokens between spaces, and a sentence on each line."""

import re

from hmmtag.formats.base import (
    Batch,
    Block,
    Format,
    Layout,
    Sample,
    Structure,
    rows_of,
    split_tokens,
)

_ATTACHED_PUNCTUATION = re.compile(r"\w[,;?!]+(?:\s|$)|[^\W\d][a-z]\.$|\w[。，、！？]")
_CONTRACTION_OR_QUOTATION = re.compile(r"(?:\w\w|I)['’](?:[stmd]|re|ll|ve)\b|[\"“(]\w")


def _detect(sample: Sample) -> Layout | None:
    """Tokenized text has its punctuation set off by spaces, and mostly ends its lines with it."""
    lines = sample.filled
    detached = sum(line.count(" , ") + line.count(" . ") + line.endswith(" .") for line in lines)
    ended = sum(bool(re.search(r" [.?!]+( \W{1,2})?$", line[-12:])) for line in lines)
    is_one_long_line = len(lines) == 1 and lines[0].count(" . ") > 2
    attached = count_attached_punctuation(lines)
    attached += sum(len(_CONTRACTION_OR_QUOTATION.findall(line)) for line in lines)
    # A no-break space is part of a token like "10 000", unless a line has them for all its spaces.
    attached += sum(line.count("\xa0") for line in lines if " " not in line)
    if attached * 10 < detached and (ended * 2 >= len(lines) or is_one_long_line):
        return Layout("tokens")
    return None


def count_attached_punctuation(lines: list[str]) -> int:
    """How often punctuation clings to a word, as it does in prose and not among tokens."""
    return sum(len(_ATTACHED_PUNCTUATION.findall(line)) for line in lines)


def _parse(block: Block, layout: Layout) -> Batch:
    batch = Batch(block.name, is_plain=True)
    for line, row in enumerate(rows_of(block), block.first_line):
        if words := split_tokens(row):
            batch.tokens.add_sentence(words)
            batch.lines.append([line] * len(words))
    return batch


TOKENS = Format(
    "tokens",
    Structure.SENTENCE_LINES,
    has_tags=False,
    detect=_detect,
    parse=_parse,
    written_as="slash",
)
