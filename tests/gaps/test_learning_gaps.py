import pickle
import random

import numpy as np
import pytest
from model_files import rewritten

import hmmtag
from hmmtag.dictionary import build_dictionary
from hmmtag.model.storage import from_bytes, to_bytes
from hmmtag.tagger import engine_of
from hmmtag.text.gaps import GapTokenizer, learn_gaps
from hmmtag.tokens.corpus import WrittenSentence


def model_of(tagger):
    return engine_of(tagger).model


def test_a_corpus_with_spaces_teaches_no_gaps():
    contraction = WrittenSentence([("do", "AUX"), ("n't", "PART")])
    contraction.no_space_after = [0]
    assert model_of(hmmtag.train([contraction])).gaps is None


def test_a_corpus_in_any_script_can_say_that_it_has_no_spaces(cut):
    chance, corpus = random.Random(0), []
    choices = {"NOUN": ["rex", "puella", "canis"], "ADV": ["non", "saepe"], "VERB": ["amat", "it"]}
    for _ in range(60):
        corpus.append(WrittenSentence((chance.choice(choices[tag]), tag) for tag in choices))
        corpus[-1].no_space_after = [0, 1]
    # Its sentences end in no mark, so each line is one.
    assert cut(hmmtag.train(corpus), "rexnonamat\ncanisit") == ["rex non amat", "canis it"]


def test_thai_is_never_cut_between_a_letter_and_its_vowels():
    tagger = hmmtag.train([[(letter, "X") for letter in "กขคงนม"]] * 5)
    assert [word.text for word in tagger.tag_text("กเข้างน้ำม")[0]] == ["ก", "เข้า", "ง", "น้ำ", "ม"]


def test_a_dictionary_gives_the_words_that_the_corpus_lacks():
    chance = random.Random(0)
    letters = [chr(0x4E00 + number) for number in range(300)]
    words = ["".join(chance.choices(letters, k=chance.randint(2, 4))) for _ in range(2000)]
    corpus = [
        [(word, f"T{chance.randrange(9)}") for word in words[n : n + 6]] for n in range(0, 1800, 6)
    ]
    dictionary = build_dictionary((word, "NOUN", word) for word in words)
    unseen = words[-20:]
    for given, is_right in ((None, False), (dictionary, True)):
        found = GapTokenizer(learn_gaps(corpus, given), given).split("".join(unseen)).words
        assert (found == unseen) is is_right


def test_an_update_learns_new_words_and_keeps_the_old(tagger, cut):
    text = "他们喜欢电影音乐。研究生也看3电影。"
    assert cut(tagger, text)[0] == "他们 喜欢 电影 音乐 。"
    lesson = [[("我", "PRON"), ("看", "VERB"), ("电影音乐", "NOUN"), ("。", "PUNCT")]]
    updated = hmmtag.train(lesson, update=tagger)
    assert cut(updated, text) == ["他们 喜欢 电影音乐 。", "研究生 也 看 3 电影 。"]


def test_a_small_update_leaves_other_words_as_they_were():
    old = model_of(hmmtag.load("zh"))
    lesson = [[(word, "X") for word in ("他们", "在", "北", "京大", "学", "读书", "很久")]]
    text = "经济发展需要稳定的环境，政府因此宣布了一系列改革措施，受到企业和消费者的普遍欢迎。"
    before, after = (
        GapTokenizer(gaps, old.dictionary).split(text).words
        for gaps in (old.gaps, learn_gaps(lesson, old.dictionary, old.gaps))
    )
    assert after == before


def test_an_update_does_not_change_how_a_language_is_written(tagger, corpus):
    english = [[("They", "PRON"), ("read", "VERB"), ("books", "NOUN")]] * 50
    assert model_of(hmmtag.train(corpus[:2], update=hmmtag.train(english))).gaps is None
    assert model_of(hmmtag.train(english, update=tagger)).gaps is model_of(tagger).gaps


def test_the_order_of_the_corpus_makes_no_difference(tagger, corpus):
    assert to_bytes(model_of(hmmtag.train(corpus[::-1]))) == to_bytes(model_of(tagger))


def test_gaps_are_saved_and_pickled(tagger, cut, tmp_path):
    tagger.save(tmp_path / "a.hmm")
    for copy in (hmmtag.load(tmp_path / "a.hmm"), pickle.loads(pickle.dumps(tagger))):
        assert cut(copy, "我们喜欢自行车。") == ["我们 喜欢 自行车 。"]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("gaps/rows", lambda rows: rows[:-1]),
        ("gaps/rows", lambda rows: rows[:, :-1]),
        ("gaps/rows", lambda rows: np.full_like(rows, 30_000)),
        ("gaps/rows", lambda rows: rows.astype(float)),
        ("gaps/notes", lambda notes: notes[1:]),
        ("gaps/notes", lambda notes: -notes),
        ("gaps/keys", lambda keys: keys[:, None]),
        ("header", lambda header: header | {"gaps": header["gaps"] | {"ends_at_lines": 2}}),
    ],
)
def test_damaged_gaps_are_refused(tagger, name, change):
    data = rewritten(to_bytes(model_of(tagger)), lambda all: all.update({name: change(all[name])}))
    with pytest.raises(hmmtag.HmmtagError, match="bad model of gaps"):
        from_bytes(data, "a.hmm")
