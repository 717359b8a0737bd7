"""What the formats that are tables share: headers, columns, and the choice of a dialect.

A row is usually a word. The `_record_` modules are for tables whose rows are texts or sentences.
"""

from hmmtag.formats.tables._choice import table_layout
from hmmtag.formats.tables._headers import WRITTEN_NAMES, given_column, is_header, plain_name
from hmmtag.formats.tables._numbers import plain_number
from hmmtag.formats.tables._prose_columns import given_name, only_prose_column, prose_columns
from hmmtag.formats.tables._quoting import allow_long_cells, escaped, unguarded, whole_records
from hmmtag.formats.tables._record_layout import record_layout
from hmmtag.formats.tables._record_reading import list_items, read_records
from hmmtag.formats.tables._table import Table, columns_not_found
from hmmtag.formats.tables._tag_likeness import Likeness, is_familiar, tag_likeness
from hmmtag.formats.tables._writing import write_rows

__all__ = [
    "WRITTEN_NAMES",
    "Likeness",
    "Table",
    "allow_long_cells",
    "columns_not_found",
    "escaped",
    "given_column",
    "given_name",
    "is_familiar",
    "is_header",
    "list_items",
    "only_prose_column",
    "plain_name",
    "plain_number",
    "prose_columns",
    "read_records",
    "record_layout",
    "table_layout",
    "tag_likeness",
    "unguarded",
    "whole_records",
    "write_rows",
]
