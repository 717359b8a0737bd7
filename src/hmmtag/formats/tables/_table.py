"""Reading a sample as a table in one dialect, and the evidence for that reading."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats.base import BLANKS, COMMENT, Dialect, Layout, Sample, excerpt
from hmmtag.formats.tables._columns import Column, Content, are_words, choose_columns
from hmmtag.formats.tables._headers import (
    MOST_TITLE_ROWS,
    WORD_NAMES,
    find_header,
    find_header_over_numbers,
    find_untagged_header,
    named_column,
    written_columns,
)
from hmmtag.formats.tables._numbers import is_whole_number
from hmmtag.formats.tables._quoting import whole_records
from hmmtag.formats.tables._tag_likeness import Likeness, is_familiar, tag_likeness
from hmmtag.tokens.layers import UPOS

_MOST_COLUMNS = 100
_NUMBER_TAGS = frozenset(["NUM", "CD", "CARD", "CRD", "LS", "X"])


class Table(NamedTuple):
    """One way to read the start of an input as a table, and the evidence for it."""

    layout: Layout
    likeness: Likeness
    regularity: float  # The share of rows that have the expected cells.
    unnamed_header: tuple[int, str] | None = None  # The number and the text of its line.
    doubtful_title: tuple[int, str] | None = None  # Likewise.
    lacks_words: bool = False  # Whether only numbers or nothing is left to be the words.

    def accept(self, sample: Sample) -> Layout:
        """The layout, with a warning for each doubt about it."""
        options, layout = sample.options, self.layout
        if self.lacks_words:
            raise HmmtagError(
                f"{sample.name}:1: this table has tags, but no column of words was found, only "
                "numbers. Add the words, or name their column with --word-column."
            )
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
        if self.doubtful_title:
            number, line = self.doubtful_title
            warn(
                f"{sample.name}:{number}: {excerpt(line)} is taken for a title, and skipped. "
                'If it is a word, add its tag. To confirm a title, start it with "# ".'
            )
        return layout


def read_as_table(sample: Sample, dialect: Dialect) -> Table | None:
    """Read the sample as a table in this dialect, if it can be one."""
    options, known = sample.options, sample.known_tags
    delimiter, needs_tags = dialect.delimiter, sample.needs_tags
    lines = whole_records(sample.lines, delimiter) if dialect.quoted else sample.lines
    rows = [dialect.split(line) if _is_row(line) else [] for line in lines]
    # What was written in a format must come back whole when that format is named.
    is_as_written = bool(options.format) and not dialect.quoted
    is_delimited = not dialect.has_only_pairs and delimiter != " "
    header_lines = find_header(rows, options, known, is_delimited)
    if not header_lines and is_delimited:
        header_lines = find_untagged_header(rows, options)
        if header_lines and delimiter + " " in lines[header_lines - 1]:
            header_lines = 0  # "Word, line, and so on" is prose.
    has_known_header = bool(header_lines)
    if not header_lines and is_delimited:
        header_lines = find_header_over_numbers(rows, known, is_as_written)
    header = rows[header_lines - 1] if header_lines else []
    titles = [] if header else _titles(lines, rows, known)
    header_lines = titles[-1][0] if titles else header_lines
    body = [row for row in rows[header_lines:] if any(row)]
    if delimiter == "\t" and not header and _is_aligned_with_tabs(body):
        # A tag that stands alone has lost its word, which is for the reader to say.
        body = [row if _is_lone_tag(row, known) else list(filter(None, row)) for row in body]
    widths = Counter(map(len, body))
    width = len(header) or max(widths, key=lambda n: (n > 1, widths[n], -n), default=0)
    if width < (1 if header or options.format == "csv" else 2):
        return None
    regular = [row for row in body if len(row) == width or (header and 1 < len(row) < width)]
    below_header = rows[header_lines:]
    count = width if header else min(width, _MOST_COLUMNS)
    columns = [Column(index, below_header, regular) for index in range(count)]
    cells = [column.cells for column in columns]
    word, tag, sentence, document, word_number = choose_columns(header, columns, options, known)
    is_word_list = (
        columns[0].content == Content.WORD_NUMBERS
        and delimiter != " "
        and (width, word, needs_tags, options.names_columns) == (2, 0, False, False)
        and not header
        and are_words(cells[1], known)
    )
    if is_word_list:
        word, tag = 1, None
    if word is None and tag is not None and header and options.word_column is None:
        if tag_likeness([""] * len(regular), cells[min(tag, count - 1)], known) < Likeness.LIKELY:
            return None
        layout = Layout(dialect.format, delimiter, header_lines=header_lines)
        return Table(layout, Likeness.FAMILIAR, 1.0, lacks_words=True)
    if word is None or word == tag or max(word, tag or 0) >= len(columns):
        return None
    if sum(cell.count(" ") > 1 for cell in cells[word]) * 2 > len(regular) and not options.format:
        return None  # The cells hold prose.

    likeness = Likeness.NONE if tag is None else tag_likeness(cells[word], cells[tag], known)
    if titles and likeness < Likeness.LIKELY:
        return None
    lacks_words = (
        tag is not None
        and not ((is_as_written and width == 2) or options.word_column is not None)
        and named_column(header, WORD_NAMES) is None
        and _are_numbering(cells[word], cells[tag])
    )
    unnamed_header = None
    if not header and tag is not None and _starts_with_name(cells[tag], likeness, known):
        first = next(
            number for number, row in enumerate(rows, 1) if any(row) and number > header_lines
        )
        if _cell_count(rows[first - 1]) == width:
            unnamed_header = first, lines[first - 1]
            header_lines = 0 if is_as_written else first
    written = written_columns(header) if dialect.quoted else None
    kept = [index for index in range(len(header[:written])) if index not in (word, tag)]
    layout = Layout(
        dialect.format,
        delimiter,
        word_column=word,
        tag_column=tag,
        sentence_column=sentence,
        document_column=document,
        word_number_column=word_number,
        width=width,
        allows_wider_rows=options.tag_column is not None,
        allows_missing_tags=bool(header) and not needs_tags,
        quoted=dialect.quoted,
        may_be_quoted=dialect.may_be_quoted,
        numbered=word > 0 and columns[0].content in (Content.WORD_NUMBERS, Content.WORD_IDS),
        header_lines=sum(line.count("\n") + 1 for line in lines[:header_lines]),
        is_guarded=written is not None,
        kept_columns=tuple(header[index] for index in kept),
        header=tuple(cell.strip(BLANKS) for cell in rows[header_lines - 1]) if header_lines else (),
        seen_tags=frozenset(() if tag is None else cells[tag]),
    )
    regularity = len(regular) / len(body) if body else 1.0
    if is_word_list:
        likeness = Likeness.FAMILIAR
    # Between spaces, "word" and "tag" may be two words of a sentence, and prove nothing.
    if has_known_header and (delimiter != " " or len(header) == 2):
        likeness = Likeness.FAMILIAR
        if delimiter + " " not in lines[header_lines - 1]:
            regularity = 1.0  # No prose has this header, so odd rows are for the reader to name.
    doubtful_title = next((title for title in titles if not title[1].startswith("# ")), None)
    return Table(layout, likeness, regularity, unnamed_header, doubtful_title, lacks_words)


def _are_numbering(words: list[str], tags: list[str]) -> bool:
    """Whether most of these words are numbers, and are not tagged as such."""
    pairs = zip(words, tags, strict=True)
    count = sum(is_whole_number(word) and tag not in _NUMBER_TAGS for word, tag in pairs)
    return count > 1 and count * 2 > len(list(filter(None, words)))


def _titles(
    lines: list[str], rows: list[list[str]], known: Collection[str]
) -> list[tuple[int, str]]:
    """The number and text of each row above a table with no header that is no word and tag."""
    filled = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    titles = []
    for number, row in filled[:MOST_TITLE_ROWS]:
        text = lines[number - 1].strip(BLANKS).removeprefix('"')
        words = " ".join(row).split()
        if not words or (len(words) > 1 and (words[-1] in known or is_familiar(words[-1]))):
            break
        is_comment = (
            text.startswith("# ")
            and len(words) > 2
            and "\t" not in text
            and " : " not in text
            and " / " not in text
        )
        # A single word right above the table is more likely one that has lost its tag.
        stands_apart = len(words) > 1 or not any(map(any, rows[number : number + 1]))
        if not (is_comment or (_cell_count(row) == 1 and row[0] and stands_apart)):
            break
        titles.append((number, text))
    below = filled[len(titles) :]
    is_table = len(below) >= max(2, len(titles)) and _cell_count(below[0][1]) > 1
    return titles if is_table else []


def columns_not_found(name: str) -> HmmtagError:
    return HmmtagError(
        f"{name}:1: cannot find the word and tag columns. Give the names that they have in the "
        "header, or their numbers from 1, with --word-column and --tag-column."
    )


def _is_row(line: str) -> bool:
    return bool(line.strip(BLANKS)) and not COMMENT.match(line.rstrip(" "))


def _cell_count(row: list[str]) -> int:
    return sum(map(bool, row))


def _is_lone_tag(row: list[str], known: Collection[str]) -> bool:
    return len(row) == 2 and not row[0] and (row[1] in known or is_familiar(row[1]))


def _is_aligned_with_tabs(rows: list[list[str]]) -> bool:
    """Whether empty cells are only padding: without them, the rows are of one width."""
    return len({_cell_count(row) for row in rows if _cell_count(row) > 1}) == 1


def _starts_with_name(tags: list[str], likeness: Likeness, known: Collection[str]) -> bool:
    """Whether the first of these familiar tags is a column's name in some other language."""
    if likeness < Likeness.FAMILIAR or len(tags) < 4:
        return False
    first, rest = tags[0], tags[1:]
    if first == "POS":  # One of Penn's tags, but not among the universal ones.
        return UPOS.issuperset(rest)
    is_wordlike = len(first) > 2 and first[1:].islower() and first not in known
    return (
        is_wordlike and not is_familiar(first.upper()) and all(tag == tag.upper() for tag in rest)
    )
