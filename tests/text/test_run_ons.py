"""Sentences that end without a stop and a space, and periods that end none."""

import pytest

import hmmtag
from hmmtag.model.edges import closing_rates, opening_counts
from hmmtag.tagger import engine_of


def sentence_texts(tokenizer, text):
    tokens = tokenizer.split(text)
    return [text[row[0][0] : row[-1][1]] for row in tokens.by_sentence(tokens.spans.tolist())]


@pytest.mark.parametrize(
    "marked",
    [
        "The food was cold.|We left early.",
        "The food was cold.|I left.|Don't go!|It's bad?|Yes.",
        "It shut in 1999.|They never said why.",
        'She said "go."|Then we went.',
        "They left.|--Nobody cared.",
        "They left.|—Zorblat stayed.",
        "He resigned.[note 2] |Nobody came.",
        "He resigned.[1][citation needed] |Zorblat came.",
        "He resigned.[a]|The rest stayed.",
        "See example.Com, os.Path, time.Now() and St.Louis today.",
        "Read vol.I of the U.S.Army guide on Yahoo!Mail.",
        "1.The first step is easy.",
        "The list [see below] Ann made is long.",
    ],
)
def test_a_stop_needs_no_space_after_it(english, marked):
    text = marked.replace("|", "")
    assert sentence_texts(english, text) == [part.strip() for part in marked.split("|")]


@pytest.mark.parametrize(
    "marked",
    [
        "Opening Hours|The shop opens at nine.",
        "Ann Lee|03/04/2021 09:45 AM|Tom, the van is here.",
        "Ann <ann@example.org>|2021-03-04 21:45|Call me.",
        "From: Ann <ann@example.org>|Subject: lunch",
        "Kind regards,|Ann Lee",
        "https://example.org/a|https://example.org/b",
        "- plan.pdf|- costs.xlsx",
        "(Morning Herald)|Rain is on its way.",
        "We waited for an hour...|I gave up.",
        "Well... I gave up.",
        "(a) The tenant pays.",
        "We met Ann on 03/04/2021 09:45 AM Eastern time.",
        "03/04/2021 09:45 AM EST suits us.",
        "Write to ann@example.org jo@example.org or me.",
        "@ann They are on the shelf.",
    ],
)
def test_lines_that_were_run_together_are_parted(english, marked):
    assert sentence_texts(english, marked.replace("|", " ")) == marked.split("|")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Room no. 12 was empty.", "Room no. 12 was empty ."),
        ("I said no. he left.", "I said no . ¶ he left ."),
        ("I said no. :)", "I said no . :)"),
        ("The song (Prod. by Nine) sold well.", "The song ( Prod. by Nine ) sold well ."),
        ("The diam. of it is small.", "The diam. of it is small ."),
        ("we met zorb. he was fine.", "we met zorb . ¶ he was fine ."),
        ("We met Zorb. Ann did not.", "We met Zorb . ¶ Ann did not ."),
        ("We saw the dog. it ran.", "We saw the dog . ¶ it ran ."),
    ],
)
def test_the_next_word_shows_whether_a_short_word_is_an_abbreviation(english, cut, text, words):
    assert cut(english, text) == words


def test_multiword_tokens_stay_with_their_words(english):
    tokens = english.split("I can't stand the cold.We won't stay. Don't ask.")
    assert tokens.starts == [0, 7, 12, 16]
    assert tokens.multiwords == [(1, 3, "can't"), (8, 10, "won't"), (12, 14, "Don't")]


def train(*lines):
    tags = {"the": "DET", "ran": "VERB", ".": "PUNCT"}
    sentences = [[(word, tags.get(word.lower(), "NOUN")) for word in s.split()] for s in lines]
    return engine_of(hmmtag.train(sentences, preset="textbook"))


def test_only_a_corpus_with_unpunctuated_sentences_teaches_them(cut):
    punctuated = ["The dog ran .", "The cat ran the race ."] * 5
    text = "Dog news The dog ran."
    assert cut(train(*punctuated).tokenizer, text) == "Dog news The dog ran ."
    assert cut(train(*punctuated, "Cat news").tokenizer, text) == "Dog news ¶ The dog ran ."


def test_edges_are_counted_as_on_paper():
    counts = train("The dog ran", "The dog", "Cats ran").model.counts
    assert opening_counts(counts) == {"Cats": 1, "The": 2}
    rates = closing_rates(counts)
    # One of the three nouns ends a sentence, and it is one of the two uses of "dog".
    assert rates["dog"] == pytest.approx((1 + 10 / 3) / (2 + 10))
    assert rates["The"] == 0
