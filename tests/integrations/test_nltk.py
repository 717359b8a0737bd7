import pickle

import pytest
from doc_examples import run_page
from nltk.tag import BrillTaggerTrainer, TaggerI, brill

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


def test_a_pickled_tagger_keeps_its_lexicon():
    tagger = NltkTagger(hmmtag.load().using(lexicon={"the": "X"}))
    assert pickle.loads(pickle.dumps(tagger)).tag(["the"]) == [("the", "X")]


def test_an_old_pickle_gives_the_tags_that_it_always_has(version_1, assert_version_1_tags):
    assert_version_1_tags(pickle.loads(version_1("nltk.pickle").read_bytes()).tag)


def test_nltks_brill_trainer_corrects_it(tagger):
    trainer = BrillTaggerTrainer(tagger, [brill.Template(brill.Word([0]))])
    assert trainer.train(GOLD, min_score=1).accuracy(GOLD) == 1


def test_a_string_is_not_taken_for_a_sentence(tagger):
    with pytest.raises(TypeError, match="expected a list"):
        tagger.tag("Go on")


def test_the_manual_is_right(tmp_path):
    run_page("nltk.md", tmp_path)
