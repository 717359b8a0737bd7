"""Teaches one bundled language its network, from the teacher of train_teacher.py."""

import itertools

import numpy as np
import unspaced_corpora
from bundled_sources import checked_texts, is_main, treebank_name

import hmmtag
from hmmtag.teaching.course import USUAL_EPOCHS, Course
from hmmtag.teaching.display import shown_progress
from hmmtag.teaching.gold import gold_of
from hmmtag.teaching.sources import hold_out
from hmmtag.teaching.work import Work

# This keeps a network to about 3 MB.
MOST_LISTED_WORDS = 60_000
# The others are to be nearly as fast as English, so their blends leave out the counted words.
MAY_BE_SLOW = ("ja", "nl", "th", "zh")
# These networks' features are no better than the classifier's, and miss most commands.
# The Thai treebank has next to no features.
TAGS_ONLY = ("es", "it", "pt", "th")
# Where the text is short, it is read more often than usual.
EPOCHS = {"nl": 8}


def course_of(code, data, training, corpus, dictionary, work, progress):
    """The network follows the treebank that it is tested on. The others are text to be labelled.

    `training` has pairs of a source and its path, and `corpus` is what the model counts.
    """
    own, others = [], []
    for source, path in sorted(training, key=lambda file: file[1]):
        if is_main(source):
            own.append(hmmtag.read_corpus(path, column="upos"))
        elif source["part"] == unspaced_corpora.OLDER_PART:
            others += list(unspaced_corpora.older_chinese(path))[1::2]  # in simplified characters
        else:
            others += hmmtag.read_corpus(path, column="upos")
    # The Chinese files have the same sentences in two scripts, which must be held out together.
    own = list(itertools.chain(*(zip(*own, strict=True) if code == "zh" else own)))
    gold = gold_of(own, "upos", "feats")
    kept, held_out = map(gold.part, hold_out(gold.columns["upos"], ""))
    unseen = set(map(tuple, held_out.words))
    seen = [sentence for sentence in corpus if tuple(words_of(sentence)) not in unseen]
    counted = hmmtag.train(seen, column="upos", dictionary=dictionary)
    texts, sentences = checked_texts(data, code), list(map(words_of, others))
    return Course(
        kept, held_out, "upos", counted, texts, Work(work / code), progress, sentences,
        MOST_LISTED_WORDS,
    )  # fmt: skip


def words_of(sentence):
    return [word for word, _ in sentence]


def taught(code, data, training, corpus, dictionary, teacher, words, work):
    (treebank,) = {treebank_name(source) for source, _ in training if is_main(source)}
    with shown_progress(quiet=False) as progress:
        course = course_of(code, data, training, corpus, dictionary, work, progress)
        course.label(teacher, treebank, words)
        network = course.taught(EPOCHS.get(code, USUAL_EPOCHS), is_quick=code not in MAY_BE_SLOW)
    print(code, f"learned from {course.labelled_words:,} labelled words", flush=True)
    course.report(network, quiet=False)
    return without_features(network) if code in TAGS_ONLY else network


def without_features(taught):
    network = taught.network
    tags = np.arange(len(network.labels["upos"]))
    parts = {"glance": network.glance.outputs(tags), "heads": network.heads.outputs(tags)}
    parts |= {"labels": {"upos": network.labels["upos"]}, "combinations": tags[:, None]}
    return taught._replace(network=network._replace(**parts))
