import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import any_settings, corpora

import hmmtag
from hmmtag.model import counts
from hmmtag.model.storage import to_bytes
from hmmtag.tagger import engine_of


def saved(tagger):
    return to_bytes(engine_of(tagger).model)


def test_one_word_is_enough():
    assert hmmtag.train([[("hi", "X")]]).tag(["42", "Bob"]) == [("42", "X"), ("Bob", "X")]


def test_a_corpus_with_no_rare_word_still_guesses():
    corpus = [[("walking", "V")], [("talking", "V")], [("table", "N")], [("cable", "N")]] * 50
    assert hmmtag.train(corpus).predict([["baking"], ["fable"]]) == [["V"], ["N"]]


def test_tags_are_kept_as_written():
    assert hmmtag.train([[("a", "at"), ("B", "nn-tl"), ("c", "AT")]]).tags == ("AT", "at", "nn-tl")


def test_any_iterable_of_iterables_of_pairs_will_do(tiny_corpus):
    lazy = (map(list, sentence) for sentence in [*tiny_corpus, []])
    assert saved(hmmtag.train(lazy)) == saved(hmmtag.train(tiny_corpus))


def test_untagged_words_are_counted_in_a_warning_and_join_no_neighbours():
    corpus = [[("a", "X"), ("gap", "_"), ("b", "Y"), ("gap", "_")]]
    with pytest.warns(hmmtag.HmmtagWarning, match="2 words have no tag"):
        tagger = hmmtag.train(corpus, preset="textbook", smoothing="none")
    assert tagger.tags == ("X", "Y")
    assert not tagger.knows("gap")
    assert engine_of(tagger).model.transitions.probabilities().tolist() == [
        [0, 0, 0],
        [0, 0, 0],
        [1, 0, 0],
    ]


@pytest.mark.filterwarnings("ignore:.*no tag")
@pytest.mark.parametrize("smoothing", ["none", "laplace", "interpolation", "witten-bell", "full"])
@pytest.mark.parametrize("end_state", [False, True])
def test_a_tag_seen_only_between_gaps_is_learned(smoothing, end_state):
    corpus = [[("gap", "_"), ("a", "X"), ("gap", "_")]]
    tagger = hmmtag.train(corpus, smoothing=smoothing, end_state=end_state)
    assert [(c.tag, c.probability) for c in tagger.confidence(["a", "b"])] == [("X", 1.0)] * 2


@given(corpora, any_settings, st.randoms())
def test_the_order_of_sentences_changes_no_byte(corpus, settings, random):
    shuffled = random.sample(corpus, len(corpus))
    assert saved(hmmtag.train(shuffled, **settings)) == saved(hmmtag.train(corpus, **settings))


def test_counting_in_batches_changes_no_byte(tiny_corpus, monkeypatch):
    whole = saved(hmmtag.train(tiny_corpus))
    monkeypatch.setattr(counts, "_BATCH_WORDS", 1)
    assert saved(hmmtag.train(tiny_corpus)) == whole


@pytest.mark.filterwarnings("ignore:.*shares no tag")
@given(corpora, corpora, any_settings)
def test_an_update_equals_training_on_both(first, second, settings):
    updated = hmmtag.train(second, update=hmmtag.train(first, **settings))
    assert saved(updated) == saved(hmmtag.train(first + second, **settings))


def test_a_bundled_model_can_be_updated(treebank, treebanks, cli, tmp_path):
    folder = treebanks / "UD_English-EWT"
    cli("train", folder / "en_ewt-ud-dev.conllu", "--update", "en-penn", "-o", "new.hmm")
    both = hmmtag.train(
        treebank("en", "train", "xpos") + treebank("en", "dev", "xpos"), column="xpos"
    )
    updated = hmmtag.load(tmp_path / "new.hmm")
    assert (updated.settings, updated.column) == (both.settings, both.column)
    np.testing.assert_equal(engine_of(updated).model.counts, engine_of(both).model.counts)
    test = [[word for word, _ in sentence] for sentence in treebank("en", "test")]
    assert updated.using(network=False).predict(test) == both.predict(test)


def test_an_update_with_the_other_column_is_refused(tiny_corpus):
    with pytest.raises(hmmtag.HmmtagError, match="--column xpos"):
        hmmtag.train(tiny_corpus, column="upos", update="en-penn")


def test_an_update_with_another_tag_set_warns(tiny_corpus):
    with pytest.warns(hmmtag.HmmtagWarning, match="shares no tag"):
        hmmtag.train([[("dog", "NN")]], update=hmmtag.train(tiny_corpus))


@pytest.mark.parametrize(
    ("corpus", "settings", "message"),
    [
        ([], {}, "no tagged words"),
        ([[("a", "_")]], {}, "no tagged words"),
        ([[("a", "")]], {}, "empty tag"),
        ([[("a" * 1_000_001, "X")]], {}, "1,000,000 characters"),
        ([[("a", str(i)) for i in range(5001)]], {}, "wrong column"),
        ([[("a", "X")]], {"ngram": 4}, "1, 2, 3"),
        ([[("a", "X")]], {"preset": "best"}, "full, textbook"),
        ([[("a", "X")]], {"unknown_probability": 0.5}, "--emissions mle"),
        ([[("a", "X")]], {"preset": "textbook", "unknown_probability": 0}, "above 0"),
    ],
)
def test_bad_corpora_and_settings_are_refused(corpus, settings, message):
    with pytest.raises(hmmtag.HmmtagError, match=message):
        hmmtag.train(corpus, **settings)


@pytest.mark.parametrize(
    "corpus", ["train.conllu", [("an", "DT")], [["to", "be"]], [[("a", None)]], [[("a", "b", "c")]]]
)
def test_what_is_no_corpus_names_the_call_to_use(corpus):
    with pytest.raises(TypeError, match=r"train\(read_corpus\(path\)\)"):
        hmmtag.train(corpus)
