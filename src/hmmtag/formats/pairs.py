"""`colon` and `slash-lines`: `word : TAG` or `word / TAG` on each line."""

from collections.abc import Iterator

from hmmtag.formats.base import (
    BLANKS,
    Batch,
    Block,
    Dialect,
    Format,
    Layout,
    OutputLayout,
    Sample,
    Structure,
    check_tags,
    parse_rows,
    unexpected,
)
from hmmtag.formats.tables import write_rows


def _pair_format(name: str, delimiter: str, may_lack_spaces: bool = False) -> Format:
    def dialects(sample: Sample) -> Iterator[Dialect]:
        if delimiter in "\n".join(sample.filled).replace("\t", " \t "):
            yield _dialect(name, delimiter)
        if may_lack_spaces and sample.options.format:  # Unless named, `slash` detects this.
            yield _dialect(name, delimiter.strip())

    def write(batch: Batch, output: OutputLayout) -> bytes:
        check_tags(batch, output)
        return write_rows(batch, output, delimiter)

    return Format(
        name,
        Structure.TOKEN_LINES,
        extensions=(f".{name}",),
        dialects=dialects,
        assume=lambda sample: Layout(name, delimiter),
        parse=_parse,
        write=write,
        keeps_lines=True,
    )


def _dialect(name: str, delimiter: str) -> Dialect:
    def split(line: str) -> list[str]:
        return list(_split_pair(line, delimiter) or [line])

    return Dialect(name, delimiter, split, has_only_pairs=True)


def _parse(block: Block, layout: Layout) -> Batch:
    """Read `word : TAG`, `word / TAG`, or `word/TAG` alone on its line."""

    def read_pair(row: str, line: int) -> tuple[str, str]:
        if pair := _split_pair(row, layout.delimiter):
            return pair
        raise unexpected(block.name, line, f'"word{layout.delimiter}tag"', row, "Add its tag")

    return parse_rows(block, read_pair)


def _split_pair(row: str, delimiter: str) -> tuple[str, str] | None:
    """The tag is what follows the last delimiter, so the word may hold one too."""
    row, mark = row.strip(BLANKS), delimiter.strip()
    if mark == delimiter:
        word, _, tag = row.rpartition(mark)
    else:
        cut = max(row.rfind(" "), row.rfind("\t")) + 1
        head, tag = row[:cut].rstrip(BLANKS), row[cut:]
        word = head[:-1] if head.endswith((f" {mark}", f"\t{mark}")) else ""
    word, tag = word.rstrip(BLANKS), tag.strip()
    return (word, tag) if word and tag and "\t" not in word else None


COLON = _pair_format("colon", " : ")
SLASH_LINES = _pair_format("slash-lines", " / ", may_lack_spaces=True)
