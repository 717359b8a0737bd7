import zipfile

import pytest

import hmmtag
from hmmtag.cli._model_output import check_model_output

CORPUS = "they\tN\nfish\tV\n\nfish\tN\nswim\tV\n"


def test_flags_override_their_preset(cli, tmp_path):
    (tmp_path / "a.tsv").write_text(CORPUS)
    flags = [
        "--preset",
        "textbook",
        "--ngram",
        "3",
        "--no-end-state",
        "--unknown-probability",
        "0.5",
    ]
    done = cli("train", "a.tsv", "-", "-o", "my.hmm", *flags, stdin="oh\tI\n")
    assert "3 tags, learned from 5 words in 3 sentences" in done.stderr
    assert hmmtag.load(tmp_path / "my.hmm").settings == (3, "laplace", "mle", False, False, 0.5)


def test_a_model_can_be_updated_in_place(cli, tmp_path):
    (tmp_path / "a.tsv").write_text(CORPUS)
    (tmp_path / "b.tsv").write_text("eels\tN\ndive\tV\n")
    cli("train", "a.tsv", "-o", "my.hmm", "--ngram", "2")
    cli("train", "b.tsv", "--update", "my.hmm", "-o", "my.hmm")
    cli("train", "a.tsv", "b.tsv", "-o", "both.hmm", "--ngram", "2")
    assert (tmp_path / "my.hmm").read_bytes() == (tmp_path / "both.hmm").read_bytes()


@pytest.mark.parametrize(
    "text", ["", "Just some prose, with no tags at all.\n", "a\tN\nb\n\nc\tN\n"]
)
def test_a_bad_corpus_is_named_and_leaves_the_old_model(cli, tmp_path, text):
    (tmp_path / "bad.txt").write_text(text)
    hmmtag.train([[("hi", "X")]]).save(tmp_path / "my.hmm")
    old = (tmp_path / "my.hmm").read_bytes()
    (line,) = cli("train", "bad.txt", "-o", "my.hmm", status=1).stderr.splitlines()
    assert line.startswith("error: bad.txt")
    assert (tmp_path / "my.hmm").read_bytes() == old


def test_a_model_replaces_a_corpus_only_by_force(cli, tmp_path):
    for name in ("a.tsv", "b.tsv"):
        (tmp_path / name).write_text(CORPUS)
    assert "--force" in cli("train", "-o", "a.tsv", "b.tsv", status=1).stderr
    assert (tmp_path / "a.tsv").read_text() == CORPUS
    cli("train", "-o", "a.tsv", "b.tsv", "--force")
    assert hmmtag.load(tmp_path / "a.tsv").tags == ("N", "V")


def test_an_empty_file_or_a_damaged_model_is_replaced_but_no_other_archive(tmp_path):
    path = tmp_path / "out"
    path.touch()
    check_model_output(str(path), force=False, inputs=[])
    hmmtag.train([[("hi", "X")]]).save(path)
    path.write_bytes(path.read_bytes()[:100])
    check_model_output(str(path), force=False, inputs=[])
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("corpus.tsv", CORPUS)
    with pytest.raises(hmmtag.HmmtagError, match="not a model"):
        check_model_output(str(path), force=False, inputs=[])
    with pytest.raises(hmmtag.HmmtagError, match="would replace an input"):
        check_model_output(str(path), force=True, inputs=[str(path)])


def test_the_model_never_replaces_its_corpus(cli, tmp_path):
    (tmp_path / "bank").mkdir()
    corpus = tmp_path / "bank" / "xx-ud-train.conllu"
    corpus.write_text(text := "1\thi\t_\tINTJ\t_\t_\t_\t_\t_\t_\n\n")
    for source in (corpus, corpus.parent):
        assert "Name another file" in cli("train", source, "-o", corpus, status=1).stderr
    assert corpus.read_text() == text


def test_a_usage_error_is_one_line(cli):
    (line,) = cli("train", "a.tsv", "-o", "m", "--ngram", "4", status=2).stderr.splitlines()
    assert line.endswith("See hmmtag train --help.")
