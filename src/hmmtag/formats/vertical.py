"""`vertical`: a token on each line, between lines of markup such as <s> and <text id="a">.

CWB, Sketch Engine and TreeTagger use it. Such input is passed through with its tags changed.
"""

import functools
import itertools
import re

from hmmtag.formats._sentence_ends import whole_sentences
from hmmtag.formats.base import (
    BLANKS,
    MOST_SPACES_IN_WORD,
    Batch,
    Block,
    Dialect,
    Finisher,
    Format,
    Layout,
    OutputLayout,
    Sample,
    Sentence,
    Structure,
    check_layers,
    check_tags,
    check_words,
    fitted,
    guarding_marks,
    is_plain_tag,
    join_lines,
    label_columns,
    rows_of,
    split_cells,
    unexpected,
)
from hmmtag.formats.tables import table_layout

_MARKUP = re.compile(r"<(?:/?[^\W\d][\w.:-]*+(?: [^\t]*|/)?|[?!][^\t]*)>$")
_UNITS = "s|p|text|doc|div|head|body|corpus|file|u|item"
# Other elements, such as <name>, may stand inside a sentence.
_BREAK = re.compile(rf"</?(?:{_UNITS})[ >]")
_SURE_SIGN = re.compile(r"</?s[ >]|<g ?/>")
_TO_LAST_BREAK = re.compile(rf".*\n[ \t]*+(?:</(?:{_UNITS})>[ \t]*+)?\n", re.DOTALL)
_EXTENSIONS = (".vrt", ".vert")
_REFERENCE = re.compile(r"&(?:amp|lt|gt|quot|apos|#[0-9]{1,7}|#x[0-9a-fA-F]{1,6});")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_OWN_TEXT = re.compile(rb"^[ \t]*+<text[ >]", re.MULTILINE)


def _is_markup(line: str) -> bool:
    return line[:1] == "<" and bool(_MARKUP.match(line))


def _detect(sample: Sample) -> Layout | None:
    markup = [line for line in sample.filled if _is_markup(line) and line.count("<") == 1]
    if not markup:
        return None
    tokens = [line for line in sample.filled if not (_is_markup(line) and line.count("<") == 1)]
    words = [line.partition("\t")[0] for line in tokens]
    are_tokens = sum(" " in word or "</" in word for word in words) * 5 <= len(words)
    has_columns = sum("\t" in line for line in tokens) * 2 > len(tokens)
    is_marked = any(map(_SURE_SIGN.match, markup)) or sample.suffix in _EXTENSIONS
    has_units = any(map(_BREAK.match, markup)) and (has_columns or "." in words)
    return _assume(sample) if are_tokens and (is_marked or has_units) else None


def _assume(sample: Sample) -> Layout:
    lines = ["" if _is_markup(line.strip(BLANKS)) else line.strip(BLANKS) for line in sample.lines]
    tokens = [line for line in lines if line]
    layout = Layout("vertical", width=1, tag_column=1 if sample.needs_tags else None)
    if sum("\t" in line for line in tokens) * 2 > len(tokens):
        layout = layout._replace(width=len(split_cells(tokens[0], "\t")))
        dialect = Dialect("vertical", "\t", functools.partial(split_cells, delimiter="\t"))
        is_plain_pair = layout.width == 2 and sample.needs_tags and not sample.options.names_columns
        if not is_plain_pair and (table := table_layout(sample.with_lines(lines), [dialect])):
            layout = layout._replace(word_column=table.word_column, tag_column=table.tag_column)
    has_sentences = any(re.match(r"</?s[ >]", line) for line in sample.filled)
    return layout._replace(
        ends_at_punctuation=not has_sentences, allows_missing_tags=not sample.needs_tags
    )


def _parse(block: Block, layout: Layout) -> Batch:
    rows = rows_of(block)[:-1]
    batch = Batch(block.name)
    word_column, tag_column = layout.word_column, layout.tag_column
    sentence = Sentence.empty()
    for line, row in enumerate(rows, block.first_line):
        text = row.strip(BLANKS)
        if not text or _is_markup(text):
            if sentence.words and (not text or _BREAK.match(text)):
                batch.add(*sentence)
                sentence = Sentence.empty()
            continue
        cells = split_cells(text, "\t")
        word = cells[word_column] if word_column < len(cells) else ""
        tag = (
            cells[tag_column].strip() if tag_column is not None and tag_column < len(cells) else ""
        )
        if not word or (len(cells) == 1 and word.count(" ") > MOST_SPACES_IN_WORD):
            raise unexpected(block.name, line, "one token", row, "Put each on a line of its own")
        if not tag and tag_column is not None and not layout.allows_missing_tags:
            raise unexpected(block.name, line, '"word<TAB>tag"', row, "Add what is missing")
        cells = fitted(cells, layout.width)
        if "&" in text:
            word, tag, *cells = (_REFERENCE.sub(_unescaped, cell) for cell in (word, tag, *cells))
        sentence.add(word, tag, line, cells)
    if sentence.words:
        batch.add(*sentence)
    if layout.ends_at_punctuation:
        batch = next(whole_sentences([batch], at_punctuation=True, is_waiting=lambda: False))
    batch.rows, batch.first_line, batch.layout = rows, block.first_line, layout
    return batch


def _unescaped(reference: re.Match[str]) -> str:
    import html

    return html.unescape(reference[0]).strip() or reference[0]


def _escaped(cells: list[str]) -> list[str]:
    joined = "".join(cells)
    if "&" in joined or "<" in joined or ">" in joined:
        return [c.translate(_ESCAPES) if "&" in c or "<" in c or ">" in c else c for c in cells]
    return cells


def _write(batch: Batch, output: OutputLayout) -> bytes:
    check_tags(batch, output, functools.partial(is_plain_tag, most_spaces=1))
    check_layers(batch, output)
    columns = list(map(_escaped, label_columns(batch, output)))
    if batch.layout.format == "vertical":
        return guarding_marks("".join(row + "\n" for row in _pass_through(batch, columns)).encode())
    check_words(batch, output)
    batch.tokens.words[:] = _escaped(batch.tokens.words)
    ends = ["\n</s>\n"] * batch.tokens.sentence_count
    return join_lines(batch, columns, "\t", "\n", ends, opening="<s>\n", after_joined="\n<g/>")


def _pass_through(batch: Batch, columns: list[list[str]]) -> list[str]:
    """The old tag is replaced. Without one, the new one follows the word. Layers go last."""
    rows, layout = list(batch.rows), batch.layout
    width = layout.width + (layout.tag_column is None)
    for line, tag, *layers in zip(itertools.chain(*batch.lines), *columns, strict=True):
        cells = split_cells(rows[line - batch.first_line].strip(BLANKS), "\t")
        if layout.tag_column is None:
            cells.insert(layout.word_column + 1, tag)
        else:
            cells += [""] * (layout.tag_column + 1 - len(cells))
            cells[layout.tag_column] = tag
        if layers:
            cells += [""] * (width - len(cells)) + layers
        rows[line - batch.first_line] = "\t".join(cells)
    return rows


class _Texts(Finisher):
    """Where several inputs share an output, each is a <text>, unless it has its own."""

    _opening = _closing = b""

    def begin(self, output: OutputLayout) -> None:
        self.end()
        name = re.sub(r"[\x00-\x1f]", " ", output.file or "").translate(_ESCAPES)
        self._opening = b'<text id="%s">\n' % name.replace('"', "&quot;").encode() if name else b""

    def finish(self, data: bytes) -> None:
        if data and self._opening:
            if not _OWN_TEXT.search(data):
                data, self._closing = self._opening + data, b"</text>\n"
            self._opening = b""
        super().finish(data)

    def end(self) -> None:
        if self._closing:
            self.write(self._closing)
            self._closing = b""


VERTICAL = Format(
    "vertical",
    Structure.NESTED,
    extensions=_EXTENSIONS,
    detect=_detect,
    assume=_assume,
    parse=_parse,
    to_last_cut=_TO_LAST_BREAK,
    write=_write,
    finisher=_Texts,
    passes_through=True,
)
