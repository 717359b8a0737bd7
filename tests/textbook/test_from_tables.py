import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

import hmmtag
from hmmtag import analysis
from hmmtag.model import archive


def test_the_probabilities_are_those_worked_on_paper(fish):
    as_noun, as_verb = 0.8 * 0.5 * 0.1 * 0.5 * 0.3, 0.8 * 0.5 * 0.6 * (1 / 3) * 0.5
    assert fish.tag(["they", "fish"]) == [("they", "N"), ("fish", "V")]
    assert math.exp(fish.score(["they", "fish"], ["N", "V"])) == pytest.approx(as_verb)
    assert math.exp(fish.log_likelihood(["they", "fish"])) == pytest.approx(as_noun + as_verb)
    assert fish.nbest(["they", "fish"], 1)[0].probability == pytest.approx(0.04 / 0.046)
    assert fish.log_likelihood([]) == -math.inf


def test_an_excerpt_is_not_scaled_up():
    tagger = hmmtag.from_tables({"N": "30%"}, {"N": {"N": Fraction(1, 5)}}, {"N": {"a": 3e-5}})
    assert math.exp(tagger.log_likelihood(["a", "a"])) == pytest.approx(0.3 * 3e-5 * 0.2 * 3e-5)


def test_the_likelihood_ignores_the_choices_of_using(fish):
    narrow = fish.using(decoder="greedy", beam=1, lexicon={"fish": "N"})
    assert narrow.log_likelihood(["fish"] * 3) == fish.log_likelihood(["fish"] * 3)


def test_a_long_sentence_does_not_underflow():
    tagger = hmmtag.from_tables({"N": 1}, {"N": {"N": 1}}, {"N": {"a": 0.001}})
    assert tagger.log_likelihood(["a"] * 5000) == pytest.approx(5000 * math.log(0.001))


@pytest.mark.parametrize("decoder", ["viterbi", "greedy", "column-max", "posterior"])
def test_a_word_that_no_tag_emits_is_named_and_tagged_by_its_neighbours(fish, decoder):
    with pytest.warns(hmmtag.HmmtagWarning, match='no tag emits "Fish"'):
        assert fish.using(decoder=decoder).predict(iter([iter(["they", "Fish"])])) == [["N", "V"]]
    with pytest.warns(hmmtag.HmmtagWarning, match='"Fish"'):
        assert fish.log_likelihood(["they", "Fish"]) == -math.inf
    assert (fish.knows("fish"), fish.knows("Fish")) == (True, False)


def test_a_listed_word_that_no_tag_emits_is_named_too(given_tables):
    given_tables["emissions"]["V"]["fly"] = 0
    with pytest.warns(hmmtag.HmmtagWarning, match='no tag emits "fly"'):
        assert not hmmtag.from_tables(**given_tables).knows("fly")


def test_unk_stands_for_any_other_word(given_tables):
    given_tables["emissions"]["V"]["<unk>"] = 0.25
    tagger = hmmtag.from_tables(**given_tables)
    assert math.exp(tagger.log_likelihood(["fly"])) == pytest.approx(0.2 * 0.25 * 0.5)


def test_words_match_however_their_accents_are_encoded():
    tagger = hmmtag.from_tables({"N": 1}, {"N": {}}, {"N": {"cafe\u0301": 0.5}})
    assert tagger.log_likelihood(["caf\xe9"]) == tagger.log_likelihood(["cafe\u0301"]) > -1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"initial": {"N": -0.5}}, r"initial\['N'\]: -0.5 is negative"),
        ({"initial": {"N": math.nan}}, r"initial\['N'\]: nan is not a number"),
        ({"initial": {"N": None}}, "None is not a number"),
        ({"initial": {}}, "initial: no tag can start"),
        ({"initial": {"X": 1}}, r"""initial\['X'\]: the tag "X" is missing from the emissions"""),
        ({"end": {"V": 50}}, r"end\['V'\]: 50 is above 1"),
        ({"end": {"V": 0.9}}, r"transitions\['V'\]: .* sum to 1.4, .* transposed"),
        ({"end": {}}, "end: no tag can end"),
        ({"emissions": {"N": {}, "V": {}}}, "nor any other emits a word"),
        ({"emissions": {"N": {}, "V": {}, "X": {}}}, '"X" is missing from the transitions'),
    ],
)
def test_a_fault_is_named(given_tables, change, message):
    with pytest.raises(hmmtag.HmmtagError, match=message):
        hmmtag.from_tables(**given_tables | change)


def test_arrays_are_refused_with_the_call_to_use():
    with pytest.raises(TypeError, match="takes dicts"):
        hmmtag.from_tables([1], [[1]], [[1]])


def test_the_model_survives_a_file_and_a_pickle(fish, tmp_path):
    fish.save(tmp_path / "m")
    for copy in (hmmtag.load(tmp_path / "m"), pickle.loads(pickle.dumps(fish))):
        assert copy.log_likelihood(["they", "fish"]) == fish.log_likelihood(["they", "fish"])
        assert repr(copy) == "<hmmtag.Tagger: 2 tags, from tables>"


@pytest.mark.parametrize(
    ("member", "damage"),
    [
        ("transitions", lambda table: table[1:]),
        ("transitions", lambda table: table * np.nan),
        ("emissions", lambda table: table[:, 1:]),
        ("emissions", lambda table: -table),
        ("emissions", lambda table: table * [1, 0]),  # which leaves "swim" with no tag
        ("words", lambda _: archive.json_array(["b", "a", "c"])),
    ],
)
def test_a_damaged_file_is_refused(fish, tmp_path, member, damage):
    fish.save(path := tmp_path / "m")
    members = dict(archive.unpack(path.read_bytes()))
    path.write_bytes(archive.pack(members | {member: damage(members[member])}))
    with pytest.raises(hmmtag.HmmtagError, match="damaged"):
        hmmtag.load(path)


def test_there_are_no_counts_to_update(fish):
    with pytest.raises(hmmtag.HmmtagError, match="no counts"):
        hmmtag.train([[("fish", "N")]], update=fish)


def test_inspection_weighs_tags_by_how_often_the_transitions_reach_them(fish):
    # A sentence has n nouns and v verbs: n = 0.8 + 0.1n + 0.4v, and v = 0.2 + 0.6n + 0.1v.
    nouns, verbs = 0.8 / 0.57, 0.66 / 0.57
    noun, _ = analysis.inspect_word(fish, "fish").tags
    assert (noun.tag, noun.count, noun.word_given_tag) == ("N", 0, 0.5)
    assert noun.tag_given_word == pytest.approx(nouns / 2 / (nouns / 2 + verbs / 3))
    assert analysis.inspect_word(fish, "fly").tags == []
    assert [pair.word for pair in analysis.inspect_tag(fish, "V").words] == ["swim", "fish"]
