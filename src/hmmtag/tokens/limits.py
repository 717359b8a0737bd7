"""Sizes beyond which input is refused. All are far above real use."""

MAX_TOKEN_LENGTH = 1_000_000
MAX_RECORD_LENGTH = 10_000_000  # a cell, a JSON object, or a tag of markup
MAX_TAGS = 5_000
MAX_UNPACKED_SIZE = 500_000_000  # the bytes of text and markup in a zipped document
MAX_NESTING = 1_000  # of its elements
MAX_MARKDOWN_LENGTH = 50_000_000
# The bytes of memory for reading a workbook: so many, and more for each byte of its file.
WORKBOOK_MEMORY, WORKBOOK_MEMORY_PER_BYTE = 250_000_000, 200
