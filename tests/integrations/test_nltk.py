import pickle

import pytest
from doc_examples import run_page
from nltk.tag import BigramTagger, BrillTaggerTrainer, RegexpTagger, TaggerI, UnigramTagger, brill

import hmmtag
from hmmtag.integrations.nltk import NltkTagger

# The positional tagger gives FIRST LATER LATER and FIRST LATER, so it misses only "now".
GOLD = [
    [("Go", "FIRST"), ("on", "LATER"), ("now", "FIRST")],
    [("Go", "FIRST"), (".", "LATER")],
]


@pytest.fixture
def tagger(positional):
    return NltkTagger(positional)


def test_it_is_one_of_nltks_taggers(tagger):
    assert isinstance(tagger, TaggerI)
    assert tagger.tag(["Go", "on"]) == [("Go", "FIRST"), ("on", "LATER")]
    assert tagger.tag([]) == []


def test_sentences_and_their_words_may_be_generators(tagger):
    sentences = (iter(words) for words in [["Go", "on"], [], ["now"]])
    assert tagger.tag_sents(sentences) == [
        [("Go", "FIRST"), ("on", "LATER")],
        [],
        [("now", "FIRST")],
    ]


@pytest.mark.parametrize("container", [list, iter])
def test_nltks_scores_match_those_worked_out_on_paper(tagger, container):
    assert tagger.accuracy(container(GOLD)) == 4 / 5
    confusion = tagger.confusion(container(GOLD))
    assert (confusion["FIRST", "LATER"], confusion["LATER", "FIRST"]) == (1, 0)
    assert tagger.recall(container(GOLD)) == {"FIRST": 2 / 3, "LATER": 1}
    assert "LATER | 0.6667 | 1.0000 | 0.8000" in tagger.evaluate_per_tag(container(GOLD))


def test_two_taggers_do_not_share_nltks_cached_confusion_matrix(tagger):
    english = NltkTagger("en")
    assert len({tagger, english}) == 2
    assert tagger.confusion(GOLD)["FIRST", "FIRST"] == 2
    assert english.confusion(GOLD)["FIRST", "FIRST"] == 0


def test_a_pickled_tagger_keeps_its_lexicon(universal):
    tagger = NltkTagger(universal.using(lexicon={"the": "INTJ"}))
    assert pickle.loads(pickle.dumps(tagger)).tag(["the"]) == [("the", "INTJ")]


def test_an_old_pickle_gives_the_tags_that_it_always_has(version_1, assert_version_1_tags):
    tagger = pickle.loads(version_1("nltk.pickle").read_bytes())
    assert_version_1_tags(tagger.tag)
    assert_version_1_tags(RegexpTagger([], backoff=tagger).tag)


def test_it_can_end_a_chain_of_backoffs(tagger):
    unigrams = UnigramTagger(GOLD, backoff=tagger)
    assert unigrams.size() == 1  # NLTK keeps only "now", the word that its backoff gets wrong
    chain = BigramTagger(model={(("FIRST",), "."): "STOP"}, backoff=unigrams)
    expected = [("on", "FIRST"), ("Go", "LATER"), ("now", "FIRST"), (".", "STOP")]
    for copy in (chain, pickle.loads(pickle.dumps(chain))):
        assert copy.tag(["on", "Go", "now", "."]) == expected
    assert (unigrams.backoff, tagger.backoff) == (tagger, None)


def test_a_backoff_tags_each_sentence_once(tagger, monkeypatch):
    predict, calls = hmmtag.Tagger.predict, []
    monkeypatch.setattr(hmmtag.Tagger, "predict", lambda *args: calls.append(1) or predict(*args))
    chain = UnigramTagger(GOLD, backoff=tagger)
    assert len(calls) == len(GOLD)
    chain.tag(["Go", "on"] * 50)
    assert len(calls) == len(GOLD) + 1


def test_a_backoff_notices_that_a_list_has_changed(universal):
    tagger, words, history = NltkTagger(universal), ["The", "dog"], []
    chain = UnigramTagger(model={"The": "X"}, backoff=tagger)
    assert chain.tag(words)[1] == ("dog", "NOUN")
    words[:] = ["The", "The", "."]
    assert chain.tag(words)[2] == (".", "PUNCT")
    assert tagger.tag_one(words, 0, history) == "DET"
    words[:] = ["Dogs", "bark"]
    assert tagger.tag_one(words, 0, history) == "NOUN"


def test_a_pickle_holds_no_text_that_was_tagged(tagger):
    RegexpTagger([], backoff=tagger).tag(["Zorblat"])
    assert b"Zorblat" not in pickle.dumps(tagger)


def test_nltks_brill_trainer_corrects_it(tagger):
    trainer = BrillTaggerTrainer(tagger, [brill.Template(brill.Word([0]))])
    assert trainer.train(GOLD, min_score=1).accuracy(GOLD) == 1


def test_a_string_is_not_taken_for_a_sentence(tagger):
    with pytest.raises(TypeError, match="expected a list"):
        tagger.tag("Go on")


def test_the_manual_is_right(tmp_path):
    run_page("nltk.md", tmp_path)
