"""Every stage sees the plain spelling, and the output keeps the characters as given."""

import pytest

import hmmtag


def labels(words):
    return [(word.tag, word.lemma, word.feats, word.xpos) for word in words]


@pytest.mark.parametrize("network", [True, False])
@pytest.mark.parametrize(
    ("name", "written", "plain"),
    [
        ("en", "She deﬁned the ﬁrst rule .", "She defined the first rule ."),
        ("en", "I didn 't say it won ’t .", "I did n't say it wo n't ."),
        (
            "de",
            "Die Woh\xadnun\xadgen wer\xadden ver\xadkauft .",
            "Die Wohnungen werden verkauft .",
        ),
        ("ru", "Мы чита́ем кни́гу у окна́ .", "Мы читаем книгу у окна ."),
        ("fa", "اين كتاب خيلي كوچك است .", "این کتاب خیلی کوچک است ."),
        ("fa", "من نامه مینویسد و نمینویسم .", "من نامه می‌نویسد و نمی‌نویسم ."),
    ],
)
def test_another_spelling_gets_the_labels_of_the_plain_one(name, network, written, plain):
    tagger = hmmtag.load(name).using(network=network)
    found, expected = tagger.annotate([written.split(" "), plain.split(" ")])
    assert [word.text for word in found] == written.split(" ")
    assert labels(found) == labels(expected)


def test_lemmas_are_those_of_the_plain_words():
    def lemmas(name, text):
        return [word.lemma for word in hmmtag.load(name).annotate_text(text)[0]]

    assert lemmas("en", "She deﬁned the ﬁrst rule.")[1:4] == ["define", "the", "first"]
    assert [word.lemma for word in hmmtag.load().annotate([["didn", "'t"]])[0]] == ["do", "not"]
    german = lemmas("de", "Die Woh\xadnun\xadgen wer\xadden ver\xadkauft.")
    assert german[1:4] == ["Wohnung", "werden", "verkaufen"]
    assert lemmas("ru", "Мы чита́ем кни́гу у окна́.")[1:5] == ["читать", "книга", "у", "окно"]


def test_a_symbol_that_stands_in_is_nobodys_lemma():
    (words,) = hmmtag.load().annotate([["I", "love", "🦩", "₿"]])
    assert [word.lemma for word in words[2:]] == ["🦩", "₿"]


def test_letters_that_a_language_keeps_apart_stay_apart():
    arabic = hmmtag.train([[("في", "ADP")], [("فى", "X")], [("كي", "SCONJ")]] * 3)
    assert arabic.predict([["في"], ["فى"]]) == [["ADP"], ["X"]]
    macedonian = hmmtag.train(
        [[("ќе", "AUX")], [("ке", "X")], [("сѐ", "DET")], [("се", "PRON")]] * 3
    )
    assert macedonian.predict([["к\u0301е"], ["се\u0300"]]) == [["AUX"], ["DET"]]


def test_a_word_that_the_corpus_has_only_in_an_odd_spelling_stays_known():
    tagger = hmmtag.train([[("ﬁn", "odd")], *[[("in", "X")], [("fan", "X")]] * 3])
    assert tagger.predict([["ﬁn"]]) == [["odd"]]
