"""An output within an input folder may replace what an earlier run wrote, and nothing else.

Such a file is no input, so that the same command can run twice. If it were one of the user's own
texts, it would be neither tagged nor kept.
"""

import os
from collections.abc import Iterable, Sequence

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import OutputLayout
from hmmtag.formats.registry import WRITABLE
from hmmtag.pipeline._annotator import Annotator
from hmmtag.pipeline._inputs import Input, walk
from hmmtag.pipeline._request import Request


def check_holds_no_texts(inputs: Sequence[Input], request: Request, annotator: Annotator) -> None:
    """This comes before any work, when the format may not be known yet."""
    output, folders = request.output, inputs[0].folders if inputs else ()
    if not is_within(output, folders):
        return
    separator = request.reading.separator or "/"
    layouts = [
        OutputLayout(name, annotator.tags, annotator.tag_column, separator) for name in WRITABLE
    ]
    for path in walk(output, set(), None) if os.path.isdir(output) else [output]:
        check_replaceable(path, folders, layouts)


def check_replaceable(path: str, folders: Sequence[str], layouts: Iterable[OutputLayout]) -> None:
    if not (is_within(path, folders) and os.path.isfile(path)):
        return
    from hmmtag.formats.recognising import reads_as_output

    if not any(reads_as_output(path, layout) for layout in layouts):
        raise not_replaceable(path)


def not_replaceable(path: str) -> HmmtagError:
    return HmmtagError(
        f"{path}: this is among the inputs, and is not what hmmtag would write there. "
        "Name an output outside the input folder, or move this file."
    )


def is_within(path: str, folders: Sequence[str]) -> bool:
    real = os.path.realpath(path) if folders and path != "-" else ""
    return any(real.startswith(os.path.join(folder, "")) for folder in folders)
