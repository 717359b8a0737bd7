"""Finding, checking and fingerprinting what is to be taught from."""

import hashlib
import json
import os
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from hmmtag.errors import HmmtagError, number_of
from hmmtag.formats.paths import FilePath
from hmmtag.formats.streams import decode, open_bytes, unify_line_ends
from hmmtag.teaching._treebank import Treebank

LEAST_WORDS = 1_000
_LEAST_SENTENCES = 10
_HELD_OUT_SHARE, _MOST_HELD_OUT_SENTENCES, _RUN = 0.1, 1_500, 10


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


def hold_out(sentence_count: int, where: str) -> tuple[list[int], list[int]]:
    """The sentences to learn from, and those to check on.

    They are held out in runs, since neighbours share names and would flatter the counts.
    """
    if sentence_count < _LEAST_SENTENCES:
        raise HmmtagError(
            f"{where}the corpus has {number_of(sentence_count, 'tagged sentence')}, "
            "which is too few to teach from. Give more, or use hmmtag train."
        )
    wanted = min(round(_HELD_OUT_SHARE * sentence_count), _MOST_HELD_OUT_SENTENCES)
    run = min(_RUN, wanted)
    runs = set(random.Random(0).sample(range(sentence_count // run), wanted // run))
    numbers = range(sentence_count)
    return [n for n in numbers if n // run not in runs], [n for n in numbers if n // run in runs]


def fingerprint(
    treebank: Treebank, files: Sequence[Path], teacher: str, teacher_layers: int
) -> dict[str, object]:
    """What a work folder's results depend on, under the names that an error gives them."""
    text = hashlib.sha256()
    for file in files:
        try:
            with open(file, "rb") as stream:
                text.update(hashlib.file_digest(stream, "sha256").digest())
        except OSError as error:
            raise HmmtagError(
                f"{file}: cannot read ({error.strerror}). Leave it out of --text."
            ) from error
    return {
        "choice of columns": list(treebank.columns),
        "corpus": hashlib.sha256(json.dumps(treebank).encode()).hexdigest(),
        "text": text.hexdigest(),
        "teacher": teacher,
        "number of the teacher's layers": teacher_layers,
    }
