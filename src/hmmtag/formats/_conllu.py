"""Reading CoNLL-U, and CoNLL-X, which has the same ten columns."""

from hmmtag.errors import HmmtagError
from hmmtag.formats._batch import Batch, Block, unexpected
from hmmtag.formats._layout import Layout
from hmmtag.formats._token_lines import BLANKS, RANGE_OR_EMPTY_NODE, rows_of, split_cells

FIELDS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
WIDTH = len(FIELDS)
NO_SPACE_AFTER = "SpaceAfter=No"


def parse_conllu(block: Block, layout: Layout) -> Batch:
    rows = rows_of(block)
    batch = Batch(block.name, rows=rows, first_line=block.first_line)
    word_column, tag_column = layout.word_column, layout.tag_column or 0
    words: list[str] = []
    tags: list[str] = []
    lines: list[int] = []
    multiwords: list[tuple[int, int, str]] = []
    no_space_after: list[int] = []
    for line, row in enumerate(rows, block.first_line):
        cells = row.split("\t")
        if len(cells) != WIDTH or " " in row or not cells[0].isdecimal():
            if row[:1] == "#":
                continue
            cells = _tidy_cells(row, block.name, line)
            rows[line - block.first_line] = "\t".join(cells)
            if not cells:
                if multiwords and multiwords[-1][1] > len(words):
                    raise HmmtagError(
                        f"{block.name}:{line}: the sentence ends inside a multiword token. "
                        "Add the missing words, or mend the range."
                    )
                if words:
                    batch.add(words, tags, lines)
                    batch.multiwords.append(multiwords)
                    batch.no_space_after.append(no_space_after)
                    words, tags, lines, multiwords, no_space_after = [], [], [], [], []
                continue
            if not cells[0].isdecimal():
                first, is_range, last = cells[0].partition("-")
                if is_range and int(first) < int(last):
                    end = len(words) + int(last) - int(first) + 1
                    multiwords.append((len(words), end, cells[1]))
                    if NO_SPACE_AFTER in cells[-1]:
                        no_space_after.append(end - 1)
                continue
        word, tag = cells[word_column], cells[tag_column]
        if not (word and tag):
            raise unexpected(block.name, line, "no empty column", row, 'Write "_" in it')
        if cells[0] == "1" and words:
            raise HmmtagError(
                f"{block.name}:{line}: the word numbers start again within a sentence. "
                "Put a blank line between the sentences."
            )
        if NO_SPACE_AFTER in cells[-1]:
            no_space_after.append(len(words))
        words.append(word)
        tags.append(tag)
        lines.append(line)
    return batch


def is_id(cell: str) -> bool:
    return cell.isdecimal() or bool(RANGE_OR_EMPTY_NODE.match(cell))


def _tidy_cells(row: str, name: str, line: int) -> list[str]:
    """The ten cells of a line without stray blanks, or none if the whole line is blank."""
    if not row.strip(BLANKS):
        return []
    cells = split_cells(row.lstrip(BLANKS), "\t" if "\t" in row.strip(BLANKS) else " ")
    if len(cells) != WIDTH or not is_id(cells[0]):
        expected = "a word number and nine more tab-separated columns"
        raise unexpected(name, line, expected, row, "Mend the line")
    return cells
