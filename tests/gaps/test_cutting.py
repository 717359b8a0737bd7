import pickle
import re
import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hmmtag.dictionary import build_dictionary
from hmmtag.tagger import engine_of
from hmmtag.text.gaps import GapTokenizer

LETTER = re.compile(r"[^\W\dm]")  # "m" ends a terminal's code
PIECES = [
    *'我们喜欢看书とก。！?.」"“，《》 \n\n\u3000\u200b\ufeff\u0301a1-#เ😀\ud800\0\U00020000',
    *("world. ", "\r\n", "\n1. ", "http://a.b/?c", "\x1b[1m", "研究生命" * 300, " " * 1500),
]


def rows_of(tokens):
    joined = set(tokens.joined)
    places = [(*span, index in joined) for index, span in enumerate(tokens.spans.tolist())]
    return tokens.by_sentence(list(zip(tokens.words, places, strict=True)))


def test_words_are_cut_as_in_the_corpus_and_tagged(tagger):
    (sentence,) = tagger.tag_text("研究生经常研究三生命。")
    assert sentence == [
        ("研究生", "NOUN", 0, 3),
        ("经常", "ADV", 3, 5),
        ("研究", "VERB", 5, 7),
        ("三", "NUM", 7, 8),
        ("生命", "NOUN", 8, 10),
        ("。", "PUNCT", 10, 11),
    ]


@pytest.mark.parametrize(
    "whole",
    [
        *("iPhone15", "COVID-19", "don't", "C++", "Zürich", "Москва", "ＡＢＣ"),
        *("3.14", "1,299.50", "12:30", "２０２４"),
        *("https://example.com/a?b=1&c=2", "www.example.org", "a.b@example.com"),
        *("👨‍👩‍👧", "👍🏽", "🇯🇵", "1️⃣"),
    ],
)
def test_what_is_not_of_the_script_stays_whole(tagger, cut, whole):
    assert cut(tagger, f"我们喜欢{whole}的书。") == [f"我们 喜欢 {whole} 的 书 。"]


@pytest.mark.parametrize("inside", ["\n", "\r\n", " \n  ", "\x1b[31m", "\u2060"])
def test_a_line_break_or_a_hidden_mark_does_not_split_a_word(tagger, inside):
    (sentence,) = tagger.tag_text(f"我买自行{inside}车。")
    assert sentence[2] == ("自行车", "NOUN", 2, 5 + len(inside))


def test_a_space_always_splits(tagger, cut):
    assert cut(tagger, "我 喜 欢 书") == ["我 喜 欢 书"]


@pytest.mark.parametrize(
    "sentences",
    [
        ["我看书。", "你看书吗？！", "我不看!", "你看"],
        ["他们说：“我看书。”", "你看书。"],
        ['他们说："我看书。"', "你看书。", '"我不看。"'],
        ["「見る。」と言った。", "「見ない！」", "彼は行く。"],
        ["我看《你看书？》的书。", "好！😀", "我看书.", "你看3.5本"],
        ["中文\n\n", "我看\n书\n", "\u3000你看书\n", "1. 书\n", "- 电影"],
        ["Hello world. ", "Mr. Li看书。"],
    ],
)
def test_sentences_end_where_a_reader_would_end_them(tagger, cut, sentences):
    found = [words.replace(" ", "") for words in cut(tagger, "".join(sentences))]
    assert found == ["".join(sentence.split()) for sentence in sentences]


def test_a_text_without_punctuation_is_cut_between_words_in_flat_memory(tagger):
    tokenizer = engine_of(tagger).tokenizer
    peaks = []
    for repeats in (5, 50):
        tracemalloc.start()
        words = set()
        for block in tokenizer.blocks("我们喜欢自行车" * 500 for _ in range(repeats)):
            words.update(tokenizer.split(block).words)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert words == {"我们", "喜欢", "自行车"}
    assert peaks[1] < 1.5 * peaks[0]


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(PIECES), max_size=25), st.sampled_from([1, 2, 7, 1999]))
def test_no_letter_is_lost_however_a_stream_is_cut(tagger, pieces, size):
    tokenizer, text = engine_of(tagger).tokenizer, "".join(pieces)
    size = size if len(text) < 500 else size + 300
    whole = tokenizer.split(text)
    assert LETTER.findall("".join(whole.words)) == LETTER.findall(text)
    assert all(
        (text[start], text[end - 1]) == (word[0], word[-1])
        for word, (start, end) in zip(whole.words, whole.spans.tolist(), strict=True)
    )
    streamed, offset = tokenizer.split(""), 0
    for block in tokenizer.blocks(text[at : at + size] for at in range(0, len(text), size)):
        tokenizer.add(streamed, block, offset)
        offset += len(block)
    assert (offset, rows_of(streamed)) == (len(text), rows_of(whole))


def test_the_users_words_are_never_cut(tagger):
    mine = build_dictionary([("看书", "VERB", "看书"), ("中文 书", "NOUN", "中文 书")])
    tokenizer = GapTokenizer(engine_of(tagger).model.gaps, None, mine)
    copy = pickle.loads(pickle.dumps(tokenizer))
    assert copy.split("我看书，你买中文 书").words == ["我", "看书", "，", "你", "买", "中文 书"]
