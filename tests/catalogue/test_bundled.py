"""The bundled models, what is said about them, and the script that makes both."""

import hashlib
import importlib.util
import json
import lzma
from pathlib import Path

import bundled_sources
import pytest
from doc_examples import ROOT

import hmmtag
from hmmtag.catalogue.languages import COMMON_WORDS_PATH
from hmmtag.catalogue.listing import list_models
from hmmtag.catalogue.names import BUNDLED, BUNDLED_FOLDER, bundled_path
from hmmtag.tagger import engine_of

_spec = importlib.util.spec_from_file_location("rebuild", ROOT / "tools" / "rebuild_models.py")
rebuild = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(rebuild)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("cs", "Koupil dvě knihy", "koupit/VERB dva/NUM kniha/NOUN"),
        ("de", "Kinder gingen zur Schule", "Kind/NOUN gehen/VERB zu/ADP der/DET Schule/NOUN"),
        ("es", "Necesito explicárselo", "necesitar/VERB explicar/VERB él/PRON él/PRON"),
        ("fa", "بچه‌ها در باغ", "بچه/NOUN در/ADP باغ/NOUN"),
        ("fr", "L'enfant parle du film", "le/DET enfant/NOUN parler/VERB de/ADP le/DET film/NOUN"),
        ("it", "Il colore dell'acqua", "il/DET colore/NOUN di/ADP il/DET acqua/NOUN"),
        ("nl", "De kinderen speelden", "de/DET kind/NOUN spelen/VERB"),
        ("pt", "O dono do gato", "o/DET dono/NOUN de/ADP o/DET gato/NOUN"),
        ("pt", "O vizinho chama-se Tom", "o/DET vizinho/NOUN chamar/VERB se/PRON Tom/PROPN"),
        ("ru", "Я купил две книги", "я/PRON купить/VERB два/NUM книга/NOUN"),
    ],
)
def test_each_language_has_its_words_tags_lemmas_and_features(name, text, expected):
    (words,) = hmmtag.load(name).annotate_text(text + ".")
    assert " ".join(f"{word.lemma}/{word.tag}" for word in words[:-1]) == expected
    assert any("Number=" in word.feats for word in words)


def test_the_list_tells_the_truth():
    entries = [entry for entry in list_models() if entry.status == "bundled"]
    assert [entry.name for entry in entries] == list(BUNDLED)
    for entry in entries:
        assert entry.accuracy, f"score {entry.name} again, as docs/languages.md explains"
        tagger = hmmtag.load(entry.name)
        assert (entry.taught, entry.layers) == (engine_of(tagger).uses_network, tagger.layers)
    assert sum(Path(bundled_path(code)).stat().st_size for code in rebuild.CODES) <= 75_000_000


@pytest.mark.parametrize("name", ["en", "cs", "de", "es", "fa", "nl"])
def test_the_listed_accuracy_is_what_the_model_gets(treebank, name):
    (entry,) = (entry for entry in list_models() if entry.name == name)
    result = hmmtag.evaluate(hmmtag.load(name), treebank(name, "test"))
    assert result.accuracy == pytest.approx(entry.accuracy["tags"], abs=1e-4)


def test_the_manual_the_notice_and_the_common_words_are_up_to_date():
    assert rebuild.table() in rebuild.PAGE.read_text("utf-8")
    assert rebuild.common_words() == json.loads(Path(COMMON_WORDS_PATH).read_bytes())
    notice = " ".join(Path(BUNDLED_FOLDER, "NOTICE").read_text("utf-8").split())
    for source in (source for code in rebuild.CODES for source in rebuild.sources(code)):
        credit = "{repository}, {part} file, commit {commit}, {licence}: {annotated_by}."
        assert (credit.format(**source) in notice) == (source["use"] != "test")
    for text in bundled_sources.texts():
        assert all(text[fact] in notice for fact in ("repository", "commit", "licence"))


def test_a_file_teaches_only_the_layers_that_are_listed_for_it():
    Path("a.conllu").write_text("1\tzibs\tzib\tNOUN\t_\tNumber=Plur\t0\troot\t_\t_\n\n")
    corpus = rebuild.training_sentences("a.conllu", "tags,lemma")
    with pytest.warns(hmmtag.HmmtagWarning, match="no features"):
        assert hmmtag.train(corpus, layers="lemma,feats").layers == ("lemma",)


def test_a_source_is_fetched_only_on_request_and_always_checked(server, tmp_path):
    source = rebuild.sources("fa")[0] | {"blob_id": hashlib.sha1(b"blob 2\0hi").hexdigest()}
    with pytest.raises(hmmtag.HmmtagError, match="give --fetch"):
        rebuild.checked_path(tmp_path, source, may_fetch=False)
    server.script = [lambda request: request.answer(body=b"hi")]
    path = rebuild.checked_path(tmp_path, source, may_fetch=True)
    assert server.requests == [
        "/UniversalDependencies/UD_Persian-Seraji/e53af38f4a/fa_seraji-ud-test.conllu"
    ]
    path.write_bytes(lzma.compress(b"ho"))
    with pytest.raises(hmmtag.HmmtagError, match="this is not fa_seraji-ud-test"):
        rebuild.checked_path(tmp_path, source, may_fetch=True)


def test_each_language_follows_one_treebank_and_its_text_is_pinned(tmp_path):
    for code in rebuild.CODES:
        main = [row for row in rebuild.sources(code) if bundled_sources.is_main(row)]
        assert len(set(map(bundled_sources.treebank_name, main))) == 1 < len(main)
    with pytest.raises(hmmtag.HmmtagError, match="Make it from mozilla/voice-web, commit"):
        rebuild.checked_texts(tmp_path, "fa")
    (tmp_path / "fa" / "text").mkdir(parents=True)
    for text in bundled_sources.texts("fa"):
        (tmp_path / "fa" / "text" / f"{text['name']}.txt.xz").write_bytes(lzma.compress(b"other"))
    with pytest.warns(hmmtag.HmmtagWarning, match="not the very text"):
        assert len(rebuild.checked_texts(tmp_path, "fa")) == 3
