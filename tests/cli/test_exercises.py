"""The commands for models from tables. docs/exercises.md runs their ordinary use."""

import json

import pytest

import hmmtag


@pytest.fixture(autouse=True)
def model(tmp_path):
    emissions = {"N": {"a": 0.5, "b": 0.25}}
    hmmtag.from_tables({"N": 0.5}, {"N": {"N": 1}}, emissions).save(tmp_path / "m")


def test_reestimate_prints_and_draws_both_measures(cli, tmp_path):
    (tmp_path / "gold.tsv").write_text("a\tN\nb\tN\n\n")
    arguments = ["-m", "m", "-o", "new", "--rounds", "1", "--test", "gold.tsv", "--plot", "a.svg"]
    # log(0.5 × 0.5 × 0.25), and then log(0.5 × 0.5)
    assert cli("reestimate", "gold.tsv", *arguments).stdout.split()[3:] == [
        *["0", "-2.7726", "100.00%"],
        *["1", "-1.3863", "100.00%"],
    ]
    picture = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert "log-likelihood" in picture
    assert "tagged right" in picture


def test_reestimate_reads_a_table_of_texts_from_a_pipe(cli):
    arguments = ["-m", "m", "-o", "new", "--text-column", "text", "--json"]
    done = cli("reestimate", "-", *arguments, stdin="id,text\n1,a b\n2,b a\n")
    last = json.loads(done.stdout)["rounds"][-1]
    assert last == {"number": 10, "log_likelihood": pytest.approx(-2.7725887), "accuracy": None}


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("reestimate text -m en -o new", 1, "cannot re-estimate"),
        ("reestimate text -m m -o m", 1, "would replace an input"),
        ("build --transitions text --emissions e -o text --force", 1, "would replace an input"),
        ("explain Hello --probabilities", 1, "cannot show probabilities"),
        ("explain a -m m --forward --beam 2", 2, "all paths"),
        ("inspect -m m --tables text", 1, "cannot make this folder"),
    ],
)
def test_what_makes_no_sense_is_refused(cli, tmp_path, arguments, status, message):
    (tmp_path / "text").write_text("a b")
    assert message in cli(*arguments.split(), status=status).stderr
    assert (tmp_path / "text").read_text() == "a b"


def test_inspect_shows_no_counts_and_says_what_an_excerpt_leaves_out(cli):
    printed = cli("inspect", "-m", "m").stdout
    assert "so it has no counts" in printed
    assert ["N", "0.5000"] in [line.split() for line in printed.splitlines()]
    assert "The remaining 0.5000 goes to what the tables leave out." in printed
