import io
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from model_files import rewritten

import hmmtag
from hmmtag.dictionary import Dictionary, build_dictionary
from hmmtag.errors import HmmtagError
from hmmtag.model import storage
from hmmtag.tagger import engine_of

ROWS = [
    ("Essen", "NOUN", "Essen", "Case=Nom"),
    ("essen", "VERB", "essen", "VerbForm=Inf"),
    ("gegessen", "VERB", "essen", "VerbForm=Part"),
    ("Äpfel", "NOUN", "Apfel", "Number=Plur"),
    ("weiß", "VERB", "wissen", "_"),
    ("weiß", "ADJ", "weiß", "_"),
]
words = st.text("abÉé字😀", min_size=1, max_size=6)
rows = st.lists(st.tuples(words, st.sampled_from("NV"), words, st.sampled_from(["_", "A=B"])))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(rows, words)
def test_a_dictionary_holds_just_its_rows(rows, text):
    dictionary = Dictionary.from_members(build_dictionary(rows).members())
    assert list(dictionary.rows()) == sorted(dict.fromkeys(rows), key=lambda row: row[0])
    forms = {row[0] for row in rows}
    assert dictionary.form_count == len(forms)
    assert (text in dictionary) == (text in forms)
    assert dictionary.ends(text, 1) == [n for n in range(len(text) + 1) if text[1:n] in forms]


def test_a_word_is_found_as_written_before_other_capitals_are_tried():
    dictionary = pickle.loads(pickle.dumps(build_dictionary(ROWS)))
    assert dictionary.tags_of("Essen") == {"NOUN"}
    assert dictionary.analyses("Weiß") == [("VERB", "wissen", "_"), ("ADJ", "weiß", "_")]
    assert dictionary.analyses("ÄPFEL") == dictionary.analyses("äpfel") == [ROWS[3][1:]]
    assert dictionary.analyses("äpfel", exact=True) == dictionary.analyses("") == []


def test_a_universal_tag_has_the_same_bit_in_every_dictionary():
    noun, verb = 1 << 7, 1 << 15
    assert build_dictionary(ROWS).tag_bits("Essen") == noun
    assert build_dictionary(ROWS[:2]).tag_bits("Essen", opening=True) == noun | verb
    assert build_dictionary(ROWS).tag_bits("trinken") == 0


def test_forms_may_have_costs():
    dictionary = build_dictionary(ROWS, {"essen": 200})
    assert [dictionary.cost(form) for form in ("essen", "Essen", "ess")] == [200, 0, 0]


def test_words_that_inflect_alike_share_their_states():
    stems = [a + b + c for a in "bdfgk" for b in "aeiou" for c in "lmnrs"]
    endings = ["o", "as", "amos", "aban"]
    dictionary = build_dictionary((s + e, "VERB", s + "ar") for s in stems for e in endings)
    assert dictionary.form_count == 500
    assert len(dictionary.members()["cells"]) < 50


@pytest.mark.parametrize("row", [("a", "N"), ("", "N", "a"), ("a", "N", None), "abc", None])
def test_a_bad_row_is_refused(row):
    with pytest.raises(HmmtagError, match="Give each row a form"):
        build_dictionary([row])


def test_any_changed_number_is_refused_or_harmless():
    members, refused = build_dictionary(ROWS).members(), 0
    for name, table in members.items():
        for place in np.ndindex(table.shape):
            changed = table.copy()
            changed[place] ^= 0x41
            try:
                dictionary = Dictionary.from_members(members | {name: changed})
            except ValueError:
                refused += 1
            else:
                assert len(set(dictionary.forms())) == dictionary.form_count
                assert all(row[2] for row in dictionary.rows())
    assert refused > 100


@pytest.fixture
def model_bytes():
    model = engine_of(hmmtag.train([[("Essen", "NOUN")]])).model
    return storage.to_bytes(model.with_dictionary(build_dictionary(ROWS)))


def test_a_model_keeps_its_dictionary_and_reads_it_in_place(model_bytes):
    dictionary = storage.from_bytes(model_bytes, "new").dictionary
    assert sorted(dictionary.rows()) == sorted(ROWS)
    assert np.shares_memory(dictionary.members()["cells"], np.frombuffer(model_bytes, np.uint8))
    assert "dictionary/cells" in np.load(io.BytesIO(model_bytes))


def test_a_damaged_dictionary_gets_a_clear_error(model_bytes):
    def cut(members):
        members["dictionary/cells"] = members["dictionary/cells"][:-1]

    with pytest.raises(HmmtagError, match=r"m.hmm: the model is damaged \(bad dictionary\)"):
        storage.from_bytes(rewritten(model_bytes, cut), "m.hmm")
