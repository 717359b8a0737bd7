"""Warnings and errors, a line each on standard error."""

import click


def report(kind: str, message: object) -> None:
    # A file name or a word in the message must not break the line or steer the terminal.
    line = "".join(c if c >= " " and c != "\x7f" else repr(c)[1:-1] for c in str(message))
    click.echo(f"{kind}: {line}", err=True)
