"""Writing CoNLL-U: afresh, or by changing one column of the input."""

import itertools
from collections.abc import Iterator

from hmmtag.formats._batch import Batch, Tagging
from hmmtag.formats._conllu import FIELDS, NO_SPACE_AFTER, WIDTH

# Blocks are written independently, so this stands for a sentence's number until they are put in
# order. No word can hold it.
SENTENCE_NUMBER = "\0"

_CONFIDENCE = "Confidence="


def pass_through(batch: Batch, tagging: Tagging, tag_column: int) -> str:
    rows = list(batch.rows)
    for sentence, (lines, tags) in enumerate(zip(batch.lines, tagging.tags, strict=True)):
        for index, (line, tag) in enumerate(zip(lines, tags, strict=True)):
            cells = rows[line - batch.first_line].split("\t")
            cells[tag_column] = tag
            if tagging.confidence:
                misc = cells[-1].split("|")
                kept = [item for item in misc if item != "_" and not item.startswith(_CONFIDENCE)]
                cells[-1] = "|".join([*kept, _confidence(tagging, sentence, index)])
            rows[line - batch.first_line] = "\t".join(cells)
    sentences = (lines for is_filled, lines in itertools.groupby(rows, bool) if is_filled)
    return "".join("\n".join(lines) + "\n\n" for lines in sentences)


def write_afresh(batch: Batch, tagging: Tagging, tag_column: int) -> str:
    return "".join(
        "\n".join(_sentence_lines(batch, tagging, sentence, tag_column)) + "\n\n"
        for sentence, words in enumerate(batch.words)
        if words
    )


def _sentence_lines(batch: Batch, tagging: Tagging, sentence: int, tag_column: int) -> list[str]:
    words, tags = batch.words[sentence], tagging.tags[sentence]
    no_space_after = set(batch.no_space_after[sentence] if batch.no_space_after else ())
    before_tag = "\t_" * (tag_column - FIELDS.index("form") - 1)
    after_tag = "\t_" * (WIDTH - tag_column - 2)
    lines = []
    text = ""
    for first, end, form in _written_tokens(batch, sentence):
        spacing = [NO_SPACE_AFTER] if end - 1 in no_space_after else []
        text += form if spacing else form + " "
        if end - first > 1:
            lines.append(f"{first + 1}-{end}\t{form}" + "\t_" * (WIDTH - 3) + _misc(spacing))
            spacing = []
        for index in range(first, end):
            confidence = [_confidence(tagging, sentence, index)] if tagging.confidence else []
            misc = _misc(confidence + spacing)
            lines.append(f"{index + 1}\t{words[index]}{before_tag}\t{tags[index]}{after_tag}{misc}")
    return [f"# sent_id = {SENTENCE_NUMBER}", f"# text = {text.rstrip(' ')}", *lines]


def _written_tokens(batch: Batch, sentence: int) -> Iterator[tuple[int, int, str]]:
    """Yield the first word, one past the last word, and the written form of each token."""
    words = batch.words[sentence]
    multiwords = {m[0]: m for m in batch.multiwords[sentence]} if batch.multiwords else {}
    index = 0
    while index < len(words):
        token = multiwords.get(index) or (index, index + 1, words[index])
        yield token
        index = token[1]


def _confidence(tagging: Tagging, sentence: int, index: int) -> str:
    return f"{_CONFIDENCE}{tagging.confidence[sentence][index].probability:.4f}"


def _misc(items: list[str]) -> str:
    return "\t" + ("|".join(items) or "_")
