"""The pictures of results: charts with Matplotlib, and lattices as SVG or HTML without it."""

from hmmtag.analysis.drawing._pictures import picture_format, plot, save_plot

__all__ = ["picture_format", "plot", "save_plot"]
