"""Working out an input's layout from its start.

Taking prose for a tagged format loses words, so text to be tagged is prose unless there is good
evidence against it. A corpus is known to hold tags, so there the format that fits best is taken,
and its reader names the first line that does not fit.
"""

import itertools
import re
from collections.abc import Collection, Iterator

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats import _conllu
from hmmtag.formats._bytes import plain_suffix
from hmmtag.formats._decoding import BOM, with_line_feeds
from hmmtag.formats._layout import (
    CONLLU_COLUMNS,
    DELIMITERS,
    EXTENSIONS,
    SENTENCE_PER_LINE,
    TOKEN_PER_LINE,
    Layout,
    Options,
    column_index,
)
from hmmtag.formats._sentence_lines import split_tokens
from hmmtag.formats._tables import Table, columns_not_found, find_table
from hmmtag.formats._tag_likeness import Likeness, tag_likeness
from hmmtag.formats._token_lines import BLANKS, MOST_SPACES_IN_WORD

SAMPLE_SIZE = 1 << 16
_SAMPLE_LINES = 1000
_SAMPLE_TOKENS = 2000
# With no other sign of sentence ends, a longer run of tokens is taken for several sentences.
_LONGEST_SENTENCE = 100

_TABLES = (
    ("colon", DELIMITERS["colon"]),
    ("slash-lines", DELIMITERS["slash-lines"]),
    ("tsv", "\t"),
    ("csv", ","),
    ("csv", ";"),
    ("tsv", " "),
    ("csv", "|"),
)
_SEPARATORS = ("/", "_", "|")
_JSON = re.compile(r'\s*(\{\s*"[^"\n]*"\s*:|\[\s*(\{\s*"|\[\s*"))')
_ATTACHED_PUNCTUATION = re.compile(r"\w[,;?!]+(?:\s|$)|[^\W\d][a-z]\.$|\w[。，、！？]")
_CONTRACTION_OR_QUOTATION = re.compile(r"(?:\w\w|I)['’](?:[stmd]|re|ll|ve)\b|[\"“(]\w")


def detect(
    name: str, sample: str, options: Options, needs_tags: bool, known_tags: Collection[str]
) -> Layout:
    """Find the layout of the input that starts with `sample`."""
    detector = _Detector(name, sample, options, needs_tags, known_tags)
    layout = detector.layout()
    if not needs_tags and layout.format in ("jsonl", "conllu"):
        layout = layout._replace(tag_column=None)
    if layout.format in ("conllu", "jsonl"):
        return layout
    if layout.format == "text":
        return layout._replace(ends_at_punctuation=options.sentence_end != "line")
    if options.sentence_end:
        return layout._replace(ends_at_punctuation=options.sentence_end == "punctuation")
    return layout._replace(ends_at_punctuation=detector.lacks_sentence_breaks(layout))


class _Detector:
    def __init__(
        self, name: str, sample: str, options: Options, needs_tags: bool, known: Collection[str]
    ) -> None:
        self._name, self._options, self._needs_tags, self._known = name, options, needs_tags, known
        self._named_format = EXTENSIONS.get(plain_suffix(name))
        lines = with_line_feeds(sample).split("\n")
        if not lines[-1] or (len(sample) >= SAMPLE_SIZE and any(map(str.strip, lines[:-1]))):
            lines.pop()  # It is empty, or cut short.
        self._all_lines = [line.lstrip(BOM) for line in lines]
        leading_blanks = sum(1 for _ in itertools.takewhile(_is_blank, self._all_lines))
        self._lines = self._all_lines[: leading_blanks + _SAMPLE_LINES]
        self._filled = [line.strip(BLANKS) for line in self._lines if not _is_blank(line)]

    def layout(self) -> Layout:
        options = self._options
        format = options.format or self._self_describing_format()
        if format == "conllu":
            return self._conllu_layout()
        if format in ("text", "tokens", "words", "jsonl"):
            return Layout(format)
        if not self._filled:
            return Layout(format or "text")
        if table := self._best_table(format):
            return self._accept(table)
        if options.names_columns or format == "csv":
            raise columns_not_found(self._name)
        if format in (None, "slash") and (slash := self._slash_table()):
            return self._accept(slash)
        if format == "slash":
            return Layout(format, options.separator or "/")
        if format:
            return Layout(format, DELIMITERS[format])
        return Layout(self._untagged_format())

    def _accept(self, table: Table) -> Layout:
        """Tagging afresh drops the old tags, and "Boston, MA" looks like a word with one."""
        options, layout = self._options, table.layout
        is_settled = options.format or options.separator or options.names_columns
        is_plain = table.likeness == Likeness.FAMILIAR or layout.delimiter == "\t"
        if not (self._needs_tags or is_settled or is_plain):
            warn(
                f"{self._name}: this is read as {layout.format} with tags of an unknown set, which "
                f"are replaced. Give --from text if it is prose, or --from {layout.format} if not."
            )
        return table.accept(self._name)

    def _self_describing_format(self) -> str | None:
        objects = sum(line[0] == "{" and '"tokens"' in line for line in self._filled)
        if _JSON.match("\n".join(self._filled[:3])) or objects * 3 > len(self._filled):
            return "jsonl"
        rows = [line for line in self._filled if line[0] != "#"]
        if sum(map(_is_conllu_row, rows)) * 2 > len(rows):
            return "conllu"
        if not rows and any(line.startswith(("# sent_id", "# text =")) for line in self._filled):
            return "conllu"
        return None

    def _conllu_layout(self) -> Layout:
        def index(column: int | str | None, default: int) -> int:
            if column is None:
                return default
            if str(column).lower() in _conllu.FIELDS:
                return _conllu.FIELDS.index(str(column).lower())
            number = column_index(column)
            if number is None or number >= _conllu.WIDTH:
                raise HmmtagError(
                    f'{self._name}: CoNLL-U has no column "{column}". '
                    f"Give a number up to {_conllu.WIDTH} or one of {', '.join(_conllu.FIELDS)}."
                )
            return number

        options = self._options
        return Layout(
            "conllu",
            word_column=index(options.word_column, 1),
            tag_column=index(options.tag_column, CONLLU_COLUMNS[options.column or "upos"]),
        )

    def _best_table(self, format: str | None) -> Table | None:
        """The reading with the best evidence, and of equals the first."""
        tables = [table for table in self._tables(format) if format or self._is_convincing(table)]
        table = max(
            tables,
            key=lambda t: (t.regularity > 0.5, min(t.likeness, Likeness.LIKELY)),
            default=None,
        )
        if table and table.layout.tag_column is None and self._needs_tags:
            raise columns_not_found(self._name)
        return table

    def _tables(self, wanted: str | None) -> Iterator[Table]:
        lines = self._filled
        text = "\n".join(lines).replace("\t", " \t ")
        for format, delimiter in (*_TABLES, ("csv", "\t")) if wanted else _TABLES:
            is_possible = delimiter in text or (wanted, delimiter) == ("csv", ",")
            if delimiter == " " and sum("\t" in line for line in lines) * 2 > len(lines):
                continue  # The spaces are inside the cells.
            if wanted in (None, format) and is_possible:
                table = self._table(format, delimiter)
                if table and (table.layout.width > 1 or not set(text) & set(";\t")):
                    yield table
        if wanted == "slash-lines":
            yield from filter(None, [self._table(wanted, "/")])

    def _table(self, format: str, delimiter: str) -> Table | None:
        return find_table(
            self._lines, format, delimiter, self._options, self._known, self._needs_tags
        )

    def _is_convincing(self, table: Table) -> bool:
        layout = table.layout
        if self._options.names_columns:
            return table.regularity > 0.5
        if layout.delimiter in (" ", ",", ";", "|"):
            return self._outweighs_prose(table)
        has_no_spaces = len(self._filled) > 1 and not any(" " in line for line in self._filled)
        if self._needs_tags or has_no_spaces or self._named_format == layout.format:
            # With many columns, accepting the table leads to the question of which has the tags.
            is_wide = layout.width > 2 and self._needs_tags
            may_have_tags = table.likeness >= Likeness.POSSIBLE or is_wide
            return may_have_tags and table.regularity >= 0.5
        if table.likeness == Likeness.FAMILIAR:
            return table.regularity >= 0.5
        return table.likeness == Likeness.LIKELY and table.regularity >= 0.9

    def _outweighs_prose(self, table: Table) -> bool:
        """Prose is full of spaces and commas, so a table made with them needs more evidence."""
        if table.layout.header_lines and table.likeness == Likeness.FAMILIAR:
            return table.regularity >= 0.7
        lines = self._filled
        if table.layout.delimiter == " " and table.layout.width > 4 and len(lines) < 12:
            return False  # A few lines of prose can have the same number of words.
        if table.likeness == Likeness.FAMILIAR:
            is_enough = table.regularity >= 0.7 and (self._needs_tags or len(lines) > 1)
        else:
            is_enough = (
                table.likeness == Likeness.LIKELY
                and table.regularity >= 0.9
                and len(lines) > 2
                and sum(line[-1] in ".?!" for line in lines) * 2 < len(lines)
                and (self._needs_tags or not "".join(table.layout.seen_tags).islower())
            )
        return is_enough and not self._slash_table()

    def _slash_table(self) -> Table | None:
        options = self._options
        tokens = split_tokens(" ".join(self._filled))[:_SAMPLE_TOKENS]
        for separator in [options.separator] if options.separator else _SEPARATORS:
            parts = (token.rpartition(separator) for token in tokens)
            pairs = [(word, tag) for word, _, tag in parts if word and tag]
            if len(pairs) * 2 < len(tokens):
                continue
            words, tags = zip(*pairs, strict=True)
            likeness = tag_likeness(words, tags, self._known)
            if sum("://" in word for word in words) * 2 > len(words):
                likeness = likeness if likeness == Likeness.FAMILIAR else Likeness.NONE
            is_expected = self._needs_tags and separator in (options.separator, "/")
            if (
                likeness == Likeness.FAMILIAR
                or (likeness == Likeness.LIKELY and len(pairs) >= 0.9 * len(tokens))
                or (likeness >= Likeness.POSSIBLE and is_expected)
            ):
                is_one_per_line = len(self._filled) == len(tokens) > 2 and not options.format
                layout = Layout("slash-lines" if is_one_per_line else "slash", separator)
                return Table(layout, likeness, len(pairs) / len(tokens))
        return None

    def _untagged_format(self) -> str:
        lines = self._filled
        named = self._named_format
        attached = sum(len(_ATTACHED_PUNCTUATION.findall(line)) for line in lines)
        spaces = [line.count(" ") + line.count("\t") for line in lines]
        if (
            (len(lines) > 1 or named == "words")
            and spaces.count(0) * 3 >= len(lines) * 2
            and max(spaces) <= MOST_SPACES_IN_WORD
            and (named == "words" or attached * 3 < len(lines) or "." in lines)
            and sorted(map(len, lines))[len(lines) // 2] <= 20
        ):
            return "words"
        # Tokenized text has its punctuation set off by spaces, and mostly ends its lines with it.
        detached = sum(
            line.count(" , ") + line.count(" . ") + line.endswith(" .") for line in lines
        )
        ended = sum(bool(re.search(r" [.?!]+( \W{1,2})?$", line[-12:])) for line in lines)
        is_one_long_line = len(lines) == 1 and lines[0].count(" . ") > 2
        attached += sum(len(_CONTRACTION_OR_QUOTATION.findall(line)) for line in lines)
        if attached * 10 < detached and (ended * 2 >= len(lines) or is_one_long_line):
            return "tokens"
        return "text"

    def lacks_sentence_breaks(self, layout: Layout) -> bool:
        """Whether nothing but punctuation tells where this input's sentences end."""
        if layout.format in SENTENCE_PER_LINE:
            if len(self._filled) != 1:
                return False
            return layout.format == "tokens" or self._filled[0].count(" ") >= _LONGEST_SENTENCE
        if layout.format not in (*TOKEN_PER_LINE, "csv") or layout.sentence_column is not None:
            return False
        blanks = BLANKS + (layout.delimiter if layout.format == "csv" else "")
        body = self._all_lines[layout.header_lines :]
        is_break = [not line.strip(blanks) and line.count(",") < layout.width for line in body]
        runs = [
            (is_blank, len(list(run)))
            for is_blank, run in itertools.groupby(itertools.dropwhile(bool, is_break))
        ]
        # A blank line at the very end closes one sentence, or is just the end of a long file.
        return len(runs) < 2 or (len(runs) == 2 and runs[0][1] > _LONGEST_SENTENCE)


def _is_blank(line: str) -> bool:
    return not line.strip(BLANKS)


def _is_conllu_row(line: str) -> bool:
    cells = _conllu.split_row(line)
    if len(cells) != _conllu.WIDTH or not _conllu.is_id(cells[0]):
        return False
    head = cells[_conllu.FIELDS.index("head")]
    return (head == "_" or head.isdecimal()) and ("\t" in line or "_" in cells)
