"""The start of an input, from which its format and layout are detected."""

import copy
import itertools
from collections.abc import Collection

from hmmtag.formats.base._layout import Options
from hmmtag.formats.base._lines import BLANKS, DOCUMENT_START
from hmmtag.formats.streams import BOM, plain_suffix, with_line_feeds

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
        self.suffix = plain_suffix(name)
        self.text = text = with_line_feeds(text)
        lines = (DOCUMENT_START.sub("", text) if "-DOCSTART-" in text else text).split("\n")
        if not lines[-1] or (len(text) >= SAMPLE_SIZE and any(map(str.strip, lines[:-1]))):
            lines.pop()  # It is empty, or cut short.
        self._set_lines([line.lstrip(BOM) for line in lines])

    @property
    def is_cut_short(self) -> bool:
        """Whether the input may go on after `lines`."""
        return len(self.text) >= SAMPLE_SIZE or len(self.lines) < len(self.all_lines)

    def with_lines(self, lines: list[str]) -> "Sample":
        sample = copy.copy(self)
        sample._set_lines(lines)
        return sample

    def _set_lines(self, lines: list[str]) -> None:
        self.all_lines = lines
        leading_blanks = sum(1 for _ in itertools.takewhile(_is_blank, self.all_lines))
        self.lines = self.all_lines[: leading_blanks + _SAMPLE_LINES]
        self.filled = [line.strip(BLANKS) for line in self.lines if not _is_blank(line)]


def _is_blank(line: str) -> bool:
    return not line.strip(BLANKS)
