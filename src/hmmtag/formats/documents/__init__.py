"""HTML and XML to prose, with offsets that point into the source."""

<<<<<<< Updated upstream
from hmmtag.text.markup._origins import Origins, source_spans
from hmmtag.text.markup._stripping import prose_of, strip_markup
=======
from hmmtag.formats.documents._origins import Origins, source_spans
from hmmtag.formats.documents._stripping import prose_of, strip_markup
>>>>>>> Stashed changes

__all__ = ["Origins", "prose_of", "source_spans", "strip_markup"]
