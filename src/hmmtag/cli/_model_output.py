"""The options and the check shared by every command that writes a model."""

import os
from collections.abc import Callable, Iterable
from typing import TypeVar

import click

from hmmtag.catalogue.names import RESERVED
from hmmtag.errors import HmmtagError, number_of
from hmmtag.formats import check_output
from hmmtag.formats.streams import descriptor_named
from hmmtag.model.storage import is_model_file
from hmmtag.tagger import Tagger, engine_of

_Command = TypeVar("_Command", bound=Callable[..., object])

_output_option = click.option(
    "-o", "--output", metavar="MODEL", required=True, help="The model file to write."
)
_force_option = click.option(
    "--force", is_flag=True, help="Replace the file at -o even if it is not a model."
)


def model_output_options(command: _Command) -> _Command:
    """Add the options. The command gets `output` and `force`, for `check_model_output`."""
    return _output_option(_force_option(command))


def check_model_output(output: str, force: bool, inputs: Iterable[str | None]) -> None:
    """Call this before any work. Not even --force lets a model replace one of `inputs`."""
    if output in (*RESERVED, "-"):
        raise HmmtagError(f"-m {output} would not find a file of that name. Try -o my.hmm.")
    check_output(output, "model", inputs)
    is_replaced = os.path.isfile(output) and descriptor_named(output) is None
    # The shell turns "-o *.tsv" into an output that was meant as the first input.
    if is_replaced and os.path.getsize(output) and not force and not is_model_file(output):
        raise HmmtagError(
            f"{output}: this file is not a model, and would be lost. "
            "Name another with -o, such as my.hmm, or give --force to replace it."
        )


def report_tables(output: str, tagger: Tagger) -> None:
    """Say that a model from tables has been saved."""
    tags, words = len(tagger.tags), len(engine_of(tagger).model.counts.words)
    click.echo(
        f"Saved {output}: {number_of(tags, 'tag')} and {number_of(words, 'word')}.", err=True
    )
