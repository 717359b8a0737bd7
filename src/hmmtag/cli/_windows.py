"""What a shell and a locale do for a command elsewhere, and Windows leaves to the command."""

import functools
import glob
import io
import os
import re
import sys
from collections.abc import Callable
from typing import Any

import click

_NAMES_A_FILE = re.compile("FILE|FOLDER|MODEL")


def write_utf8() -> None:
    """Redirected, these streams would have a code page that lacks most letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def expand_file_names(command: click.Command) -> None:
    """Click would expand every argument, and so drop a $ or a % from --text or a pattern."""
    for parameter in command.params:
        if parameter.nargs == -1 or _NAMES_A_FILE.search(parameter.metavar or ""):
            parameter.callback = functools.partial(_with_expanded, parameter.callback)


def _with_expanded(
    callback: Callable[..., Any] | None, ctx: click.Context, parameter: click.Parameter, value: Any
) -> Any:
    if isinstance(value, str):
        value = _with_variables(value)
    elif isinstance(value, tuple):
        value = tuple(path for name in value for path in _matches(_with_variables(name)))
    return callback(ctx, parameter, value) if callback else value


def _with_variables(name: str) -> str:
    return name if os.path.exists(name) else os.path.expandvars(os.path.expanduser(name))


def _matches(name: str) -> list[str]:
    return [name] if os.path.exists(name) else sorted(glob.glob(name, recursive=True)) or [name]
