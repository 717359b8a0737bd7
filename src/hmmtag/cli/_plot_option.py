"""The option that draws a result, and the checks that come before any work."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import click

from hmmtag.analysis.drawing import picture_format
from hmmtag.formats import check_output

_Command = TypeVar("_Command", bound=Callable[..., object])


def plot_option(subject: str) -> Callable[[_Command], _Command]:
    return click.option(
        "--plot", metavar="FILE", help=f"Also draw {subject} in a .png, .svg or .pdf file."
    )


def check_picture(path: str | None, inputs: Iterable[str | None], is_lattice: bool = False) -> None:
    if path is None:
        return
    picture_format(path, is_lattice)
    check_output(path, "picture", inputs)
