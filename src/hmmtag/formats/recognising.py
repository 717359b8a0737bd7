"""Whether a file is what tagging wrote."""

import itertools
import re
import warnings

from hmmtag.errors import HmmtagError
from hmmtag.formats._reader import Reader, parse
from hmmtag.formats.base import SAMPLE_SIZE, Options, OutputLayout, Structure
from hmmtag.formats.registry import format_named
from hmmtag.formats.streams import decode, look_ahead, open_bytes
from hmmtag.formats.tables import WRITTEN_NAMES, is_familiar

_LEAST_SHARE = 0.9


def reads_as_output(path: str, output: OutputLayout) -> bool:
    """To judge by its start, and with this model's tags or those of a common set."""
    try:
        with warnings.catch_warnings(action="ignore"):
            with open_bytes(path) as source:
                start = look_ahead(source, decode(source, None), "", SAMPLE_SIZE)[:SAMPLE_SIZE]
            if not start.strip():
                return True
            if output.format == "csv":  # Its rows may have no words, but its header tells.
                return ",".join(WRITTEN_NAMES) in start.partition("\n")[0]
            tags = _tags_between_marks(start, output) or _tags_as_read(path, output)
    except HmmtagError:
        return False
    known = sum(tag in output.tag_set or is_familiar(tag) for tag in tags)
    return known >= _LEAST_SHARE * len(tags) > 0


def _tags_as_read(path: str, output: OutputLayout) -> list[str]:
    options = Options(output.format, output.column, separator=output.separator)
    with open_bytes(path) as source:
        reader = Reader(source, options, needs_tags=True, known_tags=output.tag_set)
        batches = (parse(piece, reader.layout) for piece in reader.pieces())
        tags = (tag for batch in batches for row in batch.tags for tag in row)
        return list(itertools.islice(tags, 1000))


def _tags_between_marks(text: str, output: OutputLayout) -> list[str]:
    """With layers, as in "geese/NOUN/goose", a reader would take the last cell for the tag."""
    is_inline = format_named(output.format).structure == Structure.SENTENCE_LINES
    mark = re.escape(output.separator) if is_inline else " [:/] "
    tagged = re.compile(f".{mark}({'|'.join(map(re.escape, output.tag_set))}){mark}")
    units = list(filter(None, text.split() if is_inline else text.splitlines()))
    tags = [found[1] for unit in units if (found := tagged.search(unit))]
    return tags if len(tags) >= _LEAST_SHARE * len(units) else []
