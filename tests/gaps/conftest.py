"""A small language in Chinese characters, whose sentences are made up from a few patterns."""

import random

import pytest

import hmmtag

WORDS = {
    "PRON": ["我", "你", "他们", "我们"],
    "VERB": ["喜欢", "看", "学习", "买", "研究"],
    "NOUN": ["书", "中文", "电影", "自行车", "生命", "研究生", "音乐"],
    "ADV": ["也", "经常", "不"],
    "NUM": ["3", "12", "三"],
    "X": ["Python", "NBA"],
    "PART": ["的"],
}
PATTERNS = ["PRON VERB NOUN", "NOUN ADV VERB NUM NOUN", "PRON PART NOUN ADV VERB X PART NOUN"]


@pytest.fixture(scope="session")
def corpus():
    chance = random.Random(0)
    return [
        [(chance.choice(WORDS[tag]), tag) for tag in chance.choice(PATTERNS).split()]
        + [("。", "PUNCT")]
        for _ in range(200)
    ]


@pytest.fixture(scope="session")
def tagger(corpus):
    return hmmtag.train(corpus)


@pytest.fixture(scope="session")
def cut():
    """Gives each sentence of a text, with spaces between its words."""
    return lambda tagger, text: [
        " ".join(word.text for word in sentence) for sentence in tagger.annotate_text(text)
    ]
