"""`conllu`: CoNLL-U, and CoNLL-X, which has the same ten columns, and CoNLL-U Plus.

CoNLL-U input is passed through with the tagger's columns changed. Any other is written afresh.
"""

import itertools
import re
import unicodedata

from hmmtag.errors import HmmtagError, number_of, warn
from hmmtag.formats.base import (
    BLANKS,
    CONLLU_COLUMNS,
    NEXT_NUMBER,
    Batch,
    Block,
    Detail,
    Finisher,
    Format,
    Layout,
    OutputLayout,
    Sample,
    Structure,
    check_layers,
    check_tags,
    check_words,
    column_index,
    confidence_columns,
    excerpt,
    is_id,
    join_conllu,
    rows_of,
    split_cells,
    take_conllu_words,
    unexpected,
)
from hmmtag.tokens.layers import HEADWORD

FIELDS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
_WIDTH = len(FIELDS)
_NO_SPACE_AFTER = "SpaceAfter=No"
_CONFIDENCE, _GUESSED, _HEADWORD = "Confidence=", "Guessed=Yes", "Headword="
_OWN_CONFIDENCE = re.compile(_CONFIDENCE + r"[01]\.[0-9]{4}")
_PLUS_COLUMNS = re.compile(r"#\s*global\.columns\s*=(.*)")
_STRAY_SPACE = re.compile(r"^\s|\s\s|\s$")

# A batch starts with this if one of its sentences may not be valid. UTF-8 never has it.
_DOUBTFUL = b"\xfe"


def _detect(sample: Sample) -> Layout | None:
    rows = [line for line in sample.filled if line[0] != "#"]
    if _PLUS_COLUMNS.match(sample.filled[0]):
        fits = True
    elif rows:
        fits = sum(map(_is_word_line, rows)) * 2 > len(rows)
    else:
        fits = any(line.startswith(("# sent_id", "# text =")) for line in sample.filled)
    return _assume(sample) if fits else None


def _is_word_line(line: str) -> bool:
    cells = _split_row(line)
    if len(cells) != _WIDTH or not is_id(cells[0]):
        return False
    head = cells[FIELDS.index("head")]
    return (head == "_" or head.isdecimal()) and ("\t" in line or "_" in cells)


def _assume(sample: Sample) -> Layout:
    plus = _PLUS_COLUMNS.match(sample.filled[0]) if sample.filled else None
    fields = tuple(plus[1].lower().split()) if plus else FIELDS

    def index(column: int | str) -> int:
        if str(column).lower() in fields:
            return fields.index(str(column).lower())
        number = column_index(column)
        if number is None or number >= len(fields):
            raise HmmtagError(
                f'{sample.name}: CoNLL-U has no column "{column}"{" here" if plus else ""}. '
                f"Give a number up to {len(fields)} or one of {', '.join(fields)}."
            )
        return number

    options = sample.options
    tags = options.column or "upos" if options.tag_column is None else options.tag_column
    is_checked = sample.needs_tags or options.tag_column is not None
    tag_column = index(tags) if is_checked else None
    return Layout(
        "conllu",
        word_column=index("form" if options.word_column is None else options.word_column),
        tag_column=tag_column if sample.needs_tags else None,
        columns=() if fields == FIELDS else fields,
    )


def column_read(layout: Layout) -> str | None:
    """ "upos" or "xpos", if that is the column of CoNLL-U from which the tags are read."""
    name = (layout.columns or FIELDS)[layout.tag_column or 0] if layout.format == "conllu" else None
    return name if name in CONLLU_COLUMNS else None


def _parse(block: Block, layout: Layout) -> Batch:
    """Parse a block. The batch keeps its lines, less stray blanks, to be passed through."""
    rows = rows_of(block)
    batch = Batch(block.name, rows=rows, first_line=block.first_line, layout=layout)
    if layout.columns:
        batch.rows = [_in_ten_columns(batch, rows, index) for index in range(len(rows))]
        layout = Layout("conllu", word_column=FIELDS.index("form"), tag_column=FIELDS.index("upos"))
    index = 0
    while index < len(rows):
        index = _read_sentence(batch, index, layout) + 1
    batch.rows = rows
    return batch


def _in_ten_columns(batch: Batch, rows: list[str], index: int) -> str:
    """A row of CoNLL-U Plus as plain CoNLL-U, with its tag as the UPOS. `rows` gets it tidied."""
    row, layout = rows[index], batch.layout
    fields = layout.columns
    if not row.strip(BLANKS):
        rows[index] = ""
        return ""
    cells = _split_row(row)
    # Where the word comes first, it may be "#".
    if row[0] == "#" and (fields[0] == "id" or "\t" not in row or len(cells) != len(fields)):
        return row
    named = dict(zip(fields, cells, strict=False))
    number = named.get("id", "2")  # Any number will do that does not start a sentence.
    if len(cells) != len(fields) or not is_id(number) or not all(cells):
        expected = f"the {number_of(len(fields), 'column')} that global.columns names"
        raise unexpected(batch.name, batch.first_line + index, expected, row, "Mend the line")
    rows[index] = "\t".join(cells)
    tag = "_" if layout.tag_column is None else cells[layout.tag_column]
    return "\t".join(
        [number, cells[layout.word_column], "_", tag, *"_____", named.get("misc", "_")]
    )


def _read_sentence(batch: Batch, index: int, layout: Layout) -> int:
    """Add the sentence that starts at this row, and return the row of the blank line after it."""
    name, rows, first_line = batch.name, batch.rows, batch.first_line
    columns = layout.word_column, layout.tag_column or 0
    words: list[str] = []
    tags: list[str] = []
    lines: list[int] = []
    multiwords: list[tuple[int, int, str]] = []
    no_space_after: list[int] = []
    start, is_padded = index, False
    while True:
        while rows[index][:1] == "#":
            index += 1
        index = take_conllu_words(
            rows, index, first_line, *columns, words, tags, lines, no_space_after
        )
        row, line = rows[index], first_line + index
        if not row.strip(BLANKS):
            break
        if row[0] == "#":
            continue
        cells = _tidy_cells(row, name, line)
        rows[index] = "\t".join(cells)
        is_padded |= row[-1] in BLANKS
        if not cells[0].isdecimal():
            first, is_range, last = cells[0].partition("-")
            if is_range and int(first) < int(last):
                end = len(words) + int(last) - int(first) + 1
                multiwords.append((len(words), end, cells[1]))
                if _NO_SPACE_AFTER in cells[-1].split("|"):
                    no_space_after.append(end - 1)
            index += 1
        elif cells[0] == "1" and words:
            raise HmmtagError(
                f"{name}:{line}: the word numbers start again within a sentence. "
                "Put a blank line between the sentences."
            )
        elif rows[index] == row:  # Otherwise the tidied row gets another try.
            raise unexpected(name, line, "no empty column", row, 'Write "_" in it')
    rows[index] = ""
    if is_padded:  # Then the blanks after its comments are padding too, and not their content.
        rows[start:index] = [row.rstrip(BLANKS) for row in rows[start:index]]
    if multiwords and multiwords[-1][1] > len(words):
        raise HmmtagError(
            f"{name}:{line - 1}: the sentence ends inside a multiword token. "
            "Add the missing words, or mend the range."
        )
    if words:
        tokens, before = batch.tokens, len(batch.tokens)
        tokens.multiwords.extend((before + at, before + end, form) for at, end, form in multiwords)
        for word in no_space_after:
            tokens.join_to_next(before + word)
        batch.add(words, tags, lines)
    return index


def _split_row(row: str) -> list[str]:
    """The cells of a line, which has spaces for tabs if it was copied from a web page."""
    row = row.strip(BLANKS)
    return split_cells(row, "\t" if "\t" in row else " ")


def _tidy_cells(row: str, name: str, line: int) -> list[str]:
    cells = _split_row(row)
    if len(cells) != _WIDTH or not is_id(cells[0]):
        expected = "a word number and nine more tab-separated columns"
        raise unexpected(name, line, expected, row, "Mend the line")
    return cells


def _write(batch: Batch, output: OutputLayout) -> bytes:
    check_tags(batch, output)
    check_layers(batch, output)
    if batch.layout.format == "conllu":
        return _pass_through(batch, output).encode()
    check_words(batch, output, most_spaces=1)
    found = {output.column: "tag"} | {name: name for name in output.layers}
    columns = [batch.tokens.columns.get(found.get(name, "")) for name in FIELDS[2:6]]
    data, unusual = join_conllu(batch.tokens, columns, _notes(batch, output))
    return _DOUBTFUL + data if any(map(_may_be_invalid, unusual)) else data


def _notes(batch: Batch, output: OutputLayout) -> list[str] | None:
    """What the tagger adds to each word's MISC."""
    found, parts = batch.tokens.columns, []
    if output.has_confidence:
        parts.append([_CONFIDENCE + digits for digits in confidence_columns(batch.tokens)[0]])
    if output.has_guesses:
        parts.append([_GUESSED if guess else "" for guess in found["guessed"]])
    if HEADWORD in output.layers:
        parts.append([_HEADWORD + word.replace("|", r"\p") for word in found[HEADWORD]])
    return ["|".join(filter(None, items)) for items in zip(*parts, strict=True)] if parts else None


def _pass_through(batch: Batch, output: OutputLayout) -> str:
    layers, notes = [name for name in output.layers if name != HEADWORD], _notes(batch, output)
    needed = [output.column, *layers, *["misc"] * (notes is not None)]
    fields, rows = _with_columns(batch, list(dict.fromkeys(needed)))
    places = [fields.index(name) for name in (output.column, *layers)]
    misc = fields.index("misc") if "misc" in fields else None
    # What an earlier run noted goes with the columns that are written anew.
    stale = (_CONFIDENCE,) * output.has_confidence + (_GUESSED,) * ("lemma" in layers)
    stale += (_HEADWORD,) * (HEADWORD in output.layers)
    columns = (batch.tokens.columns[name] for name in ("tag", *layers))
    labelled = zip(itertools.chain(*batch.lines), *columns, strict=True)
    for word, (line, *labels) in enumerate(labelled):
        cells = rows[line - batch.first_line].split("\t")
        if misc is not None and (notes or _CONFIDENCE in cells[misc] or _GUESSED in cells[misc]):
            kept = [item for item in cells[misc].split("|") if not item.startswith(stale)]
            if cells[places[0]] != labels[0]:  # That was the probability of the old tag.
                kept = [item for item in kept if not _OWN_CONFIDENCE.fullmatch(item)]
            if notes:
                kept = [*(item for item in kept if item != "_"), notes[word]]
            cells[misc] = "|".join(kept) or "_"
        for at, label in zip(places, labels, strict=True):
            cells[at] = label
        rows[line - batch.first_line] = "\t".join(cells)
    sentences = (lines for is_filled, lines in itertools.groupby(rows, bool) if is_filled)
    return "".join("\n".join(lines) + "\n\n" for lines in sentences)


def _with_columns(batch: Batch, needed: list[str]) -> tuple[tuple[str, ...], list[str]]:
    """The names of the columns, and the rows. CoNLL-U Plus gets those that it lacks at the end."""
    fields, rows = batch.layout.columns or FIELDS, list(batch.rows)
    missing = [name for name in needed if name not in fields]
    word_rows = (
        {line - batch.first_line for lines in batch.lines for line in lines} if missing else ()
    )
    for index, row in enumerate(rows if missing else ()):
        if _PLUS_COLUMNS.match(row):
            rows[index] = " ".join([row.rstrip(BLANKS), *map(str.upper, missing)])
        elif index in word_rows or (row and row[0] != "#"):
            rows[index] += "\t_" * len(missing)
    return (*fields, *missing), rows


class _NewSentences(Finisher):
    """Names each input's document, and warns of the first new sentence that is not valid."""

    _has_warned = False
    _document = b""  # The comment that waits for an input's first sentence.

    def begin(self, output: OutputLayout) -> None:
        name = re.sub(
            r"\s", lambda space: "%" + space[0].encode().hex("%").upper(), output.file or ""
        )
        self._document = f"# newdoc id = {name}\n".encode() if name else b""

    def finish(self, data: bytes) -> None:
        if data.startswith(_DOUBTFUL):
            data = data.removeprefix(_DOUBTFUL)
            sentences = () if self._has_warned else data.split(NEXT_NUMBER)[1:]
            for number, sentence in enumerate(sentences, self.filler.count + 1):
                if fault := _fault_in(sentence.decode()):
                    self._has_warned = True
                    warn(f"sentence {number} of the output is not valid CoNLL-U: {fault}")
                    break
        if self._document and NEXT_NUMBER in data:
            data, self._document = self._document + data, b""
        super().finish(data)


def _may_be_invalid(word: str) -> bool:
    # A mark at its start may belong to the word before.
    is_normal = unicodedata.is_normalized("NFC", word) and unicodedata.category(word[0])[0] != "M"
    return not is_normal or bool(_STRAY_SPACE.search(word))


def _fault_in(sentence: str) -> str | None:
    """Words are written as they were read, even where the format's rules ask for a change."""
    if not unicodedata.is_normalized("NFC", sentence):
        return (
            "its text is not in Unicode's form NFC, as when an accent is a character of its own. "
            "Normalise the input to NFC if the output must pass the validator."
        )
    for cells in (line.split("\t") for line in sentence.split("\n")):
        if len(cells) == _WIDTH and _STRAY_SPACE.search(cells[1]):
            return (
                f"the token {excerpt(cells[1])} has a space at one end, or two in a row. "
                "Remove such spaces from the input if the output must pass the validator."
            )
    return None


CONLLU = Format(
    "conllu",
    Structure.RECORD_PARAGRAPHS,
    extensions=(".conllu", ".conll", ".conllup"),
    detect=_detect,
    assume=_assume,
    parse=_parse,
    write=_write,
    finisher=_NewSentences,
    holds=Detail.CONFIDENCE,
    passes_through=True,
)
