import warnings
from pathlib import Path

import pytest

import hmmtag

GERMAN = "Der Hund läuft schnell über die Straße. Er will nach Hause."
FINNISH = (
    "Eilen kävelimme pitkään metsässä ja poimimme paljon mustikoita. Illalla äiti leipoi niistä "
    "suuren piirakan, jonka söimme heti. Huomenna lähdemme aikaisin junalla takaisin kaupunkiin. "
    "Siellä meitä odottaa taas tavallinen arki."
)


def warnings_for(text, model="en"):
    Path("in.txt").write_text(text, "utf-8")
    with warnings.catch_warnings(record=True, action="always") as caught:
        hmmtag.tag_file("in.txt", "out.tsv", model, format="text")
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("text", "model", "advice"),
    [
        (GERMAN, "en", "give -m de."),
        (GERMAN, "en-penn", "give -m de."),
        (GERMAN, "fr", "give -m de."),
        ("Los niños juegan en el parque con sus amigos, pero hoy hace mucho frío.", "en", "-m es."),
        (
            "Nous sommes allés dans une petite ville qui est très belle pour les fêtes.",
            "en",
            "-m fr",
        ),
        ("Я не знаю, что он сказал, но это было очень интересно для всех.", "en", "-m ru."),
        ("The children were playing in the garden, and they would not come home.", "de", "-m en."),
        (FINNISH, "en", "Run hmmtag models"),
    ],
)
def test_text_in_another_language_is_warned_of(text, model, advice):
    (message,) = warnings_for(text, model)
    assert message.startswith("in.txt: this does not seem to be in the model's language.")
    assert advice in message


@pytest.mark.parametrize(
    "text",
    [
        "Zorblat frobnicates.",
        "omg lol idk tbh, ngl ur sooo kewl rn bruh smh fr fr. ikr lmaooo ttyl bby xoxo",
        "for el in els: os.unlink(el); se = un(el, na=com)\nif est: qui(se, una, por)\n" * 9,
        "mov eax, ebx\nxor esi, edi\nlodsb\nstosb\npushf\npopf\nrepne scasb\nlea di, si\n" * 9,
        "O'er yon dewy lea the lark doth wend, whilst thou, sweet maiden, slumb'rest ere the morn.",
        "Ludwig van Beethoven, Ursula von der Leyen, Juana de la Cruz, Ana dos Santos, Jo ten Have",
        "ludwig van beethoven, jan van der meer, piet van den berg, kees de groot, anna ter horst",
        "Quercus robur, Fagus sylvatica, Betula pendula, Alnus glutinosa, Pinus sylvestris.",
        'She smiled and said "ich bin nicht sicher", which means that she was not sure about it.',
    ],
)
def test_unusual_english_is_not(text):
    assert warnings_for(text) == []


def test_a_model_accepts_its_own_language_and_a_tiny_one_accepts_any(tiny_corpus):
    assert warnings_for(GERMAN, "de") == []
    assert warnings_for(FINNISH, hmmtag.train(tiny_corpus)) == []


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("first_size", "line_end"), [(1, "\n"), (10_000, "\n"), (10_000, "\r\n")])
def test_a_run_warns_once(cli, jobs, first_size, line_end):
    Path("texts").mkdir()
    for name, size in ("a", first_size), ("b", 1), ("c", 1), ("d", 1):
        Path("texts", name).write_text(f"{GERMAN}\n\n" * size, "utf-8", newline=line_end)
    assert cli("tag", "texts", "-o", "out/", "-j", jobs).stderr.count("warning: ") == 1
