"""The bundled model's tokenizer follows the conventions of UD English."""

import textwrap

import pytest


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("I don't, can't and won't", "I do n't , ca n't and wo n't"),
        ("She’s sure they’ll say we’d", "She ’s sure they ’ll say we ’d"),
        ("DON'T, you shouldn't've", "DO N'T , you should n't 've"),
        ("We cannot, and aren't gonna", "We can not , and are n't gon na"),
        ("Zorblat's dog and the twins' cat", "Zorblat 's dog and the twins ' cat"),
        ("O'Brien at five o'clock in the '90s", "O'Brien at five o'clock in the '90s"),
        ("get 'em, said 'Ann' to 'the cat'", "get 'em , said ' Ann ' to ' the cat '"),
        ("Henry IV lets its cats show ID", "Henry IV lets its cats show ID"),
        ("I do n't see Ann 's point", "I do n't see Ann 's point"),
    ],
)
def test_contractions_and_possessives_are_split(english, cut, text, words):
    assert cut(english, text) == words


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a well-fed ten-year-old", "a well - fed ten - year - old"),
        ("e-mail my non-smoking co-pilot", "e-mail my non-smoking co-pilot"),
        ("tea and/or milk w/o sugar", "tea and / or milk w/o sugar"),
        ("wait—no--yes...fine", "wait — no -- yes ... fine"),
        ("in 1914-1918 and 1939–45", "in 1914 - 1918 and 1939 – 45"),
        ("$1,250.75 (or 3.5%) for 12kg", "$ 1,250.75 ( or 3.5 % ) for 12 kg"),
        ("the 21st at 9:45pm, .5 of €20", "the 21st at 9:45 pm , .5 of € 20"),
        ("a _very_ *odd* goin' at 50mph", "a _ very _ * odd * goin' at 50 mph"),
        ("red,green;blue", "red , green ; blue"),
        ("[“really?!”]", "[ “ really ?! ” ]"),
        ("(see https://example.org/a?b=1).", "( see https://example.org/a?b=1 ) ."),
        ("<jo-ann@example.org>,", "< jo-ann@example.org > ,"),
        ("fine:) ok😀😀", "fine :) ok 😀 😀"),
        ("🇳🇴🇯🇵1️⃣2️⃣", "🇳🇴 🇯🇵 1️⃣ 2️⃣"),
    ],
)
def test_punctuation_is_split(english, cut, text, words):
    assert cut(english, text) == words


@pytest.mark.parametrize(
    "token",
    [
        *["3/4", "12/31/1999", "2024-02-29", "555-867-5309", "v2.0.1", "AT&T", "C++", "C#"],
        *["https://example.org/wiki/Bat_(animal)#top", "www.my-site.example/x", "my-site.com"],
        *["jo.ann+tag@mail.example.org", "@jo_ann", "#tagging", "year-end.pdf", "snake_case"],
        *["Ph.D.", "e.g.", "a.m.", "Sgt.", "Inc.", ":-)", ";)", ":D", "<3", "^_^"],
        *["👍🏽", "👩‍👩‍👧‍👦", "❤️", "🏳️‍🌈", "🧑🏿‍🚀", "#️⃣", "🙂‍↔️"],
        "🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f",
        *["cafe\u0301", "co\u00adoperate", "می\u200cروم", "हिन्दी"],
    ],
)
def test_token_stays_whole(english, token):
    assert english.split(f"see {token}, then {token} again").by_sentence() == [
        ["see", token, ",", "then", token, "again"]
    ]


SENTENCES = [
    "Dr. Okafor met Mrs. Lindqvist at 9 a.m. on Jan. 4.",
    "They read J. R. R. Tolkien, E. B. White, etc. and left for St. Louis.",
    "The U.S. Department of Energy paid Acme Inc. $3.5 million.",
    "It was made in the U.S.",
    "However, nobody noticed.",
    '"Is it ready?" she asked.',
    '"No."',
    "He shrugged.",
    "“Why not?” Tom asked.",
    "“Go away!”",
    "The door closed (rather loudly).",
    "(Nobody minded.)",
    "Was it No. 7 in Fig. 2?",
    "No.",
    "I think it was... well, something else.",
    "It felt . . . odd.",
    "Some fruit, e.g. Bramley apples, is sour.",
    "She was born in 1984.",
    "42 people came to see Zorblat.",
    "'Come in,' said the cook.",
    "What a day! :)",
    "Bats fly.[12][13]",
    "_Nobody knew._",
    "Room no. 12 was empty.",
    "The song (Prod. by Nine) sold well.",
    "We saw Bob Hope board Air Force One with an Apple Watch on his wrist.",
    "My friend Will lent me the novel On the Road and the film The Long Wait.",
    "Thanks, Ann.",
    "Give her my best regards, Tom.",
    "On 3/4/2021 9:45 PM I wrote to jo@example.org about it.",
    "He left (with Ann) The Hague behind.",
    "We slept.",
]


def sentence_texts(tokenizer, text):
    tokens = tokenizer.split(text)
    spans = tokens.by_sentence(tokens.spans.tolist())
    return [" ".join(text[words[0][0] : words[-1][1]].split()) for words in spans]


def test_edited_prose_is_split_into_its_sentences(english):
    assert sentence_texts(english, " ".join(SENTENCES)) == SENTENCES


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("width", [1, 23, 40, 72])
def test_hard_wrapping_changes_nothing(english, width, line_end):
    # No-break spaces keep together what would not survive a line break after a stop.
    text = " ".join(SENTENCES).replace(" .", "\xa0.").replace(". odd", ".\xa0odd")
    text = text.replace(" :)", "\xa0:)").replace("Jan. 4", "Jan.\xa04").replace("g. 2", "g.\xa02")
    text = text.replace("no. 12", "no.\xa012").replace("d. by", "d.\xa0by")
    lines = textwrap.wrap(text, width, break_long_words=False)
    assert sentence_texts(english, line_end.join(lines)) == SENTENCES


@pytest.mark.parametrize("gap", ["\n\n", "\r\n\r\n", "\r\r", " \n \t\n ", "\u2029"])
def test_a_blank_line_ends_a_sentence(english, cut, gap):
    assert cut(english, f"A title{gap}and text") == "A title ¶ and text"


def test_items_of_a_list_are_sentences(english, cut):
    text = "Steps:\n1. Boil water\n2. Add tea\n- milk\n• sugar"
    assert cut(english, text) == "Steps : ¶ 1 . Boil water ¶ 2 . Add tea ¶ - milk ¶ • sugar"


def test_an_abbreviation_gives_its_period_to_the_end_of_the_sentence(english, cut):
    assert cut(english, "Pens, ink, etc. The end") == "Pens , ink , etc . ¶ The end"
    assert cut(english, '"No." So do I.') == '" No . " ¶ So do I .'


def test_parts_of_a_contraction_have_their_own_spans(english):
    tokens = english.split(" Hi.\nWe don’t.")
    assert tokens.spans.tolist() == [[1, 3], [3, 4], [5, 7], [8, 10], [10, 13], [13, 14]]
    assert tokens.multiwords == [(3, 5, "don’t")]
