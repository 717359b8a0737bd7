import json

import pytest
from network_reference import LISTED, with_random_network

import hmmtag


@pytest.fixture(autouse=True)
def model(tmp_path):
    corpus = [[("$x$", "[bold]"), ("b", "Y")], [("b", "[bold]")]]
    hmmtag.train(corpus, preset="textbook", smoothing="none").save(tmp_path / "m")


def rows(done):
    return [line.split() for line in done.stdout.splitlines()]


def test_the_matrix_runs_from_the_start_to_the_end(cli):
    assert rows(cli("inspect", "-m", "m"))[-4:] == [
        ["Y", "[bold]", "(end)"],
        ["(start)", "0", "1.000", "0"],
        ["Y", "0", "0", "1.000"],
        ["[bold]", "0.500", "0", "0.500"],
    ]


def test_a_piped_matrix_keeps_every_column(cli):
    printed = rows(cli("inspect", "-m", "en-penn", env={"COLUMNS": "40"}))
    start = next(number for number, row in enumerate(printed) if row[:1] == ["(start)"])
    matrix = printed[start : start + 50]
    assert {len(row) for row in matrix} == {51}


def test_a_large_tag_set_gets_each_tags_likeliest_successors(cli, tmp_path):
    corpus = [[("w", f"T{number}") for number in range(200)]]
    hmmtag.train(corpus, preset="textbook", smoothing="none").save(tmp_path / "m")
    assert ["T7", "T8", "1.000"] in rows(cli("inspect", "-m", "m"))


def test_the_rest_of_the_initial_distribution_is_accounted_for(cli, tmp_path):
    # Adding one to the counts of X and of the end gives them 2/3 and 1/3.
    hmmtag.train([[("a", "X")]], preset="textbook").save(tmp_path / "m")
    assert (
        "0.3333 of the initial probability goes straight to (end)"
        in cli("inspect", "-m", "m").stdout
    )


def test_json_holds_the_arrays(cli):
    summary = json.loads(cli("inspect", "-m", "m", "--json").stdout)
    assert summary["settings"]["smoothing"] == "none"
    assert (summary["initial"], summary["transitions"]) == ([0, 1], [[0, 0], [0.5, 0]])


def test_a_word_and_a_tag_can_be_shown_together(cli):
    printed = rows(cli("inspect", "-m", "m", "--word", "b", "--tag", "[bold]"))
    assert ["Y", "1", "1.0000", "0.5000"] in printed
    assert ["$x$", "1", "0.5000", "1.0000"] in printed
    assert ["(end)", "0.5000"] in printed


def test_a_missing_tag_lists_those_there_are(cli):
    assert "Choose from Y [bold]." in cli("inspect", "-m", "m", "--tag", "Z", status=1).stderr


def test_a_taught_model_shows_its_network(cli, tmp_path, tiny_corpus):
    with_random_network(hmmtag.train(tiny_corpus), seed=0, weight=0.25).save(tmp_path / "m")
    printed = " ".join(cli("inspect", "-m", "m").stdout.split())
    assert f"MB: vectors for {len(LISTED)} words" in printed
    assert "weight of counts 0.25" in printed
    assert "come from the counts alone" in printed
