"""Words that a dictionary shows how to split, that must stay whole, or that are written in two."""

import pytest

import hmmtag
from hmmtag.dictionary import build_dictionary
from hmmtag.text import Tokenizer
from hmmtag.tokens.columns import Tokens

FEATS = {"imp": "Mood=Imp", "inf": "VerbForm=Inf", "fin": "VerbForm=Fin"}


def verbs(**forms):
    """Each form is written as "form/lemma", or by itself if the lemma does not matter."""
    return [
        (entry.partition("/")[0], "VERB", entry.rpartition("/")[2], FEATS[kind])
        for kind, entries in forms.items()
        for entry in entries.split()
    ]


@pytest.fixture(scope="module")
def spanish_verbs(learn):
    rows = verbs(
        imp="di da come vamos sentad ve/ir dé carme",
        inf="quedar lavar mirar oír",
        fin="vete/vetar comete/cometer dijo",
    )
    return learn(
        "Quiere quedarse=quedar+se y lavarme=lavar+me para mirarlo=mirar+lo|.",
        "Cómelo=Come+lo|.",
        *["y el ir los ir que una"] * 3,
        dictionary=build_dictionary([*rows, ("dila", "NOUN", "dila")]),
    )


@pytest.mark.parametrize(
    ("written", "words"),
    [
        ("Dime", "Di me"),
        ("Dámelo", "Da me lo"),
        ("cómetelas", "come te las"),
        ("oírlo", "oír lo"),
        ("Vámonos", "Vamos nos"),
        ("sentaos", "sentad os"),
        ("deme", "dé me"),
        ("díjole", "dijo le"),
        ("Vete", "Ve te"),  # also a form of a verb that the corpus lacks
        ("dá\u00admelo", "da me lo"),
    ],
)
def test_clitics_are_split_from_any_listed_verb(spanish_verbs, written, words):
    tokens = spanish_verbs.split(written)
    assert (tokens.words, tokens.multiwords) == (words.split(), [(0, len(tokens), written)])


@pytest.mark.parametrize("word", ["comete", "dila", "Carmelo", "dijole", "xyzlo"])
def test_listed_words_and_names_keep_their_endings(spanish_verbs, word):
    assert spanish_verbs.split(word).words == [word]


def test_a_clitic_may_double_its_first_letter(learn, cut):
    italian = learn(
        "Vuole farsi=far+si dirlo=dir+lo e darne=dar+ne|.",
        *["il che di è"] * 3,
        dictionary=build_dictionary(verbs(imp="da' va' chiama chiamate", inf="far dir dar porre")),
    )
    assert cut(italian, "Dammi chiamalo vattene daglielo porlo chiamatemi Marcello") == (
        "Da' mi chiama lo va' te ne da' glie lo por lo chiamate mi Marcello"
    )


def test_a_clitic_may_stand_inside_a_verb(learn, cut):
    portuguese = learn(
        "Ela disse-lhe=disse+lhe|.",
        *["não que uma em"] * 3,
        dictionary=build_dictionary(verbs(fin="disse enviará amarei dá", inf="amar")),
    )
    assert cut(portuguese, "enviar-lhe-á amá-lo-ei dá-se-lhe amá-las bem-te-vi") == (
        "enviará lhe amarei lo dá se lhe amá las bem-te-vi"
    )


def test_a_pronoun_keeps_its_hyphen_after_a_verb(learn, cut):
    rows = [*verbs(fin="veux est a", imp="donne rendez"), ("rendez-vous", "NOUN", "rendez-vous")]
    french = learn(
        "Qu'|il a un sous-sol|.", *["le et une dans"] * 3, dictionary=build_dictionary(rows)
    )
    assert cut(french, "Veux-tu donne-le-moi qu’est-ce a-t-elle rendez-vous sans-le") == (
        "Veux -tu donne -le -moi qu’ est -ce a -t-elle rendez-vous sans-le"
    )


def test_german_clitics_and_gender_marks(learn, cut):
    german = learn(
        "Ja|, und|/|oder",
        *["und der nicht ist"] * 3,
        dictionary=build_dictionary(verbs(fin="gibt")),
    )
    whole = "Rudi's Lehrer:innen Lehrer*in Lehrer/innen"
    assert cut(german, f"gibt's {whole} Ort:Haus") == f"gibt 's {whole} Ort : Haus"


def test_gaps_in_a_paradigm_of_contractions_are_filled(learn, cut):
    czech = learn("aby=aby+by abych=aby+bych abys=aby+bys kdyby=když+by kdybys=když+bys|.")
    assert cut(czech, "Kdybych mohl") == "Když bych mohl"


def test_words_of_the_corpus_stay_whole_whatever_marks_they_have(cut):
    own = Tokenizer({}, {"ma'": 1, "ts'o:l": 1, "!xoo": 1, "ba=ni": 1, "ma": 2})
    assert cut(own, "Ma' (ts'o:l), !xoo ba=ni. ma’ ba=na!") == (
        "Ma' ( ts'o:l ) , !xoo ba=ni . ¶ ma’ ba = na !"
    )


def test_a_users_forms_stay_whole(english, cut):
    kept = ["IL-6", "misc.", "cannot", "C--", "Na+/K+"]
    mine = Tokenizer(*english._arguments[:4], kept=kept)
    assert cut(mine, "(IL-6) IL-6's IL-6-induced IL-60 cannot, C-- or Na+/K+ and misc. Items") == (
        "( IL-6 ) IL-6 's IL-6 - induced IL - 60 cannot , C-- or Na+/K+ and misc. Items"
    )


@pytest.mark.parametrize("line_end", ["\n", "\r\n", " \n  "])
def test_a_word_that_is_hyphenated_across_lines_is_one_word(english, line_end):
    text = f"The council approved the devel-{line_end}opment."
    tokens = english.split(text)
    assert tokens.words[-2:] == ["development", "."]
    assert tokens.spans[-2].tolist() == [25, len(text) - 1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a well-\nknown man", "a well - known man"),
        ("non-\nsmoking", "non-smoking"),
        ("photosyn-\nthesis", "photosynthesis"),
        ("with-\nin", "within"),
        ("Anglo-\nSaxon", "Anglo - Saxon"),
        ("book\u00ad\nend", "bookend"),
        ("short-\nand long", "short - and long"),
        ("devel-\n\nopment", "devel - ¶ opment"),
        ("\x1b[1mdevel-\x1b[0m\n\x1b[1mopment", "development"),
    ],
)
def test_the_hyphen_at_the_end_of_a_line_stays_in_a_compound(english, cut, text, words):
    assert cut(english, text) == words


@pytest.fixture(scope="module")
def persian(learn):
    plurals = " ".join(f"{noun}\u200cها" for noun in ["کتاب", "خانه", "گل", "درخت", "باغ"])
    present = " ".join(f"می\u200c{verb}" for verb in ["کند", "گوید", "شود", "آید", "دهد"])
    return learn(plurals, present, "یکیست=یکی+ست")


def test_a_space_for_a_half_space_joins_an_affix(persian):
    tokens = Tokens(has_spans=True)
    persian.add(tokens, "بچه ها به کار ها مي روند", 100)
    assert tokens.words == ["بچه\u200cها", "به", "کارها", "مي\u200cروند"]
    assert tokens.spans.tolist() == [[100, 106], [107, 109], [110, 116], [117, 124]]


def test_a_prefix_is_joined_only_to_what_may_be_a_verb(persian):
    assert persian.split("می سرخ").words == ["می", "سرخ"]


def test_odd_spellings_are_split_like_plain_ones(persian, german, english, cut):
    assert cut(persian, "يكيست") == "یکی ست"
    assert cut(german, "i\u00adm Haus") == "in dem Haus"
    assert cut(english, "See ﬁg. 2 and can\u00adnot") == "See ﬁg. 2 and can not"


@pytest.mark.parametrize(
    ("written", "lemma"),
    [
        ("Lehrer:innen", "Lehrerin"),
        ("Schüler*in", "Schülerin"),
        ("client·e·s", "client"),
        ("acteur·rices", "acteur"),
    ],
)
def test_a_word_with_a_gender_mark_has_the_lemma_of_one_gender(tmp_path, written, lemma):
    lemmas = {"Lehrerinnen": "Lehrerin", "clients": "client", "acteurs": "acteur"}
    lemmas |= {word: word for word in ("Schülerin", "client", "acteur")}
    path = tmp_path / "nouns.conllu"
    rows = (f"1\t{word}\t{own}\tNOUN" + "\t_" * 6 + "\n\n" for word, own in lemmas.items())
    path.write_text("".join(rows), encoding="utf-8")
    [[word]] = hmmtag.train(hmmtag.read_corpus(path), layers=["lemma"]).annotate([[written]])
    assert (word.text, word.lemma) == (written, lemma)
