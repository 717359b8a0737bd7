"""Layers from corpus to model file to `annotate`."""

import json
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest
from doc_examples import ROOT
from model_files import rewritten

import hmmtag
from hmmtag.model.storage import from_bytes, to_bytes
from hmmtag.tagger import engine_of
from hmmtag.teaching.gold import gold_of

SAMPLE = ROOT / "examples" / "tiny-lemmas.conllu"
WORDS = ["The", "geese", "followed", "two", "ducks", "."]
LEMMAS = ["the", "goose", "follow", "two", "duck", "."]


def saved(tagger):
    return to_bytes(engine_of(tagger).model)


def layer(tagger, name, words=WORDS):
    return [getattr(word, name) for word in tagger.annotate([words])[0]]


def blanked(folder, *columns):
    rows = [line.split("\t") for line in SAMPLE.read_text().split("\n")]
    lines = ("\t".join("_" if i in columns else c for i, c in enumerate(row)) for row in rows)
    (folder / "blank.conllu").write_text("\n".join(lines))
    return hmmtag.read_corpus(folder / "blank.conllu")


def test_annotate_gives_every_layer_and_the_same_tags(layered, layered_corpus):
    (words,) = layered.annotate([WORDS])
    assert layered.layers == ("lemma", "feats", "xpos")
    assert [word.lemma for word in words] == LEMMAS
    assert words[4] == hmmtag.Word("ducks", "NOUN", "duck", "Number=Plur", "NOUN", "NNS")
    assert [[word.tag for word in words]] == hmmtag.train(layered_corpus).predict([WORDS])
    assert layered.annotate([[]]) == [[]]


def test_annotate_text_has_offsets(layered):
    text = "<p>We walked. Geese flew.</p>"
    word = layered.annotate_text(text, markup=True, layers="lemma")[1][0]
    assert (text[word.start : word.end], word.lemma, word.feats) == ("Geese", "goose", None)
    with pytest.raises(TypeError, match=r"annotate_text\(\) takes a string"):
        layered.annotate_text(["Geese"])
    with pytest.raises(TypeError, match="expected a list"):
        layered.annotate(["Geese flew."])


def test_a_model_of_xpos_has_upos_as_its_other_tag():
    tagger = hmmtag.train(hmmtag.read_corpus(SAMPLE, column="xpos"), layers="all")
    assert tagger.layers == ("lemma", "feats", "upos")
    assert tagger.annotate([WORDS])[0][1] == hmmtag.Word(
        "geese", "NNS", "goose", "Number=Plur", "NOUN", "NNS"
    )


@pytest.mark.parametrize("choice", ["lemma", "feats", "xpos", "xpos, lemma", ["feats", "lemma"]])
def test_only_what_is_asked_for_is_learned(layered_corpus, choice):
    tagger = hmmtag.train(layered_corpus, layers=choice)
    for name in ("lemma", "feats", "xpos"):
        assert (layer(tagger, name)[1] is not None) == (name in choice) == (name in tagger.layers)
        if name not in choice:
            with pytest.raises(hmmtag.HmmtagError, match=f"Train it with --with {name}"):
                tagger.annotate([WORDS], layers=name)


def test_an_unknown_layer_is_an_error(layered_corpus):
    with pytest.raises(hmmtag.HmmtagError, match="no layer 'stem'"):
        hmmtag.train(layered_corpus, layers="lemma,stem")


def test_without_layers_the_model_is_that_of_bare_sentences(layered_corpus):
    bare = hmmtag.read_corpus(SAMPLE, keep_layers=False)
    assert saved(hmmtag.train(layered_corpus)) == saved(hmmtag.train(bare))


@pytest.mark.parametrize(
    ("column", "name", "noun"),
    [(2, "lemma", "lemmas"), (5, "feats", "features"), (4, "xpos", "XPOS")],
)
def test_a_blank_column_is_left_out_with_a_notice(tmp_path, column, name, noun):
    with pytest.warns(hmmtag.HmmtagWarning, match=f"blank.conllu: the corpus has no {noun},"):
        tagger = hmmtag.train(blanked(tmp_path, column), layers="all")
    assert set(tagger.layers) == {"lemma", "feats", "xpos"} - {name}


def test_a_file_with_no_features_does_not_teach_that_words_have_none(tmp_path, layered_corpus):
    tagger = hmmtag.train([*layered_corpus, *list(blanked(tmp_path, 5)) * 5], layers="feats")
    assert layer(tagger, "feats")[1] == "Number=Plur"


def test_a_sentence_that_was_cut_after_reading_is_refused():
    corpus = hmmtag.read_corpus(SAMPLE)
    del corpus[0][0]
    with pytest.raises(hmmtag.HmmtagError, match="gained or lost words"):
        hmmtag.train(corpus, layers="lemma")


def test_an_update_equals_training_on_both(layered, layered_corpus):
    first = hmmtag.train(layered_corpus[:4], layers="all", column="upos")
    loaded = pickle.loads(pickle.dumps(first))
    assert saved(hmmtag.train(iter(layered_corpus[4:]), update=loaded)) == saved(layered)


def test_an_update_with_bare_tags_keeps_the_layers(layered):
    tagger = hmmtag.train([[("Wow", "INTJ"), (".", "PUNCT")]] * 3, update=layered)
    assert layer(tagger, "lemma") == LEMMAS
    assert tagger.annotate([["Wow"]])[0][0].tag == "INTJ"


def test_layers_only_leaves_the_counts_alone(layered, layered_corpus):
    plain = hmmtag.train(layered_corpus)
    added = hmmtag.train(layered_corpus, update=plain, layers="all", layers_only=True)
    assert saved(added) == saved(layered)
    assert plain.layers == ()
    for wrong in (
        {"layers": "all"},
        {"update": plain},
        {"update": plain, "layers": "all", "ngram": 2},
    ):
        with pytest.raises(hmmtag.HmmtagError, match="Give it --update and --with"):
            hmmtag.train(layered_corpus, layers_only=True, **wrong)


def test_a_list_of_forms_adds_lemmas_and_the_corpus_wins(layered_corpus, tmp_path):
    (tmp_path / "forms.tsv").write_text("oxen\tNOUN\tox\r\ngeese\tNOUN\tgeese\r\n", "utf-16")
    first = hmmtag.train(layered_corpus, forms=tmp_path / "forms.tsv")
    second = hmmtag.train(layered_corpus, update=first, forms=[("mice", "NOUN", "mouse")])
    sentences = [["The", noun, "walked"] for noun in ("oxen", "geese", "mice")]
    assert [words[1].lemma for words in second.annotate(sentences)] == ["ox", "goose", "mouse"]
    with pytest.raises(hmmtag.HmmtagError, match="none of the model's tags"):
        hmmtag.train(layered_corpus, forms=[("mice", "NNS", "mouse")])


def test_a_list_of_forms_is_enough_for_lemmas(tiny_corpus):
    tagger = hmmtag.train(tiny_corpus, forms=[("children", "NOUN", "child")])
    assert layer(tagger, "lemma", ["The", "children", "ran"]) == ["The", "child", "ran"]


def test_files_and_pickles_keep_the_layers(layered, tmp_path):
    layered.save(tmp_path / "a.hmm")
    loaded = hmmtag.load(tmp_path / "a.hmm")
    assert saved(loaded) == (tmp_path / "a.hmm").read_bytes()
    for copy in (loaded, pickle.loads(pickle.dumps(layered.using(beam=9)))):
        assert copy.annotate([WORDS]) == layered.annotate([WORDS])


def test_tags_alone_never_unpack_the_layers(layered, tmp_path):
    layered.save(tmp_path / "a.hmm")
    code = (
        "import hmmtag, sys; tagger = hmmtag.load(sys.argv[1]); tagger.tag_text('Geese flew.');"
        "print(tagger.layers[0], 'hmmtag.morphology' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code, tmp_path / "a.hmm"], text=True)
    assert printed.split() == ["lemma", "False"]


@pytest.mark.parametrize(
    "change",
    [
        lambda members: members.pop("layers/entries"),
        lambda members: members["layers/entries"].fill(255),
        lambda members: members.update({"layers/weights": np.zeros(5, np.int8)}),
        lambda members: members["header"]["layers"].update(classifier=False),
    ],
)
def test_a_damaged_layer_is_a_clear_error_when_it_is_asked_for(layered, change):
    tagger = hmmtag.Tagger(from_bytes(rewritten(saved(layered), change), "a.hmm"))
    assert tagger.predict([WORDS]) == layered.predict([WORDS])
    with pytest.raises(hmmtag.HmmtagError, match=r"a\.hmm: the model is damaged"):
        tagger.annotate([WORDS])


def test_a_damaged_list_of_layers_is_found_on_loading(layered):
    data = rewritten(saved(layered), lambda m: m["header"]["layers"].update(names=["stem"]))
    with pytest.raises(hmmtag.HmmtagError, match=r"damaged \(bad layers\)"):
        from_bytes(data, "a.hmm")


def test_both_columns_of_tags_give_one_treebank_to_teach_from(layered_corpus):
    upos = gold_of(layered_corpus, "upos", "all")
    xpos = gold_of(hmmtag.read_corpus(SAMPLE, column="xpos"), "xpos", "all")
    assert json.dumps(upos) == json.dumps(xpos)
    assert [(name, rows[0][1]) for name, rows in upos.columns.items()] == [
        ("upos", "NOUN"),
        ("xpos", "NNS"),
        ("feats", "Number=Plur"),
    ]
    assert list(gold_of(layered_corpus, "upos", "lemma").columns) == ["upos"]
    assert list(gold_of(layered_corpus, "tags", "feats").columns) == ["tags", "feats"]


ROWS = [("The", "DET", "the"), ("geese", "NOUN", "goose"), ("walked", "VERB", "walk")]
ROWS += [("home", "ADV", "home"), (".", "PUNCT", ".")]


def table(pattern, header=""):
    return header + "".join(pattern.format(*row, n) + "\n" for n, row in enumerate(ROWS, 1))


@pytest.mark.parametrize(
    ("name", "content", "options"),
    [
        ("a.tsv", table("{0}\t{1}\t{2}"), {}),
        ("a.tsv", table("{0}\t{2}\t{1}"), {}),
        ("a.tsv", table("{3}\t{0}\tO\t{1}\t{2}"), {}),
        ("a.txt", table("{0}  {1}  {2}") * 3, {}),
        ("a.tsv", table("{2}\t{0}\t{1}", "Lemma\tWord\tPOS\n"), {}),
        ("a.csv", table('1;{0};{1};"a\r\nb";{2}\r', "\ufeffsentence;word;tag;note;lemma\r\n"), {}),
        ("a.csv", table("{0},{1},{2}", "word,tag,Grundform\n"), {"lemma_column": "grundform"}),
        ("a.tsv", table("{0}\t{1}\t{0}s\t{2}"), {"lemma_column": 4}),
        ("a.vrt", table("{0}\t{1}\t{2}", "<s>\n") + "</s>\n", {}),
        ("a.conllup", table("{0}\t{2}\t{1}", "# global.columns = FORM LEMMA UPOS\n"), {}),
        ("a.jsonl", json.dumps(dict(zip(["tokens", "tags", "lemmas"], zip(*ROWS)))), {}),  # noqa: B905
    ],
)
def test_lemmas_are_learned_from_a_table(tmp_path, name, content, options):
    (tmp_path / name).write_bytes(content.encode())
    with warnings.catch_warnings(action="error"):
        tagger = hmmtag.train(hmmtag.read_corpus(tmp_path / name, **options), layers="lemma")
    assert layer(tagger, "lemma", [row[0] for row in ROWS]) == [row[2] for row in ROWS]


def test_a_third_column_of_something_else_is_not_taken_for_lemmas(tmp_path):
    (tmp_path / "a.tsv").write_text(table("{0}\t{1}\tB-NP"))
    with pytest.warns(hmmtag.HmmtagWarning, match=r"no lemmas.*--lemma-column"):
        assert hmmtag.train(hmmtag.read_corpus(tmp_path / "a.tsv"), layers="lemma").layers == ()
    with pytest.raises(hmmtag.HmmtagError, match=':1: there is no column "9"'):
        hmmtag.read_corpus(tmp_path / "a.tsv", lemma_column=9)


def test_lemmas_are_read_to_the_end_of_a_long_table(tmp_path):
    (tmp_path / "a.tsv").write_text((table("{0}\t{1}\t{2}") + "\n") * 300 + "mice\tNOUN\tmouse\n")
    tagger = hmmtag.train(hmmtag.read_corpus(tmp_path / "a.tsv"), layers="lemma")
    assert layer(tagger, "lemma", ["The", "mice"]) == ["the", "mouse"]


def test_odd_words_get_a_lemma_that_is_never_empty(layered):
    odd = ["https://example.com/Cats", "1,000", "Москвы", "\ud800", " ", "_", "a" * 5000]
    assert layer(layered, "lemma", [*odd, ""]) == [*odd, "_"]
