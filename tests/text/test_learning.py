"""What a corpus teaches the tokenizer."""

import unicodedata

import pytest

import hmmtag
from hmmtag.text import Tokenizer, count_spellings, looks_unspaced


def test_spellings_have_the_documented_keys(corpus):
    sentences = corpus(
        "Vino del=de+el tzv|. Nord|-|Ost con 5|kg|.", "Del=De+el 3|-|4 a - b|: Uno|;"
    )
    assert count_spellings(sentences) == {
        "multiword\tdel\tde\tel": 1,
        "multiword\tDel\tDe\tel": 1,
        "contraction\tdel\tX": 1,
        "contraction\tdel\t": 1,
        "period\ttzv": 1,
        "infix\ta-a": 1,
        "infix\t0-0": 1,
        "unit\tkg": 1,
        "pause\t:\tUno": 1,
        "pause\t;\t": 1,
        "spaced": 2,
    }


def test_spellings_of_batches_add_up(corpus):
    first, second = corpus("al=a+el x|-|y"), corpus("al=a+el 2|m")
    assert count_spellings(first) + count_spellings(second) == count_spellings(second + first)


def test_bare_words_have_no_spellings():
    assert not count_spellings([[("5", "NUM"), ("kg", "NOUN")]])


def test_junk_in_a_model_is_ignored(cut):
    keys = ["", "\t", "multiword", "multiword\tab", "multiword\tab\t\t", "multiword\t\ta\tb"]
    keys += ["infix\t?", "unit", "period\t", "future\tkind", "contraction", "contraction\tab"]
    tokenizer = Tokenizer(dict.fromkeys(keys, 3) | {"multiword\tab\ta\tb": -1}, {"": 1, "'": 3})
    assert cut(tokenizer, "ab 5kg l'a.") == "ab 5kg l'a ."


def test_parts_of_a_multiword_token_share_its_span(spanish):
    tokens = spanish.split("Sale del mar.")
    assert tokens.words == ["Sale", "de", "el", "mar", "."]
    assert tokens.spans.tolist() == [[0, 4], [5, 8], [5, 8], [9, 12], [12, 13]]
    assert tokens.multiwords == [(1, 3, "del")]


def test_parts_take_the_case_of_the_written_form(spanish, cut):
    assert cut(spanish, "Del (DEL) del,") == "De el ( DE EL ) de el ,"


def test_a_casing_that_is_a_word_of_its_own_stays_whole(spanish, cut):
    assert cut(spanish, "Al Gore va al mar") == "Al Gore va a el mar"


def test_clitics_are_split_from_unseen_words(spanish, cut):
    assert cut(spanish, "bañarse cantarlo bañándose") == "bañar se cantar lo bañando se"
    assert cut(spanish, "clase frase Carlo") == "clase frase Carlo"


def test_two_clitics_take_their_accent_with_them(learn, cut):
    spanish = learn(
        "Quiere quedarse=quedar+se y lavarme=lavar+me para mirarlo=mirar+lo y usarlas=usar+las",
        "Sigue lavándose=lavando+se sin llevarselo=llevar+se+lo",
    )
    assert cut(spanish, "Quiero explicárselo.") == "Quiero explicar se lo ."
    assert cut(spanish, "dármelas en la cárcel") == "dar me las en la cárcel"


def test_half_of_a_hyphenated_word_is_no_multiword_token(english, german, cut):
    assert cut(english, "It was im- portant.") == "It was im - portant ."
    assert cut(german, "Sie ist im- mer im Haus") == "Sie ist im - mer in dem Haus"


def test_a_multiword_token_may_have_a_hyphen_or_an_elision(learn, cut):
    portuguese = learn("Ela disse-lhe=disse+lhe o luso|-|brasileiro")
    italian = learn("Il colore dell'=di+l'|acqua")
    assert cut(portuguese, "Deu-lhe o anglo-saxão") == "Deu lhe o anglo - saxão"
    assert cut(italian, "Dell’isola") == "Di l' isola"


def test_abbreviations_and_ordinals_are_learned(german, cut):
    assert cut(german, "Dr. Alt kommt am 17. März bzw. Ostern. Sie wartet z.B. Tage.") == (
        "Dr. Alt kommt an dem 17. März bzw. Ostern . ¶ Sie wartet z.B. Tage ."
    )


def test_decomposed_accents_are_cut_like_composed_ones(spanish, cut):
    text = "Dijo ba\u0301rba. y siguio\u0301 ban\u0303a\u0301ndose"
    composed = unicodedata.normalize("NFC", text)
    assert unicodedata.normalize("NFC", cut(spanish, text)) == cut(spanish, composed)


def test_a_corpus_may_split_the_period_from_its_abbreviations(learn, cut):
    czech = learn("Je to tzv|. Velký dům|.")
    assert cut(czech, "To je tzv. Malý dům. Je to on.") == "To je tzv . Malý dům . ¶ Je to on ."


def test_hyphens_follow_the_corpus(german, learn, cut):
    dutch = learn("Zuid-Holland en Noord-Holland - twee provincies|.")
    assert cut(german, "Nord-Ost") == "Nord - Ost"
    assert cut(dutch, "Oost- en West-Friesland") == "Oost- en West-Friesland"


@pytest.mark.parametrize("spacing", [True, False])
def test_elisions_and_hyphenated_clitics_are_learned(learn, cut, spacing):
    lines = ["L'|ami dit qu'|il a l'|eau aujourd'hui|.", "Vient|-il|, dort|-il avant qu'|on parte"]
    french = learn(*lines, spacing=spacing)
    assert cut(french, "L’île qu'elle voit aujourd'hui, part-il") == (
        "L’ île qu' elle voit aujourd'hui , part -il"
    )


def test_english_conventions_stay_out_of_other_languages(learn, cut):
    dutch = learn("De auto's van Jan staan er 's avonds|.")
    assert cut(dutch, "Twee foto's van Jan. Piet zegt cannot") == (
        "Twee foto's van Jan . ¶ Piet zegt cannot"
    )


def test_a_vocabulary_alone_shows_whether_contractions_are_split(learn, cut):
    penn = learn("the dog does n't bark", spacing=False)
    brown = learn("the dog doesn't bark", spacing=False)
    assert cut(penn, "Mr. Li's cat won't.") == "Mr. Li 's cat wo n't ."
    assert cut(brown, "Mr. Li's cat won't.") == "Mr. Li's cat won't ."


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("کجا می\u200cروی؟ خانه، زود.", "کجا می\u200cروی ؟ ¶ خانه ، زود ."),
        ("वह घर गया। मैं नहीं।", "वह घर गया । ¶ मैं नहीं ।"),
        ("¿Vienes? ¡Claro!", "¿ Vienes ? ¶ ¡ Claro !"),
        ("« Bonjour ! » Elle partit.", "« Bonjour ! » ¶ Elle partit ."),
        ("„Hinaus.“ Er verschwand.", "„ Hinaus . “ ¶ Er verschwand ."),
    ],
)
def test_punctuation_of_other_languages_needs_no_corpus(cut, text, words):
    assert cut(Tokenizer({}, {}), text) == words


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("我今天早上在公园里看见一只小狗。", True),
        ("私は毎朝コーヒーを飲みます。", True),
        ("ฉันชอบกินข้าวผัดมาก", True),
        ("我 今天 早上 看见 一 只 小狗 。", False),
        ("The sign over the door of the old shop said 欢迎光临本店参观.", False),
        ("나는 아침마다 커피를 마신다.", False),
        ("Ελληνικά", False),
        ("… —", False),
        ("", False),
    ],
)
def test_scripts_without_spaces_are_noticed(text, expected):
    assert looks_unspaced(text) is expected


def test_an_elided_multiword_token_keeps_its_apostrophe_before_a_space(learn, cut):
    italian = learn("Vive nell'=in+l'|acqua e l'|ama|.")
    assert cut(italian, "Sta nell' aria, nell’ orto e nell'erba.") == (
        "Sta in l' aria , in l' orto e in l' erba ."
    )


def test_a_character_reference_is_one_word_by_number_as_by_name(cut):
    text = "A &amp; B &#8212; ``C&#39;&#39;)"
    assert cut(Tokenizer({}, {}), text) == "A &amp; B &#8212; `` C &#39;&#39; )"


def test_a_contraction_that_is_also_a_word_is_read_by_the_word_before():
    text = "Des enfants mangent des pommes. Le prix des pommes monte."
    first, second = hmmtag.load("fr").tag_text(text)
    assert [token.text for token in first] == ["Des", "enfants", "mangent", "des", "pommes", "."]
    assert all(text[token.start : token.end] == token.text for token in first)
    assert [token.text for token in second] == ["Le", "prix", "de", "les", "pommes", "monte", "."]
    assert [text[token.start : token.end] for token in second[2:5]] == ["des", "des", "pommes"]
