"""What every format is built from: batches, layouts, the sample, and loops over lines."""

from hmmtag.formats.base._batch import (
    Batch,
    Block,
    Tagging,
    WordConfidence,
    excerpt,
    token_too_long,
    unexpected,
)
from hmmtag.formats.base._format import Detail, Dialect, Format, Structure
from hmmtag.formats.base._layout import (
    CONLLU_COLUMNS,
    SENTENCE_ENDS,
    Layout,
    Options,
    OutputLayout,
    column_index,
)
from hmmtag.formats.base._lines import (
    BLANKS,
    COMMENT,
    MOST_SPACES_IN_WORD,
    RANGE_OR_EMPTY_NODE,
    is_id,
    parse_rows,
    parse_tidy_rows,
    rows_of,
    split_cells,
    split_tokens,
)
from hmmtag.formats.base._reading_loops import take_conllu_words
from hmmtag.formats.base._sample import SAMPLE_SIZE, Sample
from hmmtag.formats.base._writing import (
    check_tags,
    check_words,
    find_tags,
    is_plain_tag,
    join_lines,
    shown_alternatives,
    unwritable,
)

__all__ = [
    "BLANKS",
    "COMMENT",
    "CONLLU_COLUMNS",
    "MOST_SPACES_IN_WORD",
    "RANGE_OR_EMPTY_NODE",
    "SAMPLE_SIZE",
    "SENTENCE_ENDS",
    "Batch",
    "Block",
    "Detail",
    "Dialect",
    "Format",
    "Layout",
    "Options",
    "OutputLayout",
    "Sample",
    "Structure",
    "Tagging",
    "WordConfidence",
    "check_tags",
    "check_words",
    "column_index",
    "excerpt",
    "find_tags",
    "is_id",
    "is_plain_tag",
    "join_lines",
    "parse_rows",
    "parse_tidy_rows",
    "rows_of",
    "shown_alternatives",
    "split_cells",
    "split_tokens",
    "take_conllu_words",
    "token_too_long",
    "unexpected",
    "unwritable",
]
