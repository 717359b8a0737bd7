"""The option that draws a result, and the checks that come before any work."""

import os
from collections.abc import Callable, Iterable
from typing import TypeVar

import click

from hmmtag.analysis.pictures import picture_format
from hmmtag.errors import HmmtagError

_Command = TypeVar("_Command", bound=Callable[..., object])


def plot_option(subject: str) -> Callable[[_Command], _Command]:
    return click.option(
        "--plot", metavar="FILE", help=f"Also draw {subject} in a .png, .svg or .pdf file."
    )


def check_picture(path: str | None, inputs: Iterable[str | None], is_lattice: bool = False) -> None:
    if path is None:
        return
    picture_format(path, is_lattice)
    if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or "."):
        raise HmmtagError(f"{path}: cannot write there. Name a file in a folder that exists.")
    for source in filter(os.path.exists, filter(None, inputs)):
        if os.path.exists(path) and os.path.samefile(path, source):
            raise HmmtagError(f"{path}: the picture would replace an input. Name another file.")
