"""Models as a course gives them: built from tables, written as tables, and re-estimated."""

from hmmtag.textbook._building import from_tables
from hmmtag.textbook._files import read_tables, table_paths, write_tables
from hmmtag.textbook._reestimation import ROUNDS, BaumWelch, reestimate

__all__ = [
    "ROUNDS",
    "BaumWelch",
    "from_tables",
    "read_tables",
    "reestimate",
    "table_paths",
    "write_tables",
]
