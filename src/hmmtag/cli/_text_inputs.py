"""What `tag` and `find` share: their files or --text, and their jobs."""

import os
import sys
from dataclasses import replace
from typing import Any

import click

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import Options
from hmmtag.pipeline import Input, Request, list_inputs

jobs_option = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="Work in N processes. The output is the same.",
)


def reading_options(reading: dict[str, Any], files: tuple[str, ...], text: str | None) -> Options:
    options = Options(**reading)
    if text is None:
        return options
    if files:
        raise click.UsageError("Give either files or --text, not both.")
    return replace(options, format=options.format or "text")


def is_terminal(output: str) -> bool:
    return output == "-" and sys.stdout is not None and sys.stdout.isatty()


def is_coloured(output: str) -> bool:
    has_colours = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return has_colours and is_terminal(output)


def inputs_of(files: tuple[str, ...], text: str | None, request: Request) -> list[Input]:
    for path in files:
        if " " in path and not os.path.splitext(path)[1][1:] and not os.path.exists(path):
            raise HmmtagError(f"{path}: there is no such file. To tag these words, use --text.")
    given = click.get_current_context().params
    kept = [given.get(name) for name in ("model", "lexicon", "dictionary")]
    inputs = list_inputs(files or (["-"] if text is None else []), request, kept)
    if text is None:
        return inputs
    # Bytes that the locale could not decode go through detection like those of a file.
    return [Input("--text", content=text.encode(errors="surrogateescape"))]


def say_if_waiting(inputs: list[Input], command: str) -> None:
    if any(input.path == "-" for input in inputs) and sys.stdin is not None and sys.stdin.isatty():
        keys = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
        click.echo(
            f"Waiting for input. Type some text, and press {keys} on an empty line to finish.\n"
            f'Or run hmmtag {command} FILE, or hmmtag {command} --text "The dog sleeps."',
            err=True,
        )
