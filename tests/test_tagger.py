import gc
import pickle
import random
import unicodedata
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import hmmtag
from hmmtag.tagger import engine_of
from hmmtag.tokens.columns import Records, Tokens


def tags(sentence, tagger=None):
    return " ".join((tagger or hmmtag.load()).predict([sentence.split()])[0])


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("I saw the orange cat .", "PRON VERB DET ADJ NOUN PUNCT"),
        ("Dogs bark", "NOUN VERB"),
        ("Zorblat was here", "PROPN AUX ADV"),
        ("Fresh Bread Sold Here", "ADJ NOUN VERB ADV"),
        ("THE DOG RAN HOME", "DET NOUN VERB ADV"),
        (". . ! hi", "PUNCT PUNCT PUNCT INTJ"),
        ("hi", "INTJ"),
    ],
)
def test_english(sentence, expected):
    assert tags(sentence) == expected


def test_penn_tags():
    assert tags("She has written two books .", hmmtag.load("en-penn")) == "PRP VBZ VBN CD NNS ."


def test_letters_with_digits_are_no_number():
    assert tags("the Falcon900 landed").split()[1] in ("NOUN", "PROPN")


def test_a_very_long_sentence_is_right_throughout():
    (found,) = hmmtag.load().predict([["the", "cat", "sat"] * 300_000])
    assert found == ["DET", "NOUN", "VERB"] * 300_000


def test_thousands_of_unknown_words_in_a_row():
    found = hmmtag.load().confidence([f"zq{i}x" for i in range(5000)])
    assert len(found) == 5000
    for confidence in found:
        assert confidence.unknown
        assert confidence.probability + sum(
            dict(confidence.alternatives).values()
        ) == pytest.approx(1)


def test_one_tag_per_token_even_for_none_or_an_empty_one():
    tagger = hmmtag.load()
    assert tagger.tag([]) == tagger.tag_sents([]) == tagger.confidence([]) == []
    assert tagger.tag_text(" \n") == []
    assert [len(found) for found in tagger.predict([[], ["", "go"], [], ["\ud800"]])] == [
        0,
        2,
        0,
        1,
    ]


def test_tags_do_not_depend_on_what_came_before_or_on_other_threads(tiny_corpus):
    tagger = hmmtag.load()
    sentences = [[word for word, _ in sentence] for sentence in tiny_corpus] * 30
    alone = [[tag for _, tag in tagger.tag(words)] for words in sentences]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(tagger.predict, [sentences] * 8)) == [alone] * 8
    assert tagger.predict(sentences[::-1]) == alone[::-1]


def test_a_call_that_fails_or_runs_inside_another_leaves_nothing_behind():
    tagger, words = hmmtag.load(), ["The", "dog", "sleeps"]
    expected = [["DET", "NOUN", "VERB"]]
    with pytest.raises(TypeError):
        tagger.predict([["Go"], ["away", None]])
    assert tagger.predict([words]) == expected

    def calling():
        for _ in range(2):
            assert tagger.predict([["Thanks"]]) == [["NOUN"]]
            yield words

    assert tagger.predict(calling()) == expected * 2


def test_tokens_and_confidences_hash_like_the_tuples_that_they_equal():
    tagger = hmmtag.load()
    for row in *tagger.tag_text("Dogs bark.")[0], *tagger.confidence(["Dogs", "bark"]):
        assert row in {tuple(row)}


def test_no_word_is_held_after_a_call():
    class Watched(str):
        pass

    for call in hmmtag.load().tag, hmmtag.load().confidence:
        word = Watched("dog")
        watch = weakref.ref(word)
        call([word])
        del word
        assert watch() is None


@pytest.mark.parametrize("choices", [{}, {"network": False}, {"decoder": "greedy"}])
def test_the_confidences_of_many_sentences_are_those_that_each_gets_alone(choices):
    tagger, choose = hmmtag.load().using(**choices), random.Random(0)
    words = ["to", "the", "run", "that", "Zorb", "zorbs", "do", "n't", "cafe\u0301", "😀", "."]
    sentences = [choose.choices(words, k=choose.randrange(12)) for _ in range(600)]
    tokens = engine_of(tagger).annotate(Tokens(sentences), confidence=True)
    assert tokens.by_sentence(tokens.columns["tag"]) == tagger.predict(sentences)
    assert Records(hmmtag.Confidence).of(tokens) == list(map(tagger.confidence, sentences))


def test_spellings_of_one_word_are_scored_alike_and_kept():
    tagger = hmmtag.train([[("café", "N"), ("isn't", "V"), ("tea", "X")]])
    words = [unicodedata.normalize("NFD", "café"), "isn’t"]
    assert tagger.tag(words) == list(zip(words, "NV", strict=True))
    assert tagger.score(words, ["N", "V"]) == tagger.score(["café", "isn't"], ["N", "V"])
    assert all(map(tagger.knows, words))


def test_generators_and_string_subclasses_are_words_too():
    tagger, words = hmmtag.load(), ["I", "do", "n’t", "know"]
    assert tagger.tag_sents(iter([iter(words)])) == [tagger.tag(np.array(words))]
    assert tagger.predict([np.array(words)]) == [["PRON", "AUX", "PART", "VERB"]]


@pytest.mark.parametrize(
    ("method", "argument", "advice"),
    [
        ("tag", "dog", r"tag_text\(text\)"),
        ("tag", [["dog"]], r"tag_sents\(sentences\)"),
        ("tag", ["dog", None], "word 1 is None"),
        ("tag_sents", ["a", "b"], r"tag\(words\)"),
        ("tag_sents", "", r"tag_text\(text\)"),
        ("predict", ["a", "b"], r"tag\(words\)"),
        ("predict", [[b"dog"]], r"tag\(words\)"),
        ("predict", [None], r"tag\(words\)"),
        ("tag_text", ["a", "b"], r"tag\(words\)"),
    ],
)
def test_the_wrong_kind_of_argument_names_the_call_to_use(method, argument, advice):
    with pytest.raises(TypeError, match=advice):
        getattr(hmmtag.load(), method)(argument)


@pytest.mark.parametrize("missing", [None, float("nan"), np.float64("nan")])
def test_a_missing_text_is_called_missing(missing):
    with pytest.raises(TypeError, match="the value is missing"):
        hmmtag.load().tag_text(missing)


def test_sentences_given_as_words_get_a_warning():
    with pytest.warns(hmmtag.HmmtagWarning, match="look like sentences.*tag_text"):
        assert len(hmmtag.load().tag(["The dog ran home.", "It was late."])) == 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("words", [["New York City"], ["to", "Rio de Janeiro"], ["St. Louis", "."]])
def test_names_with_spaces_get_no_warning(words):
    assert len(hmmtag.load().tag(words)) == len(words)


def test_the_longest_token_is_tagged_and_a_longer_one_refused():
    assert len(hmmtag.load().tag(["\u0301\u0316" * 500_000])) == 1
    with pytest.raises(hmmtag.HmmtagError, match="1,000,000"):
        hmmtag.load().tag(["a" * 1_000_001])


def test_running_text_gets_tags_and_offsets():
    assert hmmtag.load().tag_text("She sleeps. I don't.") == [
        [("She", "PRON", 0, 3), ("sleeps", "VERB", 4, 10), (".", "PUNCT", 10, 11)],
        [
            ("I", "PRON", 12, 13),
            ("do", "AUX", 14, 16),
            ("n't", "PART", 16, 19),
            (".", "PUNCT", 19, 20),
        ],
    ]


def test_text_without_spaces_warns():
    with pytest.warns(hmmtag.HmmtagWarning, match="without spaces"):
        hmmtag.load().tag_text("今天的天气很好所以我们一起去公园散步。" * 3)


class TestTheUsersKnowledge:
    CORPUS = ([("x", "A"), ("y", "A")], [("x", "A"), ("y", "A")], [("x", "B"), ("y", "B")]) * 9

    def test_neighbours_adapt_to_a_fixed_tag_or_a_lexicon(self, tmp_path):
        tagger = hmmtag.train(self.CORPUS)
        (tmp_path / "lexicon.txt").write_text("x\tB\n")
        assert tags("x y", tagger) == "A A"
        assert tagger.tag(["x", "y"], fixed={-1: "B"}) == [("x", "B"), ("y", "B")]
        assert tags("x y", tagger.using(lexicon={"x": "B"})) == "B B"
        assert tags("x y", tagger.using(lexicon=tmp_path / "lexicon.txt")) == "B B"

    def test_a_fixed_tag_beats_the_lexicon(self):
        tagger = hmmtag.train(self.CORPUS).using(lexicon={"x": "B"})
        assert tagger.tag(["x"], fixed={0: "A"}) == [("x", "A")]

    def test_the_choice_stands_where_the_model_finds_it_impossible(self, tiny_corpus):
        tagger = hmmtag.train(tiny_corpus, preset="textbook").using(lexicon={"the": "VERB"})
        assert tags("the dog", tagger) == "VERB NOUN"

    def test_choices_survive_pickling(self):
        tagger = hmmtag.train(self.CORPUS).using(lexicon={"x": "B"}).using(decoder="greedy")
        assert tags("x y", pickle.loads(pickle.dumps(tagger))) == "B B"

    @pytest.mark.parametrize(
        ("call", "message"),
        [
            (lambda tagger: tagger.using(lexicon={"x": ["A", "C"]}), "no tag 'C'. Choose from A B"),
            (lambda tagger: tagger.using(lexicon={"x": []}), "no tag is given"),
            (lambda tagger: tagger.using(decoder="best"), "viterbi, greedy"),
            (lambda tagger: tagger.using(beam=-1), "from 0 up"),
            (lambda tagger: tagger.tag(["x"], fixed={1: "A"}), "position 1"),
            (lambda tagger: tagger.nbest(["x"], 0), "from 1 up"),
            (lambda tagger: tagger.score(["x"], ["A", "B"]), "one tag"),
        ],
    )
    def test_bad_choices_are_refused(self, call, message):
        with pytest.raises(hmmtag.HmmtagError, match=message):
            call(hmmtag.train(self.CORPUS))


def test_fixed_tags_in_a_list_name_the_call_to_use():
    with pytest.raises(TypeError, match="fixed="):
        hmmtag.load().tag(["a", "b"], fixed=["DET", None])


def test_predicting_leaves_the_collector_to_its_caller():
    seen = []

    def words():
        seen.append(gc.isenabled())
        yield "Hi"

    assert len(hmmtag.load().predict([words(), ["a"] * 3000, words()])) == 3
    assert seen == [True, True]
