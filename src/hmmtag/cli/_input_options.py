"""The options that say how to read files, shared by every command that reads any."""

from collections.abc import Callable
from typing import TypeVar

import click

from hmmtag.formats.base import SENTENCE_ENDS
from hmmtag.formats.registry import READABLE

_Command = TypeVar("_Command", bound=Callable[..., object])

_OPTIONS = (
    click.option(
        "--from",
        "format",
        type=click.Choice(READABLE),
        metavar="FORMAT",
        help=f"The input's format: {', '.join(READABLE)}.  [default: detected]",
    ),
    click.option(
        "--encoding",
        metavar="NAME",
        help="The input's encoding, such as cp1252.  [default: detected]",
    ),
    click.option(
        "--word-column",
        metavar="COLUMN",
        help="The column of words in a table: its name, or its number from 1.",
    ),
    click.option(
        "--tag-column",
        metavar="COLUMN",
        help="The column of tags in a table: its name, or its number from 1.",
    ),
    click.option(
        "--separator",
        metavar="TEXT",
        help="What joins word and tag in the slash format, such as _.",
    ),
    click.option(
        "--sentence-end",
        type=click.Choice(SENTENCE_ENDS),
        help="End sentences only where the input's lines do, after . ? and !, or at both.  "
        "[default: detected]",
    ),
)


_TABLE_OPTIONS = (
    click.option(
        "--text-column",
        metavar="COLUMN",
        help="The column of prose in a table or JSON: its name, or its number from 1.  "
        "[default: detected]",
    ),
    click.option(
        "--language-column",
        metavar="COLUMN",
        help="The column that gives each row's language, such as de or German. It implies -m auto.",
    ),
    click.option(
        "--sheet",
        metavar="NAME",
        help="The sheet of a workbook: its name, or its number from 1.  [default: the largest]",
    ),
)


def text_input_options(command: _Command) -> _Command:
    """`input_options`, and those for tables of texts. They are all fields of `Options`."""
    for option in reversed(_TABLE_OPTIONS):
        command = option(command)
    return input_options(command)


def input_options(command: _Command) -> _Command:
    """Add the options. The command gets them as keywords named like those of `read_corpus`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
