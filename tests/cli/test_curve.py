import json

import pytest


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "xx-train.tsv").write_text("a\tX\n\nb\tY\n")
    (tmp_path / "xx-test.tsv").write_text("a\tX\n\nb\tY\n")


def test_the_table_has_a_row_per_size_and_a_column_per_model(cli, tmp_path):
    done = cli("curve", ".", "--sizes", "100, 50%", "--models", "bigram,full", "--plot", "a.png")
    assert [line.split() for line in done.stdout.splitlines()] == [
        ["size", "words", "bigram", "full"],
        ["50%", "1", "50.00%", "50.00%"],
        ["100%", "2", "100.00%", "100.00%"],
    ]
    assert done.stderr == ""
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_the_default_is_five_models_at_seven_sizes(cli):
    done = cli("curve", "xx-train.tsv", "--test", "xx-test.tsv", "--json")
    points = json.loads(done.stdout)["points"]
    assert [point["percent"] for point in points[::5]] == [1, 5, 10, 25, 50, 75, 100]
    assert len({point["model"] for point in points}) == 5


def test_settings_describe_a_model_of_your_own(cli):
    done = cli("curve", ".", "--sizes", "100", "--preset", "textbook", "--ngram", "3", "--json")
    (point,) = json.loads(done.stdout)["points"]
    assert point["model"] == "preset=textbook ngram=3"


@pytest.mark.parametrize(("decoder", "accuracy"), [("viterbi", 1), ("greedy", 0.5)])
def test_a_single_file_is_scored_on_its_end_with_any_decoder(cli, decoder, accuracy):
    corpus = "a\tX\n\n" * 2 + "a\tY\nb\tZ\n\n" * 2
    arguments = ["--sizes", "100", "--models", "bigram", "--decoder", decoder, "--json"]
    (point,) = json.loads(cli("curve", "-", *arguments, stdin=corpus).stdout)["points"]
    assert (point["sentences"], point["accuracy"]) == (3, accuracy)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["xx-train.tsv", "xx-test.tsv"], 2, "--test"),
        ([".", "--test", "xx-test.tsv", "--held-out", "1"], 2, "single corpus"),
        (["xx-train.tsv", "--held-out", "2"], 1, "leaves none"),
        ([".", "--sizes", "half"], 1, "percentages"),
        ([".", "--models", "best"], 1, "trigram-laplace"),
    ],
)
def test_bad_choices_name_the_remedy(cli, arguments, status, message):
    assert message in cli("curve", *arguments, status=status).stderr
