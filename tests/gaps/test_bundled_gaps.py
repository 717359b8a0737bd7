import pytest

import hmmtag


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("zh", "我们 在 图书 馆 学习 历史 。"),
        ("zh", "我們 在 圖書 館 學習 歷史 。"),
        ("zh", "她 用 Python 和 Excel 写 报告 😀 见 https://example.com/a?b=1 。"),
        ("ja", "昨日 は 家 で 映画 を 見 まし た 。"),
        ("ja", "新しい iPhone を 1,200 円 で 買っ た 👍"),
        ("th", "ฉัน ชอบ กิน ข้าว กับ ปลา"),
    ],
)
def test_everyday_sentences_are_cut_as_the_treebanks_would(cut, name, words):
    assert cut(hmmtag.load(name), words.replace(" ", "")) == [words]


def test_japanese_has_lemmas_and_features():
    (words,) = hmmtag.load("ja").annotate_text("泳がなかった")
    assert [(word.lemma, word.tag, word.feats) for word in words] == [
        ("泳ぐ", "VERB", "_"),
        ("ない", "AUX", "Polarity=Neg"),
        ("た", "AUX", "_"),
    ]


def test_a_users_dictionary_keeps_its_words_whole():
    tagger = hmmtag.load("zh").using(dictionary=[("图书馆", "NOUN", "图书馆")])
    assert ("图书馆", "NOUN", 3, 6) in tagger.tag_text("我们在图书馆学习。")[0]
