"""What holds for any text."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, pairwise, repeat

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from hmmtag import Token
from hmmtag.text import Tokenizer, TokenTooLongError
from hmmtag.text._hidden import has_hidden
from hmmtag.text._runs import RunRules
from hmmtag.text._scanner import Scanner
from hmmtag.text._usual_runs import UsualRuns

LIMIT = 1_000_000
FRAGMENTS = [
    *" " * 25,
    *"\n\n\r\t\xa0\u2029....,,:;!?\"\"''’“”()[]»-–/@#$%&*+_…•²\u0301\u200c\u200d\u20e3😀🇳",
    *["The", "the", "Sie", "dog", "Ann", "I", "a", "A", "No", "Dr", "etc", "U.S", "bzw", "xq"],
    *["n't", "'s", "cannot", "del", "Im", "bañándose", "É", "خانه", "1", "17", "1984", "kg"],
    *["http://", "www.", ".com", ":)", "\r\n", ". ", '." ', " and so on "],
    *[" no. ", " Prod. ", " We went to it", "left.We", ".--", ".[note 2] ", " Regards, ", ") "],
    *[" Ann Lee 3/4/21 9:45 PM ", " <jo@example.org> ", " a.pdf - ", "... ", "im- "],
]
prose = st.lists(st.sampled_from(FRAGMENTS), min_size=12, max_size=60).map("".join)
HIDDEN = ["\x1b[0m", "\x1b[1;31m", "\x1b", "\x1b]8;;", "\x07", "\u200b", "\u200e", "\ufeff"] * 3
coloured = st.lists(st.sampled_from(FRAGMENTS + HIDDEN), min_size=12, max_size=60).map("".join)
texts = prose | coloured | st.text(st.characters())


@pytest.fixture(scope="module", params=["english", "spanish", "german"])
def tokenizer(request):
    return request.getfixturevalue(request.param)


def describe(tokenizer, blocks):
    """The words, spans and multiword tokens of each sentence of the blocks."""
    sentences, offset = [], 0
    for block in blocks:
        found = tokenizer.segments(block)
        for words, spans, ranges in zip(found.words, found.spans, found.multiwords, strict=True):
            sentences.append((words, [(a + offset, b + offset) for a, b in spans], ranges))
        offset += len(block)
    return sentences


@settings(max_examples=300)
@given(text=texts)
def test_tokens_cover_exactly_the_characters_that_are_not_spaces(tokenizer, text):
    text = tokenizer.segments(text).visible.text
    assume(not has_hidden(text))
    covered = []
    for words, spans, ranges in describe(tokenizer, [text]):
        assert words
        shared = {i for a, b in ranges if spans[a] == spans[b - 1] for i in range(a, b)}
        repeated = shared - {first for first, _ in ranges}
        for index, (word, (start, end)) in enumerate(zip(words, spans, strict=True)):
            assert word
            assert index in shared or text[start:end] == word
            if index not in repeated:
                covered += range(start, end)
    assert covered == [index for index, character in enumerate(text) if not character.isspace()]


@given(text=prose, places=st.lists(st.floats(0, 1), min_size=1, max_size=6))
def test_colour_codes_change_nothing_but_the_offsets(tokenizer, text, places):
    edges = [0, *sorted(int(place * len(text)) for place in places), len(text)]
    with_codes = "\x1b[32m".join(text[a:b] for a, b in pairwise(edges))
    plain, found = tokenizer.segments(text), tokenizer.segments(with_codes)
    assert found.words == plain.words
    for (a, b), (c, d) in zip(chain(*plain.spans), chain(*found.spans), strict=True):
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


@pytest.fixture(scope="module")
def without_shortcuts(tokenizer):
    slow = pickle.loads(pickle.dumps(tokenizer))
    slow._scanner = Scanner(RunRules(*slow._arguments), shortcuts=False)
    return slow


@settings(max_examples=300)
@given(text=prose)
def test_the_compiled_shortcuts_agree_with_the_rules(tokenizer, without_shortcuts, text):
    assert describe(tokenizer, [text]) == describe(without_shortcuts, [text])


def test_the_shortcut_for_usual_runs_agrees_with_the_rules(tokenizer):
    words = ["well", "Read", "anti", "e", "mail", "I", "Dr", "no", "www", "xq", "goin", "em", "l"]
    words += ["cannot", "del", "Im", "quedarse", "do", "don", "t", "s", "É", "خانه", "USB", "½"]
    rules, choose = RunRules(*tokenizer._arguments), random.Random(0)
    usual, taken = UsualRuns(rules), 0

    def some(marks, most):
        return "".join(choose.choices(marks, k=choose.randint(0, most)))

    for _ in range(4000):
        joints = [*some("--'’—", 2), ""]
        middle = "".join(choose.choice(words) + joint for joint in joints)
        run = some("\"'“‘’(•", 2) + middle + some("...,:;?!'’\"”)]-", 3)
        if found := usual.cut(run):
            assert found == rules.cut(run), run
            taken += 1
    assert taken > 2000


@given(text=texts)
def test_tokens_have_the_words_and_their_spans(tokenizer, text):
    split = tokenizer.segments(text)
    tags = [[word.upper() for word in words] for words in split.words]
    tokens = list(chain(*split.walk().tokens(Token, tags)))
    pairs = zip(chain(*split.words), chain(*split.spans), strict=True)
    assert tokens == [(word, word.upper(), *span) for word, span in pairs]
    assert all(type(token) is Token for token in tokens)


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
    assert "".join(chain.from_iterable(english.segments(text).words)) == text


def test_a_token_at_the_limit_is_taken(english):
    text = "go " + "x" * LIMIT + " on"
    assert english.segments(text).words == [["go", "x" * LIMIT, "on"]]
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
        results = pool.map(lambda words: tokenizer.segments(" ".join(words)).words, batches)
    assert list(results) == [[words] for words in batches]


def test_a_subclass_of_str_is_text(english):
    class Label(str):
        pass

    assert english.segments(Label("Hi there")).words == [["Hi", "there"]]


@pytest.mark.parametrize("wide", ["", " Ж", " 😀"])
def test_words_that_share_a_place_among_the_recent_ones_keep_their_spelling(english, wide):
    twins = ["xAb", "xBA", "1,200", "12,00", "1200"] * 30
    assert list(chain(*english.segments(" ".join(twins) + wide).words)) == twins + wide.split()
