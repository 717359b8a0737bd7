"""The errors and warnings that users can act on."""

import importlib
import warnings
from types import ModuleType


class HmmtagError(Exception):
    """A fault that the user can mend. The message is one line: where, what, and the remedy."""


class HmmtagWarning(UserWarning):
    """The work goes on, but the result may not be what the user meant."""


def warn(message: str) -> None:
    warnings.warn(message, HmmtagWarning, stacklevel=3)


class MissingExtraError(HmmtagError, ImportError):
    """An optional dependency is not installed."""


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f'this needs {module}, which comes with the "{extra}" extra. '
            f'Run pip install ".[{extra}]" in your clone of hmmtag.'
        ) from error
