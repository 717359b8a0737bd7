"""What a dictionary does for a model that is trained with it, and for a user who gives one."""

import json
import pickle

import pytest

import hmmtag
from hmmtag import HmmtagError, HmmtagWarning
from hmmtag.tagger import engine_of

SING, PLUR = "Number=Sing", "Number=Plur"
FIRST, THIRD = (f"Mood=Ind|Number=Sing|Person={n}|VerbForm=Fin" for n in "13")
SECOND, COMMAND = FIRST.replace("1", "2"), "Mood=Imp|Number=Sing|Person=2|VerbForm=Fin"
NOUNS = ["bako", "mela", "tiru", "sona", "kapi", "ruda"]
VERBS = ["dola", "fino", "geru", "haso", "jumi", "lopa"]
ROWS = [
    *((noun, "NOUN", noun, SING) for noun in [*NOUNS, "zuma", "garten"]),
    *((verb, "VERB", verb + "r", feats) for verb in [*VERBS, "wira"] for feats in (FIRST, THIRD)),
    ("wira", "VERB", "wirar", SECOND),
    ("wira", "VERB", "wirar", COMMAND),
    ("gerten", "NOUN", "garten", PLUR),
    ("ek", "VERB", "bir", SECOND),
    ("sal", "VERB", "salar", FIRST),
    ("sal", "VERB", "salir", THIRD),
    ("anwirar", "VERB", "anwirar", "_"),
]


def corpus(path, sentences):
    """Each word is form/lemma/tag/features/relation."""
    lines = (
        "{}\t{}\t{}\t{}\t_\t{}\t0\t{}\t_\t_\n".format(n, *word.split("/"))
        + "\n" * (n == len(sentence.split()))
        for sentence in sentences
        for n, word in enumerate(sentence.split(), 1)
    )
    path.write_text("".join(lines), "utf-8")
    return hmmtag.read_corpus(path)


def pronoun(word, person):
    return f"{word}/{word}/PRON/Number=Sing|Person={person}|PronType=Prs/nsubj"


def sentences(prefix=""):
    """`prefix` is what a separated particle adds to its verb's lemma."""
    stop = "././PUNCT/_/punct"
    for noun, verb in zip(NOUNS, VERBS, strict=True):
        thing = f"{noun}/{noun}/NOUN/{SING}/obj"
        yield f"{pronoun('mi', 1)} {verb}/{verb}r/VERB/{FIRST}/root {thing} {stop}"
        yield f"{pronoun('lo', 3)} {verb}/{verb}r/VERB/{THIRD}/root {thing} {stop}"
        yield f"{thing} {verb}/{prefix}{verb}r/VERB/{THIRD}/root an/an/ADP/_/compound:prt {stop}"
        yield f"{thing} an{verb}/{prefix or 'an'}{verb}r/VERB/{THIRD}/root {stop}"
    yield f"{pronoun('tu', 2)} ek/bir/VERB/{SECOND}/root bakos/bako/NOUN/{PLUR}/obj {stop}"
    yield f"{pronoun('lo', 3)} fino/fanor/VERB/{FIRST}/root sonas/sonas/NOUN/{PLUR}/obj {stop}"


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return corpus(tmp_path_factory.mktemp("corpus") / "a.conllu", sentences())


@pytest.fixture(scope="module")
def tagger(small):
    trained = hmmtag.train(small, layers="feats", dictionary=[*ROWS, ("sonas", "NOUN", "sona")])
    return pickle.loads(pickle.dumps(trained))


def word(tagger, text, at, **options):
    lexicon = {"wira": "VERB", "sal": "VERB"}
    return tagger.using(lexicon=lexicon).annotate([text.split()], **options)[0][at]


def test_listed_tags_are_evidence_for_new_words(tagger):
    assert tagger.predict([["zuma"], ["wira"]]) == [["NOUN"], ["VERB"]]


@pytest.mark.parametrize(
    ("form", "lemma", "feats", "is_guessed"),
    [
        ("gerten", "garten", PLUR, False),
        ("bakos", "bako", PLUR, False),
        ("sonas", "sona", PLUR, False),  # the corpus's one case is a slip
        ("melagarten", "melagarten", SING, True),
    ],
)
def test_a_noun_goes_by_the_dictionary_or_by_its_last_part(tagger, form, lemma, feats, is_guessed):
    found = word(tagger, f"mi dola {form} .", 2)
    assert (found.lemma, found.feats, found.guessed) == (lemma, feats, is_guessed)
    assert word(tagger, "mi dola melagerten .", 2).lemma == "melagarten"


@pytest.mark.parametrize(
    ("text", "at", "feats"),
    [
        ("mi wira bako .", 1, FIRST),
        ("tu wira bako .", 1, SECOND),
        ("wira tu bako ?", 0, SECOND),
        ("wira bako .", 0, COMMAND),  # the corpus has no commands at all
    ],
)
def test_a_verb_has_the_listed_features_that_suit_its_sentence(tagger, text, at, feats):
    assert word(tagger, text, at).feats == feats


@pytest.mark.parametrize("layers", ["lemma", "all"])
def test_features_choose_among_listed_lemmas_whether_or_not_they_are_asked_for(tagger, layers):
    found = [word(tagger, f"{who} sal bako .", 1, layers=layers).lemma for who in ("mi", "lo")]
    assert found == ["salar", "salir"]


def test_a_headword_has_the_separated_particle_and_is_given_only_when_named(tagger):
    text = "mi wira bako an ."
    found = word(tagger, text, 1, layers="headword")
    assert (found.headword, found.lemma, found.guessed) == ("anwirar", None, None)
    assert (word(tagger, text, 1).headword, word(tagger, text, 1).lemma) == (None, "wirar")
    assert word(tagger, "mi wira an bako .", 1, layers="headword").headword == "wirar"
    assert tagger.layers == ("lemma", "feats")


def test_a_lemma_has_its_particle_where_the_corpus_does_and_only_when_that_is_there(tmp_path):
    tagger = hmmtag.train(corpus(tmp_path / "a.conllu", sentences("an_")), layers="lemma")
    found = word(tagger, "mi dola bako an .", 1, layers="lemma,headword")
    assert (found.lemma, found.headword) == ("an_dolar", "andolar")
    assert word(tagger, "mi dola bako .", 1).lemma == "dolar"


def test_an_update_keeps_the_dictionary_and_a_new_one_wins_form_by_form(tagger, small):
    kept = engine_of(hmmtag.train(small[:2], update=tagger)).model.dictionary
    assert kept is engine_of(tagger).model.dictionary
    updated = hmmtag.train(small[:2], update=tagger, dictionary=[("zuma", "NOUN", "zum")])
    found = updated.annotate([["mi", "dola", "zuma"], ["mi", "dola", "gerten"]])
    assert [words[2].lemma for words in found] == ["zum", "garten"]
    with pytest.raises(HmmtagError, match="no settings or --dictionary"):
        hmmtag.train(small, update=tagger, layers="lemma", layers_only=True, dictionary=ROWS)


def test_a_list_of_forms_wins_over_the_dictionary(small):
    tagger = hmmtag.train(small, forms=[("gerten", "NOUN", "gert")], dictionary=ROWS)
    assert word(tagger, "mi dola gerten .", 2).lemma == "gert"


def test_a_dictionary_with_other_tags_gets_a_warning(small):
    with pytest.warns(HmmtagWarning, match="none of the corpus's tags, but 'NN'"):
        hmmtag.train(small, dictionary=[("zuma", "NN", "zuma")])


def test_the_users_dictionary_has_the_last_word_but_for_a_lexicon(tagger):
    rows = [
        ("IL-6", "NOUN", "interleukin", PLUR),
        ("approx.", "ADP", "about"),
        ("dola", "NOUN", "x"),
    ]
    mine = pickle.loads(pickle.dumps(tagger.using(dictionary=rows)))
    (words,) = mine.annotate_text("mi fino approx. IL-6 dola")
    assert [(w.text, w.tag, w.lemma, w.guessed) for w in words[2:]] == [
        (*row[:3], False) for row in (rows[1], rows[0], rows[2])
    ]
    assert words[3].feats == PLUR
    found = mine.using(lexicon={"dola": "VERB"}).annotate([["dola"]])[0][0]
    assert (found.tag, found.lemma) == ("VERB", "dolar")
    with pytest.raises(HmmtagError, match="the model has no tag 'NN'"):
        tagger.using(dictionary=[("a", "NN", "a")])


def test_the_commands_take_and_give_dictionaries(cli, tmp_path):
    corpus(tmp_path / "a.conllu", sentences())
    (tmp_path / "d.tsv").write_text("".join("\t".join(row) + "\n" for row in ROWS))
    cli("train", "a.conllu", "--dictionary", "d.tsv", "-o", "m.hmm")
    cli("inspect", "-m", "m.hmm", "--save-dictionary", "saved.tsv")
    saved = (tmp_path / "saved.tsv").read_text().splitlines()
    assert sorted(saved) == sorted("\t".join(row).removesuffix("\t_") for row in ROWS)
    (tmp_path / "mine.tsv").write_text("bako\tNOUN\tbak\n")
    options = "-m", "m.hmm", "--with", "lemma", "--dictionary", "mine.tsv"
    assert "bako/NOUN/bak" in cli("tag", *options, "--text", "mi dola bako.").stdout
    assert "would replace" in cli("tag", *options, "--text", "a", "-o", "mine.tsv", status=1).stderr


@pytest.fixture
def written(tagger, tmp_path):
    tagger = tagger.using(lexicon={"melagarten": "NOUN"})

    def write(to, source="in.txt", **options):
        (tmp_path / "in.txt").write_text("mi dola melagarten an .")
        hmmtag.tag_file(tmp_path / source, tmp_path / f"out.{to}", tagger, **options)
        return (tmp_path / f"out.{to}").read_text("utf-8-sig").strip().splitlines()

    return write


def test_guesses_are_written_only_with_both_confidence_and_lemmas(written):
    both = {"layers": "lemma", "confidence": True}
    assert [line.split("\t")[-1] for line in written("tsv", **both)] == [
        "no",
        "no",
        "yes",
        "no",
        "no",
    ]
    assert written("csv", **both)[0].endswith(",status,guessed")
    assert json.loads(written("jsonl", **both)[0])["guessed"] == [False, False, True, False, False]
    assert ["Guessed=Yes" in line for line in written("conllu", **both)[-5:]].index(True) == 2
    for options in ({"layers": "lemma"}, {"layers": "headword", "confidence": True}):
        for to in ("conllu", "jsonl", "csv"):
            assert "guessed" not in "".join(written(to, **options)).lower()


def test_headwords_have_their_place_in_each_format(written):
    assert json.loads(written("jsonl", layers="headword")[0])["headwords"][1] == "andolar"
    assert written("tsv", layers="headword")[1] == "dola\tVERB\tandolar"
    first = written("conllu", layers="headword")
    assert first[-4].endswith("\tHeadword=andolar")
    assert first[-4].split("\t")[2] == "_"
    again = written("conllu", "out.conllu", layers="headword")
    assert [set(line.split("\t")[-1].split("|")) for line in again] == [
        set(line.split("\t")[-1].split("|")) for line in first
    ]
