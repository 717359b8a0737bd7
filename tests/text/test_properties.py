"""What holds for any text."""

import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, pairwise, repeat

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from hmmtag.text import Tokenizer, TokenTooLongError
from hmmtag.text._hidden import without_hidden
from hmmtag.text._scanner import has_hidden
from hmmtag.tokens.columns import Tokens

LIMIT = 1_000_000
FRAGMENTS = [
    *" " * 25,
    *"\n\n\r\t\xa0\u2029....,,:;!?\"\"''’“”()[]»-–/@#$%&*+_…•²\u0301\u200c\u200d\u20e3😀🇳",
    *["The", "the", "Sie", "dog", "Ann", "I", "a", "A", "No", "Dr", "etc", "U.S", "bzw", "xq"],
    *["n't", "'s", "cannot", "del", "Im", "bañándose", "É", "خانه", "1", "17", "1984", "kg"],
    *["http://", "www.", ".com", ":)", "\r\n", ". ", '." ', " and so on "],
    *[" no. ", " Prod. ", " We went to it", "left.We", ".--", ".[note 2] ", " Regards, ", ") "],
    *[" Ann Lee 3/4/21 9:45 PM ", " <jo@example.org> ", " a.pdf - ", "... ", "im- "],
    *["devel-\n", "opment", "! — ", " vitamin ", " 1. ", " 2. ", ' " ', ": "],
]
prose = st.lists(st.sampled_from(FRAGMENTS), min_size=12, max_size=60).map("".join)
HIDDEN = ["\x1b[0m", "\x1b[1;31m", "\x1b", "\x1b]8;;", "\x07", "\u200b", "\u200e", "\ufeff"] * 3
coloured = st.lists(st.sampled_from(FRAGMENTS + HIDDEN), min_size=12, max_size=60).map("".join)
texts = prose | coloured | st.text(st.characters())


def columns(tokens):
    return tokens.by_sentence(), tokens.spans.tolist(), tokens.multiwords, tokens.joined


def describe(tokenizer, blocks):
    tokens, offset = Tokens(has_spans=True), 0
    for block in blocks:
        tokenizer.add(tokens, block, offset)
        offset += len(block)
    return columns(tokens)


@settings(max_examples=300)
@given(text=texts)
def test_tokens_cover_exactly_the_characters_that_are_not_spaces(tokenizer, text):
    text = without_hidden(text).text
    assume(not has_hidden(text) and not re.search(r"[-‐\xad][ \t]*[\r\n]", text))
    sentences, spans, multiwords, joined = describe(tokenizer, [text])
    assert all(map(all, sentences))
    assert all(sentences)
    assert all(text[spans[a][0] : spans[b - 1][1]] == written for a, b, written in multiwords)
    assert joined == [index for index, (_, end) in enumerate(spans) if text[end : end + 1].strip()]
    shared = {i for a, b, _ in multiwords if spans[a] == spans[b - 1] for i in range(a, b)}
    repeated = shared - {first for first, _, _ in multiwords}
    covered = []
    for index, (word, (start, end)) in enumerate(zip(chain(*sentences), spans, strict=True)):
        assert index in shared or text[start:end] == word
        if index not in repeated:
            covered += range(start, end)
    assert covered == [index for index, character in enumerate(text) if not character.isspace()]


@given(text=prose, places=st.lists(st.floats(0, 1), min_size=1, max_size=6))
def test_colour_codes_change_nothing_but_the_offsets(tokenizer, text, places):
    edges = [0, *sorted(int(place * len(text)) for place in places), len(text)]
    with_codes = "\x1b[32m".join(text[a:b] for a, b in pairwise(edges))
    plain, found = tokenizer.split(text), tokenizer.split(with_codes)
    assert (found.words, found.starts, found.joined) == (plain.words, plain.starts, plain.joined)
    for (a, b), (c, d) in zip(plain.spans, found.spans, strict=True):
        assert with_codes[c:d].replace("\x1b[32m", "") == text[a:b]
        assert (with_codes[c], with_codes[d - 1]) == (text[a], text[b - 1])


@settings(max_examples=200)
@given(text=texts, copies=st.sampled_from([1, 12]), cuts=st.lists(st.floats(0, 1), max_size=8))
def test_the_result_does_not_depend_on_where_the_input_is_cut(tokenizer, text, copies, cuts):
    text *= copies
    edges = [0, *sorted(int(cut * len(text)) for cut in cuts), len(text)]
    for chunks in ([text[a:b] for a, b in pairwise(edges)], list(text)):
        blocks = list(tokenizer.blocks(chunks))
        assert "".join(blocks) == text
        assert describe(tokenizer, blocks) == describe(tokenizer, [text])


@given(several=st.lists(texts, max_size=4))
def test_many_texts_are_split_as_each_would_be(tokenizer, several):
    together, apart, sources, expected = Tokens(has_spans=True), Tokens(has_spans=True), [], []
    tokenizer.add_each(together, several, sources)
    for number, text in enumerate(several):
        tokenizer.add(apart, text)
        if apart.sentence_count == len(expected):
            apart.end_sentence()
        expected += [number] * (apart.sentence_count - len(expected))
    assert (columns(together), sources) == (columns(apart), expected)


def test_a_refused_text_adds_nothing(english):
    tokens, sources = Tokens(has_spans=True), []
    with pytest.raises(TokenTooLongError):
        english.add_each(tokens, ["Go.", "I can't. No " + "x" * (LIMIT + 1)], sources)
    assert (columns(tokens), sources) == (columns(english.split("Go.")), [0])


def test_equal_recent_words_are_one_object(english):
    fresh = pickle.loads(pickle.dumps(english))
    words = fresh.split("“Don’t” isn’t (well-known) “well” known, etc. etc.").words
    assert len(set(map(id, words))) == len(set(words))


@pytest.mark.parametrize(
    ("written", "block"),
    [
        ("A title\n\n", "A title\n\n"),
        ("Dogs bark.\n", "Dogs bark.\n"),
        ("Dogs bark. Cats purr. Birds sing and", "Dogs bark. Cats purr. "),
        ("Dogs bark. " + "and more " * 500, "Dogs bark. "),
    ],
)
def test_a_finished_sentence_is_given_without_reading_on(english, written, block):
    def chunks():
        yield written
        pytest.fail("waited for more input")

    assert next(english.blocks(chunks())) == block


@pytest.mark.parametrize(
    "unit",
    [
        ".",
        "-",
        "a.",
        "a-",
        "nd.We",
        ".'",
        ".[",
        "a@",
        "1,",
        "'",
        "a'",
        "n't",
        "(",
        ":)",
        "@a",
        "www.a(",
        "😀\u200d",
        "\u0301\u0316",
    ],
)
def test_a_long_run_of_one_pattern_is_cut_without_backtracking(english, unit):
    # Quadratic time would take hours here.
    text = "a" + unit * (200_000 // len(unit))
    assert "".join(english.split(text).words) == text


def test_a_token_at_the_limit_is_taken(english):
    text = "go " + "x" * LIMIT + " on"
    assert english.split(text).by_sentence() == [["go", "x" * LIMIT, "on"]]
    assert "".join(english.blocks([text[:50], text[50:]])) == text


def test_a_token_over_the_limit_is_refused_with_its_offset(english):
    text = "Hi. Go " + "x" * (LIMIT + 1) + " on"
    for read in (english.split, lambda text: list(english.blocks([text]))):
        with pytest.raises(TokenTooLongError, match="1,000,000") as refusal:
            read(text)
        assert refusal.value.offset == 7


def test_an_endless_token_is_refused(english):
    with pytest.raises(TokenTooLongError) as refusal:
        list(english.blocks(chain(["Hi. ", "Go "], repeat("x" * 100))))
    assert pickle.loads(pickle.dumps(refusal.value)).offset == 7


def test_threads_can_share_a_tokenizer_while_its_caches_turn_over():
    tokenizer = Tokenizer({}, {})
    batches = [[f"w{thread}x{i}" for i in range(12_000)] for thread in range(4)]
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda words: tokenizer.split(" ".join(words)).by_sentence(), batches)
    assert list(results) == [[words] for words in batches]


def test_a_subclass_of_str_is_text(english):
    class Label(str):
        pass

    assert english.split(Label("Hi there")).by_sentence() == [["Hi", "there"]]


@pytest.mark.parametrize("wide", ["", " Ж", " 😀"])
def test_words_that_share_a_place_among_the_recent_ones_keep_their_spelling(english, wide):
    twins = ["xAb", "xBA", "1,200", "12,00", "1200"] * 30
    assert english.split(" ".join(twins) + wide).words == twins + wide.split()
