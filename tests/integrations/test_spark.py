import importlib
import os
import re
import shutil
import subprocess
import sys
import types
from pathlib import Path

import pytest
from doc_examples import ROOT, run_page

import hmmtag
from hmmtag.tagger import engine_of

pyspark = pytest.importorskip("pyspark", reason='needs the "spark" extra')
adapter = pytest.importorskip(
    "hmmtag.integrations.spark", reason='needs the "spark" extra', exc_type=ImportError
)

SENTENCES = "tokens array<string>, tags array<string>"
OLD_MODEL = ROOT / "tests" / "model" / "fixtures" / "version-1-full.hmm"
# Short-lived JVMs on few cores lose more to optimising than they gain.
QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


def java_version():
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=home and os.path.join(home, "bin"))
    said = java and subprocess.run([java, "-version"], capture_output=True, text=True).stderr
    found = re.search(r'version "(\d+)', said or "")
    return int(found[1]) if found else 0


pytestmark = pytest.mark.skipif(java_version() < 17, reason="Spark needs Java 17 or later")


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    """A real cluster of two executor processes, reachable from this machine only."""
    # The executors keep their files under SPARK_HOME, which should not be the installed package.
    home = tmp_path_factory.mktemp("spark")
    for name in ("bin", "jars", "python"):
        (home / name).symlink_to(Path(pyspark.__file__).parent / name)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_HOME", str(home))
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
        patch.setenv("SPARK_SCALA_VERSION", "2.13")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.setenv("JAVA_TOOL_OPTIONS", QUICK_START)
        settings = {
            "spark.master": "local-cluster[2,1,1024]",
            "spark.driver.host": "127.0.0.1",
            "spark.ui.enabled": False,
            "spark.ui.showConsoleProgress": False,
            "spark.cores.max": 2,
            "spark.scheduler.minRegisteredResourcesRatio": 1.0,
            "spark.scheduler.maxRegisteredResourcesWaitingTime": "120s",
            "spark.sql.execution.arrow.maxRecordsPerBatch": 3,
            "spark.task.maxFailures": 1,
        }
        with pyspark.sql.SparkSession.builder.config(map=settings).getOrCreate() as session:
            yield session


@pytest.fixture(scope="module")
def witness(spark):
    spark.sparkContext.addPyFile(str(Path(__file__).with_name("spark_witness.py")))
    return importlib.import_module("spark_witness")


def events(log, kind):
    """The (executor, daemon, worker) of each event of a kind."""
    lines = (line.split() for line in log.read_text().splitlines())
    return [tuple(where) for event, *where in lines if event == kind]


def assert_two_executors(places):
    executors, daemons, _ = map(set, zip(*places, strict=True))
    assert executors == {"0", "1"}
    assert len(daemons) == 2


def saved(tagger, folder):
    tagger.save(folder / "saved.hmm")
    return (folder / "saved.hmm").read_bytes()


def as_frame(spark, corpus, partitions):
    rows = [([word for word, _ in pairs], [tag for _, tag in pairs]) for pairs in corpus]
    return spark.createDataFrame(spark.sparkContext.parallelize(rows, partitions), SENTENCES)


def test_two_executors_tag_in_batches_and_each_worker_builds_the_model_once(
    spark, witness, corpus, universal, tmp_path
):
    tagger, log = universal, tmp_path / "log"
    frame = as_frame(spark, corpus[:24], partitions=4).drop("tags")
    rows = adapter.tag_column(
        frame, "tokens", witness.Witness(engine_of(tagger).model, log)
    ).collect()
    sentences = [[word for word, _ in pairs] for pairs in corpus[:24]]
    assert [row.tokens for row in rows] == sentences
    assert [row.tags for row in rows] == tagger.predict(sentences)
    batches = events(log, "tagged")
    assert len(batches) == 24 / 3
    assert_two_executors(batches)
    assert sorted(events(log, "built")) == sorted(set(batches))


def test_nulls_stay_null_and_null_tokens_are_no_words(spark, positional):
    expected = [
        (None, None),
        ([], []),
        ([None, "Go", None, "on"], [None, "FIRST", None, "LATER"]),
        *[(None, None)] * 3,
        ([None], [None]),
        (["now"], ["FIRST"]),
    ]
    frame = spark.createDataFrame(expected, SENTENCES).drop("tags").coalesce(1)
    assert adapter.tag_column(frame, "tokens", positional).collect() == expected


def test_raw_text_is_split_once_and_tagged_by_sentence(spark, witness, positional, tmp_path):
    expected = [
        ("Go on. Go", ["Go", "on", ".", "Go"], ["FIRST", "LATER", "LATER", "FIRST"]),
        (None, None, None),
        ("now", ["now"], ["FIRST"]),
        ("", [], []),
        (" \n", [], []),
    ]
    frame = spark.createDataFrame([row[:1] for row in expected], "text string").coalesce(1)
    tagged = adapter.tag_column(
        frame, "text", witness.Witness(engine_of(positional).model, tmp_path / "log")
    )
    assert tagged.columns == ["text", "tokens", "tags"]
    assert tagged.collect() == expected
    assert len(events(tmp_path / "log", "tagged")) == 2  # batches of three rows


@pytest.mark.parametrize("column", ["text", "words"])
@pytest.mark.parametrize(
    ("query", "rows", "tagged"),
    [
        (lambda frame: frame.filter("array_contains(tags, 'LATER')"), 4, 4),
        (lambda frame: frame.selectExpr("*", "explode(tags)"), 8, 4),
        (lambda frame: frame.filter("id = 2 AND size(tags) > 1"), 1, 1),
    ],
    ids=["filter", "explode", "filter on another column"],
)
def test_a_row_is_tagged_once_and_only_if_other_columns_filters_keep_it(
    spark, witness, positional, tmp_path, column, query, rows, tagged
):
    frame = spark.range(0, 4, 1, 1).selectExpr("id", "concat('Go', repeat(' ', id + 1), 'on') text")
    frame = frame.selectExpr("*", "split(text, ' +') words")
    tagger = witness.Witness(engine_of(positional).model, tmp_path / "log")
    assert len(query(adapter.tag_column(frame, column, tagger)).collect()) == rows
    assert len(events(tmp_path / "log", "sentence")) == tagged


def test_a_tagger_is_broadcast_once_for_many_frames(spark, positional, monkeypatch):
    broadcast, sent = pyspark.SparkContext.broadcast, []
    monkeypatch.setattr(
        pyspark.SparkContext, "broadcast", lambda *args: sent.append(args[1]) or broadcast(*args)
    )
    plain, limited = positional.using(), positional.using(lexicon={"Go": "LATER"})
    frame = spark.sql("SELECT array('Go', 'on') tokens")
    for tagger in (plain, limited, plain):
        last = adapter.tag_column(frame, "tokens", tagger)
    assert sent == [plain, limited]
    assert last.first().tags == ["FIRST", "LATER"]


def test_a_model_file_that_has_changed_is_read_anew(spark, positional, universal, tmp_path):
    frame = spark.sql("SELECT array('The', 'dog') tokens")
    for name, tagger in (("old", positional), ("new", universal)):
        tagger.save(tmp_path / "my.hmm")
        frame = adapter.tag_column(frame, "tokens", tmp_path / "my.hmm", tags_column=name)
    assert frame.first()[1:] == (["FIRST", "LATER"], ["DET", "NOUN"])


def test_spark_connect_is_refused_in_one_line(positional):
    class ConnectFrame(pyspark.sql.DataFrame):
        """Stands in for Connect's frame, which needs gRPC. Its session has no `sparkContext`."""

        sparkSession = types.SimpleNamespace()

    frame, message = object.__new__(ConnectFrame), r"^Spark Connect is not supported[^\n]*$"
    with pytest.raises(hmmtag.HmmtagError, match=message):
        adapter.tag_column(frame, "text", positional)
    with pytest.raises(hmmtag.HmmtagError, match=message):
        adapter.train(frame)


def test_sparks_client_for_connect_alone_is_refused(monkeypatch):
    monkeypatch.delattr(pyspark, "RDD")  # the package pyspark-client has none
    monkeypatch.delitem(sys.modules, adapter.__name__)
    with pytest.raises(ImportError, match=r"Spark Connect is not supported.*pyspark-client"):
        importlib.import_module(adapter.__name__)


def test_bytes_that_are_not_utf8_do_not_fail_the_job(spark, universal):
    frame = spark.sql("SELECT text, array(text) words FROM (SELECT string(x'636166e9') text)")
    frame = adapter.tag_column(frame, "text", universal)
    row = adapter.tag_column(frame, "words", universal, tags_column="word_tags").first()
    assert "".join(row.tokens) == "caf\ufffd"
    assert len(row.word_tags) == 1


def test_the_taggers_lexicon_reaches_the_executors(spark, universal):
    tagger = universal.using(lexicon={"the": "INTJ"})
    frame = spark.sql("SELECT array('the') tokens")
    assert adapter.tag_column(frame, "tokens", tagger).first().tags == ["INTJ"]


@pytest.mark.parametrize("name", ["a.b", "two `words`"])
def test_odd_column_names_are_taken_literally(spark, positional, name):
    frame = spark.sql("SELECT 'Go', 1, 2").toDF(name, "x.y", "x.y")
    names = {"tokens_column": f"{name}.tokens", "tags_column": f"{name}.tags"}
    tagged = adapter.tag_column(frame, name, positional, **names)
    assert tagged.columns == [name, "x.y", "x.y", *names.values()]
    assert tagged.collect() == [("Go", 1, 2, ["Go"], ["FIRST"])]


def test_a_nested_field_or_an_expression_can_be_tagged(spark, positional):
    frame, sql = spark.sql("SELECT named_struct('body', 'Go on') post"), pyspark.sql.functions
    for column in ("post.body", sql.split("post.body", " "), sql.expr("max(post.body) OVER ()")):
        assert adapter.tag_column(frame, column, positional).first().tags == ["FIRST", "LATER"]


@pytest.mark.parametrize(
    ("columns", "names", "message"),
    [
        ("1 text", {}, "'text' holds int"),
        ("array(array('a')) text", {}, "holds array<array<string>>"),
        ("'a' body", {}, r"not exactly one column.*\['body'\]"),
        ("'a' text, 'b' text", {}, "not exactly one column"),
        ("array('a') text, 1 TAGS", {}, "already a column 'tags'.*tags_column"),
        ("'a' text, 1 tokens", {}, "already a column 'tokens'.*tokens_column"),
        ("'a' text", {"tokens_column": "tags"}, "already a column 'tags'"),
    ],
)
def test_a_wrong_column_or_a_name_clash_is_refused_at_once(spark, columns, names, message):
    with pytest.raises(hmmtag.HmmtagError, match=message):
        adapter.tag_column(spark.sql(f"SELECT {columns}"), "text", "en", **names)


@pytest.mark.parametrize(
    "settings", [{}, {"preset": "textbook", "ngram": 3, "column": "xpos"}, {"update": OLD_MODEL}]
)
def test_training_gives_the_bytes_of_one_machine(spark, corpus, settings, tmp_path):
    tagger = adapter.train(as_frame(spark, corpus[::-1], partitions=3), **settings)
    assert saved(tagger, tmp_path) == saved(hmmtag.train(corpus, **settings), tmp_path)


def test_a_language_without_spaces_is_learned_and_split(spark, tmp_path):
    corpus = [[("我们", "PRON"), ("喜欢", "VERB"), (noun, "NOUN")] for noun in ("书", "电影", "猫")]
    tagger = adapter.train(as_frame(spark, corpus, partitions=2))
    assert saved(tagger, tmp_path) == saved(hmmtag.train(corpus), tmp_path)
    frame = spark.createDataFrame([("我们喜欢电影",)], "text string").coalesce(1)
    assert adapter.tag_column(frame, "text", tagger).first().tokens == ["我们", "喜欢", "电影"]


def test_two_executors_count_a_treebank_and_what_it_teaches_the_tokenizer(
    spark, witness, treebanks, tmp_path
):
    corpus = hmmtag.read_corpus(treebanks / "UD_English-EWT" / "en_ewt-ud-dev.conllu")
    log = tmp_path / "log"

    def recorded(partition):
        witness.record(log, "counted")
        yield from partition

    sentences = spark.sparkContext.parallelize(list(corpus), 9).mapPartitions(recorded)
    tagger = adapter.train(sentences, column="upos")
    assert saved(tagger, tmp_path) == saved(hmmtag.train(corpus), tmp_path)
    assert_two_executors(events(log, "counted"))


def test_training_passes_over_nulls_and_empty_partitions(spark, tmp_path):
    rows = [(None, None), ([], []), (["a", None, "b", "c"], ["X", "X", None, "Y"]), (["d"], None)]
    frame = spark.createDataFrame(rows, SENTENCES).toDF("w.1", "t.1").repartition(6)
    with pytest.warns(hmmtag.HmmtagWarning, match="2 words have no tag"):
        tagger = adapter.train(frame, tokens_column="w.1", tags_column="t.1")
    with pytest.warns(hmmtag.HmmtagWarning):
        local = hmmtag.train([[("a", "X"), ("b", "_"), ("c", "Y")], [("d", "_")]])
    assert saved(tagger, tmp_path) == saved(local, tmp_path)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("SELECT array('a', 'b') tokens, array('X') tags", "has 2 tokens and 1 tag[.]"),
        ("SELECT array('a') tokens, array('X') tags LIMIT 0", "no tagged words"),
        ("SELECT 'a' tokens, array('X') tags", "'tokens' holds string"),
        ("SELECT array('a') tokens, array(string(id)) tags FROM range(0, 6000, 1, 2)", "distinct"),
    ],
)
def test_a_faulty_corpus_gives_one_line_in_the_driver(spark, query, message):
    with pytest.raises(hmmtag.HmmtagError, match=message):
        adapter.train(spark.sql(query))


def test_training_refuses_a_local_corpus_and_a_misspelled_setting(spark, corpus):
    with pytest.raises(TypeError, match=r"Call hmmtag\.train"):
        adapter.train(corpus)
    with pytest.raises(TypeError, match="ngrams"):
        adapter.train(spark.sparkContext.parallelize(corpus), ngrams=2)


def test_the_manual_is_right(spark, tmp_path):
    run_page("spark.md", tmp_path)


def test_layers_add_columns_for_text_and_for_tokens(spark, layered):
    rows = [("We flew. Geese flew.", ["We", None, "flew"]), (None, None)]
    frame = spark.createDataFrame(rows, "text string, words array<string>")
    texts = adapter.tag_column(frame, "text", layered, layers="lemma").collect()
    assert [row.lemmas for row in texts] == [["we", "fly", ".", "goose", "fly", "."], None]
    tokens = adapter.tag_column(frame, "words", layered, layers="all")
    assert tokens.columns[2:] == ["tags", "lemmas", "feats", "xpos"]
    assert [row.xpos for row in tokens.collect()] == [["PRP", None, "VBD"], None]
    with pytest.raises(hmmtag.HmmtagError, match="already a column 'lemmas'"):
        adapter.tag_column(tokens, "words", layered, tags_column="new", layers="lemma")


def test_training_carries_the_layers(spark, layered, layered_corpus, tmp_path):
    sentences = spark.sparkContext.parallelize(layered_corpus, 3)
    trained = adapter.train(sentences, column="upos", layers="all")
    assert saved(trained, tmp_path) == saved(layered, tmp_path)
    frame = adapter.tag_column(
        as_frame(spark, layered_corpus, 2).drop("tags"), "tokens", layered, layers="all"
    )
    words = [["The", "geese", "followed", "two", "ducks"]]
    assert adapter.train(frame, layers="all").annotate(words) == layered.annotate(words)
