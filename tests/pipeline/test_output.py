"""What happens to the file that the output names."""

import os
import subprocess
import sys
import time

import pytest

import hmmtag


@pytest.fixture(autouse=True)
def story(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.txt").write_text("She sleeps")


@pytest.mark.parametrize("suffix", [".gz", ".bz2", ".xz"])
def test_compressed_output_is_the_same_on_every_run(tmp_path, monkeypatch, suffix):
    output = tmp_path / f"out.tsv{suffix}"
    hmmtag.tag_file("in.txt", output)
    first = output.read_bytes()
    monkeypatch.setattr(time, "time", lambda: 86_400.0)
    hmmtag.tag_file("in.txt", output)
    assert output.read_bytes() == first
    assert hmmtag.read_corpus(output) == [[("She", "PRON"), ("sleeps", "VERB")]]


@pytest.mark.skipif(sys.platform == "win32", reason="needs /dev/stdout")
def test_dev_stdout_is_appended_to_and_never_replaced(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as stream:
        command = [sys.executable, "-m", "hmmtag", "tag", "in.txt", "-o", "/dev/stdout"]
        subprocess.run(command, stdout=stream, check=True)
        stream.write("later\n")
    assert log.read_text() == "earlier\nShe/PRON sleeps/VERB\nlater\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs /dev/fd")
def test_a_link_to_an_open_file_shares_its_position(tmp_path):
    with open("log", "wb", buffering=0) as stream:
        os.symlink(f"/dev/fd/{stream.fileno()}", "link")
        stream.write(b"earlier\n")
        hmmtag.tag_file("in.txt", "link")
        stream.write(b"later\n")
        with pytest.raises(hmmtag.HmmtagError, match="log: the output would be added"):
            hmmtag.tag_file("log", "link")
    assert (tmp_path / "log").read_text() == "earlier\nShe/PRON sleeps/VERB\nlater\n"


@pytest.mark.parametrize(
    "write", [lambda path: hmmtag.tag_file("in.txt", path), lambda path: hmmtag.load().save(path)]
)
def test_a_read_only_file_is_refused(tmp_path, write):
    output = tmp_path / "out"
    output.write_text("old")
    output.chmod(0o444)
    with pytest.raises(hmmtag.HmmtagError, match="read-only"):
        write(output)
    assert output.read_text() == "old"


@pytest.mark.parametrize("wide", ["", "é", "Ж", "😀"])
def test_words_of_every_length_come_out_as_they_went_in(tmp_path, wide):
    # The first two share their place in the reader's table of recent words.
    words = ["xAb", "xBA", *("abcdefghijklmnopqrst"[:n] for n in range(1, 20)), f"a{wide}"] * 200
    (tmp_path / "in.words").write_text("\n".join(words) + "\n", "utf-8")
    hmmtag.tag_file(tmp_path / "in.words", tmp_path / "out.tsv")
    rows = (tmp_path / "out.tsv").read_text("utf-8").split()
    assert rows[::2] == words
