"""Drawing results, and saving the pictures."""

import os
from typing import TYPE_CHECKING, TypeAlias

from hmmtag.analysis.comparison import Comparison
from hmmtag.analysis.curve import Curve
from hmmtag.analysis.evaluation import Evaluation
from hmmtag.analysis.inspection import ModelSummary
from hmmtag.analysis.lattice_table import Lattice
from hmmtag.analysis.reestimation import Reestimation
from hmmtag.errors import HmmtagError, import_extra
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import atomic_write
from hmmtag.patterns.counting import Ranking

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Result: TypeAlias = (
    Evaluation | Curve | Comparison | ModelSummary | Lattice | Reestimation | Ranking
)

_FORMATS = ("png", "svg", "pdf")
_LATTICE_MARKUP = ("svg", "html")  # written without Matplotlib


def plot(result: Result, *, probabilities: bool = False) -> "Figure":
    """Draw a result of this package. With `probabilities`, a lattice shows no logarithms."""
    import_extra("matplotlib", "plot")
    from hmmtag.analysis.drawing import _figures

    return _figures.draw(result, probabilities)


def save_plot(result: Result, path: FilePath, *, probabilities: bool = False) -> None:
    """Write the picture of `plot` to a .png, .svg or .pdf file, or a lattice to .html."""
    format = picture_format(path, is_lattice=isinstance(result, Lattice))
    if isinstance(result, Lattice) and format in _LATTICE_MARKUP:
        from hmmtag.analysis.drawing._lattice_markup import html_page, svg

        content = (svg if format == "svg" else html_page)(result, probabilities).encode()
    else:
        from hmmtag.analysis.drawing import _figures

        content = _figures.render(plot(result, probabilities=probabilities), format)
    with atomic_write(path) as file:
        file.write(content)


def picture_format(path: FilePath, is_lattice: bool) -> str:
    """The format that a file's name asks for, if it can be drawn here."""
    markup = _LATTICE_MARKUP if is_lattice else ()
    formats = dict.fromkeys([*_FORMATS, *markup])
    format = os.path.splitext(path)[1][1:].lower()
    if format not in formats:
        raise HmmtagError(
            f"{os.fspath(path)}: cannot draw this kind of file. "
            f"End its name with one of .{', .'.join(formats)}."
        )
    if format not in markup:
        import_extra("matplotlib", "plot")
    return format
