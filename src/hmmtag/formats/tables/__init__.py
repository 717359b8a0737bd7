"""What the formats that are tables share: headers, columns, and the choice of a dialect."""

from hmmtag.formats.tables._choice import table_layout
from hmmtag.formats.tables._headers import is_header
from hmmtag.formats.tables._table import Table, columns_not_found
from hmmtag.formats.tables._tag_likeness import Likeness, tag_likeness
from hmmtag.formats.tables._writing import write_rows

__all__ = [
    "Likeness",
    "Table",
    "columns_not_found",
    "is_header",
    "table_layout",
    "tag_likeness",
    "write_rows",
]
