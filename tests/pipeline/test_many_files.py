import json
import multiprocessing
import ntpath
import os
from pathlib import Path

import conllu
import pytest

import hmmtag
from hmmtag import HmmtagError, HmmtagWarning


@pytest.fixture(autouse=True)
def texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("texts/deep").mkdir(parents=True)
    Path("texts/a.txt").write_text("We left. They came.")
    Path("texts/deep/a.txt").write_text("It rained.")
    Path("texts/.hidden").write_bytes(b"\0")


def outputs(folder):
    files = [path for path in sorted(Path(folder).rglob("*")) if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in files}


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("inputs", ["texts", ["texts/a.txt", "texts/deep/a.txt"]])
def test_each_input_gets_an_output_under_its_relative_name(inputs, jobs):
    hmmtag.tag_file(inputs, "out/", jobs=jobs)
    for name in "a.txt", "deep/a.txt":
        hmmtag.tag_file(f"texts/{name}", "alone")
        assert outputs("out")[name] == Path("alone").read_text()
    assert len(outputs("out")) == 2


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_bad_file_is_named_and_does_not_stop_the_rest(cli, jobs):
    Path("texts/b.pdf").write_bytes(b"%PDF-1.7")
    first, last = cli("tag", "texts", "-o", "out/", "-j", jobs, status=1).stderr.splitlines()
    assert first.startswith(f"error: texts{os.sep}b.pdf: this file is damaged")
    assert last == "error: 1 of 3 files could not be tagged."
    assert list(outputs("out")) == ["a.txt", "deep/a.txt"]


def test_a_shared_output_is_not_replaced_by_part_of_the_result():
    Path("texts/b.pdf").write_bytes(b"%PDF-1.7")
    Path("out").write_text("old")
    with pytest.raises(HmmtagError, match=r"out is not written.*b\.pdf"):
        hmmtag.tag_file("texts", "out")
    assert Path("out").read_text() == "old"


def test_jobs_keep_the_order_and_the_warnings_of_small_and_large_files():
    for number in range(12):
        Path(f"texts/{number}.txt").write_text(f"We saw {number}.{' ' * 300_000 * (number == 5)}")
    Path("texts/list").write_text("Great\nLoved it\nFine\n")
    for jobs in 1, 2:
        with pytest.warns(HmmtagWarning, match="texts.list"):
            hmmtag.tag_file("texts", f"{jobs}.csv", jobs=jobs)
    assert Path("1.csv").read_bytes() == Path("2.csv").read_bytes()


def test_one_output_says_which_file_each_sentence_came_from():
    names = [os.path.normpath(f"texts/{name}") for name in ("a.txt", "a.txt", "deep/a.txt")]
    for output in "out.jsonl", "out.csv", "out.conllu":
        hmmtag.tag_file("texts", output)
    assert [
        json.loads(line)["file"] for line in Path("out.jsonl").read_text().splitlines()
    ] == names
    rows = [line.split(",")[:2] for line in Path("out.csv").read_text("utf-8-sig").splitlines()]
    assert rows[::3] == [["file", "sentence"], *([n, s] for n, s in zip(names, "123", strict=True))]
    found = [each.metadata for each in conllu.parse(Path("out.conllu").read_text())]
    assert [each.get("newdoc id") for each in found] == [names[0], None, names[2]]
    assert [each["sent_id"] for each in found] == ["1", "2", "3"]


def test_tables_that_share_an_output_are_matched_by_their_column_names():
    Path("1.csv").write_text("id,stars,text\n1,5,We came back\n")
    Path("2.csv").write_text("text,id\nWe came back,2\n")
    hmmtag.tag_file(["1.csv", "2.csv"], "out.csv")
    assert Path("out.csv").read_text("utf-8").splitlines()[4].startswith("2.csv,2,,2,We,")
    with pytest.raises(HmmtagError, match=r'1\.csv:2: .*no column for "stars"'):
        hmmtag.tag_file(["2.csv", "1.csv"], "out.csv")


def test_outputs_inside_the_folder_are_not_read_and_inputs_are_not_replaced():
    for _ in range(2):
        hmmtag.tag_file("texts", "texts/out/")
    assert list(outputs("texts/out")) == ["a.txt", "deep/a.txt"]
    with pytest.raises(HmmtagError, match="would replace an input"):
        hmmtag.tag_file("texts", "texts/")


@pytest.mark.parametrize(("inputs", "sentences"), [("long.txt", 1), (["long.txt", "texts"], 2000)])
def test_jobs_work_in_spawned_processes_as_on_macos_and_windows(monkeypatch, inputs, sentences):
    monkeypatch.setattr(multiprocessing, "Process", multiprocessing.get_context("spawn").Process)
    Path("long.txt").write_text(f"{'We left. ' * 40}{' ' * 300_000}They came.")
    # So small a model skips the check of the language, and the larger one has to finish it first.
    tagger = hmmtag.train([[("We", "PRON"), ("left", "VERB"), (".", "PUNCT")]] * sentences)
    for jobs in 1, 2:
        hmmtag.tag_file(inputs, f"{jobs}.tsv", tagger, jobs=jobs)
    assert Path("1.tsv").read_bytes() == Path("2.tsv").read_bytes()


def test_inputs_on_two_drives_of_windows_cannot_share_an_output_folder(monkeypatch):
    with monkeypatch.context() as windows:
        for name in "abspath", "dirname", "commonpath":
            windows.setattr(os.path, name, getattr(ntpath, name))
        with pytest.raises(HmmtagError, match="different drives"):
            hmmtag.tag_file(["C:/a.txt", "D:/b.txt"], "out/")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_named_pipe_in_a_folder_is_skipped(cli, tmp_path):
    (tmp_path / "piped").mkdir()
    (tmp_path / "piped" / "a.txt").write_text("She sleeps")
    os.mkfifo(tmp_path / "piped" / "b")
    assert cli("tag", "piped").stdout == "She/PRON sleeps/VERB\n"
