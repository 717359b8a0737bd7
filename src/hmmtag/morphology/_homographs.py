"""Chooses by context among the lemmas that one word has under one tag, as for "'d" and "'s".

Each has a small logistic regression of its own. They are few, so choosing is plain Python.
"""

from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from hmmtag.model.arrays import Bools, TagCounts
from hmmtag.model.tuning import Tuning
from hmmtag.morphology._spelling import fold
from hmmtag.morphology.evidence import COUNT, FEATS, LEMMA, TAG, WORD, Evidence

# A lower-case word and tag have their lemmas, and each clue has a weight for each lemma.
Homographs: TypeAlias = dict[tuple[str, str], tuple[list[str], dict[str, list[int]]]]
# A cue, a tag, and whether the word differs from its lemma.
_Neighbour: TypeAlias = tuple[str, str, bool]

_LEAST_COUNT = 3
_LEAST_SHARE = 0.03
_FITTING = Tuning(epochs=20, learning_rate=0.5, l2=0.0, initial_square=20.0)
_SCALE = 16


def fit(evidence: Evidence, usable: Bools, detail_column: int | None) -> Homographs:
    names, entries = evidence.names, evidence.entries.tolist()
    groups: dict[tuple[str, str], list[int]] = {}
    by_analysis: dict[tuple[int, ...], list[int]] = {}
    for number in np.flatnonzero(usable).tolist():
        entry = entries[number]
        by_analysis.setdefault(tuple(entry[TAG:COUNT]), []).append(number)
        groups.setdefault((fold(names[entry[WORD]]), names[entry[TAG]]), []).append(number)
    starts = np.searchsorted(evidence.windows[:, 0], np.arange(len(entries) + 1)).tolist()
    homographs: Homographs = {}
    for group, numbers in groups.items():
        lemmas = _rivals(names, [entries[n] for n in numbers]) if len(numbers) > 1 else []
        if len(lemmas) < 2:
            continue
        examples = []
        # Other words with the same analyses show the contexts too, as "has" and "is" do for "'s".
        analyses = dict.fromkeys(tuple(entries[number][TAG:COUNT]) for number in numbers)
        for number in [number for analysis in analyses for number in by_analysis[analysis]]:
            entry = entries[number]
            if number not in numbers and "=" not in names[entry[FEATS]]:
                continue
            if names[entry[LEMMA]] not in lemmas:
                continue
            windows = evidence.windows[starts[number] : starts[number + 1], 1:4]
            detail = None if detail_column is None else names[entry[detail_column]]
            answer = lemmas.index(names[entry[LEMMA]])
            for window in evidence.neighbours[windows].tolist():
                around = [(names[row[WORD]], names[row[TAG]], bool(row[-1])) for row in window]
                examples.append((answer, detail, around))
        homographs[group] = lemmas, _weights(examples, len(lemmas))
    return homographs


def choose(
    homographs: Homographs, word: str, tag: str, detail: str | None, *around: _Neighbour
) -> str | None:
    """The lemma of a word, between the word before it and the two after it."""
    found = homographs.get((fold(word), tag))
    if found is None:
        return None
    rivals, weights = found
    rows = [weights[clue] for clue in _clues(detail, around) if clue in weights]
    scores = list(map(sum, zip(*rows, strict=True))) or [0]
    return rivals[scores.index(max(scores))]


def _rivals(names: list[str], entries: list[list[int]]) -> list[str]:
    """The lemmas that are too common to be slips of annotation, commonest first."""
    counts: Counter[str] = Counter()
    for entry in entries:
        counts[names[entry[LEMMA]]] += entry[COUNT]
    least = max(_LEAST_COUNT, _LEAST_SHARE * counts.total())
    spellings: dict[str, str] = {}
    for lemma, count in counts.most_common():
        if count >= least:
            spellings.setdefault(fold(lemma), lemma)
    return list(spellings.values())


def _clues(detail: str | None, around: Sequence[_Neighbour]) -> list[str]:
    (last_cue, last_tag, _), (cue1, tag1, inflected1), (cue2, tag2, inflected2) = around
    clues = [
        "",
        f"-1 cue {last_cue}",
        f"-1 tag {last_tag}",
        f"+1 cue {cue1}",
        f"+1 end {cue1[-2:]} {tag1}",
        f"+1 tag {tag1}",
        f"+1 inflected {tag1} {inflected1}",
        f"+2 tag {tag1} {tag2}",
        f"+2 cue {cue2}",
        f"+2 inflected {tag1} {tag2} {inflected2}",
        f"+ inflected {tag1} {inflected1}",
        f"+ inflected {tag2} {inflected2}",
    ]
    return [*clues, f"detail {detail}"] if detail else clues


def _weights(
    examples: list[tuple[int, str | None, list[_Neighbour]]], size: int
) -> dict[str, list[int]]:
    from hmmtag.model.guesser.adagrad import fit

    if not examples:  # A model may have kept no contexts of a word, which then gets its commonest.
        return {}
    counts = Counter(clue for _, detail, around in examples for clue in _clues(detail, around))
    # The word after next misleads more than it helps, so only older models have weights for it.
    kept = [
        c for c, count in counts.items() if count >= _LEAST_COUNT and not c.startswith("+2 cue")
    ]
    numbers = {clue: number for number, clue in enumerate(kept)}
    rows = [
        (answer, [numbers[clue] for clue in _clues(shown, around) if clue in numbers])
        for answer, detail, around in examples
        # A caller may have no details to give, so the context must be able to do without.
        for shown in dict.fromkeys([detail, None])
    ]
    answers = np.array([answer for answer, _ in rows])
    weights = fit(
        np.cumsum([0, *(len(active) for _, active in rows)]),
        np.array([number for _, active in rows for number in active], np.intp),
        TagCounts.of(np.arange(len(rows)), answers, np.ones_like(answers)),
        len(numbers),
        size,
        _FITTING,
    )
    return dict(zip(numbers, np.rint(_SCALE * weights).astype(int).tolist(), strict=True))
