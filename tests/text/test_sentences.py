"""Dialogue, abbreviations, and the marks that end sentences in some corpora only."""

import pytest

import hmmtag
from hmmtag.tagger import engine_of
from hmmtag.text import SentenceEdges, Tokenizer, count_spellings

SIGNS = {
    "de": "und der nicht ist",
    "es": "y el los que una",
    "fr": "le et une dans",
    "it": "il che di è",
    "pt": "não que uma em",
    "nl": "het een van niet",
    "ru": "и что не на по мама им",
    "cs": "se že pro jako",
}
ROWS = [
    ("fr", "Les outils (pinces, clés, etc.) sont là, cf. la liste de M. Morel."),
    ("de", "Der Bau kostet ca. 3 Mrd. Euro inkl. Steuern."),
    ("nl", "Neem bijv. Utrecht als voorbeeld."),
    ("es", "La Sra. Ruiz vive en la Avda. Libertad."),
    ("it", "Chiama il dott. Rossi."),
    ("pt", "Fale com a Dra. Lima."),
    ("ru", "Магазин находится на ул. Садовой, у театра им. Чехова."),
    ("ru", "Я помог им. ¶ Мама ушла."),
    ("cs", "Navštívil např. Brno."),
]


def with_ends(tokenizer, marked):
    """The text, less its marks of sentence ends, with those that the tokenizer finds."""
    text = marked.replace(" ¶", "")
    tokens = tokenizer.split(text)
    rows = tokens.by_sentence(tokens.spans.tolist())
    return " ¶ ".join(text[row[0][0] : row[-1][1]] for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "The parcel arrived — at last! — on Friday.",
        "— Ты готов? — спросила мать. ¶ — Да! — ответил он.",
        "—¿Tienes hambre? —preguntó la abuela. ¶ —Sí.",
        "« Tout va bien ? » demanda le chauffeur.",
    ],
)
def test_dialogue_needs_no_corpus(english, text):
    assert with_ends(Tokenizer({}, {}), text) == with_ends(english, text) == text


@pytest.mark.parametrize(
    "text",
    [
        "See Fed. R. Civ. P. 12 and the 9th Cir. ruling.",
        "Heat it to 180°C. ¶ Grease the tin.",
        "They lacked vitamin D. ¶ Supplements helped.",
        "They met John D. Rockefeller.",
    ],
)
def test_english_abbreviations_and_letters(english, text):
    assert with_ends(english, text) == text


@pytest.mark.parametrize(("code", "text"), ROWS)
def test_a_corpus_gets_the_abbreviations_of_its_language(learn, code, text):
    assert with_ends(learn(*[SIGNS[code] + "|."] * 3), text) == text


def test_a_corpus_with_no_raw_text_does_not(learn):
    spanish = learn(*[SIGNS["es"] + "|."] * 3, spacing=False)
    assert with_ends(spanish, "La Avda. Libertad") == "La Avda. ¶ Libertad"


def test_a_colon_ends_sentences_where_the_corpus_ends_them_so(corpus):
    def learn(*lines):
        return Tokenizer(count_spellings(corpus(*lines)), {"the": 20, "The": 10, "Ann": 5}, edges)

    edges = SentenceEdges({"The": 10, "So": 5}, dict)
    lines = ["The end is this|:", "The dog saw the cat|; The cat saw the dog|.", "So|: Ann is in|."]
    text = "We saw it: ¶ The cat: Ann saw: the dog; The end"
    assert with_ends(learn(*lines * 5), text) == text
    assert "¶" not in with_ends(learn(*lines[1:] * 5), text)


def trained(corpus, *lines):
    sentences = corpus(*lines)
    for sentence in sentences:
        sentence[:] = [(word, "X" if word.isalpha() else "PUNCT") for word, _ in sentence]
    return engine_of(hmmtag.train(sentences)).tokenizer


def test_a_heading_ends_where_the_corpus_has_headings(corpus):
    prose = ["De hond ziet een kat van de buren|.", "Het is de kat van Jan|."] * 20
    text = "Geschiedenis ¶ De stad is van de hond. ¶ Het is een boek van De Wever."
    assert with_ends(trained(corpus, *prose, "Ligging", "Klimaat", "Bronnen"), text) == text
    assert with_ends(trained(corpus, *prose), text) == text.replace(" ¶", "", 1)


def test_a_straight_quote_by_itself_closes_the_one_that_is_open(learn):
    text = 'Het regent. ¶ " Hij gaat. " ¶ Zij blijft.'
    assert with_ends(learn("Ja|."), text) == text


@pytest.mark.parametrize(
    "text",
    [
        "Dear Ms. Lee, ¶ The van is here.",
        "Priya: ¶ Please call.",
        "Thanks, ¶ Priya Rao",
        "Thanks, Priya, for the van.",
        "Paris, I think, is far.",
        "The steps are these: ¶ 1. Boil water ¶ 2. Add tea",
        "Bring pens, ink, etc. ¶ Paper is provided.",
    ],
)
def test_english_from_raw_text_knows_letters_and_lists(english, text):
    spellings, *rest = english._arguments
    assert with_ends(Tokenizer({**spellings, "spaced": 1}, *rest), text) == text


@pytest.mark.parametrize(("code", "text"), ROWS)
def test_the_bundled_models_have_their_abbreviations(code, text):
    assert with_ends(engine_of(hmmtag.load(code)).tokenizer, text) == text
