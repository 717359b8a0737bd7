"""The errors and warnings that users can act on."""

import importlib
import warnings
from collections.abc import Sequence
from types import ModuleType


class HmmtagError(Exception):
    """A fault that the user can mend. The message is one line: where, what, and the remedy."""


class HmmtagWarning(UserWarning):
    """The work goes on, but the result may not be what the user meant."""


def warn(message: str) -> None:
    warnings.warn(message, HmmtagWarning, stacklevel=3)


def number_of(count: int, singular: str, plural: str = "") -> str:
    """A count and its noun for a message, such as "1 word" or "2,000 words"."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def some_of(names: Sequence[str]) -> str:
    """The first few words or tags, quoted for a message of one line."""
    shown = (name if len(name) <= 60 else name[:60] + "..." for name in names[:5])
    quoted = ", ".join(f'"{n if n.isprintable() else ascii(n)[1:-1]}"' for n in shown)
    return quoted + f" and {len(names) - 5:,} more" * (len(names) > 5)


class MissingExtraError(HmmtagError, ImportError):
    """An optional dependency is not installed."""


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        reason = "" if isinstance(error, ModuleNotFoundError) else " ".join(str(error).split())
        fault = f" It is installed, but does not load ({reason:.200})." * bool(reason)
        raise MissingExtraError(
            f'this needs {module}, which comes with the "{extra}" extra.{fault} '
            f'Run pip install ".[{extra}]" in your clone of hmmtag.'
        ) from error
