import conllu
import pytest

import hmmtag
from hmmtag.morphology import AnnotatedSentence, Annotator, count


def read(treebanks, language, part):
    (path,) = treebanks.glob(f"*/{language}_*-{part}.conllu")
    as_written = dict.fromkeys(["xpos", "feats", "deps", "misc"], lambda cells, i: cells[i])
    columns = ["form", "upos", "lemma", "feats", "xpos", "deprel"]
    return [
        AnnotatedSentence(*([t[name] for t in tokens if type(t["id"]) is int] for name in columns))
        for tokens in conllu.parse(path.read_text("utf-8"), field_parsers=as_written)
    ]


def percent(found, wanted):
    pairs = [p for a, b in zip(found, wanted, strict=True) for p in zip(a, b, strict=True)]
    return 100 * sum(a == b for a, b in pairs) / len(pairs)


@pytest.mark.parametrize(
    ("language", "least_lemmas", "least_feats"),
    [("es", 97.2, 94.5), ("nl", 91, 91.5), ("cs", 90, 73), ("de", 95, 75), ("fa", 96.4, 93.5)],
)
def test_accuracy_with_predicted_tags(treebanks, language, least_lemmas, least_feats):
    train, test = read(treebanks, language, "dev"), read(treebanks, language, "test")
    words = [s.words for s in test]
    tags = hmmtag.train([list(zip(s.words, s.tags, strict=True)) for s in train]).predict(words)
    annotator = Annotator.fit(count(train))
    assert percent(annotator.lemmas(words, tags), [s.lemmas for s in test]) >= least_lemmas
    assert percent(annotator.classify(words, tags).feats, [s.feats for s in test]) >= least_feats
