"""Nothing here imports the adapter: spaCy has to find it through the entry point."""

import pickle
import subprocess
import sys

import pytest
from doc_examples import run_page
from network_reference import with_random_network

import hmmtag
from hmmtag.model import storage

spacy = pytest.importorskip("spacy", reason='needs the "spacy" extra')

TEXTS = ["The dog sleeps.", "", "She reads\n a book.  We don't.", " ", "Birds sing in the park."]


def pipeline(model=None):
    nlp = spacy.blank("en")
    nlp.add_pipe("hmmtag", config={"model": str(model)} if model else {})
    return nlp


def tags(doc):
    return [token.tag_ for token in doc]


@pytest.fixture
def model(positional, tmp_path):
    positional.save(tmp_path / "positional.hmm")
    return tmp_path / "positional.hmm"


@pytest.fixture
def upos_model(universal, tmp_path):
    universal.save(tmp_path / "universal.hmm")
    return tmp_path / "universal.hmm"


def test_the_default_model_is_en():
    words = ["The", "dog", "sleeps", "."]
    assert [tags(pipeline()(" ".join(words)))] == hmmtag.load("en").predict([words])


def test_upos_tags_go_to_both_tag_and_pos(upos_model):
    doc = pipeline(upos_model)("The dog sleeps.")
    assert tags(doc) == [token.pos_ for token in doc] == ["DET", "NOUN", "VERB", "PUNCT"]


def test_other_tags_leave_pos_alone(model):
    doc = pipeline(model)("Go  on now.")
    assert tags(doc) == ["FIRST", "_SP", "LATER", "LATER", "LATER"]
    assert not doc.has_annotation("POS")


def test_a_tag_set_that_is_only_partly_upos_leaves_pos_alone(tmp_path):
    hmmtag.train([[("dogs", "NOUN"), ("bark", "V")]]).save(tmp_path / "mixed.hmm")
    doc = pipeline(tmp_path / "mixed.hmm")("dogs bark")
    assert tags(doc) == ["NOUN", "V"]
    assert not doc.has_annotation("POS")


def test_whitespace_gets_spacys_own_tags(upos_model):
    space = pipeline(upos_model)("The\n\tdog")[1]
    assert (space.tag_, space.pos_) == ("_SP", "SPACE")
    assert spacy.explain(space.tag_) == "whitespace"


def test_whitespace_is_no_word_of_the_sentence(model):
    assert tags(pipeline(model)("  Go\non")) == ["_SP", "FIRST", "_SP", "LATER"]


def test_the_docs_sentence_boundaries_are_used(model):
    nlp = pipeline(model)
    words, starts = ["Go", "on", ".", "Go", "now"], [True, True, False, False, True]
    doc = nlp(spacy.tokens.Doc(nlp.vocab, words, sent_starts=starts))
    assert tags(doc) == ["FIRST", "FIRST", "LATER", "LATER", "FIRST"]


def test_a_doc_without_boundaries_is_still_tagged_by_sentence_and_gets_none(model):
    doc = pipeline(model)("Go on. Go\n\nGo")
    assert tags(doc) == ["FIRST", "LATER", "LATER", "FIRST", "_SP", "FIRST"]
    assert not doc.has_annotation("SENT_START")


@pytest.mark.parametrize(
    ("given", "firsts"),
    [({1: True}, [0, 1, 3, 6]), ({3: False}, [0, 6]), ({1: False}, [0, 3, 6])],
)
def test_the_splitter_decides_wherever_the_doc_does_not(model, given, firsts):
    nlp = pipeline(model)
    doc = nlp.make_doc("Go on. Go now. Go")
    for index, is_start in given.items():
        doc[index].is_sent_start = is_start
    before = [token.is_sent_start for token in doc]
    assert [token.i for token in nlp(doc) if token.tag_ == "FIRST"] == firsts
    assert [token.is_sent_start for token in doc] == before


def test_a_hook_for_sentences_is_obeyed(model):
    nlp = pipeline(model)
    doc = nlp.make_doc("Go on. Go")
    doc.user_hooks["sents"] = lambda doc: [doc[:1], doc[1:]]
    assert tags(nlp(doc)) == ["FIRST", "FIRST", "LATER", "LATER"]


@pytest.mark.parametrize("options", [{}, {"batch_size": 2}, {"batch_size": 2, "n_process": 2}])
def test_batches_and_processes_change_no_tag(options):
    nlp = pipeline()
    piped = [[(t.tag_, t.pos_) for t in doc] for doc in nlp.pipe(TEXTS * 3, **options)]
    assert piped == [[(t.tag_, t.pos_) for t in nlp(text)] for text in TEXTS * 3]


def test_a_saved_pipeline_loads_in_a_new_process_without_its_model_file(model, tmp_path):
    pipeline(model).to_disk(tmp_path / "saved")
    assert (tmp_path / "saved/hmmtag/model.hmm").read_bytes() == model.read_bytes()
    model.unlink()
    code = """
import multiprocessing, spacy
multiprocessing.set_start_method("spawn")
for doc in spacy.load("saved").pipe(["Go on", "now"], n_process=2, batch_size=1):
    print(*(token.tag_ for token in doc))
"""
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, timeout=120
    )
    assert done.stdout.splitlines() == ["FIRST LATER", "FIRST"], done.stderr


def test_loading_a_pipeline_builds_its_model_once(model, tmp_path, monkeypatch):
    nlp = pipeline(model)
    nlp.to_disk(tmp_path / "saved")
    from_bytes, built = storage.from_bytes, []
    monkeypatch.setattr(storage, "from_bytes", lambda *args: built.append(1) or from_bytes(*args))
    assert tags(spacy.load(tmp_path / "saved")("Go")) == ["FIRST"]
    assert len(built) == 1
    assert tags(pipeline(model).from_bytes(nlp.to_bytes())("Go")) == ["FIRST"]
    assert len(built) == 2


def test_a_damaged_pipeline_is_refused_though_its_model_file_is_still_there(model, tmp_path):
    pipeline(model).to_disk(tmp_path / "saved")
    (tmp_path / "saved/hmmtag/model.hmm").write_bytes(model.read_bytes()[:-1])
    with pytest.raises(hmmtag.HmmtagError, match="damaged"):
        spacy.load(tmp_path / "saved")


def test_a_saved_pipeline_ignores_a_newer_file_at_the_old_path(model, tmp_path):
    pipeline(model).to_disk(tmp_path / "saved")
    hmmtag.train([[("Go", "OTHER")]]).save(model)
    assert tags(spacy.load(tmp_path / "saved")("Go")) == ["FIRST"]


def test_bytes_and_pickles_carry_the_model(model):
    nlp = pipeline(model)
    model.unlink()
    from_bytes = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    for copy in (from_bytes, pickle.loads(pickle.dumps(nlp))):
        assert tags(copy("Go on")) == ["FIRST", "LATER"]
        assert copy.pipe_labels["hmmtag"] == ["FIRST", "LATER"]


def test_an_old_pipeline_and_old_bytes_give_the_tags_that_they_always_have(
    version_1, assert_version_1_tags
):
    # The pipeline was saved without its vocabulary, and its tokenizer splits at spaces alone.
    from_disk, from_bytes = spacy.load(version_1("spacy")), pipeline("absent.hmm")
    from_bytes.tokenizer = spacy.tokenizer.Tokenizer(from_bytes.vocab)
    from_bytes.get_pipe("hmmtag").from_bytes(version_1("spacy.bin").read_bytes())
    for nlp in (from_disk, from_bytes):
        assert_version_1_tags(
            lambda words, nlp=nlp: [(token.text, token.tag_) for token in nlp(" ".join(words))]
        )


def test_a_missing_model_is_named_on_first_use(tmp_path):
    nlp = pipeline(tmp_path / "absent.hmm")
    with pytest.raises(hmmtag.HmmtagError, match=r"absent\.hmm: cannot read the model"):
        nlp("Go")
    with pytest.raises(hmmtag.HmmtagError, match=r"absent\.hmm"):
        list(nlp.pipe(["Go"]))


def test_errors_reach_the_pipelines_handler(tmp_path):
    nlp, failures = pipeline(tmp_path / "absent.hmm"), []
    nlp.set_error_handler(lambda name, _, docs, error: failures.append((name, len(docs))))
    assert list(nlp.pipe(TEXTS, batch_size=3)) == []
    assert failures == [("hmmtag", 3), ("hmmtag", 2)]


TAG_ONLY = (["token.tag"], ["tag_acc"])
TAG_AND_POS = (["token.tag", "token.pos"], ["tag_acc", "pos_acc"])


def claims(nlp):
    return [(pipe["assigns"], pipe["scores"]) for pipe in nlp.analyze_pipes()["summary"].values()]


def test_each_component_claims_what_its_own_model_sets(model, upos_model, tmp_path):
    nlp = pipeline(upos_model)
    nlp.add_pipe("hmmtag", name="other", config={"model": str(model)})
    assert claims(nlp) == [TAG_AND_POS, TAG_ONLY]

    borrower = spacy.blank("en")
    for name in ("hmmtag", "other"):
        borrower.add_pipe(name, source=nlp)
    assert claims(borrower) == [TAG_AND_POS, TAG_ONLY]

    nlp.to_disk(tmp_path / "saved")
    upos_model.replace(model)  # now one file is gone, and the other has the wrong tags
    assert claims(spacy.load(tmp_path / "saved")) == [TAG_AND_POS, TAG_ONLY]
    assert claims(pickle.loads(pickle.dumps(nlp))) == [TAG_AND_POS, TAG_ONLY]


def test_the_scores_that_it_reports_have_weights(model, upos_model):
    for path, weights in [(model, {"tag_acc": 1}), (upos_model, {"tag_acc": 0.5, "pos_acc": 0.5})]:
        nlp = pipeline(path)
        assert nlp.config["training"]["score_weights"] == weights
        example = spacy.training.Example.from_dict(nlp.make_doc("Go"), {"tags": ["X"]})
        assert nlp.evaluate([example], per_component=True)["hmmtag"].keys() == weights.keys()


def test_spacy_can_score_it(upos_model):
    nlp = pipeline(upos_model)
    gold = {"tags": ["DET", "NOUN", "X", "X"], "pos": ["DET", "NOUN", "VERB", "X"]}
    scores = nlp.evaluate([spacy.training.Example.from_dict(nlp.make_doc(TEXTS[0]), gold)])
    assert (scores["tag_acc"], scores["pos_acc"]) == pytest.approx((0.5, 0.75))


def test_the_manual_is_right(tmp_path):
    run_page("spacy.md", tmp_path)


def test_layers_set_lemmas_features_and_both_tags(layered, tmp_path):
    layered.save(tmp_path / "a.hmm")
    nlp = spacy.blank("en")
    nlp.add_pipe("hmmtag", config={"model": str(tmp_path / "a.hmm"), "layers": "all"})
    nlp.to_disk(tmp_path / "saved")
    for each in (nlp, spacy.load(tmp_path / "saved"), pickle.loads(pickle.dumps(nlp))):
        found = [(t.lemma_, str(t.morph), t.pos_, t.tag_) for t in each("The\ngeese flew.")]
        assert found[1:3] == [("\n", "", "SPACE", "_SP"), ("goose", "Number=Plur", "NOUN", "NNS")]
    assert {"token.lemma", "token.morph"} < set(nlp.analyze_pipes()["summary"]["hmmtag"]["assigns"])
    gold = nlp("The geese flew.")
    gold[1].set_morph("Number=Sing")
    scores = nlp.evaluate([spacy.training.Example(nlp.make_doc(gold.text), gold)])
    assert (scores["lemma_acc"], scores["morph_acc"]) == (1, 0.75)
    assert not pipeline(tmp_path / "a.hmm")("The geese flew.").has_annotation("LEMMA")


def test_a_layer_that_the_model_lacks_is_an_error(upos_model):
    nlp = spacy.blank("en")
    nlp.add_pipe("hmmtag", config={"model": str(upos_model), "layers": ["lemma"]})
    with pytest.raises(hmmtag.HmmtagError, match="--with lemma"):
        nlp("Geese flew.")


def test_the_network_can_be_left_out(universal, upos_model, tmp_path):
    with_random_network(universal, 3).save(tmp_path / "taught.hmm")
    nlp = spacy.blank("en")
    nlp.add_pipe("hmmtag", config={"model": str(tmp_path / "taught.hmm"), "network": False})
    counted, taught = (pipeline(path)(TEXTS[-1]) for path in (upos_model, tmp_path / "taught.hmm"))
    assert tags(nlp(TEXTS[-1])) == tags(counted) != tags(taught)


def test_a_pipeline_that_was_saved_with_format_version_2_keeps_its_layers(version_1):
    doc = spacy.load(version_1("spacy").with_name("version-2-spacy"))("The oxen walked .")
    assert [(token.tag_, token.lemma_, str(token.morph)) for token in doc][1:3] == [
        ("NNS", "ox", "Number=Plur"),
        ("VBD", "walk", "Mood=Ind|Tense=Past|VerbForm=Fin"),
    ]


def test_the_tokenizer_cuts_as_the_model_does_and_keeps_the_text(tmp_path):
    corpus = [[("我们", "PRON"), ("喜欢", "VERB"), ("书", "NOUN")]] * 5
    hmmtag.train(corpus).save(path := str(tmp_path / "zh.hmm"))
    pipeline()  # An editable install may be older than the tokenizer's own entry point.
    splitting = {"@tokenizers": "hmmtag", "model": path}
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": splitting}})
    nlp.add_pipe("hmmtag", config={"model": path})
    nlp.to_disk(tmp_path / "saved")
    for copy in (nlp, spacy.load(tmp_path / "saved"), pickle.loads(pickle.dumps(nlp))):
        doc = copy(text := " 我们喜欢 书  \n")
        assert (doc.text, tags(doc)) == (text, ["_SP", "PRON", "VERB", "NOUN", "_SP"])
