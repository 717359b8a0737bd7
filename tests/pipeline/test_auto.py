"""-m auto, and the warning that asks for it. The sentences' languages are model-labelled."""

import json
import pickle
import warnings
from pathlib import Path

import pandas
import pytest
from document_files import WRITERS

import hmmtag
from hmmtag import HmmtagError, HmmtagWarning
from hmmtag.integrations.frames import tag_frame
from hmmtag.pipeline import Annotator

REVIEWS = {
    "de": "Das Zimmer war sehr sauber. Wir kommen gerne wieder.",
    "en": "The room was clean and we didn't want to leave.",
    "fr": "L'accueil du patron était très agréable.",
    "es": "Las vistas del balcón eran muy bonitas.",
    "pt": "O quarto era pequeno mas muito limpo.",
    "it": "La colazione era ottima e abbondante.",
    "nl": "De kamer was klein maar erg schoon.",
    "cs": "Pokoj byl malý ale velmi čistý.",
    "ru": "Номер был маленький но очень чистый.",
    "fa": "اتاق کوچک اما بسیار تمیز بود.",
    "zh": "房间很干净。",
    "ja": "部屋はとてもきれいでした。",
    "th": "ห้องสะอาดมาก",
}
SWEDISH = "Rummet var rent och personalen var mycket trevlig."


def table(*texts):
    return "id,text\n" + "".join(f'{number},"{text}"\n' for number, text in enumerate(texts))


def languages(rows):
    return list({row["id"]: row["language"] for row in rows}.values())


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_row_gets_what_its_own_model_gives(objects, jobs):
    codes = ["de", "en", "fr", "de"]
    content = table(*map(REVIEWS.get, codes))
    found = objects(content, tagger="auto", layers="lemma", nbest=1, jobs=jobs)
    assert [(e["id"], e["language"], e["tokens"], e["tags"], e["lemmas"]) for e in found] == [
        (
            str(number),
            code,
            *map(list, zip(*((w.text, w.tag, w.lemma) for w in words), strict=True)),
        )
        for number, code in enumerate(codes)
        for words in hmmtag.load(code).annotate_text(REVIEWS[code], layers="lemma")
    ]
    assert all(each["nbest"][0]["tags"] == each["tags"] for each in found)


def test_every_bundled_language_is_told_from_the_others(rows):
    assert languages(rows(table(*REVIEWS.values()), tagger="auto")) == list(REVIEWS)


def test_a_text_too_short_to_tell_takes_the_commonest_language_so_far(rows):
    texts = "OK", REVIEWS["de"], REVIEWS["de"], REVIEWS["fr"], "Super!", "", "5/5", "Спасибо"
    found = languages(rows(table(*texts), tagger="auto"))
    assert found == ["en", "de", "de", "fr", "de", "de", "de", "ru"]


def test_a_text_with_no_kana_is_japanese_only_among_japanese_ones(rows):
    found = languages(
        rows(table("不要再打了", *[REVIEWS["ja"]] * 2, "駅前広場"), tagger="auto", text_column=2)
    )
    assert found == ["zh", "ja", "ja", "ja"]


def test_only_the_models_that_are_needed_are_loaded(monkeypatch):
    loaded = []
    load = hmmtag.pipeline._annotator._bundled
    monkeypatch.setattr(
        "hmmtag.pipeline._annotator._bundled", lambda p: loaded.append(p) or load(p)
    )
    annotator = Annotator("auto")
    annotator.annotated_texts("row", [REVIEWS["fr"]] * 2, 0)
    assert [Path(path).stem for path in loaded] == ["fr"]
    copy = pickle.loads(pickle.dumps(annotator))  # As a worker gets it on macOS and Windows.
    assert copy.annotated_texts("row", ["OK"], 0).languages == ["fr"]


@pytest.mark.parametrize("text", [SWEDISH, "Το δωμάτιο ήταν καθαρό."])
def test_a_language_with_no_model_gets_one_warning(rows, text):
    with pytest.warns(HmmtagWarning, match="^input:3: .*no model.*hmmtag download") as caught:
        found = rows(table(REVIEWS["en"], text, text), tagger="auto")
    assert (len(caught), languages(found)) == (1, ["en"] * 3)


def test_a_downloaded_model_takes_part_and_a_damaged_one_names_download(
    rows, tmp_path, monkeypatch
):
    monkeypatch.setenv("HMMTAG_HOME", str(tmp_path))
    hmmtag.train([[(word, "X") for word in SWEDISH.split()]] * 2).save(
        tmp_path / "sv_talbanken.hmm"
    )
    found = rows(table(SWEDISH, REVIEWS["de"]), tagger="auto", layers="all", confidence=True)
    assert [found[0][key] for key in ("language", "tag", "lemma")] == ["sv", "X", "_"]
    (tmp_path / "cy_ccg.hmm").write_bytes(b"PK\x03\x04")
    with pytest.raises(HmmtagError, match=r"damaged.*run hmmtag download cy_ccg\.$"):
        hmmtag.load("cy")
    with pytest.warns(HmmtagWarning, match="download cy_ccg"):
        assert languages(rows(table(REVIEWS["de"]), tagger="auto")) == ["de"]


def test_a_dictionary_settles_a_close_call(tmp_path, monkeypatch):
    monkeypatch.setenv("HMMTAG_HOME", str(tmp_path))
    corpus = [[(word, "X") for word in SWEDISH.split()]] * 2
    hmmtag.train(corpus).save(tmp_path / "da_ddt.hmm")
    hmmtag.train(corpus, dictionary=[("fint", "X", "fin")]).save(tmp_path / "sv_talbanken.hmm")
    batch = Annotator("auto").annotated_texts("row", ["Rummet var mycket fint."], 0)
    assert batch.languages == ["sv"]


def test_a_column_can_give_the_language(rows, objects):
    content = "id,language,text\n1,German,Hotel\n2,pt-BR,Hotel\n3,fra,Hotel\n"
    content += f"4,,{REVIEWS['es']}\n5,sv,{REVIEWS['nl']}\n"
    with pytest.warns(HmmtagWarning, match=r'input:6: .*"sv".*Run hmmtag download sv\.'):
        found = rows(content, language_column="language", text_column="text")
    assert languages(found) == ["de", "pt", "fr", "es", "nl"]
    assert found[0]["input_language"] == "German"
    (found,) = objects('{"in": "it", "tokens": ["Hotel"]}', language_column="in")
    assert found["language"] == "it"
    with pytest.raises(HmmtagError, match="must name a column beside the texts"):
        rows("We left.", language_column=1)
    with pytest.raises(HmmtagError, match="Leave out -m"):
        rows(content, language_column=2, tagger="de")


@pytest.mark.parametrize("kind", ["txt", "html", "md", "docx"])
def test_a_file_has_one_language(objects, kind):
    content = WRITERS[kind](["All rights reserved."] + [REVIEWS["de"]] * 2000)
    found = objects(content, f"a.{kind}", tagger="auto")
    assert ({each["language"] for each in found}, len(found)) == ({"de"}, 4001)


def test_words_that_are_already_split_have_a_language_too(rows):
    found = rows("\n".join(REVIEWS["nl"][:-1].split()), tagger="auto", to="csv")
    assert {row["language"] for row in found} == {"nl"}


def test_the_files_of_a_folder_get_the_same_models_whatever_the_jobs(cli, tmp_path):
    (tmp_path / "texts").mkdir()
    for name, text in enumerate([REVIEWS["en"], REVIEWS["fr"], REVIEWS["fr"], "OK", REVIEWS["en"]]):
        (tmp_path / "texts" / str(name)).write_text(text, "utf-8")
    one, two = (cli("tag", "texts", "-m", "auto", "--to", "jsonl", "-j", n).stdout for n in (1, 2))
    assert one == two
    assert [json.loads(line)["language"] for line in one.splitlines()] == ["en", *["fr"] * 3, "en"]


def test_a_file_named_auto_wins_and_other_commands_refuse_the_name(tagged):
    with pytest.raises(HmmtagError, match="auto stands for several models"):
        hmmtag.load("auto")
    hmmtag.train([[("hi", "GREETING")]]).save("auto")
    assert tagged("hi", tagger="auto") == "hi/GREETING\n"


def test_a_frame_gets_a_column_of_languages():
    frame = pandas.DataFrame(
        {"text": [REVIEWS["fr"], None, REVIEWS["de"]], "in": ["it", None, None]}
    )
    for options, expected in ({}, "fr"), ({"language_column": "in"}, "it"):
        words = tag_frame(frame, "text", "auto", **options)
        assert words.groupby(level=0)["language"].first().tolist() == [expected, expected, "de"]
    assert tag_frame(frame[:0], "text", "auto").columns[1] == "language"


@pytest.mark.parametrize(
    "codes", [("en", "en", "en", "de"), ("de", "fr"), ("en", "de", "fr", "es")]
)
def test_rows_in_several_languages_ask_for_auto(rows, codes):
    texts = [REVIEWS[code] for code in codes]
    with pytest.warns(HmmtagWarning, match="several languages.*-m auto") as caught:
        rows(table(*texts))
    with pytest.warns(HmmtagWarning, match="-m auto"):
        tag_frame(pandas.DataFrame({"text": texts}), "text")
    assert len(caught) == 1


def test_rows_in_one_language_do_not(rows):
    chat = "omg lol idk tbh ngl ur sooo kewl rn", "jan van der meer and piet van den berg"
    with warnings.catch_warnings(action="error"):
        rows(table(REVIEWS["en"], *chat))
    with pytest.warns(HmmtagWarning, match="give -m de"):
        rows(table(REVIEWS["de"], "Der Hund läuft schnell über die Straße und will nach Hause."))
