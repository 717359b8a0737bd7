"""The command line: one thin file per command, imported only when it runs."""

import atexit
import errno
import gc
import importlib
import os
import signal
import sys
import warnings
from typing import NoReturn

import click

from hmmtag.cli import _windows
from hmmtag.cli._messages import report
from hmmtag.errors import HmmtagError, HmmtagWarning

_COMMANDS = (
    "tag",
    "find",
    "train",
    "teach",
    "build",
    "reestimate",
    "eval",
    "curve",
    "compare",
    "inspect",
    "explain",
    "models",
    "download",
)

# The \b keeps Click from wrapping the examples as a paragraph.
_EXAMPLES = """\b
Examples:
  hmmtag tag --text "The dog sleeps."     Tag a sentence.
  hmmtag tag story.txt -o story.tsv       Tag a file.
  hmmtag tag -m de --with lemma text.txt  Tag German, and give lemmas.
  hmmtag find "ADJ NOUN" texts/           Find a pattern in a folder.
  hmmtag train corpus.conllu -o my.hmm    Train a model of your own.

Run hmmtag COMMAND --help for a command's options.
"""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"hmmtag.cli.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, args = super().resolve_command(ctx, args)
        if sys.platform == "win32" and command:
            _windows.expand_file_names(command)
        return name, command, args


@click.group(
    cls=_Commands, epilog=_EXAMPLES, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="hmmtag", prog_name="hmmtag")
def _hmmtag() -> None:
    """Tag parts of speech with hidden Markov models."""


def _fail(message: object, status: int = 1) -> NoReturn:
    report("error", message)
    sys.exit(status)


def run() -> None:
    """`main`, for a process that does nothing else. If all went well, it ends without tidying up.

    Freeing every module and object takes a noticeable part of a short run.
    """
    succeeded = False

    # What is registered first runs last, so what a command registers still has its turn.
    @atexit.register
    def leave() -> None:
        if succeeded:
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
            os._exit(0)

    main()
    succeeded = True


def main() -> None:
    """Run the command that `sys.argv` names."""
    # Nothing here multiplies matrices, and starting BLAS's threads is much of NumPy's import time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The commands make many small objects and few cycles, so collecting often is wasted time.
    gc.set_threshold(100_000)
    warnings.simplefilter("default", HmmtagWarning)
    warnings.showwarning = lambda message, *_, **__: report("warning", message)
    # Unwinding, unlike dying on the spot, removes half-written files.
    for number in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(number) != signal.SIG_IGN:  # as it is under nohup
            signal.signal(number, lambda number, _: sys.exit(128 + number))
    if sys.platform == "win32":
        _windows.write_utf8()
    try:
        _hmmtag.main(prog_name="hmmtag", standalone_mode=False, windows_expand_args=False)
        if sys.stdout is not None:
            sys.stdout.flush()
        gc.freeze()  # spares a last, full collection on the way out
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "hmmtag"
        _fail(f"{error.format_message()} See {command} --help.", error.exit_code)
    except (click.Abort, KeyboardInterrupt):
        sys.exit(130)
    except HmmtagError as error:
        _fail(error)
    except MemoryError:
        _fail("out of memory. Split the input into shorter sentences, or use a smaller model.")
    except OSError as error:
        # Python flushes standard output once more as it exits, and would fail again.
        if sys.stdout is not None:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # Windows calls writing to a closed pipe an invalid argument.
        is_invalid = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
        if isinstance(error, BrokenPipeError) or is_invalid:
            sys.exit(1)
        _fail(f"{error.filename or 'standard output'}: {error.strerror or error}.")
