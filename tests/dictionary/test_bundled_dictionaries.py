"""Everyday sentences that the bundled models once got wrong. The answers are model-labelled."""

import pytest

import hmmtag

# Each answer is word:lemma, and then perhaps a tag or a feature.
CASES = [
    ("de", "Schläfst du noch oder liest du schon?", "Schläfst:schlafen liest:lesen"),
    ("de", "Die Kinder singen ein Lied.", "singen:singen"),
    ("de", "Im Garten hängen Äpfel über den Zäunen.", "Äpfel:Apfel Zäunen:Zaun"),
    (
        "de",
        "Die Kinderbücher liegen auf den Küchentischen.",
        "Kinderbücher:Kinderbuch Küchentischen:Küchentisch",
    ),
    ("de", "Er hat das Zimmer aufgeräumt.", "aufgeräumt:aufräumen"),
    ("de", "Wo wohnst du?", "wohnst:wohnen:Person=2"),
    ("de", "Gib mir das Salz!", "Gib:geben:Mood=Imp"),
    ("nl", "Ik doe de afwas.", "doe:doen"),
    ("nl", "Ik slaap lang en jij leest de krant.", "slaap:slapen leest:lezen"),
    ("nl", "Hij heeft de voordeur dichtgedaan.", "voordeur:voordeur dichtgedaan:dichtdoen"),
    ("es", "Mañana limpiaremos el patio.", "limpiaremos:limpiar"),
    ("es", "Yo duermo poco.", "duermo:dormir"),
    ("es", "¿Puedes ayudarme?", "Puedes:poder"),
    ("fr", "Nous viendrons demain et tu verras la maison.", "viendrons:venir verras:voir"),
    ("fr", "Le garçon ferme la fenêtre.", "ferme:fermer:VERB"),
    ("fr", "Tu as faim.", "as:avoir:Person=2"),
    ("it", "Il vecchio chiuse la porta.", "chiuse:chiudere"),
    ("it", "Metti un po' di sale.", "sale:sale"),
    (
        "it",
        "Camera pulitissima e personale gentilissimo.",
        "personale:personale:NOUN gentilissimo:gentile:ADJ",
    ),
    ("pt", "Eu acordo cedo.", "acordo:acordar:VERB"),
    ("pt", "Eu durmo pouco.", "durmo:dormir:VERB"),
    ("ru", "Где ты живёшь?", "живёшь:жить"),
    ("ru", "Не волнуйся.", "волнуйся:волноваться"),
    ("ru", "Я пью чай.", "пью:пить"),
    ("cs", "Zítra jedu domů.", "Zítra:zítra:ADV jedu:jet domů:domů:ADV"),
    ("cs", "Máš hlad?", "Máš:mít"),
    ("cs", "Babička nejedla polévku.", "nejedla:jíst"),
    ("fa", "من نامه می‌نویسم.", "می‌نویسم:نوشت"),
    ("en", "The oxen walked.", "oxen:ox"),
    ("en", "She's lost her keys.", "'s:have her:her"),
    ("en", "He'd no money left.", "'d:have"),
]


@pytest.mark.parametrize(("code", "text", "answers"), CASES, ids=[case[1] for case in CASES])
def test_everyday_words_get_their_lemmas_and_features(code, text, answers):
    (sentence,) = hmmtag.load(code).annotate_text(text)
    words = {word.text: word for word in sentence}
    for form, lemma, *more in (answer.split(":") for answer in answers.split()):
        assert words[form].lemma == lemma
        assert {*more} <= {words[form].tag, *words[form].feats.split("|")}


@pytest.mark.parametrize(
    ("code", "text", "at", "headword"),
    [
        ("de", "Der Zug kommt um acht Uhr an.", 2, "ankommen"),
        ("de", "Er kommt an den Tisch.", 1, "kommen"),
        ("nl", "Ik bel je morgen op.", 1, "opbellen"),
        ("nl", "Ik probeer je op te bellen.", 5, "opbellen"),
        ("en", "They set it up.", 1, "set"),
    ],
)
def test_a_german_or_dutch_headword_has_its_particle(code, text, at, headword):
    assert hmmtag.load(code).annotate_text(text, layers="headword")[0][at].headword == headword


@pytest.mark.parametrize("ending", ["", " 😀"])
def test_lemmas_do_not_depend_on_whether_the_networks_features_are_asked_for(ending):
    tagger = hmmtag.load("de")
    text = "Er fällt den Baum. Sie fällt oft hin. Das hast du dir gedacht. Es ist gut." + ending
    alone, both = (tagger.annotate_text(text, layers=names) for names in ("lemma", "lemma,feats"))
    assert [w.lemma for s in alone for w in s] == [w.lemma for s in both for w in s]
    assert {w.feats for s in alone for w in s} == {None}
