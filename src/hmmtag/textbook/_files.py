"""A model's two tables as files: what their rows and columns mean, in reading and in writing."""

import os
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from hmmtag.errors import HmmtagError, some_of
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import atomic_write
from hmmtag.formats.tables import escaped, unguarded
from hmmtag.model.arrays import Floats
from hmmtag.model.table_model import tables_of
from hmmtag.tagger import Tagger, engine_of
from hmmtag.textbook._building import Grid, Label, Mark, build
from hmmtag.textbook._sheets import BLANKS, Sheet, read_sheet

_EDGES = {
    **dict.fromkeys(["<s>", "start", "(start)", "<start>", "initial", "π"], Mark.START),
    **dict.fromkeys(["</s>", "end", "(end)", "<end>", "<e>", "stop"], Mark.END),
}
_GUARD = "'"


def read_tables(transitions: FilePath, emissions: FilePath, encoding: str | None = None) -> Tagger:
    """The model that two files describe. The emissions may have the tags down or across."""
    steps, words = read_sheet(transitions, encoding), read_sheet(emissions, encoding)
    names = {*steps.rows, *steps.columns}
    is_turned = len(names & {*words.columns}) > len(names & {*words.rows})
    emitted = _emissions(words, is_turned)
    return build(_transitions(steps, {*(words.columns if is_turned else words.rows)}), emitted)


def _transitions(sheet: Sheet, tags: Collection[str]) -> Grid:
    """A name such as "start" is an edge of the sentence unless the emissions have it as a tag."""

    def label(name: str) -> Label:
        is_tag = name in tags and name not in (Mark.START.value, Mark.END.value)
        return _unguarded(name) if is_tag else _EDGES.get(name.lower(), _unguarded(name))

    rows, columns = list(map(label, sheet.rows)), list(map(label, sheet.columns))
    # A square table has a column for the start and a row for the end, with nothing in them.
    for column in (n for n, name in enumerate(columns) if name is Mark.START):
        if sheet.values[:, column].any():
            raise HmmtagError(
                f"{sheet.place(None, column)}: the start is a column, so the table may be "
                "transposed. Give the start and each tag a row of P(next tag | tag)."
            )
    for row in (n for n, name in enumerate(rows) if name is Mark.END):
        if sheet.values[row, [name is not Mark.END for name in columns]].any():
            raise HmmtagError(
                f"{sheet.place(row, None)}: the end is a row, so the table may be transposed. "
                "Give the start and each tag a row of P(next tag | tag)."
            )
    if Mark.START not in rows:
        raise HmmtagError(
            f'{sheet.name}: no row is named "<s>" or "start". Add one, with the probability that '
            "a sentence starts with each tag."
        )
    return Grid(rows, columns, sheet.values, sheet.place)


def _emissions(sheet: Sheet, is_turned: bool) -> Grid:
    tags, words = (sheet.columns, sheet.rows) if is_turned else (sheet.rows, sheet.columns)
    edges = {mark.value: mark for mark in (Mark.START, Mark.END)}
    return Grid(
        [edges.get(tag, _unguarded(tag)) for tag in tags],
        [Mark.UNKNOWN if w.lower() == Mark.UNKNOWN.value else _unguarded(w) for w in words],
        sheet.values.T if is_turned else sheet.values,
        (lambda row, column: sheet.place(column, row)) if is_turned else sheet.place,
    )


def table_paths(folder: FilePath) -> tuple[str, str]:
    return os.path.join(folder, "transitions.csv"), os.path.join(folder, "emissions.csv")


def write_tables(tagger: Tagger, folder: FilePath) -> None:
    """Write every digit, so that `read_tables` gives the same model. The folder may be new."""
    tables = tables_of(engine_of(tagger).model, "write tables")
    tags, words = list(map(_guarded, tables.tags)), list(map(_guarded, tables.words))
    outcomes = [*tags, Mark.END.value][: len(tags) + tables.end_state]
    steps = np.roll(tables.transitions, 1, axis=0)[:, : len(outcomes)]
    words += [Mark.UNKNOWN.value] * bool(tables.emissions[-1].any())
    # A spreadsheet has room for a million rows, but for only 16,384 columns.
    emissions = _csv(words, tags, tables.emissions[: len(words)])
    if {*tags} <= {*words}:  # with the tags across, it could be read either way round
        emissions = _csv(tags, words, tables.emissions[: len(words)].T)
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise HmmtagError(
            f"{os.fspath(folder)}: cannot make this folder ({error.strerror}). Name another."
        ) from error
    transitions_path, emissions_path = table_paths(folder)
    with atomic_write(transitions_path) as first, atomic_write(emissions_path) as second:
        first.write(_csv([Mark.START.value, *tags], outcomes, steps))
        second.write(emissions)


def _csv(rows: Iterable[str], columns: Sequence[str], values: Floats) -> bytes:
    lines = [",".join(["", *columns])]
    for name, row in zip(rows, values, strict=True):
        lines.append(",".join([name, *(repr(value).removesuffix(".0") for value in row.tolist())]))
    return "\n".join([*lines, ""]).encode("utf-8-sig")


def _looks_like_mark(name: str) -> bool:
    return name.lstrip(_GUARD).lower() in (mark.value for mark in Mark)


def _guarded(name: str) -> str:
    """A name as a cell that a spreadsheet will not run, and that is not read as a mark."""
    has_surrogate = not name.isascii() and any("\ud800" <= c <= "\udfff" for c in name)
    if not name or name != name.strip(BLANKS) or "\r" in name or has_surrogate:
        raise HmmtagError(
            f"cannot write tables: a cell cannot hold {some_of([name])} as it is. "
            "Mend that word or tag in the corpus, and train again."
        )
    return _GUARD + name if _looks_like_mark(name) else escaped(name)


def _unguarded(name: str) -> str:
    return name.removeprefix(_GUARD) if _looks_like_mark(name) else unguarded(name)
