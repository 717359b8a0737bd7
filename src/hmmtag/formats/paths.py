"""The type of a file's name, as users may give it."""

import os
from typing import TypeAlias

FilePath: TypeAlias = str | os.PathLike[str]
