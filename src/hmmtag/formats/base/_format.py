"""What a format tells the rest of hmmtag about itself."""

import enum
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from hmmtag.formats.base._batch import Batch, Block
from hmmtag.formats.base._layout import Layout, OutputLayout
from hmmtag.formats.base._sample import Sample
from hmmtag.formats.base._writing_loops import Filler


class Structure(enum.Enum):
    """How a format sets sentences apart, which says where an input can be cut into blocks."""

    PROSE = enum.auto()  # Only the model's tokenizer can tell.
    # A blank line or a line end follows each. In a file that has none, punctuation ends them.
    TOKEN_LINES = enum.auto()
    SENTENCE_LINES = enum.auto()
    # Each is a record, which is never split: a paragraph of lines, or one line.
    RECORD_PARAGRAPHS = enum.auto()
    RECORD_LINES = enum.auto()
    NESTED = enum.auto()  # Brackets or markup enclose each.


class Detail(enum.Flag):
    """What an output can hold beside words and tags."""

    NONE = 0
    CONFIDENCE = enum.auto()
    NBEST = enum.auto()
    RECORDS = enum.auto()  # The other columns or keys beside a text or a sentence.
    CELLS = enum.auto()  # The other columns beside each word.


class Dialect(NamedTuple):
    """One way in which a format may write a table."""

    format: str
    delimiter: str
    split: Callable[[str], list[str]]  # From a line to its cells.
    quoted: bool = False
    may_be_quoted: bool = False
    has_only_pairs: bool = False
    is_unusual: bool = False  # It loses a tie with any other.


class Finisher:
    """Adds what depends on earlier batches. It sees all of one output, in order."""

    def __init__(self, write: Callable[[bytes], object]) -> None:
        self.write, self.filler = write, Filler()

    def begin(self, output: OutputLayout) -> None:
        """Write what comes before the first batch of an input."""

    def finish(self, data: bytes) -> None:
        self.filler.fill(data, self.write)

    def end(self) -> None:
        """Write what comes after the last batch of the last input."""


class Format(NamedTuple):
    """A row of the table in `registry.py`."""

    name: str
    structure: Structure
    extensions: tuple[str, ...] = ()
    has_tags: bool = True

    # Detection. `detect` gives the layout of a sample that is in this format, and otherwise None.
    # A table gives its `dialects` instead, since tables are judged against each other.
    detect: Callable[[Sample], Layout | None] | None = None
    dialects: Callable[[Sample], Iterable[Dialect]] | None = None
    # The layout when the user has named the format, unless a dialect fits or there is no choice.
    assume: Callable[[Sample], Layout] | None = None

    # Reading. Prose and spreadsheets have no `parse`, as their blocks need more than a layout.
    parse: Callable[[Block, Layout], Batch] | None = None
    # A nested format either matches up to the last place at which a block may end, or has its
    # blocks of whole lines read in order.
    to_last_cut: re.Pattern[str] | None = None
    read_in_order: Callable[[Iterable[Block]], Iterator[Batch]] | None = None
    # Prose that lies within something else is taken out of the input's name and text: some prose
    # at a time, with the start and the end of its source.
    extract: Callable[[str, Iterable[str]], Iterable[tuple[str, int, int]]] | None = None

    # Writing. `written_as` names the default output for this input, if that is another format.
    write: Callable[[Batch, OutputLayout], bytes] | None = None
    finisher: type[Finisher] = Finisher
    holds: Detail = Detail.NONE
    written_as: str | None = None
    # Whether a token-per-line output of this input has blank lines only where the input does.
    keeps_lines: bool = False
    # Whether all else that an input holds is kept in an output of the same format.
    passes_through: bool = False
