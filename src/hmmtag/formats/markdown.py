"""`markdown`: prose with marks, which only the name of its file tells from `text`."""

import re
from collections.abc import Iterable, Iterator

from hmmtag.formats.base import Format, Layout, Sample, Structure

_SUFFIXES = (".md", ".markdown", ".rmd", ".qmd")
_FIELD = re.compile(r"[\t/,_|]([^\W\d_]+)(?![^\s,])")


def _detect(sample: Sample) -> Layout | None:
    """The outputs in a folder keep the names of their inputs, so such a file may be tagged text."""
    if sample.suffix not in _SUFFIXES or sample.needs_tags or sample.options.names_columns:
        return None
    tagged = sum(
        any(f in sample.known_tags for f in _FIELD.findall(line)) for line in sample.filled
    )
    return None if 2 * tagged > len(sample.filled) else Layout("markdown")


def _extract(name: str, texts: Iterable[str]) -> Iterator[tuple[str, int, int]]:
    from hmmtag.formats.documents.markdown import markdown_prose

    return markdown_prose(name, texts)


MARKDOWN = Format(
    "markdown",
    Structure.PROSE,
    has_tags=False,
    detect=_detect,
    extract=_extract,
    written_as="slash",
)
