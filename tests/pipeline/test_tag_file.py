import inspect
import json

import pytest

import hmmtag
from hmmtag.cli.tag import command


@pytest.fixture(autouse=True)
def story(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.txt").write_text("She sleeps.")


def test_the_name_of_the_output_chooses_its_format(tmp_path):
    hmmtag.tag_file(tmp_path / "in.txt", tmp_path / "out.tsv", hmmtag.load())
    assert (tmp_path / "out.tsv").read_text() == "She\tPRON\nsleeps\tVERB\n.\tPUNCT\n\n"


@pytest.mark.parametrize("jobs", [1, 2])
def test_several_inputs_go_into_one_output(tmp_path, jobs):
    (tmp_path / "more").write_text("I\nsleep\n")
    hmmtag.tag_file(["in.txt", "more"], "out", "en-penn", separator="_", jobs=jobs)
    assert (tmp_path / "out").read_text() == "She_PRP sleeps_VBZ ._.\nI_PRP sleep_VBP\n"


def test_options_for_reading_decoding_and_writing_take_effect(tmp_path):
    (tmp_path / "in.txt").write_bytes("a;b\n1;café\n".encode("cp850"))
    reading = {"format": "csv", "encoding": "cp850", "word_column": "b"}
    hmmtag.tag_file("in.txt", "out", **reading, lexicon={"café": "X"}, confidence=True, nbest=2)
    record = json.loads((tmp_path / "out").read_text("utf-8"))
    assert (record["tokens"], record["tags"], record["confidence"]) == (["café"], ["X"], [1])
    assert record["nbest"] == [{"tags": ["X"], "probability": pytest.approx(1)}]


def test_every_option_of_the_command_is_a_keyword():
    options = {option.name for option in command.params} - {"files", "text", "model"}
    assert options <= set(inspect.signature(hmmtag.tag_file).parameters)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"to": "xml"}, 'cannot write "xml"'),
        ({"format": "xml"}, 'no format "xml"'),
        ({"to": "slash", "confidence": True}, "no room"),
        ({"jobs": 0}, "jobs cannot be 0"),
        ({"nbest": 1.5}, "nbest cannot be 1.5"),
        ({"lexicon": "out"}, "would replace an input"),
        ({"format": "jsonl"}, "in.txt:1: expected"),
    ],
)
def test_a_failure_leaves_the_old_output(tmp_path, options, message):
    (tmp_path / "out").write_text("old")
    with pytest.raises(hmmtag.HmmtagError, match=message):
        hmmtag.tag_file("in.txt", "out", **options)
    assert (tmp_path / "out").read_text() == "old"


def test_sentences_in_place_of_paths_point_to_the_call_to_use():
    with pytest.raises(TypeError, match="tag_text"):
        hmmtag.tag_file([["She", "sleeps"]], "out")
