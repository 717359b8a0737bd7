"""What all Matplotlib figures share: text that stays as written, fonts for it, and saving."""

import contextlib
import io
import unicodedata
import warnings

import matplotlib.style
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from hmmtag.analysis.comparison import Comparison
from hmmtag.analysis.curve import Curve
from hmmtag.analysis.drawing import _charts
from hmmtag.analysis.evaluation import Evaluation
from hmmtag.analysis.explanation import Explanation
from hmmtag.analysis.forward import ForwardLattice
from hmmtag.analysis.inspection import ModelSummary
from hmmtag.analysis.reestimation import Reestimation
from hmmtag.errors import warn
from hmmtag.patterns.counting import Ranking

_DOTS_PER_INCH = 144
_FONT = "DejaVu Sans"  # which comes with Matplotlib
# By the first word of a character's name.
_FONTS = dict.fromkeys(("CJK", "HIRAGANA", "KATAKANA"), "Noto Sans CJK") | {
    "THAI": "Noto Sans Thai"
}
# Over Matplotlib's defaults, since the user's own style could make labels collide.
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "hmmtag"}
# Without a date, the same result gives the same bytes.
_METADATA = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def draw(result: object, probabilities: bool) -> Figure:
    with matplotlib.style.context(_STYLE, after_reset=True):
        match result:
            case Evaluation():
                figure = _charts.confusion_matrix(result)
            case ModelSummary():
                figure = _charts.transition_matrix(result)
            case Curve():
                figure = _charts.curve_lines(result)
            case Comparison():
                figure = _charts.comparison_bars(result)
            case Reestimation():
                figure = _charts.round_lines(result)
            case Ranking():
                figure = _charts.ranking_bars(result)
            case Explanation() | ForwardLattice():
                figure = _charts.lattice(result, probabilities)
            case _:
                raise TypeError(
                    f"there is no picture of a {type(result).__name__}. Give the result of "
                    "evaluate, learning_curve, compare, inspect_model, explain, explain_forward "
                    "or reestimation."
                )
        fallbacks, _ = _fallback_fonts(figure)
        for text in figure.findobj(Text):
            text.set_parse_math(False)
            if not text.get_text().isascii():
                text.set_fontfamily([*text.get_fontfamily(), *fallbacks])
                text.set_fontweight("normal")  # which may be all that a fallback has
    return figure


def render(figure: Figure, format: str) -> bytes:
    # SVG leaves the choice of fonts to whatever shows it.
    if format != "svg" and (missing := _fallback_fonts(figure)[1]):
        scripts = (unicodedata.name(letter, "").partition(" ")[0] for letter in missing)
        fonts = " and ".join(sorted({_FONTS[script] for script in scripts if script in _FONTS}))
        warn(
            f"no font that Matplotlib knows has {' '.join(sorted(missing)[:5])}, so boxes are "
            f"drawn instead. Install {fonts or 'a font for this script'}, or write an .svg file."
        )
    content = io.BytesIO()
    with matplotlib.style.context(_STYLE, after_reset=True), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(
            content,
            format=format,
            dpi=_DOTS_PER_INCH,
            bbox_inches="tight",
            metadata=_METADATA.get(format),
        )
    return content.getvalue()


def _fallback_fonts(figure: Figure) -> tuple[list[str], set[str]]:
    """Installed fonts for the characters that the usual one lacks, and those that none has."""
    characters = {character for text in figure.findobj(Text) for character in text.get_text()}
    missing = {c for c in characters if unicodedata.category(c) not in ("Cc", "Cf")}
    families = []
    fonts = font_manager.fontManager.ttflist
    for font in sorted(fonts, key=lambda font: (font.name != _FONT, font.name)):
        if not missing:
            break
        # The Last Resort font has a box for every character.
        if (font.style, font.weight) == ("normal", 400) and not font.name.startswith("Last Resort"):
            with contextlib.suppress(OSError, RuntimeError):
                face = FT2Font(font.fname)
                if found := {c for c in missing if face.get_char_index(ord(c))}:
                    families.append(font.name)
                    missing -= found
    return families, missing
