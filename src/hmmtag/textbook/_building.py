"""From two labelled grids of numbers to a model, with the checks that name a faulty cell."""

import contextlib
import enum
import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, SupportsFloat, TypeAlias

import numpy as np

from hmmtag.errors import HmmtagError, some_of, warn
from hmmtag.model.arrays import Floats
from hmmtag.model.table_model import TableModel, Tables
from hmmtag.tagger import Tagger, prepared
from hmmtag.textbook._numbers import parse_number
from hmmtag.tokens.limits import MAX_TAGS
from hmmtag.tokens.words import canonical

# Rounding each cell of a printed table can take its row a little over 1.
_LARGEST_SUM = 1.05


class Mark(enum.Enum):
    """A row or column that is no tag or word."""

    START = "<s>"
    END = "</s>"
    UNKNOWN = "<unk>"


Label: TypeAlias = str | Mark
Row: TypeAlias = Mapping[str, SupportsFloat | str]


class Grid(NamedTuple):
    """A row for each tag. `place` says where a cell is, or with one None, a row or a column."""

    rows: Sequence[Label]
    columns: Sequence[Label]
    values: Floats
    place: Callable[[int | None, int | None], str]


def from_tables(
    initial: Row,
    transitions: Mapping[str, Row],
    emissions: Mapping[str, Row],
    end: Row | None = None,
) -> Tagger:
    """A bigram tagger with exactly these probabilities. What is left out is 0.

    Args:
        initial: P(tag | start), by tag.
        transitions: P(next tag | tag), by tag and then by next tag.
        emissions: P(word | tag), by tag and then by word. "<unk>" stands for any other word.
        end: P(end | tag), by tag. Without it, the end of a sentence is not scored.
    """
    steps = _rows("transitions", transitions) | {Mark.START: _row("initial", initial)}
    for tag, value in _row("end", {} if end is None else end).items():
        steps.setdefault(tag, {})[Mark.END] = value
    if end is not None:
        steps[Mark.START][Mark.END] = 0
    words = _rows("emissions", emissions)
    for row in words.values():
        if Mark.UNKNOWN.value in row:
            row[Mark.UNKNOWN] = row.pop(Mark.UNKNOWN.value)
    return prepared(build(_grid("transitions", steps), _grid("emissions", words)))


def _row(name: str, row: object) -> dict[Label, object]:
    if not isinstance(row, Mapping) or not all(isinstance(key, str) for key in row):
        raise TypeError(
            f"from_tables() takes dicts with strings for keys, but {name} is {row!r:.40}. "
            'Call from_tables({"N": 1}, {"N": {"N": 1}}, {"N": {"fish": 1}}).'
        )
    return {str(key): value for key, value in row.items()}


def _rows(name: str, table: object) -> dict[Label, dict[Label, object]]:
    return {tag: _row(f"{name}[{tag!r}]", row) for tag, row in _row(name, table).items()}


def _grid(name: str, table: dict[Label, dict[Label, object]]) -> Grid:
    rows, columns = list(table), list(dict.fromkeys(key for row in table.values() for key in row))

    def place(row: int | None, column: int | None) -> str:
        key = None if column is None else columns[column]
        tag = rows[row] if row is not None else next(t for t in rows if key in table[t])
        if key is Mark.END:
            return "end" if row is None else f"end[{tag!r}]"
        start = "initial" if tag is Mark.START else f"{name}[{tag!r}]"
        return start if key is None else f"{start}[{_text_of(key)!r}]"

    numbers = {key: number for number, key in enumerate(columns)}
    values = np.zeros((len(rows), len(columns)))
    for row, cells in enumerate(table.values()):
        for key, cell in cells.items():
            if (value := _number(cell)) is None:
                raise HmmtagError(
                    f"{place(row, numbers[key])}: {cell!r:.40} is not a number. "
                    'Give a probability, such as 0.25 or "1/4".'
                )
            values[row, numbers[key]] = value
    return Grid(rows, columns, values, place)


def _number(cell: object) -> float | None:
    if isinstance(cell, str):
        return parse_number(cell)
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if isinstance(cell, SupportsFloat) and not math.isnan(cell):
            return float(cell)
    return None


def _text_of(label: Label) -> str:
    return label.value if isinstance(label, Mark) else label


def build(transitions: Grid, emissions: Grid) -> Tagger:
    """The transitions have a row for the start."""
    emissions = emissions._replace(
        columns=[canonical(w, False) if isinstance(w, str) else w for w in emissions.columns]
    )
    for grid in (transitions, emissions):
        _check_labels(grid)
        _check_cells(grid)
    tags = _shared_tags(transitions, emissions)
    _check_sums(transitions, "Give each tag a row of P(next tag | tag)")
    _check_sums(emissions, "Give P(word | tag), and not P(tag | word)")
    words = sorted(word for word in emissions.columns if isinstance(word, str))
    tables = Tables(
        tags,
        words,
        _arranged(transitions, [*tags, Mark.START], [*tags, Mark.END]),
        Mark.END in transitions.columns,
        np.ascontiguousarray(_arranged(emissions, tags, [*words, Mark.UNKNOWN]).T),
    )
    _check_possible(tables, transitions, emissions)
    model = TableModel(tables)
    if silent := sorted(set(words) - set(model.tables.words)):
        warn(
            f"{emissions.place(None, emissions.columns.index(silent[0]))}: no tag emits "
            f"{some_of(silent)}. Give each word a probability above 0, or leave it out."
        )
    return Tagger(model)


def _check_labels(grid: Grid) -> None:
    for labels, is_row in ((grid.rows, True), (grid.columns, False)):
        seen: set[Label] = set()
        for number, label in enumerate(labels):
            if not label or label in seen:
                place = grid.place(number, None) if is_row else grid.place(None, number)
                fault = "this name comes twice" if label else "the name is missing"
                raise HmmtagError(f"{place}: {fault}. Give each row and column a name of its own.")
            seen.add(label)


def _check_cells(grid: Grid) -> None:
    if len(faults := np.argwhere((grid.values < 0) | (grid.values > 1))):
        row, column = faults[0].tolist()
        value = grid.values[row, column]
        hint = "and not its logarithm" if value < 0 else "such as 0.25, 1/4 or 25%"
        raise HmmtagError(
            f"{grid.place(row, column)}: {value:.10g} is {'negative' if value < 0 else 'above 1'}. "
            f"Give a probability from 0 to 1, {hint}."
        )


def _shared_tags(transitions: Grid, emissions: Grid) -> list[str]:
    in_transitions, in_emissions = {*transitions.rows, *transitions.columns}, set(emissions.rows)
    places = [
        *((transitions, tag, row, None) for row, tag in enumerate(transitions.rows)),
        *((transitions, tag, None, column) for column, tag in enumerate(transitions.columns)),
        *((emissions, tag, row, None) for row, tag in enumerate(emissions.rows)),
    ]
    for grid, tag, row, column in places:
        if isinstance(tag, str) and not (tag in in_transitions and tag in in_emissions):
            raise HmmtagError(
                f"{grid.place(row, column)}: the tag {some_of([tag])} is missing from the "
                f"{'emissions' if grid is transitions else 'transitions'}. "
                "Give both tables the same tags, spelled the same way."
            )
    tags = sorted(tag for tag in in_emissions if isinstance(tag, str))
    if len(tags) > MAX_TAGS:
        raise HmmtagError(f"the tables have over {MAX_TAGS:,} tags. Give fewer.")
    return tags


def _check_sums(grid: Grid, remedy: str) -> None:
    """The unknown word is left out, since a course often gives it 1 under every tag."""
    totals = grid.values @ np.array([key is not Mark.UNKNOWN for key in grid.columns], float)
    if len(faults := np.flatnonzero(totals > _LARGEST_SUM)):
        raise HmmtagError(
            f"{grid.place(int(faults[0]), None)}: the probabilities sum to "
            f"{totals[faults[0]]:.4g}, which is more than 1, so the table may be transposed. "
            f"{remedy}."
        )


def _arranged(grid: Grid, rows: Sequence[Label], columns: Sequence[Label]) -> Floats:
    """The values in this order, with 0 for a row or column that the grid lacks."""
    indexes = []
    for wanted, given in ((rows, grid.rows), (columns, grid.columns)):
        numbers = {label: number for number, label in enumerate(given)}
        indexes.append([numbers.get(label, -1) for label in wanted])
    return np.pad(grid.values, (0, 1))[np.ix_(*indexes)] + 0.0  # which turns -0 into 0


def _check_possible(tables: Tables, transitions: Grid, emissions: Grid) -> None:
    if not tables.transitions[-1, :-1].any():
        raise HmmtagError(
            f"{transitions.place(transitions.rows.index(Mark.START), None)}: no tag can start a "
            "sentence. Give at least one a probability above 0."
        )
    if tables.end_state and not tables.transitions[:-1, -1].any():
        raise HmmtagError(
            f"{transitions.place(None, transitions.columns.index(Mark.END))}: no tag can end a "
            "sentence. Give at least one a probability above 0, or leave the end out."
        )
    if not tables.emissions[:-1].any():
        raise HmmtagError(
            f"{emissions.place(0, None)}: neither this tag nor any other emits a word. "
            "Give at least one word a probability above 0."
        )
