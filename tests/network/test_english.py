"""What the bundled taught models get right. The sentences' expected tags are model-labelled."""

import pytest

import hmmtag


@pytest.mark.parametrize(
    ("text", "verbs"),
    [
        ("Does this printer work?", "work"),
        ("Did the train stop?", "stop"),
        ("Slice the bread.", "Slice"),
        ("Dice the onions.", "Dice"),
        ("3) Dust the shelves.", "Dust"),
        ("Will this charger work?", "work"),
        ("Leaks cause damage.", "cause"),
        ("Council Cuts Bus Routes As Costs Climb", "Cuts Climb"),
        ("I saw a girl dancing in a field.", "saw dancing"),
        ("Tickets cost $4.50.", "cost"),
    ],
)
def test_the_verbs_of_everyday_sentences_are_found(text, verbs):
    tokens = [token for sentence in hmmtag.load().tag_text(text) for token in sentence]
    assert [token.text for token in tokens if token.tag == "VERB"] == verbs.split()


@pytest.mark.parametrize(
    ("name", "respell", "least"),
    [("en", str, 97.1), ("en-penn", str, 96.7), ("en", str.lower, 95.5), ("en", str.upper, 95.5)],
)
def test_accuracy_on_the_treebank(treebank, name, respell, least):
    tagger = hmmtag.load(name)
    test = treebank("en", "test", tagger.column)
    gold = [[(respell(word), tag) for word, tag in sentence] for sentence in test]
    assert 100 * hmmtag.evaluate(tagger, gold).accuracy >= least
