"""What happens to the file that the output names."""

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
