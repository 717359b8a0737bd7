"""`words`: a token on each line, and a blank line between sentences."""

from hmmtag.errors import warn
from hmmtag.formats.base import (
    BLANKS,
    MOST_SPACES_IN_WORD,
    Batch,
    Block,
    Format,
    Layout,
    Sample,
    Structure,
    excerpt,
    parse_rows,
    parse_tidy_rows,
    spaced_out,
    unexpected,
)
from hmmtag.formats.tokens import count_attached_punctuation


def _detect(sample: Sample) -> Layout | None:
    lines = sample.filled
    is_named = sample.format_of_extension == "words"
    spaces = [line.count(" ") + line.count("\t") for line in lines]
    fits = (
        (len(lines) > 1 or is_named)
        and spaces.count(0) * 3 >= len(lines) * 2
        and max(spaces) <= MOST_SPACES_IN_WORD
        and (is_named or count_attached_punctuation(lines) * 3 < len(lines) or "." in lines)
        and sorted(map(len, lines))[len(lines) // 2] <= 20
    )
    if not fits or (not is_named and _are_unspaced_sentences(lines)):
        return None
    phrase = next((line for line in lines if " " in line), None)
    # A file of tokens has punctuation on lines of its own. A list of short answers has none.
    if phrase and not is_named and all(any(map(str.isalnum, line)) for line in lines):
        if sample.options.sentence_end == "both":
            return None
        if not sample.needs_tags:
            warn(
                f"{sample.name}: each line is read as one word, even {excerpt(phrase)}. If each is "
                "a text, give --from text --sentence-end both. To confirm, give --from words."
            )
    return Layout("words")


def _are_unspaced_sentences(lines: list[str]) -> bool:
    return 2 * sum(spaced_out(line) != line for line in lines) >= len(lines)


def _parse(block: Block, layout: Layout) -> Batch:
    if tidy := parse_tidy_rows(block, width=1, word_column=0, tag_column=None):
        return tidy

    def read_word(row: str, line: int) -> tuple[str, str]:
        word = row.strip(BLANKS)
        if "\t" in word or word.count(" ") > MOST_SPACES_IN_WORD:
            raise unexpected(block.name, line, "one token", word, "Put each on a line of its own")
        return word, ""

    return parse_rows(block, read_word)


WORDS = Format(
    "words",
    Structure.TOKEN_LINES,
    extensions=(".words",),
    has_tags=False,
    detect=_detect,
    parse=_parse,
    written_as="tsv",
    keeps_lines=True,
)
