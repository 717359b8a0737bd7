"""Sizes beyond which input is refused. All are far above real use."""

MAX_TOKEN_LENGTH = 1_000_000
MAX_RECORD_LENGTH = 10_000_000  # a cell, a JSON object, or a tag of markup
MAX_TAGS = 5_000
