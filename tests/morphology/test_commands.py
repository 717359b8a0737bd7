"""`--with` in `tag` and `eval`."""

import json

import pytest
from doc_examples import ROOT

import hmmtag
from hmmtag.analysis import evaluate_output

SAMPLE = ROOT / "examples" / "tiny-lemmas.conllu"
PAST = "Mood=Ind|Tense=Past|VerbForm=Fin"


@pytest.fixture
def tagged(tmp_path, layered):
    def tagged(content, name="in.txt", **options):
        (tmp_path / name).write_text(content)
        hmmtag.tag_file(tmp_path / name, tmp_path / "out", layered, **options)
        return (tmp_path / "out").read_text("utf-8")

    return tagged


@pytest.mark.parametrize(
    ("to", "expected"),
    [
        ("tsv", "We\tPRON\tPRP\twe\nflew\tVERB\tVBD\tfly\n\n"),
        ("slash", "We/PRON/PRP/we flew/VERB/VBD/fly\n"),
        ("colon", "We : PRON : PRP : we\nflew : VERB : VBD : fly\n\n"),
        ("slash-lines", "We / PRON / PRP / we\nflew / VERB / VBD / fly\n\n"),
        ("vertical", "<s>\nWe\tPRON\tPRP\twe\nflew\tVERB\tVBD\tfly\n</s>\n"),
        (
            "csv",
            "\ufeffsentence,word,tag,start,end,xpos,lemma\n1,We,PRON,0,2,PRP,we\n"
            "1,flew,VERB,3,7,VBD,fly\n",
        ),
        (
            "conllu",
            "# sent_id = 1\n# text = We flew\n1\tWe\twe\tPRON\tPRP\t_\t_\t_\t_\t_\n"
            "2\tflew\tfly\tVERB\tVBD\t_\t_\t_\t_\t_\n\n",
        ),
    ],
)
def test_layers_are_written_in_the_order_given(tagged, to, expected):
    assert tagged("We flew", format="text", to=to, layers="xpos,lemma") == expected


def test_json_gets_lists_beside_confidence_and_paths(tagged):
    record = json.loads(tagged("We flew", format="text", layers="all", confidence=True, nbest=2))
    assert (record["lemmas"], record["xpos"]) == (["we", "fly"], ["PRP", "VBD"])
    assert (record["feats"][1], len(record["confidence"])) == (PAST, 2)


def test_confidence_follows_the_layers(tagged):
    options = {"format": "text", "to": "tsv", "confidence": True}
    plain = tagged("flew", **options).split("\t")
    expected = [*plain[:2], "fly", *plain[2:-1], "known", "no\n\n"]
    assert tagged("flew", layers="lemma", **options).split("\t") == expected


def test_conllu_passes_through_with_only_the_asked_columns_changed(tagged):
    row = "1\tgeese\t{}\tNOUN\told\t{}\t0\troot\t_\tA=b\n\n"
    assert tagged(row.format("x", "X=1"), layers="lemma,feats") == row.format(
        "goose", "Number=Plur"
    )
    plus = tagged("# global.columns = FORM UPOS\ngeese\tX\n", layers="lemma")
    assert plus == "# global.columns = FORM UPOS LEMMA\ngeese\tNOUN\tgoose\n\n"


def test_vertical_keeps_its_markup_and_columns(tagged):
    output = tagged("<s>\nWe\tX\ta\nflew\tX\tb\n.\tX\n</s>\n", "in.vrt", layers="lemma")
    assert output == "<s>\nWe\tPRON\ta\twe\nflew\tVERB\tb\tfly\n.\tPUNCT\t\t.\n</s>\n"


def test_a_table_of_texts_keeps_its_own_column_of_that_name(tagged):
    content, options = "lemma,text\nx,We flew =A1\ny,\n", {"text_column": "text"}
    lines = tagged(content, "in.csv", layers="lemma", **options).splitlines()
    assert lines[0] == "\ufeffinput_lemma,sentence,word,tag,start,end,lemma"
    assert (lines[2], lines[-1]) == ("x,1,flew,VERB,3,7,fly", "y,,,,,,")
    record = json.loads(tagged('{"lemmas": 1, "text": "We flew"}', layers="lemma", **options))
    assert (record["input_lemmas"], record["lemmas"]) == (1, ["we", "fly"])


def test_a_lemma_that_a_spreadsheet_would_run_is_guarded(tagged):
    output = tagged("=1+1\n", format="tokens", to="csv", layers="lemma")
    assert output.endswith(",,'=1+1\n")


def test_a_lemma_that_the_format_cannot_hold_is_an_error(layered_corpus, tmp_path):
    tagger = hmmtag.train(layered_corpus, forms=[("hotdogs", "NOUN", "hot dog")])
    (tmp_path / "in.txt").write_text("We watched the hotdogs.")
    with pytest.raises(hmmtag.HmmtagError, match='the lemma "hot dog" cannot be written as slash'):
        hmmtag.tag_file(tmp_path / "in.txt", tmp_path / "out.slash", tagger, layers="lemma")


@pytest.mark.parametrize("to", ["conllu", "csv", "jsonl", "tsv", "vertical"])
def test_what_is_written_can_be_learned_from(layered, tmp_path, to):
    hmmtag.tag_file(SAMPLE, tmp_path / "out", layered, to=to, layers="lemma,feats")
    scores = hmmtag.evaluate(layered, hmmtag.read_corpus(tmp_path / "out"), layers="lemma,feats")
    assert scores.layers == {"lemma": 1, "feats": 1, "ufeats": 1}


def test_the_commands_train_tag_with_jobs_and_score(cli, tmp_path):
    said = cli("train", SAMPLE, "--with", "lemma", "--with", "feats", "-o", "a.hmm").stderr
    assert "with lemmas and features, learned from" in said
    (tmp_path / "long.conllu").write_text(SAMPLE.read_text() * 100)
    output = cli("tag", "long.conllu", "-m", "a.hmm", "--with", "all", "-j", 2).stdout
    assert output == SAMPLE.read_text() * 100
    scores = json.loads(cli("eval", SAMPLE, "-m", "a.hmm", "--with", "all", "--json").stdout)
    assert scores["layers"] == {"lemma": 1, "feats": 1, "ufeats": 1}
    assert "layers" not in json.loads(cli("eval", SAMPLE, "-m", "a.hmm", "--json").stdout)
    refused = cli("tag", SAMPLE, "-m", "a.hmm", "--with", "xpos", status=1)
    assert refused.stderr == "error: the model has no XPOS. Train it with --with xpos.\n"


def test_scores_worked_out_on_paper(tmp_path):
    def corpus(name, *cells):
        rows = (
            f"{n}\tw\t{lemma}\tX\t_\t{f}\t_\t_\t_\t_\n" for n, (lemma, f) in enumerate(cells, 1)
        )
        (tmp_path / name).write_text("".join(rows))
        return hmmtag.read_corpus(tmp_path / name)

    gold = corpus("gold", ("a", "Case=Nom|Typo=Yes"), ("_", "_"), ("c", "Case=Acc"), ("d", "_"))
    found = corpus("found", ("a", "Case=Nom"), ("b", "_"), ("C", "Case=Nom"), ("d", "_"))
    scores = evaluate_output(found, gold, layers="all").layers
    assert scores == {"lemma": 0.75, "feats": 0.5, "ufeats": 0.75}
    with pytest.raises(hmmtag.HmmtagError, match="gold corpus has no XPOS"):
        evaluate_output(found, gold, layers="xpos")
