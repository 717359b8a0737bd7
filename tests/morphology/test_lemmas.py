import numpy as np
import pytest
from stages import classify, lemmatise

from hmmtag import HmmtagError
from hmmtag.dictionary import build_dictionary

ENGLISH = [
    "The/D/the cats/N/cat walked/V/walk",
    "Dogs/N/dog jumped/V/jump",
    "Birds/N/bird carried/V/carry berries/N/berry",
    "Ann/P/Ann hurried/V/hurry",
    "Rome/P/Rome rose/V/rise",
    "a/D/a rose/N/rose",
]


@pytest.fixture(scope="module")
def english(learn):
    return learn(*ENGLISH)


def test_a_known_word_is_looked_up_with_its_tag_in_any_case(english, lemmas):
    assert lemmas(english, "rose/V rose/N ROSE/V Cats/N ann/P") == "rise rose rise cat Ann"


def test_a_new_word_follows_words_with_its_ending_and_tag(english, lemmas):
    assert lemmas(english, "Hats/N cherries/N talked/V married/V") == "hat cherry talk marry"
    assert lemmas(english, "Athens/P") == "Athens"


def test_edits_at_both_ends_are_learned(learn, lemmas):
    german = learn("gemacht/V/machen gesagt/V/sagen gelacht/V/lachen sagt/V/sagen")
    assert lemmas(german, "gefragt/V fragt/V") == "fragen fragen"


def test_a_known_lemma_beats_a_commoner_edit(learn, lemmas):
    verbs = "walked/V/walk talked/V/talk baked/V/bake"
    assert lemmas(learn(verbs), "sulked/V") == "sulk"
    assert lemmas(learn(verbs, "sulke/V/sulke"), "sulked/V") == "sulke"


def test_compounds_are_marked_as_the_corpus_marks_them(learn, lemmas):
    dutch = learn("stadsbus/N/stad_bus park/N/park bos/N/bos wegen/N/weg loop/V/loop")
    assert lemmas(dutch, "stadspark/N bosweg/N bosdier/N") == "stad_park bos_weg bosdier"
    assert lemmas(learn("park/N/park bos/N/bos"), "bospark/N") == "bospark"


def test_turkish_capitals_keep_their_dots(learn, lemmas):
    turkish = learn("ılık/A/ılık Kızlar/N/kız Atlar/N/at iyi/A/iyi")
    assert lemmas(turkish, "ILIK/A İyi/A Işıklar/N") == "ılık iyi ışık"


@pytest.mark.parametrize(
    "word",
    ["https://a.example/Cats", "www.Cats.org/Dogs", "Jo@Cats", "My.Cats", "1,000", "Κατς", "猫"],
)
def test_addresses_numbers_and_unseen_scripts_are_unharmed(learn, lemmas, word):
    morphology = learn(*ENGLISH, "1,000/N/1000 2,000/N/2000")
    assert lemmas(morphology, f"{word}/N") == word


def test_a_lemma_is_never_empty(english):
    assert lemmatise(english, [["s", "", "ed"], []], [["N", "N", "V"], []]) == [
        ["s", "_", "ed"],
        [],
    ]


def test_spellings_of_one_word_share_a_lemma(learn, lemmas):
    morphology = learn("n't/R/not cafés/N/café")
    assert lemmas(morphology, "n’t/R cafe\u0301s/N") == "not café"


@pytest.mark.parametrize("column", ["feats", "other_tags"])
def test_features_or_other_tags_settle_what_the_tag_cannot(learn, lemmas, column):
    cells = "{}" if column == "feats" else "_/{}"
    present, past = cells.format("T=Now"), cells.format("T=Past")
    morphology = learn(f"lay/V/lay/{present} lay/V/lay/{present} lay/V/lie/{past}")
    assert lemmas(morphology, "lay/V lay/V", **{column: "T=Past T=Now"}) == "lie lay"
    assert lemmas(morphology, "lay/V") == "lay"


def test_the_next_word_settles_a_homograph(learn, lemmas):
    morphology = learn(
        *(f"he/P/he 'd/A/would {verb}/V/{verb}" for verb in ["go", "stay", "eat", "win", "sing"]),
        *(f"he/P/he 'd/A/have {v}" for v in ["gone/V/go", "eaten/V/eat", "won/V/win"]),
        "left/V/leave run/V/run",
    )
    assert lemmas(morphology, "he/P ’d/A left/V") == "he have leave"
    assert lemmas(morphology, "he/P 'd/A run/V") == "he would run"


def test_nothing_is_learned_from_a_split_word(learn, lemmas):
    split = "Jo/P/JoBloggs@X/Typo=Yes/GW/root Bloggs@X/X/_/_/ADD/goeswith"
    morphology = learn(split, "Ann/P/Ann/Number=Sing/NNP/root")
    assert lemmas(morphology, "Jo/P") == "Jo"
    assert classify(morphology, [["Jo"]], [["P"]]).feats == [["Number=Sing"]]


def test_a_typo_is_learned_only_if_it_is_not_a_word_too(learn, lemmas):
    morphology = learn(
        "teh/D/the/Typo=Yes then/C/than/Typo=Yes its/P/it/Typo=Yes its/P/it/Typo=Yes",
        "then/R/then/_ its/P/its/Poss=Yes",
    )
    assert lemmas(morphology, "teh/D then/C its/P meh/D") == "the then its meh"
    assert classify(morphology, [["its"]], [["P"]]).feats == [["Poss=Yes"]]


def test_an_underscore_is_a_lemma_only_of_itself(learn, lemmas):
    assert lemmas(learn("cat/N/_ _/S/_ dog/N/dog"), "cat/N _/S") == "cat _"
    empty = learn("cat/N/_")
    assert not empty.has_lemmas
    with pytest.raises(HmmtagError, match="--with lemma"):
        lemmas(empty, "cat/N")


def test_the_list_fills_gaps_and_the_corpus_wins(learn, lemmas):
    rows = ["geese N goose", "cats N feline", "axes N axis", "axes N axe", "shed N shed"]
    morphology = learn(*ENGLISH, "axe/N/axe", forms=build_dictionary(map(str.split, rows)))
    assert lemmas(morphology, "Geese/N cats/N axes/N geese/P") == "goose cat axe geese"


def test_a_listed_word_under_a_wrong_tag_leaves_no_stump(learn, lemmas):
    forms = build_dictionary([("shred", "N", "shred"), ("ran", "V", "run")])
    assert lemmas(learn(*ENGLISH), "shred/V") == "shr"
    assert lemmas(learn(*ENGLISH, forms=forms), "shred/V") == "shred"


def test_any_sequences_of_strings_will_do(english):
    assert lemmatise(english, [np.array(["cats", "Hats"])], [("N", "N")]) == [["cat", "hat"]]


def test_bad_arguments_never_reach_the_tables(learn):
    morphology = learn("cats/N/cat/Number=Plur")
    for call in (lemmatise, classify):
        for tags in ([], [[]], [["N", "N"]]):
            with pytest.raises(ValueError, match="each"):
                call(morphology, [["cats"]], tags)
        with pytest.raises(TypeError, match="words are strings"):
            call(morphology, [[None]], [["N"]])


def test_a_stretched_word_gets_the_known_words_lemma_but_a_roman_number_does_not(learn, lemmas):
    morphology = learn("so/ADV/so good/ADJ/good xvii/NUM/xvii Ana/PROPN/Ana")
    found = lemmas(morphology, "Soooo/ADV goooood/ADJ xviii/NUM Annna/PROPN")
    assert found == "so good xviii Annna"


def test_swapped_letters_are_mended_only_where_a_list_lacks_the_word(learn, lemmas):
    corpus, line = "people/NOUN/people trial/NOUN/trial", "peopel/NOUN trail/NOUN"
    forms = build_dictionary([("trail", "VERB", "trail"), ("cats", "NOUN", "cat")])
    assert lemmas(learn(corpus, forms=forms), line) == "people trail"
    assert lemmas(learn(corpus), line) == "peopel trail"
