from pathlib import Path

import pytest
from nltk.metrics import ConfusionMatrix

import hmmtag
from hmmtag.analysis import evaluate_output

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_accuracy_is_split_by_known_words_and_sentences(bigram, sentences):
    # The model says N V to the first two, and D N to the last.
    result = hmmtag.evaluate(bigram, sentences("dogs/N bark/V", "cows/N moo/N", "the/D bark/V"))
    assert (result.words, result.unknown_words, result.sentences) == (6, 2, 3)
    assert (result.accuracy, result.sentence_accuracy) == (4 / 6, 1 / 3)
    assert (result.known_accuracy, result.unknown_accuracy) == (3 / 4, 1 / 2)


def test_untagged_words_give_context_but_are_not_scored(bigram, sentences):
    result = hmmtag.evaluate(bigram, sentences("the/_ bark/N", "moo/_", ""))
    assert (result.accuracy, result.words, result.sentences) == (1, 1, 1)
    assert list(result.tags) == ["N"]
    assert result.unknown_accuracy is None


def test_tag_scores_and_confusions_agree_with_nltk():
    gold = hmmtag.read_corpus(EXAMPLES / "tiny.tsv")
    tagger = hmmtag.train(hmmtag.read_corpus(EXAMPLES / "tiny-test.tsv"), preset="textbook")
    predicted = [tag for s in gold for _, tag in tagger.tag(word for word, _ in s)]
    matrix = ConfusionMatrix([tag for sentence in gold for _, tag in sentence], predicted)
    result = hmmtag.evaluate(tagger, (iter(sentence) for sentence in gold))
    assert len(result.tags) > 8
    for tag, score in result.tags.items():
        expected = matrix.precision(tag), matrix.recall(tag), matrix.f_measure(tag)
        assert (score.precision, score.recall, score.f1) == pytest.approx(expected)
    counts = [confusion.count for confusion in result.confusions]
    assert counts == [matrix[c.gold, c.predicted] for c in result.confusions]
    assert counts == sorted(counts, reverse=True)
    assert sum(counts) == round(result.words * (1 - result.accuracy)) > 0


def test_another_tag_set_is_warned_of(bigram, sentences):
    with pytest.warns(hmmtag.HmmtagWarning, match=r"67% of the gold tags \(NNS, VBP\)"):
        hmmtag.evaluate(bigram, sentences("the/D dogs/NNS bark/VBP"))


def test_output_may_break_its_sentences_elsewhere(sentences):
    result = evaluate_output(sentences("a/X b/X c/Y d/X"), sentences("a/X b/Y", "c/Y d/X"))
    assert (result.accuracy, result.sentence_accuracy) == (3 / 4, 1 / 2)
    assert result.known_accuracy is result.unknown_words is None
    assert vars(result.confusions[0]) == {
        "gold": "Y",
        "predicted": "X",
        "count": 1,
        "examples": ["b"],
    }


@pytest.mark.parametrize(
    ("predicted", "message"),
    [
        ("a/X c/X", 'sentence 1, word 2: found "c" where the gold corpus has "b"'),
        ("a/X", "sentence 2, word 1: the predicted words end"),
        ("a/X b/X c/X", "sentence 1, word 3: the gold words end"),
    ],
)
def test_output_with_other_words_is_refused(sentences, predicted, message):
    with pytest.raises(hmmtag.HmmtagError, match=message):
        evaluate_output(sentences(predicted), sentences("a/X", "b/X"))


def test_nothing_to_score_is_an_error(bigram):
    with pytest.raises(hmmtag.HmmtagError, match="no gold tags"):
        hmmtag.evaluate(bigram, [])


@pytest.mark.parametrize("gold", ["test.tsv", Path("test.tsv"), [["to", "be"]], [("to", "TO")]])
def test_what_is_not_tagged_sentences_is_a_type_error(bigram, gold):
    with pytest.raises(TypeError, match=r"\(word, tag\)"):
        hmmtag.evaluate(bigram, gold)
