"""The bundled English models' layers. The expected lemmas are model-labelled, in EWT's style."""

import pytest

import hmmtag


@pytest.mark.parametrize("model", ["en", "en-penn"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The sun rose over a red rose.", "the sun rise over a red rose ."),
        ("He fries eggs and sells fries.", "he fry egg and sell fry ."),
        ("She gave us two doses.", "she give we two dose ."),
        (
            "The moon shines as they swing, devouring figs.",
            "the moon shine as they swing , devour fig .",
        ),
        ("She'd left, but he'd stay.", "she have leave , but he would stay ."),
        ("Ann's got Ben's keys, so let's go.", "Ann have get Ben 's key , so let we go ."),
        ("Hi Kay.", "hi Kay ."),
        ("Thanks, Andrea.", "thanks , Andrea ."),
        ("The thieves stole two calves.", "the thief steal two calf ."),
        ("See https://example.com/Cats or 1,000", "see https://example.com/Cats or 1,000"),
    ],
)
def test_lemmas(model, text, expected):
    (words,) = hmmtag.load(model).annotate_text(text)
    assert " ".join(word.lemma for word in words) == expected


def test_english_has_every_layer():
    tagger = hmmtag.load()
    assert tagger.layers == ("lemma", "feats", "xpos")
    assert tagger.annotate([["Dogs", "bark"]])[0][0] == hmmtag.Word(
        "Dogs", "NOUN", "dog", "Number=Plur", "NOUN", "NNS"
    )


def test_accuracy_with_predicted_tags(treebank):
    scores = hmmtag.evaluate(hmmtag.load(), treebank("en", "test"), layers="all").layers
    assert 100 * scores["lemma"] >= 97.7
    assert 100 * scores["feats"] >= 96.8
