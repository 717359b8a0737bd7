"""Documents to prose.

The prose of HTML, XML and `markdown` has offsets that point into the source. `binary` reads Word,
OpenDocument, EPUB and PDF files, which have no such source.
"""

from hmmtag.formats.documents._origins import Origins, restore_verbatim, source_spans
from hmmtag.formats.documents._stripping import prose_of, strip_markup

__all__ = ["Origins", "prose_of", "restore_verbatim", "source_spans", "strip_markup"]
