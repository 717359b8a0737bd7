import pytest

import hmmtag
from hmmtag.analysis import compare, learning_curve


def conllu(*sentences):
    return "".join(
        "".join(
            "{}\t{}\t{}\t{}\t_\t_\t0\troot\t_\t_\n".format(number, *word.split("/"))
            for number, word in enumerate(sentence.split(), 1)
        )
        + "\n"
        for sentence in sentences
    )


TRAIN = "dogs/dog/N bark/bark/V", "dog/dog/N barks/bark/V", "cat/cat/N barks/bark/V"
TEST = "cats/cat/N bark/bark/N"


def test_a_curve_trains_on_the_first_sentences(corpus, sentences):
    test = sentences("the/D bark/N")
    curve = learning_curve(iter(corpus), iter(test), sizes=[100, 1, 50], models=["bigram"])
    assert [(p.percent, p.sentences, p.words) for p in curve.points] == [
        (1, 1, 2),
        (50, 2, 4),
        (100, 4, 9),
    ]
    assert [(p.accuracy, p.unknown_share) for p in curve.points] == [(0, 0.5), (1, 0), (1, 0)]


def test_sizes_are_not_rounded_up_by_floating_point(sentences):
    corpus = sentences("a/X") * 100
    (point,) = learning_curve(corpus, corpus, sizes=[7], models=["unigram"]).points
    assert point.sentences == 7


def test_a_curve_takes_models_of_your_own(corpus, sentences):
    models = {
        name: {"preset": "textbook", "smoothing": "none", "ngram": ngram}
        for name, ngram in (("alone", 1), ("pairs", 2))
    }
    curve = learning_curve(corpus, sentences("the/D bark/N"), sizes=[100], models=models)
    assert [(p.model, p.accuracy) for p in curve.points] == [("alone", 0.5), ("pairs", 1)]


@pytest.mark.parametrize(
    "choice",
    [
        {"sizes": [0]},
        {"sizes": [101]},
        {"sizes": []},
        {"sizes": [float("nan")]},
        {"models": []},
        {"models": ["fourgram"]},
    ],
)
def test_a_curve_refuses_bad_choices(corpus, choice):
    with pytest.raises(hmmtag.HmmtagError):
        learning_curve(corpus, corpus, **choice)


def test_the_default_models_are_the_classic_ones(treebanks):
    folder = treebanks / "UD_English-EWT"
    test = hmmtag.read_corpus(folder / "en_ewt-ud-test.conllu")
    *classic, full = learning_curve(hmmtag.read_corpus(folder), test, sizes=[100]).points
    # From an independent dense implementation.
    expected = [0.8856, 0.8848, 0.8916, 0.8914]
    assert [point.accuracy for point in classic] == pytest.approx(expected, abs=0.0015)
    assert full.accuracy > 0.95


@pytest.mark.parametrize("held_out", [0.25, 1, 0.001])
def test_a_file_is_described_without_its_held_out_end(tmp_path, held_out):
    (tmp_path / "all.conllu").write_text(conllu(*TRAIN, TEST))
    (row,) = compare(tmp_path / "all.conllu", held_out=held_out, preset="textbook").corpora
    assert (row.name, row.trained_on, row.tags, row.words) == ("all.conllu", "split", 2, 6)
    assert (row.forms, row.lemmas, row.forms_per_lemma) == (5, 3, 5 / 3)
    assert (row.test_words, row.unknown_share, row.viterbi_accuracy) == (2, 0.5, 0.5)


def test_a_folder_trains_on_its_dev_file_only_if_it_must(tmp_path):
    (tmp_path / "xx-ud-dev.conllu").write_text(conllu(TRAIN[0]))
    (tmp_path / "xx-ud-test.conllu").write_text(conllu(TEST))
    with pytest.warns(hmmtag.HmmtagWarning, match="dev file") as warned:
        (row,) = compare([tmp_path]).corpora
    assert (row.trained_on, row.words, len(warned)) == ("dev", 2, 1)
    (tmp_path / "xx-ud-train.conllu").write_text(conllu(*TRAIN))
    (row,) = compare([tmp_path]).corpora
    assert (row.trained_on, row.words) == ("train", 6)


def test_greedy_decoding_is_scored_apart(tmp_path):
    # X is the likelier start, but only Y leads to Z.
    (tmp_path / "a.slash").write_text("a/X\na/X\na/Y b/Z\na/Y b/Z\n")
    (row,) = compare(tmp_path / "a.slash", held_out=1, preset="textbook", smoothing="none").corpora
    assert (row.viterbi_accuracy, row.greedy_accuracy) == (1, 0.5)
    assert row.lemmas is row.forms_per_lemma is None


@pytest.mark.parametrize("held_out", [0, -1, 1.5, 3, 0.99, float("nan"), float("inf")])
def test_an_impossible_split_is_refused(tmp_path, held_out):
    (tmp_path / "all.conllu").write_text(conllu(*TRAIN))
    with pytest.raises(hmmtag.HmmtagError, match=r"hold(ing)? out"):
        compare(tmp_path / "all.conllu", held_out=held_out)
