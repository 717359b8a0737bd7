"""Fits the weights of the classifier of features and other tags, and makes it ready to run."""

import bisect
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.errors import HmmtagError
from hmmtag.model.arrays import sums
from hmmtag.morphology._labeller import Labeller, fit_weights, lexicon_keys
from hmmtag.morphology._labels import Int32s, Labels, Lexicon, number_labels
from hmmtag.morphology._tuning import LayerTuning
from hmmtag.morphology._typos import misleading_typos
from hmmtag.morphology.evidence import COUNT, FEATS, OFFSETS, SUBJECT, TAG, WORD, Evidence
from hmmtag.tokens.keys import group

Weights: TypeAlias = NDArray[np.int8]  # as many as a power of two, in steps of _STEP

FEWEST_BITS, MOST_BITS = 12, 19
_STEP = 1 / 16
_MOST_LABELS = 20_000


def fit(
    evidence: Evidence, dictionary: Dictionary | None, more: list[list[str]], tuning: LayerTuning
) -> Weights:
    """`more` has the labels that only the dictionary has."""
    labels, lexicon, tags, answers = _tables(evidence, more)
    if len(labels.feats) > _MOST_LABELS:
        raise HmmtagError(
            f"the corpus has over {_MOST_LABELS:,} distinct sets of features and tags, which "
            "usually means the wrong column. Check FEATS and XPOS, or train with --with lemma."
        )
    windows = evidence.windows[answers[evidence.windows[:, 0]] >= 0]
    bits = min(max((16 * len(windows)).bit_length(), FEWEST_BITS), MOST_BITS)
    weights = np.zeros(2**bits + labels.most_parts, np.float32)

    # Windows are a sample, so they are weighted to give each word's labels their true shares.
    words, entries = evidence.column(WORD), windows[:, 0]
    same_word = group(lexicon_keys(words, tags)[0])[0][entries]
    importance = evidence.entries[entries, COUNT] / np.bincount(entries)[entries]
    importance *= np.bincount(same_word)[same_word] / sums(same_word, importance)[same_word]

    cues = [evidence.names[n] for n in evidence.neighbours[:, WORD].tolist()]
    cue_tags, cue_labels = labels.numbered(evidence.names, evidence.neighbours)
    places = np.column_stack([entries, windows[:, 1:] + len(words)])
    fit_weights(
        Labeller(labels, lexicon, dictionary, {}, weights, bits),
        words + cues,
        np.concatenate([tags, cue_tags]),
        np.concatenate([answers, cue_labels]),
        np.ascontiguousarray(places[:, np.argsort([0, *OFFSETS])], np.int32),
        importance.astype(np.float32),
        _epochs(max(len(windows), 1), tuning),
        tuning,
    )
    return np.rint(weights[: 2**bits] / _STEP).clip(-127, 127).astype(np.int8)


def labeller(
    evidence: Evidence, dictionary: Dictionary | None, more: list[list[str]], weights: Weights
) -> Labeller:
    labels, lexicon, _, _ = _tables(evidence, more)
    table = np.zeros(len(weights) + labels.most_parts, np.float32)
    np.multiply(weights, np.float32(_STEP), out=table[: len(weights)])
    return Labeller(
        labels, lexicon, dictionary, _subjects(evidence), table, len(weights).bit_length() - 1
    )


def _subjects(evidence: Evidence) -> dict[str, str]:
    """The commonest features of each personal pronoun that is mostly a subject."""
    counts, names = evidence.pronouns, evidence.names
    subjects = {w for w, _ in counts if counts.get((w, SUBJECT), 0) > counts.get((w, ""), 0)}
    rows = evidence.entries[evidence.entries[:, TAG] == bisect.bisect_left(names, "PRON")]
    return {
        names[word].lower().lstrip("-"): names[feats]
        for word, feats in rows[np.argsort(rows[:, COUNT], kind="stable")][
            :, [WORD, FEATS]
        ].tolist()
        if names[word].lower() in subjects
        and "Person=" in names[feats]
        and "PronType=Prs" in names[feats]
    }


def _epochs(examples: int, tuning: LayerTuning) -> int:
    usual = min(tuning.most_steps // examples, tuning.epochs)
    return max(usual, tuning.fewest_steps // examples, 2)


def _tables(evidence: Evidence, more: list[list[str]]) -> tuple[Labels, Lexicon, Int32s, Int32s]:
    """Also gives each entry's tag, and its label or -1 if nothing is to be learned from it."""
    misleading = misleading_typos(evidence)
    labels = number_labels(evidence._replace(entries=evidence.entries[~misleading]), more)
    tags, answers = labels.numbered(evidence.names, evidence.entries)
    answers[misleading] = -1
    usable = answers >= 0
    keys = lexicon_keys(evidence.column(WORD), tags)[:, usable].ravel()
    counts = evidence.entries[usable, COUNT]
    return labels, Lexicon.of(keys, np.tile(answers[usable], 2), np.tile(counts, 2)), tags, answers
