"""HTML and XML to prose, with offsets that point into the source."""

from hmmtag.formats.documents._origins import Origins, source_spans
from hmmtag.formats.documents._stripping import prose_of, strip_markup

__all__ = ["Origins", "prose_of", "source_spans", "strip_markup"]
