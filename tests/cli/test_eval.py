import json

import pytest

CONLLU = "1\tThe\t_\tDET\tDT\t_\t2\tdet\t_\t_\n2\tdog\t_\tNOUN\tNN\t_\t0\troot\t_\t_\n\n"


@pytest.fixture
def treebank(tmp_path):
    (tmp_path / "bank").mkdir()
    (tmp_path / "bank/xx-ud-train.conllu").write_text(CONLLU * 3)
    (tmp_path / "bank/xx-ud-test.conllu").write_text(CONLLU)
    return "bank"


@pytest.mark.parametrize(("model", "tags"), [("en", ["DET", "NOUN"]), ("en-penn", ["DT", "NN"])])
def test_a_folders_test_file_is_read_from_the_models_column(cli, treebank, model, tags):
    result = json.loads(cli("eval", treebank, "-m", model, "--json").stdout)
    assert (result["accuracy"], result["words"], list(result["tags"])) == (1, 2, tags)


def test_the_wrong_column_is_warned_of(cli, treebank):
    assert "same tag set" in cli("eval", treebank, "--column", "xpos").stderr


def test_the_lexicon_is_obeyed(cli, treebank, tmp_path):
    (tmp_path / "lexicon").write_text("dog\tVERB\n")
    result = json.loads(cli("eval", treebank, "--lexicon", "lexicon", "--json").stdout)
    assert result["confusions"][-1]["predicted"] == "VERB"


def test_output_in_another_format_is_scored(cli, treebank, tmp_path):
    done = cli("eval", treebank, "--predicted", "-", "--plot", "a.svg", stdin="The/DET dog/VERB\n")
    rows = [line.split() for line in done.stdout.splitlines()]
    assert ["words", "50.00%", "2"] in rows
    assert ["NOUN", "VERB", "1", "dog"] in rows
    assert "Confusion matrix" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_the_first_differing_line_is_named(cli, tmp_path):
    (tmp_path / "gold.tsv").write_text("a\tX\n\nb\tX\nc\tX\n")
    (tmp_path / "out.tsv").write_text("a\tX\nb\tX\nC\tX\n")
    error = cli("eval", "gold.tsv", "--predicted", "out.tsv", status=1).stderr
    assert 'out.tsv:3: found "C" where the gold corpus has "c" (gold.tsv:4)' in error


def test_a_model_and_predictions_exclude_each_other(cli):
    assert "not both" in cli("eval", "a", "--predicted", "b", "-m", "en", status=2).stderr


def test_a_folder_without_a_test_file_is_an_error(cli):
    assert "no test file" in cli("eval", ".", status=1).stderr


def test_cells_are_printed_whole_and_as_written(cli, tmp_path):
    tags = ["[bold]", "<script>", "$x$", ":smile:", "名詞", "L" * 300]
    (tmp_path / "a.tsv").write_text("".join(f"w\t{tag}\n" for tag in tags), encoding="utf-8")
    narrow = {"COLUMNS": "20", "PYTHONIOENCODING": "latin-1"}
    done = cli("eval", "a.tsv", "--predicted", "a.tsv", "--from", "tsv", env=narrow)
    rows = [line.split() for line in done.stdout.splitlines()]
    for tag in tags:
        assert [tag, "100.00%", "100.00%", "100.00%", "1", "1"] in rows


def test_a_perfect_score_on_a_column_that_was_passed_through_is_warned_of(cli, treebank):
    cli("tag", "bank/xx-ud-test.conllu", "-m", "en-penn", "-o", "penn.conllu")
    assert "--column xpos" in cli("eval", treebank, "--predicted", "penn.conllu").stderr
    assert not cli("eval", treebank, "--predicted", "penn.conllu", "--column", "xpos").stderr


def test_a_score_on_the_training_file_is_warned_of(cli, tmp_path):
    (tmp_path / "seen.tsv").write_text("Dogs\tNOUN\nbark\tVERB\n\nCats\tNOUN\nsleep\tVERB\n")
    (tmp_path / "new.tsv").write_text("Cats\tNOUN\nbark\tVERB\n")
    cli("train", "seen.tsv", "-o", "own.hmm")
    assert "the score says little" in cli("eval", "seen.tsv", "-m", "own.hmm").stderr
    assert cli("eval", "new.tsv", "-m", "own.hmm").stderr == ""
