"""The one way in which raw text can be refused."""

from hmmtag.errors import HmmtagError
from hmmtag.tokens.limits import MAX_TOKEN_LENGTH


class TokenTooLongError(HmmtagError):
    """Too many characters without a space. They start at `offset` in the text."""

    def __init__(self, offset: int) -> None:
        super().__init__(offset)
        self.offset = offset

    def __str__(self) -> str:
        return (
            f"found a token of over {MAX_TOKEN_LENGTH:,} characters. "
            "Check that this is text, and put spaces between its words."
        )
