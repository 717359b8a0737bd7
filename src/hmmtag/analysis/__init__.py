"""Evaluation, experiments, and a look inside a model. See docs/analysis.md.

Each function returns data, and `plot` draws it. Matplotlib is imported only then.
"""

from hmmtag.analysis.comparison import compare
from hmmtag.analysis.curve import learning_curve
from hmmtag.analysis.drawing import plot, save_plot
from hmmtag.analysis.evaluation import evaluate, evaluate_output
from hmmtag.analysis.explanation import explain
from hmmtag.analysis.forward import explain_forward
from hmmtag.analysis.inspection import inspect_model, inspect_tag, inspect_word
from hmmtag.analysis.parameters import probabilities
from hmmtag.analysis.reestimation import reestimation

__all__ = [
    "compare",
    "evaluate",
    "evaluate_output",
    "explain",
    "explain_forward",
    "inspect_model",
    "inspect_tag",
    "inspect_word",
    "learning_curve",
    "plot",
    "probabilities",
    "reestimation",
    "save_plot",
]
