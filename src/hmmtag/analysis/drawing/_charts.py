"""One Matplotlib figure for each kind of result. Sizes are in inches, and grow with the data."""

import itertools
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm, Normalize, PowerNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, PercentFormatter

from hmmtag.analysis.comparison import Comparison
from hmmtag.analysis.curve import Curve
from hmmtag.analysis.drawing._lattice_layout import FONT, FONT_SIZE, Style, lay_out
from hmmtag.analysis.evaluation import Evaluation
from hmmtag.analysis.inspection import ModelSummary, transition_table
from hmmtag.analysis.labels import shortened, visible
from hmmtag.analysis.lattice_table import Lattice
from hmmtag.analysis.reestimation import Reestimation
from hmmtag.errors import number_of
from hmmtag.model.arrays import Floats
from hmmtag.patterns.counting import Ranking

_MOST_TAGS = 50
_MOST_BARS = 25
_PIXELS_PER_INCH = 96
_POINTS_PER_PIXEL = 72 / _PIXELS_PER_INCH
# These stay apart for colour-blind readers too.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#222222", "#d55e00", "#56b4e9")


def confusion_matrix(evaluation: Evaluation) -> Figure:
    scores = evaluation.tags
    errors = Counter({tag: s.gold + s.predicted - 2 * s.correct for tag, s in scores.items()})
    tags = sorted(tag for tag, _ in errors.most_common(_MOST_TAGS))
    wrong = {(c.gold, c.predicted): c.count for c in evaluation.confusions}
    mistakes = np.array([[wrong.get((gold, tag), 0) for tag in tags] for gold in tags], float)
    counts = mistakes + np.diag([scores[tag].correct for tag in tags])
    texts = [[f"{count:.0f}" if count else "" for count in row] for row in counts]
    words = number_of(evaluation.words, "word is", "words are")
    title = f"Confusion matrix: {evaluation.accuracy:.2%} of {words} right"
    if len(tags) < len(scores):
        title += f"\nThe {len(tags)} most confused of {len(scores):,} tags"
    # The diagonal would drown the mistakes, so it stays out of the colour scale.
    scale = LogNorm(0.7, max(mistakes.max(), 10))
    figure, axes = _heat_map(tags, tags, mistakes, texts, "Oranges", scale)
    for index in range(len(tags)):
        axes.add_patch(Rectangle((index, index), 1, 1, facecolor="#dcecf9", edgecolor="white"))
    axes.set(title=title, xlabel="predicted tag", ylabel="gold tag")
    return figure


def transition_matrix(summary: ModelSummary) -> Figure:
    rows, columns, cells = transition_table(summary)
    title = "Transitions: P(next tag | tag), in percent"
    if summary.settings.ngram == 3:
        title += "\nTrigrams, averaged over the tag before"
    if (size := len(summary.tags)) > _MOST_TAGS:
        title += (
            f"\nThe {_MOST_TAGS} {'last' if summary.from_tables else 'commonest'} of {size:,} tags"
        )
        common = np.sort(np.argsort(summary.tag_counts, kind="stable")[-_MOST_TAGS:])
        across, down = [*common, *range(size, len(columns))], [0, *(common + 1)]
        rows, columns = [rows[i] for i in down], [columns[i] for i in across]
        cells = cells[np.ix_(down, across)]
    texts = [[f"{100 * cell:.0f}" if cell > 0.005 else "" for cell in row] for row in cells]
    figure, axes = _heat_map(rows, columns, cells, texts, "Blues", PowerNorm(0.5, 0, 1))
    axes.set(title=title, xlabel="next tag", ylabel="tag")
    return figure


def _heat_map(
    rows: Sequence[str],
    columns: Sequence[str],
    cells: Floats,
    texts: list[list[str]],
    colours: str,
    scale: Normalize,
) -> tuple[Figure, Axes]:
    """The cells hold their numbers, so there is no need for a colour bar."""
    digits = max(len(text) for row in texts for text in row)
    height = min(max(7 / len(rows), 0.25), 0.6)
    width = max(height, 0.08 * digits + 0.05, 0.28)
    margin = 0.9 + 0.09 * max(len(shortened(label)) for label in rows)
    size = max(width * len(columns) + margin, 6), height * len(rows) + margin + 0.5
    figure = Figure(figsize=size, layout="constrained")
    axes = figure.add_subplot()
    palette = ListedColormap(colormaps[colours](np.linspace(0.03, 1, 256)))
    shown = np.ma.masked_equal(cells, 0)
    axes.pcolormesh(shown, cmap=palette, norm=scale, edgecolors="#e4e7eb", linewidth=0.4)
    for (row, column), cell in np.ndenumerate(cells):
        if text := texts[row][column]:
            colour = "white" if cell and scale(cell) > 0.65 else "black"
            x, y = column + 0.5, row + 0.5
            axes.text(x, y, text, size=8.5, color=colour, ha="center", va="center", in_layout=False)
    axes.set_xticks(np.arange(len(columns)) + 0.5, map(shortened, columns))
    for label in axes.get_xticklabels():
        # On their sides, tags such as "," and "''" could not be told apart.
        label.set_rotation(90 if len(label.get_text()) > 2 else 0)
    axes.set_yticks(np.arange(len(rows)) + 0.5, map(shortened, rows))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.invert_yaxis()
    return figure, axes


def curve_lines(curve: Curve) -> Figure:
    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = figure.add_subplot()
    models = list(dict.fromkeys(point.model for point in curve.points))
    # Hollow markers of different shapes tell apart the lines that nearly coincide.
    for model, colour, marker in zip(
        models, itertools.cycle(_COLOURS), itertools.cycle("os^vDPX*")
    ):
        points = [point for point in curve.points if point.model == model]
        words, accuracies = [p.words for p in points], [p.accuracy for p in points]
        axes.plot(words, accuracies, color=colour, marker=marker, markerfacecolor="none")
    sizes = [point.words for point in curve.points]
    if max(sizes) >= 20 * min(sizes):
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.locator_params("x", integer=True, nbins=7)
    axes.xaxis.set_major_formatter("{x:,.10g}")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set(title="Accuracy by amount of training data", ylabel="test words tagged right")
    axes.set_xlabel("training words" + " (logarithmic)" * (axes.get_xscale() == "log"))
    axes.grid(color="#e4e7eb")
    axes.spines[["top", "right"]].set_visible(False)
    labels = [textwrap.fill(visible(model), 28) for model in models]
    figure.legend(axes.lines, labels, loc="outside right center", frameon=False)
    return figure


def comparison_bars(comparison: Comparison) -> Figure:
    corpora = comparison.corpora
    figure = Figure(figsize=(10, 1.5 + 0.62 * len(corpora)), layout="constrained")
    accuracy, unknown = figure.subplots(1, 2, sharey=True, width_ratios=(3, 1))
    places = np.arange(len(corpora))
    for axes, shift, colour, label, shares in (
        (accuracy, -0.19, _COLOURS[0], "Viterbi", [c.viterbi_accuracy for c in corpora]),
        (accuracy, 0.19, _COLOURS[1], "greedy", [c.greedy_accuracy for c in corpora]),
        (unknown, 0, "#8a94a0", None, [c.unknown_share for c in corpora]),
    ):
        bars = axes.barh(places + shift, shares, 0.36, color=colour, label=label)
        axes.bar_label(bars, fmt="{:.1%}", padding=3, size=9)
        axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(axis="y", length=0)
    names = [f"{shortened(c.name)}\n{number_of(c.words, 'word')} ({c.trained_on})" for c in corpora]
    accuracy.set_yticks(places, names)
    accuracy.set(title="Accuracy", xlim=(0, 1.1), ylim=(len(corpora) - 0.5, -0.5))
    unknown.set_title("Unknown test words")
    unknown.set_xlim(0, max(0.1, *(1.45 * c.unknown_share for c in corpora)))
    unknown.set_xticks([])
    unknown.spines["bottom"].set_visible(False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def ranking_bars(ranking: Ranking) -> Figure:
    rows, is_count = ranking.rows[:_MOST_BARS], ranking.names[2] == "per_million"
    figure = Figure(figsize=(8, 1.4 + 0.27 * len(rows)), layout="constrained")
    axes = figure.subplots()
    values = [count if is_count else score for _, count, score in rows]
    bars = axes.barh(range(len(rows)), values, 0.7, color=_COLOURS[0])
    axes.bar_label(bars, fmt="{:,.0f}" if is_count else "{:.2f}", padding=3, size=9)
    axes.set_yticks(range(len(rows)), [shortened(text) for text, _, _ in rows])
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.margins(x=0.08)
    title = f"{'Matches' if is_count else 'Collocates'} of {visible(ranking.title)}"
    title = textwrap.fill(title, 70, max_lines=2, placeholder=" …")
    if len(rows) < len(ranking.rows):
        title += f"\nThe first {len(rows)} of {len(ranking.rows):,}"
    axes.set(title=title, xlabel="count" if is_count else "logDice")
    axes.set_ylim(max(len(rows), 1) - 0.5, -0.5)
    return figure


def round_lines(reestimation: Reestimation) -> Figure:
    rounds = reestimation.rounds
    series = {"log-likelihood of the text": [each.log_likelihood for each in rounds]}
    if accuracies := [each.accuracy for each in rounds if each.accuracy is not None]:
        series["test words tagged right"] = accuracies
    figure = Figure(figsize=(8, 1.5 + 2.5 * len(series)), layout="constrained")
    panels = figure.subplots(len(series), sharex=True, squeeze=False)[:, 0]
    for axes, (label, values), colour in zip(panels, series.items(), _COLOURS, strict=False):
        axes.plot(values, color=colour, marker="o" * (len(rounds) <= 50), markerfacecolor="none")
        axes.set_ylabel(label)
        axes.yaxis.set_major_formatter(PercentFormatter(1) if values is accuracies else "{x:,.10g}")
        axes.grid(color="#e4e7eb")
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_title("Baum–Welch, round by round")
    panels[-1].set_xlabel("round")
    panels[-1].locator_params("x", integer=True)
    figure.align_ylabels()
    return figure


def lattice(result: Lattice, probabilities: bool) -> Figure:
    drawing = lay_out(result, probabilities)
    figure = Figure(figsize=(drawing.width / _PIXELS_PER_INCH, drawing.height / _PIXELS_PER_INCH))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, drawing.width), ylim=(drawing.height, 0))
    axes.set_axis_off()
    for (x1, y1), (x2, y2), style in drawing.lines:
        axes.plot((x1, x2), (y1, y2), color=style.colour, zorder=0, **_stroke(style))
    for x, y, width, height, style, _ in drawing.boxes:
        box = Rectangle((x, y), width, height, facecolor=style.fill, edgecolor=style.colour)
        axes.add_patch(box).set(**_stroke(style))
    for label in drawing.labels:
        axes.text(
            label.x,
            label.y,
            label.text,
            color=label.colour,
            family=FONT,
            size=FONT_SIZE * _POINTS_PER_PIXEL,
            weight="bold" if label.bold else "normal",
            ha="right" if label.right_aligned else "left",
            in_layout=False,
        )
    return figure


def _stroke(style: Style) -> dict[str, Any]:
    return {
        "linewidth": style.width * _POINTS_PER_PIXEL,
        "linestyle": "--" if style.dashed else "-",
    }
