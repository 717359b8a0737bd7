import pytest
from stages import prepared_for

import hmmtag


def tags(tagger, text):
    return [token.tag for sentence in tagger.tag_text(text) for token in sentence]


@pytest.mark.parametrize("network", [True, False])
@pytest.mark.parametrize(("name", "currency"), [("en", "SYM"), ("en-penn", "$")])
def test_emoji_and_currency_signs_are_symbols(name, currency, network):
    tagger = hmmtag.load(name).using(network=network)
    assert set(tags(tagger, "Thanks 🙏🙏🙏")[1:]) == {"SYM"}
    assert tags(tagger, "It cost €5 or ₹90.")[2::3] == [currency, currency]
    for emoji in ["👍🏽", "👩‍🔬", "❤️", "🇳🇿", "\U0001fae9", "™"]:
        assert tagger.tag(["I", "love", "the", emoji, "here"])[3] == (emoji, "SYM")


@pytest.mark.parametrize("network", [True, False])
def test_the_tokens_of_penn_files_are_brackets_and_quotes(network):
    words = ["``", "Dogs", "-LRB-", "and", "cats", "-RRB-", "-LCB-", "bark", "-RCB-", "''"]
    odd = [0, 2, 5, 6, 8, 9]
    upos, xpos = (hmmtag.load(name).using(network=network) for name in ("en", "en-penn"))
    assert {upos.predict([words])[0][i] for i in odd} == {"PUNCT"}
    found = xpos.predict([words])[0]
    assert [found[i] for i in odd] == ["``", "-LRB-", "-RRB-", "-LRB-", "-RRB-", "''"]
    assert prepared_for(xpos, words).confidence(words) == xpos.confidence(words)
    assert not xpos.knows("-LRB-")


@pytest.mark.parametrize("network", [True, False])
@pytest.mark.parametrize("name", ["en", "en-penn"])
@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("We ﬁnd the ﬁrst ﬂoor diﬃcult.", "We find the first floor difficult."),
        ("They baﬄe the zorbiﬁed staﬀ.", "They baffle the zorbified staff."),
        ("I don´t think it´s Ann´s, isn`t it?", "I don't think it's Ann's, isn't it?"),
        ("Didn 't we say we won ’t and can 't?", "Didn't we say we won't and can't?"),
        ("I shan't go. Shan’t we go?", "I won't go. Won't we go?"),
    ],
)
def test_another_spelling_is_scored_as_the_plain_one(name, network, written, plain):
    tagger = hmmtag.load(name).using(network=network)
    for found, expected in zip(tagger.tag_text(written), tagger.tag_text(plain), strict=True):
        assert all(written[token.start : token.end] == token.text for token in found)
        words = [token.text for token in found]
        best = tagger.nbest([token.text for token in expected], 3)
        assert tagger.nbest(words, 3) == best
        assert prepared_for(tagger, words).nbest(words, 3) == best


def test_sha_is_an_auxiliary_only_before_a_negation():
    assert tags(hmmtag.load(), "I shan't go.")[1] == "AUX"
    assert tags(hmmtag.load(), "Check the sha of the file.")[2] != "AUX"


def test_a_symbol_follows_the_members_of_its_kind_that_the_model_knows():
    corpus = [[("£", "money"), ("😀", "face"), ("(", "open"), ("-LRB-", "odd"), ("+", "SYM")]]
    tagger = hmmtag.train(corpus)
    assert tagger.predict([["🎉", "¥", "©", "-LRB-"]]) == [["face", "money", "SYM", "odd"]]


def test_the_users_choice_wins_over_a_stand_in():
    tagger = hmmtag.load().using(lexicon={"🎉": "INTJ"})
    assert tagger.tag(["🎉", "€"], fixed={1: "NOUN"}) == [("🎉", "INTJ"), ("€", "NOUN")]


def test_a_textbook_model_has_no_stand_ins():
    tagger = hmmtag.train([[("$", "SYM")], *[[("a", "X")]] * 3], preset="textbook")
    assert tagger.predict([["€"]]) == [["X"]]
