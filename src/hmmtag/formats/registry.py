"""The table of formats. A new format is a file beside this one, and a row here."""

from hmmtag.errors import HmmtagError
from hmmtag.formats.base import Format
from hmmtag.formats.conllu import CONLLU
from hmmtag.formats.csv import CSV
from hmmtag.formats.jsonl import JSONL
from hmmtag.formats.markup import MARKUP
from hmmtag.formats.pairs import COLON, SLASH_LINES
from hmmtag.formats.slash import SLASH
from hmmtag.formats.streams import plain_suffix
from hmmtag.formats.subtitles import SUBTITLES
from hmmtag.formats.text import TEXT
from hmmtag.formats.tokens import TOKENS
from hmmtag.formats.trees import TREES
from hmmtag.formats.tsv import TSV
from hmmtag.formats.vertical import VERTICAL
from hmmtag.formats.words import WORDS
from hmmtag.paths import FilePath

# Detection takes the first that fits, so the most distinctive come first. Tables that stand next
# to each other are judged together.
FORMATS = (
    JSONL,
    CONLLU,
    SUBTITLES,
    TREES,
    VERTICAL,
    MARKUP,
    COLON,
    SLASH_LINES,
    TSV,
    CSV,
    SLASH,
    WORDS,
    TOKENS,
    TEXT,
)

# Users are shown the simplest first.
READABLE = tuple(format.name for format in reversed(FORMATS))
WRITABLE = tuple(format.name for format in reversed(FORMATS) if format.write)

_BY_NAME = {format.name: format for format in FORMATS}
_BY_EXTENSION = {extension: format for format in FORMATS for extension in format.extensions}


def format_named(name: str) -> Format:
    if name not in _BY_NAME:
        raise HmmtagError(f'there is no format "{name}". Use one of {", ".join(READABLE)}.')
    return _BY_NAME[name]


def format_of_extension(path: FilePath) -> Format | None:
    return _BY_EXTENSION.get(plain_suffix(path))
