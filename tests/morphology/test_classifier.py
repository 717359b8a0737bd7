import itertools

from stages import classify

from hmmtag.morphology import AnnotatedSentence, Morphology, count, merge

NOUNS = {"tisch": "Masc", "hund": "Masc", "wagen": "Masc", "lampe": "Fem", "tür": "Fem"}


def phrases():
    """A made-up language: the preposition gives the case, and the noun gives the gender."""
    for (preposition, case), (noun, gender) in itertools.product(
        [("mit", "Dat"), ("ohne", "Acc")], NOUNS.items()
    ):
        for adjective in ["alte", "neue", "rote"]:
            feats = f"Case={case}|Gender={gender}"
            yield f"{preposition}/P/_/_/AP {adjective}/A/_/{feats}/AJ {noun}/N/_/{feats}/NN"


def test_features_agree_with_both_neighbours(learn):
    morphology = learn(*phrases(), *["wand/N/_/Case=Nom|Gender=Fem/NN"] * 2)
    sentences = [["mit", "gute", "lampe"], ["ohne", "gute", "hund"]]
    feats, other_tags = classify(morphology, sentences, [["P", "A", "N"]] * 2)
    assert feats == [["_", *["Case=Dat|Gender=Fem"] * 2], ["_", *["Case=Acc|Gender=Masc"] * 2]]
    assert other_tags == [["AP", "AJ", "NN"]] * 2


def test_a_sentence_is_classified_alike_in_any_company(learn):
    morphology = learn(*phrases())
    sentences = [["ohne", "alte", "tür", "mit"], [], ["neue"], ["x", "wagen"]]
    tags = [["P", "A", "N", "P"], [], ["A"], ["unseen", "N"]]
    together = classify(morphology, sentences, tags).feats
    pairs = zip(sentences, tags, strict=True)
    assert together == [classify(morphology, [s], [t]).feats[0] for s, t in pairs]
    assert together[3][0] == "_"


def test_a_new_word_is_classified_by_its_ending(learn):
    stems = ["cat", "dog", "hen", "cow", "pig"]
    morphology = learn(
        *(s + end for s in stems for end in ["/N/_/Number=Sing", "s/N/_/Number=Plur"])
    )
    feats = classify(morphology, [["rams"], ["ram"]], [["N"], ["N"]]).feats
    assert feats == [["Number=Plur"], ["Number=Sing"]]


def test_features_come_out_sorted_as_conllu_asks(learn):
    morphology = learn("x/N/_/NumType=Card|Number=Sing||Case=Nom,Acc|Number=Sing")
    assert classify(morphology, [["x"]], [["N"]]).feats == [
        ["Case=Acc,Nom|Number=Sing|NumType=Card"]
    ]


def test_an_empty_column_is_not_a_layer(learn):
    morphology = learn("cats/N/cat/_/NNS")
    assert classify(morphology, [["cats"]], [["N"]]) == (None, [["NNS"]])
    assert classify(learn("cats/N/cat/A=B/NNS", classifier=False), [], []) == (None, None)


def test_corpora_with_different_columns_teach_one_each():
    feats = count([AnnotatedSentence(["cats"], ["N"], feats=["Number=Plur"])])
    other = count([AnnotatedSentence(["cats"], ["N"], other_tags=["NNS"])] * 3)
    morphology = Morphology.fit(merge([feats, other]))
    assert classify(morphology, [["cats"]], [["N"]]) == ([["Number=Plur"]], [["NNS"]])
