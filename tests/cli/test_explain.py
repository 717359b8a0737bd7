import json

import pytest

import hmmtag


@pytest.fixture(autouse=True)
def model(tmp_path):
    corpus = [[("a", "X")], [("a", "X")], [("a", "Y"), ("[bold]", "Z")]]
    hmmtag.train(corpus, preset="textbook", smoothing="none").save(tmp_path / "m")


def test_the_table_marks_both_paths(cli):
    lines = cli("explain", "a [bold]", "-m", "m", "--from", "tokens").stdout.splitlines()
    # log 2/3 = -0.41 and log 1/3 = -1.10
    assert [line.split() for line in lines[1:5]] == [
        ["a", "X", "greedy", "-0.41", "(start)", "-0.41", "0.00"],
        ["Y", "best", "-1.10", "(start)", "-1.10", "0.00"],
        ["[bold]", "Z", "best", "-1.10", "Y", "0.00", "0.00"],
        ["(end)", "best", "-1.10", "Z", "0.00", "0.00"],
    ]
    assert "another way at 1 word, and scores -inf" in lines[6]


def test_only_a_model_with_word_context_has_a_column_for_it(cli, tmp_path):
    hmmtag.train([[("a", "X")]]).save(tmp_path / "full")
    assert cli("explain", "a", "-m", "full").stdout.splitlines()[0].endswith("emission  context")


def test_impossible_scores_are_null_in_json(cli):
    done = cli("explain", "a a", "-m", "m", "--json")
    explanation = json.loads(done.stdout, parse_constant=pytest.fail)
    assert explanation["score"] is None


def test_a_word_cannot_steer_the_terminal(cli):
    printed = cli("explain", "\x1b[2J", "-m", "m", "--from", "tokens").stdout
    assert "\x1b" not in printed
    assert r"\x1b[2J (unknown)" in printed


def test_a_failure_leaves_the_old_picture(cli, tmp_path):
    (tmp_path / "a.svg").write_text("old")
    assert "too many" in cli("explain", "a " * 301, "-m", "m", "-o", "a.svg", status=1).stderr
    assert (tmp_path / "a.svg").read_text() == "old"
