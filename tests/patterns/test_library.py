import pandas
import polars
import pyarrow
import pytest

import hmmtag
from hmmtag.integrations.frames import find_in_frame


def texts(pattern, text, name="en", **options):
    return [match.text for match in hmmtag.load(name).find(pattern, text, **options)]


def test_a_match_has_its_text_as_written_its_offsets_and_its_words():
    text = "Hi. We didn't see the big  red\ndogs."
    (match,) = hmmtag.load().find("ADJ+ NOUN", text)
    assert (match.text, match.start, match.end) == ("big  red\ndogs", 22, 35)
    assert [(word.text, word.tag, word.lemma) for word in match.words][1:] == [
        ("red", "ADJ", "red"),
        ("dogs", "NOUN", "dog"),
    ]
    assert texts("AUX PART VERB", text) == ["didn't see"]
    assert hmmtag.load().find("NOUN", text, layers=())[0].words[0].lemma is None


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ('"as" ADJ "as"', ["as big as"]),
        (
            '[lemma="take" & tag="VERB"] []{0,3} [word="off|up"%c]',
            ["took his hat OFF", "Take it up"],
        ),
        ('[tag="VERB" & Mood="Imp"]', ["Take"]),
        ('"first"', ["ﬁrst"]),
        ('[xpos="NNS"]', ["houses"]),
        ('"\\." []', []),
    ],
)
def test_words_are_tested_by_any_attribute_within_a_sentence(pattern, expected):
    text = "He took his hat OFF. Take it up ﬁrst. They are as big as houses."
    assert texts(pattern, text) == expected


def test_markup_is_left_out_of_a_matchs_text():
    (match,) = hmmtag.load().find("ADJ NOUN", "<p>A <b>big</b> dog &amp; I.</p>", markup=True)
    assert (match.text, match.start, match.end) == ("big dog", 8, 19)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "en",
            "My two old friends saw Ann's very big dog.",
            ["My two old friends", "Ann's very big dog"],
        ),
        ("en-penn", "The old man has a red car.", ["The old man", "a red car"]),
        ("de", "Der alte Mann hat ein rotes Auto.", ["Der alte Mann", "ein rotes Auto"]),
        ("fr", "Le petit homme a une voiture rouge.", ["Le petit homme", "une voiture rouge"]),
        ("es", "El hombre tiene una casa muy grande.", ["El hombre", "una casa muy grande"]),
        ("ru", "Этот старый человек читает новую книгу.", ["Этот старый человек", "новую книгу"]),
    ],
)
def test_a_noun_phrase_follows_the_word_order_of_the_models_language(name, text, expected):
    assert texts("noun-phrase", text, name) == expected
    assert len(texts('noun-phrase [upos="VERB|AUX"] noun-phrase', text, name)) == 1


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("ADJ NOUM", 'ADJ ▶NOUM: the model has no tag "NOUM". The nearest is "NOUN"'),
        ("dog", 'write "dog" in quotes'),
        ('[lema="be"]', 'no attribute "lema". The nearest is "lemma"'),
        ('[Mod="Imp"]', 'no attribute "Mod". The nearest is "Mood"'),
        ('[Mood="Imper"]', 'Mood=▶"Imper"]: the model has no Mood "Imper". The nearest is "Imp"'),
    ],
)
def test_what_the_model_lacks_is_an_error_that_names_the_nearest(pattern, message):
    with pytest.raises(hmmtag.HmmtagError) as error:
        texts(pattern, "Hi.")
    assert message in str(error.value)


def test_a_model_of_other_tags_has_no_noun_phrase_and_no_lemmas():
    tagger = hmmtag.train([[("a", "P"), ("b", "Q")]])
    for pattern, message in ("noun-phrase", "universal tags"), ('[lemma="a"]', 'no layer "lemma"'):
        with pytest.raises(hmmtag.HmmtagError, match=message):
            tagger.find(pattern, "a b")


def test_the_features_of_a_counted_model_are_checked_too(layered):
    assert [match.text for match in layered.find('[Number="Plur"]', "the geese")] == ["geese"]
    with pytest.raises(hmmtag.HmmtagError, match='nearest is "Plur"'):
        layered.find('[Number="Plural"]', "the geese")


def as_rows(frame):
    if isinstance(frame, pyarrow.Table):
        return frame.to_pylist()
    return frame.to_dicts() if isinstance(frame, polars.DataFrame) else frame.to_dict("records")


@pytest.mark.parametrize("make", [pandas.DataFrame, polars.DataFrame, pyarrow.table])
def test_a_frame_gets_a_row_for_each_match(make):
    frame = make({"match": [1, 2, 3], "text": ["Hi.", None, "Yes. A <b>clean</b> room, we said."]})
    result = find_in_frame(frame, "text", '[lemma="clean"] NOUN', window=2)
    assert type(result) is type(frame)
    assert as_rows(result) == [
        {"input_match": 3, "sentence": 3, "start": 10, "end": 24}
        | {"left": "A", "match": "clean room", "right": ", we"}
    ]
    assert as_rows(find_in_frame(frame, "text", '"nothing"')) == []


def test_each_row_has_the_noun_phrases_of_its_own_language():
    rows = [
        "Nous avons acheté une voiture rouge hier soir.",
        "We made the room clean before we left.",
    ]
    found = find_in_frame(polars.DataFrame({"text": rows}), "text", "noun-phrase", "auto")
    pairs = list(zip(found["language"], found["match"], strict=True))
    assert (pairs[0], pairs[-1]) == (("fr", "une voiture rouge"), ("en", "the room"))
