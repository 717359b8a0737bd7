"""Imports are most of a short run."""

import subprocess
import sys

PROGRAM = "import sys, hmmtag.cli; hmmtag.cli.main(); print(*sys.modules)"


def test_a_short_text_imports_only_the_formats_that_it_needs():
    command = [sys.executable, "-c", PROGRAM, "tag", "--text", "Hi."]
    loaded = set(subprocess.check_output(command, text=True).split())
    assert "hmmtag.formats.slash" in loaded
    assert not loaded & {f"hmmtag.formats.{name}" for name in ("tables", "conllu", "csv", "jsonl")}
