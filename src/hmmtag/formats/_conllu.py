"""Reading CoNLL-U, and CoNLL-X, which has the same ten columns."""

from hmmtag.errors import HmmtagError
from hmmtag.formats._batch import Batch, Block, unexpected
from hmmtag.formats._layout import Layout
from hmmtag.formats._reading_loops import take_conllu_words
from hmmtag.formats._token_lines import BLANKS, RANGE_OR_EMPTY_NODE, rows_of, split_cells

FIELDS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
WIDTH = len(FIELDS)
NO_SPACE_AFTER = "SpaceAfter=No"


def parse_conllu(block: Block, layout: Layout) -> Batch:
    """Parse a block. The batch keeps its lines, less stray blanks, to be passed through."""
    rows = rows_of(block)
    batch = Batch(block.name, rows=rows, first_line=block.first_line)
    index = 0
    while index < len(rows):
        index = _read_sentence(batch, index, layout) + 1
    return batch


def _read_sentence(batch: Batch, index: int, layout: Layout) -> int:
    """Add the sentence that starts at this row, and return the row of the blank line after it."""
    name, rows, first_line = batch.name, batch.rows, batch.first_line
    columns = layout.word_column, layout.tag_column or 0
    words: list[str] = []
    tags: list[str] = []
    lines: list[int] = []
    multiwords: list[tuple[int, int, str]] = []
    no_space_after: list[int] = []
    start, is_padded = index, False
    while True:
        while rows[index][:1] == "#":
            index += 1
        index = take_conllu_words(
            rows, index, first_line, *columns, words, tags, lines, no_space_after
        )
        row, line = rows[index], first_line + index
        if not row.strip(BLANKS):
            break
        if row[0] == "#":
            continue
        cells = _tidy_cells(row, name, line)
        rows[index] = "\t".join(cells)
        is_padded |= row[-1] in BLANKS
        if not cells[0].isdecimal():
            first, is_range, last = cells[0].partition("-")
            if is_range and int(first) < int(last):
                end = len(words) + int(last) - int(first) + 1
                multiwords.append((len(words), end, cells[1]))
                if NO_SPACE_AFTER in cells[-1]:
                    no_space_after.append(end - 1)
            index += 1
        elif cells[0] == "1" and words:
            raise HmmtagError(
                f"{name}:{line}: the word numbers start again within a sentence. "
                "Put a blank line between the sentences."
            )
        elif rows[index] == row:  # Otherwise the tidied row gets another try.
            raise unexpected(name, line, "no empty column", row, 'Write "_" in it')
    rows[index] = ""
    if is_padded:  # Then the blanks after its comments are padding too, and not their content.
        rows[start:index] = [row.rstrip(BLANKS) for row in rows[start:index]]
    if multiwords and multiwords[-1][1] > len(words):
        raise HmmtagError(
            f"{name}:{line - 1}: the sentence ends inside a multiword token. "
            "Add the missing words, or mend the range."
        )
    if words:
        batch.add(words, tags, lines)
        batch.multiwords.append(multiwords)
        batch.no_space_after.append(no_space_after)
    return index


def is_id(cell: str) -> bool:
    return (cell.isascii() and cell.isdecimal()) or bool(RANGE_OR_EMPTY_NODE.match(cell))


def split_row(row: str) -> list[str]:
    """The cells of a line, which has spaces for tabs if it was copied from a web page."""
    row = row.strip(BLANKS)
    return split_cells(row, "\t" if "\t" in row else " ")


def _tidy_cells(row: str, name: str, line: int) -> list[str]:
    cells = split_row(row)
    if len(cells) != WIDTH or not is_id(cells[0]):
        expected = "a word number and nine more tab-separated columns"
        raise unexpected(name, line, expected, row, "Mend the line")
    return cells
