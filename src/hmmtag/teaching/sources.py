"""Finding and checking what is to be taught from."""

import os
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from hmmtag.errors import HmmtagError, number_of
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import decode, open_bytes, unify_line_ends

LEAST_WORDS = 1_000
_LEAST_SENTENCES = 10
_HELD_OUT_SHARES = (0.1, 0.25)  # the least and the most
_ENOUGH_HELD_OUT_WORDS, _MOST_HELD_OUT_SENTENCES, _RUN = 4_000, 1_500, 10


def text_files(text: FilePath | Iterable[FilePath]) -> list[Path]:
    """The files, with a folder standing for all under it that are not hidden."""
    files: list[Path] = []
    for path in map(Path, [text] if isinstance(text, str | os.PathLike) else text):
        if os.path.isdir(path):
            found = (file for file in sorted(path.rglob("*")) if file.is_file())
            files += (f for f in found if not any(p[0] == "." for p in f.relative_to(path).parts))
        elif os.path.isfile(path):
            files.append(path)
        else:
            raise HmmtagError(
                f"{path!s:.200}: there is no such file or folder. "
                "Give --text the files or folders that hold untagged text."
            )
    words = 0
    for chunk in (chunk for file in files for chunk in chunks_of(file)):
        words += len(chunk.split())
        if words >= LEAST_WORDS:
            return files
    raise HmmtagError(
        f"the text has {number_of(words, 'word')}, which is too little to teach from. "
        f"Give --text at least {LEAST_WORDS:,}, and a million or more for a good model."
    )


def chunks_of(file: Path) -> Iterator[str]:
    with open_bytes(file) as stream:
        yield from unify_line_ends(decode(stream, None))


def hold_out(tags: Sequence[Sequence[str]], where: str) -> tuple[list[int], list[int]]:
    """The numbers of the sentences to learn from, and of those to check on.

    They are held out in runs, since neighbours share names and would flatter the counts.
    """
    if len(tags) < _LEAST_SENTENCES:
        raise HmmtagError(
            f"{where}the corpus has {number_of(len(tags), 'tagged sentence')}, "
            "which is too few to teach from. Give more, or use hmmtag train."
        )
    least, most = (round(share * len(tags)) for share in _HELD_OUT_SHARES)
    enough = round(_ENOUGH_HELD_OUT_WORDS * len(tags) / sum(map(len, tags)))
    wanted = min(max(least, enough), most, _MOST_HELD_OUT_SENTENCES)
    run = min(_RUN, wanted)
    runs = set(random.Random(0).sample(range(len(tags) // run), wanted // run))
    # The network must meet every tag.
    met = {tag for n, row in enumerate(tags) if n // run not in runs for tag in row}
    held = {n for n, row in enumerate(tags) if n // run in runs and met.issuperset(row)}
    return [n for n in range(len(tags)) if n not in held], sorted(held)
