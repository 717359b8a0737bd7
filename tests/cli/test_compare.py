import json


def test_each_file_gets_a_row(cli, tmp_path):
    (tmp_path / "one.tsv").write_text("a\tX\nb\tY\n\na\tX\nc\tY\n")
    (tmp_path / "two.tsv").write_text("a\tX\n\na\tX\n\na\tY\nb\tX\nb\tX\nb\tX\n")
    done = cli("compare", "one.tsv", "two.tsv", "--preset", "textbook", "--plot", "a.svg")
    assert [line.split() for line in done.stdout.splitlines()[1:]] == [
        ["one.tsv", "split", "2", "2", "2", "-", "-", "50.00%", "100.00%", "100.00%"],
        ["two.tsv", "split", "1", "2", "1", "-", "-", "75.00%", "75.00%", "75.00%"],
    ]
    assert "two.tsv" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_a_number_of_sentences_can_be_held_out(cli):
    done = cli("compare", "-", "--held-out", "3", "--json", stdin="a\tX\n\n" * 5)
    (row,) = json.loads(done.stdout)["corpora"]
    assert (row["words"], row["test_words"]) == (2, 3)


def test_czech_says_that_it_trains_on_its_dev_file(cli, treebanks):
    done = cli("compare", treebanks / "UD_Czech-CAC", "--column", "xpos", "--json")
    (row,) = json.loads(done.stdout)["corpora"]
    assert (row["trained_on"], row["tags"], row["words"]) == ("dev", 439, 10_912)
    assert "dev file" in done.stderr
