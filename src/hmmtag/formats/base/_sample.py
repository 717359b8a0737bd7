"""The start of an input, from which its format and layout are detected."""

import itertools
from collections.abc import Collection

from hmmtag.formats.base._layout import Options
from hmmtag.formats.base._lines import BLANKS
from hmmtag.formats.streams import BOM, with_line_feeds

SAMPLE_SIZE = 1 << 16
_SAMPLE_LINES = 1000


class Sample:
    """The first lines of an input, and all else that is known about it before it is read."""

    def __init__(
        self,
        name: str,
        text: str,
        options: Options,
        *,
        format_of_extension: str | None,
        needs_tags: bool,
        known_tags: Collection[str],
    ) -> None:
        self.name = name
        self.options = options
        self.format_of_extension = format_of_extension
        self.needs_tags = needs_tags  # Whether it is a corpus, and not text to be tagged.
        self.known_tags = known_tags  # Those of the model in use, if any.
        lines = with_line_feeds(text).split("\n")
        if not lines[-1] or (len(text) >= SAMPLE_SIZE and any(map(str.strip, lines[:-1]))):
            lines.pop()  # It is empty, or cut short.
        self.all_lines = [line.lstrip(BOM) for line in lines]
        leading_blanks = sum(1 for _ in itertools.takewhile(_is_blank, self.all_lines))
        self.lines = self.all_lines[: leading_blanks + _SAMPLE_LINES]
        self.filled = [line.strip(BLANKS) for line in self.lines if not _is_blank(line)]


def _is_blank(line: str) -> bool:
    return not line.strip(BLANKS)
