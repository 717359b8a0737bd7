import itertools
import math
import random

import pytest
from network_reference import with_random_network

import hmmtag
from hmmtag.analysis import explain, lattice_table


def test_the_lattice_is_the_one_worked_on_paper(bigram):
    explanation = explain(bigram, "dogs bark")
    dogs, bark = explanation.steps
    assert math.exp(dogs.chosen.score) == pytest.approx(3 / 4 * 2 / 4)
    verb, noun = bark.candidates
    assert (verb.tag, verb.back, verb.context) == ("V", "N", 0)
    assert (verb.transition, verb.emission) == pytest.approx((math.log(3 / 4), math.log(2 / 4)))
    assert (noun.tag, noun.score, noun.transition) == ("N", -math.inf, -math.inf)
    assert math.exp(explanation.score) == pytest.approx(3 / 8 * 3 / 8 * 3 / 4)


def test_greedy_decoding_is_shown_where_it_goes_astray(sentences):
    corpus = sentences("a/X", "a/X", "a/Y b/Z")
    explanation = explain(hmmtag.train(corpus, preset="textbook", smoothing="none"), ["a", "b"])
    assert (explanation.tags, explanation.greedy_tags) == (["Y", "Z"], ["X", "Z"])
    assert explanation.score == pytest.approx(math.log(1 / 3))
    assert explanation.greedy_score == -math.inf


@pytest.mark.parametrize("preset", ["textbook", "full"])
@pytest.mark.parametrize("ngram", [1, 2, 3])
def test_the_chosen_steps_add_up_to_the_best_of_all_paths(preset, ngram):
    seeded = random.Random(ngram)
    corpus = [[(seeded.choice("abc"), seeded.choice("XYZ")) for _ in range(4)] for _ in range(9)]
    tagger = hmmtag.train(corpus, preset=preset, ngram=ngram)
    for _ in range(10):
        words = seeded.choices("abcd", k=4)
        explanation = explain(tagger.using(decoder="column-max"), words)
        chosen = [step.chosen for step in explanation.steps] + [explanation.end]
        assert [c.tag for c in chosen[:-1]] == [c.back for c in chosen[1:]] == explanation.tags
        totals = itertools.accumulate(c.transition + c.emission + c.context for c in chosen)
        assert list(totals) == pytest.approx([c.score for c in chosen], abs=1e-4)
        paths = itertools.product(*([c.tag for c in s.candidates] for s in explanation.steps))
        assert explanation.score == pytest.approx(max(tagger.score(words, p) for p in paths))


def test_an_impossible_sentence_is_still_explained(bigram):
    explanation = explain(bigram, "run the")
    assert (explanation.tags, explanation.score) == (["V", "D"], -math.inf)


def test_several_sentences_are_decoded_as_one_with_a_warning():
    with pytest.warns(hmmtag.HmmtagWarning, match="2 sentences"):
        assert len(explain(hmmtag.load(), "Dogs bark. Cats don't.").steps) == 7


@pytest.mark.parametrize("nothing", ["", " \n", []])
def test_no_words_is_an_error(bigram, nothing):
    with pytest.raises(hmmtag.HmmtagError, match="no words"):
        explain(bigram, nothing)


def test_a_taught_model_says_how_its_scores_are_made(tiny_corpus):
    counted = hmmtag.train(tiny_corpus)
    taught = with_random_network(counted, seed=0, weight=0.25)
    explanation = explain(taught, ["Dogs", "bark"])
    assert "plus 0.25 × the counts' score" in " ".join(lattice_table.notes(explanation, False))
    first = explanation.steps[0].chosen
    alone = explain(counted.using(lexicon={"Dogs": first.tag}), ["Dogs", "bark"]).steps[0].chosen
    assert first.transition == pytest.approx(0.25 * alone.transition)
    assert explain(taught.using(network=False), ["Dogs"]).counts_weight is None
    with pytest.raises(hmmtag.HmmtagError, match="uses a network, the guesser and word context"):
        lattice_table.table(explanation, probabilities=True)
