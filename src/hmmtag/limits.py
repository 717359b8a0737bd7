"""Sizes beyond which input is refused. Both are far above real use."""

MAX_TOKEN_LENGTH = 1_000_000
MAX_TAGS = 5_000
