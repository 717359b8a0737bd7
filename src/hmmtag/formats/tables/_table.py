"""Reading a sample as a table in one dialect, and the evidence for that reading."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats.base import BLANKS, COMMENT, Dialect, Layout, Sample, excerpt
from hmmtag.formats.tables._columns import Column, Content, are_words, choose_columns
from hmmtag.formats.tables._headers import find_header, find_untagged_header
from hmmtag.formats.tables._tag_likeness import Likeness, is_familiar, tag_likeness

_MOST_COLUMNS = 100


class Table(NamedTuple):
    """One way to read the start of an input as a table, and the evidence for it."""

    layout: Layout
    likeness: Likeness
    regularity: float  # The share of rows that have the expected cells.
    unnamed_header: tuple[int, str] | None = None  # The number and the text of its line.

    def accept(self, sample: Sample) -> Layout:
        """The layout, with a warning for each doubt about it."""
        options, layout = sample.options, self.layout
        is_settled = options.format or options.separator or options.names_columns
        is_plain = self.likeness == Likeness.FAMILIAR or layout.delimiter == "\t"
        # Tagging afresh drops the old tags, and "Boston, MA" looks like a word with one.
        if not (sample.needs_tags or is_settled or is_plain):
            warn(
                f"{sample.name}: this is read as {layout.format} with tags of an unknown set, "
                "which are replaced. Give --from text if it is prose, "
                f"or --from {layout.format} if not."
            )
        if self.unnamed_header:
            number, line = self.unnamed_header
            verdict = "may be a header, but is read as a word. To skip"
            if layout.header_lines:
                verdict = "is taken for a header. To confirm"
            warn(
                f"{sample.name}:{number}: {excerpt(line)} {verdict} it, "
                "give its names with --word-column and --tag-column."
            )
        return layout


def read_as_table(sample: Sample, dialect: Dialect) -> Table | None:
    """Read the sample as a table in this dialect, if it can be one."""
    lines, options, known = sample.lines, sample.options, sample.known_tags
    delimiter, needs_tags = dialect.delimiter, sample.needs_tags
    rows = [dialect.split(line) if _is_row(line) else [] for line in lines]
    header_lines = find_header(rows, options, known)
    if not header_lines and not dialect.has_only_pairs and delimiter != " ":
        header_lines = find_untagged_header(rows, options)
        if header_lines and delimiter + " " in lines[header_lines - 1]:
            header_lines = 0  # "Word, line, and so on" is prose.
    header = rows[header_lines - 1] if header_lines else []
    body = [row for row in rows[header_lines:] if any(row)]
    if delimiter == "\t" and not header and _is_aligned_with_tabs(body):
        body = [[cell for cell in row if cell] for row in body]
    widths = Counter(map(len, body))
    width = len(header) or max(widths, key=lambda n: (n > 1, widths[n], -n), default=0)
    if width < (1 if header or options.format == "csv" else 2):
        return None
    regular = [row for row in body if len(row) == width or (header and 1 < len(row) < width)]
    below_header = rows[header_lines:]
    columns = [Column(index, below_header, regular) for index in range(min(width, _MOST_COLUMNS))]
    cells = [column.cells for column in columns]
    word, tag, sentence = choose_columns(header, columns, options, known)
    is_word_list = (
        columns[0].content == Content.WORD_NUMBERS
        and delimiter != " "
        and (width, word, needs_tags, options.names_columns) == (2, 0, False, False)
        and not header
        and are_words(cells[1], known)
    )
    if is_word_list:
        word, tag = 1, None
    if word is None or word == tag or max(word, tag or 0) >= len(columns):
        return None
    if sum(cell.count(" ") > 1 for cell in cells[word]) * 2 > len(regular) and not options.format:
        return None  # The cells hold prose.

    likeness = Likeness.NONE if tag is None else tag_likeness(cells[word], cells[tag], known)
    unnamed_header = None
    if not header and tag is not None and _starts_with_name(cells[tag], likeness, known):
        first = next(number for number, row in enumerate(rows, 1) if any(row))
        if _cell_count(rows[first - 1]) == width:
            unnamed_header = first, lines[first - 1]
            # What was written in a format must come back whole when that format is named.
            header_lines = 0 if options.format and not dialect.quoted else first
    layout = Layout(
        dialect.format,
        delimiter,
        word_column=word,
        tag_column=tag,
        sentence_column=sentence,
        width=width,
        allows_wider_rows=options.tag_column is not None,
        allows_missing_tags=bool(header) and not needs_tags,
        quoted=dialect.quoted,
        may_be_quoted=dialect.may_be_quoted,
        numbered=word > 0 and columns[0].content in (Content.WORD_NUMBERS, Content.WORD_IDS),
        header_lines=header_lines,
        seen_tags=frozenset(() if tag is None else cells[tag]),
    )
    regularity = len(regular) / len(body) if body else 1.0
    if is_word_list:
        likeness = Likeness.FAMILIAR
    # Between spaces, "word" and "tag" may be two words of a sentence, and prove nothing.
    if header and (delimiter != " " or len(header) == 2):
        likeness = Likeness.FAMILIAR
        if delimiter + " " not in lines[header_lines - 1]:
            regularity = 1.0  # No prose has this header, so odd rows are for the reader to name.
    return Table(layout, likeness, regularity, unnamed_header)


def columns_not_found(name: str) -> HmmtagError:
    return HmmtagError(
        f"{name}:1: cannot find the word and tag columns. Give the names that they have in the "
        "header, or their numbers from 1, with --word-column and --tag-column."
    )


def _is_row(line: str) -> bool:
    return bool(line.strip(BLANKS)) and not COMMENT.match(line.rstrip(" "))


def _cell_count(row: list[str]) -> int:
    return sum(map(bool, row))


def _is_aligned_with_tabs(rows: list[list[str]]) -> bool:
    """Whether empty cells are only padding: without them, the rows are of one width."""
    return len({_cell_count(row) for row in rows if _cell_count(row) > 1}) == 1


def _starts_with_name(tags: list[str], likeness: Likeness, known: Collection[str]) -> bool:
    """Whether the first of these familiar tags is a column's name in some other language."""
    if likeness < Likeness.FAMILIAR or len(tags) < 4:
        return False
    first, rest = tags[0], tags[1:]
    is_wordlike = len(first) > 2 and first[1:].islower() and first not in known
    return (
        is_wordlike and not is_familiar(first.upper()) and all(tag == tag.upper() for tag in rest)
    )
