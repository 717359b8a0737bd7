"""Excel and OpenDocument workbooks, which are read as the CSV that one of their sheets would be.

calamine holds every cell of a sheet's rectangle, so one stray cell can cost it gigabytes, and it
aborts where it runs out of them. It therefore runs in a process of its own, with a limit.
"""

import functools
import os
import sys
from collections.abc import Iterator
from typing import IO, NamedTuple

from hmmtag.errors import HmmtagError, import_extra, some_of, warn
from hmmtag.formats.streams._bytes import OLE, ZIP, ByteStream
from hmmtag.tokens.limits import WORKBOOK_MEMORY, WORKBOOK_MEMORY_PER_BYTE

_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_PROGRAM = os.path.join(os.path.dirname(__file__), "_sheet_process.py")
_CHUNK_SIZE = 1 << 18


class SheetAsCsv(NamedTuple):
    texts: Iterator[str]
    empty_columns: int  # Those to the left of the table, which the CSV leaves out.


def is_workbook_name(name: str) -> bool:
    return name.lower().endswith(_SUFFIXES)


def is_workbook(source: ByteStream) -> bool:
    """Some programs give such a name to plain text, so the content must agree."""
    return is_workbook_name(source.name) and source.peek(4).startswith((ZIP, OLE))


def workbook_sheet(source: ByteStream, chosen: str | None = None) -> SheetAsCsv:
    """The sheet of this name or number, or else the largest that is not hidden."""
    import json

    texts = _converted(source, chosen)
    facts = json.loads(next(texts))
    if chosen is not None and not facts["is_found"]:
        raise HmmtagError(
            f"{source.name}: there is no sheet {some_of([chosen])}. "
            f"Give --sheet one of {some_of(facts['names'])}."
        )
    if others := [name for name in facts["filled"] if name != facts["name"]]:
        warn(
            f"{source.name}: only the sheet {some_of([facts['name']])} is read, and not "
            f"{some_of(others)}. To tag another, name it with --sheet."
        )
    return SheetAsCsv(texts, facts.get("column", 0))


def _converted(source: ByteStream, chosen: str | None) -> Iterator[str]:
    """Yield the first line that `_sheet_process` writes, and then the rest."""
    import subprocess
    import tempfile

    import_extra("python_calamine", "excel")
    content = b"".join(iter(source.read, b""))
    memory = WORKBOOK_MEMORY + WORKBOOK_MEMORY_PER_BYTE * len(content)
    command = [sys.executable, "-P", _PROGRAM, str(memory), *([] if chosen is None else [chosen])]
    output: IO[str]
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as output:
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "RUST_BACKTRACE": "0"}
        done = subprocess.run(
            command, input=content, stdout=output, stderr=subprocess.PIPE, env=environment
        )
        if done.returncode:
            raise _refusal(source.name, done.stderr.decode(errors="replace"), memory)
        output.seek(0)
        yield output.readline()
        yield from iter(functools.partial(output.read, _CHUNK_SIZE), "")


def _refusal(name: str, report: str, memory: int) -> HmmtagError:
    if "memory allocation" in report or "MemoryError" in report:
        return HmmtagError(
            f"{name}: this workbook needs over {memory // 10**6:,} MB, which is the limit for "
            "its size. Delete any stray cell far from the table, or save the sheet as CSV."
        )
    reason = report.strip().rpartition("\n")[2].split(": ", 1)[-1][:100] or "no reason was given"
    return HmmtagError(
        f"{name}: this workbook cannot be opened ({reason}). Save it again with no password, and "
        "with no date or duration that is out of range, or save it as CSV."
    )
