"""Reading a user's lexicon, as HunPos has it: a word and its allowed tags on each line."""

from collections.abc import Collection

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import BLANKS, excerpt, split_cells
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import BOM, decode, open_bytes, unify_line_ends
from hmmtag.formats.tables import is_header


def read_lexicon(path: FilePath, tags: Collection[str]) -> dict[str, tuple[str, ...]]:
    """Map each word to its tags, all of which must be among `tags`. Repeated words add up."""
    with open_bytes(path) as stream:
        rows = "".join(unify_line_ends(decode(stream, None))).split("\n")
    known = frozenset(tags)
    lexicon: dict[str, tuple[str, ...]] = {}
    for line, row in enumerate(rows, 1):
        row = row.lstrip(BOM).strip(BLANKS)
        if not row:
            continue
        word, *cells = split_cells(row, "\t" if "\t" in row else " ")
        allowed = [tag for cell in cells for tag in ([cell] if cell in known else cell.split())]
        if not allowed:
            raise HmmtagError(
                f'{stream.name}:{line}: expected "word<TAB>tag", found {excerpt(row)}. '
                "Add the tags that the word may have."
            )
        unknown = [tag for tag in allowed if tag not in known]
        if unknown and not lexicon and is_header(word, unknown[0]):
            continue
        if unknown:
            raise HmmtagError(
                f"{stream.name}:{line}: the model has no tag {excerpt(unknown[0])}. "
                "Use one of the tags that hmmtag inspect lists."
            )
        lexicon[word] = tuple(dict.fromkeys((*lexicon.get(word, ()), *allowed)))
    return lexicon
