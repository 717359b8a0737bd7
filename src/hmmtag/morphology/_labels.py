"""Numbers the labels and their parts, as `_labeller.pyx` describes them."""

from collections import Counter
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Ints, Keys, TagCounts
from hmmtag.morphology.evidence import COUNT, FEATS, OTHER_TAG, TAG, UNSTATED, Evidence
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.feats import features
from hmmtag.tokens.keys import KeyIndex, group
from hmmtag.tokens.words import word_keys

Int32s: TypeAlias = NDArray[np.int32]
# A tag, features and other tag, as numbers of the evidence's names.
_Triple: TypeAlias = tuple[int, int, int]


class Labels(NamedTuple):
    """Tag 0 and its one label, 0, stand for a sentence's edge and for tags that were not seen."""

    tag_numbers: dict[str, int]
    label_numbers: dict[_Triple, int]
    feats: list[str]  # of each label
    other_tags: list[str]
    label_starts: Int32s  # of each tag
    part_starts: Int32s
    member_starts: Int32s  # of each label, in `members`
    members: Int32s  # parts, in order of attribute
    attributes: Int32s  # of each part: Case, Number, the other tag or the whole label
    value_keys: Keys  # of each part

    @property
    def most_parts(self) -> int:
        return int(np.diff(self.part_starts).max())

    def numbered(self, names: list[str], rows: Ints) -> tuple[Int32s, Int32s]:
        """The tag and the label of each entry or neighbour. The label is -1 where unknown."""
        triples = list(zip(*rows[:, TAG : OTHER_TAG + 1].T.tolist(), strict=True))
        tags = [self.tag_numbers.get(names[triple[0]], 0) for triple in triples]
        labels = [self.label_numbers.get(triple, -1) for triple in triples]
        return np.array(tags, np.int32), np.array(labels, np.int32)


class Lexicon(NamedTuple):
    rows: KeyIndex  # a key's row, and the row's total count
    starts: Int32s
    labels: Int32s
    counts: NDArray[np.float32]

    @classmethod
    def of(cls, keys: Keys, labels: Int32s, counts: Ints) -> "Lexicon":
        rows, firsts = group(keys)
        table = TagCounts.of(rows, labels.astype(np.int64), counts)
        return cls(
            KeyIndex(keys[firsts], extras=np.minimum(table.totals, 2**28).astype(np.int64)),
            table.starts.astype(np.int32),
            table.tags.astype(np.int32),
            table.counts.astype(np.float32),
        )


def number_labels(evidence: Evidence, more: list[list[str]]) -> Labels:
    """`more` has the tag, the features and the other tag of labels that only a dictionary has."""
    names = evidence.names
    completed = _completed(evidence)
    by_tag: dict[str, list[tuple[str, str]]] = {"": [(NO_TAG, NO_TAG)]}
    places = {(UNSTATED, UNSTATED, UNSTATED): ("", 0)}
    for triple in sorted(set(completed.values())):
        tag, feats, other_tag = (names[n] or NO_TAG for n in triple)
        places[triple] = tag, len(by_tag.setdefault(tag, []))
        by_tag[tag].append((feats, other_tag))
    for tag, feats, other_tag in more:
        if tag in by_tag and (feats, other_tag) not in by_tag[tag]:
            by_tag[tag].append((feats, other_tag))
    label_starts = np.cumsum([0, *map(len, by_tag.values())], dtype=np.int32)
    firsts = dict(zip(by_tag, label_starts.tolist(), strict=False))
    numbers = {triple: firsts[tag] + place for triple, (tag, place) in places.items()}

    attribute_numbers: dict[str, int] = {}
    parts: dict[tuple[str, int, str], int] = {}
    members, member_starts, part_starts = [], [0], [0]
    for tag, labels in by_tag.items():
        for feats, other_tag in labels:
            # No feature's name has a space in it.
            values = {"whole label": f"{feats} {other_tag}", "other tag": other_tag}
            values.update(features(feats))
            members += [
                parts.setdefault((tag, attribute, value), len(parts))
                for attribute, value in sorted(
                    (attribute_numbers.setdefault(name, len(attribute_numbers)), value)
                    for name, value in values.items()
                )
            ]
            member_starts.append(len(members))
        part_starts.append(len(parts))
    return Labels(
        {tag: number for number, tag in enumerate(by_tag)},
        numbers | {stated: numbers[whole] for stated, whole in completed.items()},
        [feats for labels in by_tag.values() for feats, _ in labels],
        [other_tag for labels in by_tag.values() for _, other_tag in labels],
        label_starts,
        np.array(part_starts, np.int32),
        np.array(member_starts, np.int32),
        np.array(members, np.int32),
        np.array([attribute for _, attribute, _ in parts], np.int32),
        word_keys([value for _, _, value in parts])[0],
    )


def _completed(evidence: Evidence) -> dict[_Triple, _Triple]:
    """The label to learn for each that is stated.

    Where one corpus lacks a column that another has, the gap takes the commonest value that goes
    with the rest of the label, or failing that with the tag.
    """
    counts: Counter[_Triple] = Counter()
    columns = evidence.entries[:, [TAG, FEATS, OTHER_TAG, COUNT]].T.tolist()
    for tag, feats, other_tag, count in zip(*columns, strict=True):
        if feats or other_tag:
            counts[tag, feats, other_tag] += count
    usual_feats: dict[tuple[int, int], int] = {}
    usual_other_tags: dict[tuple[int, int], int] = {}
    for (tag, feats, other_tag), _ in reversed(counts.most_common()):
        if feats:
            usual_feats[tag, other_tag] = usual_feats[tag, -1] = feats
        if other_tag:
            usual_other_tags[tag, feats] = usual_other_tags[tag, -1] = other_tag
    return {
        (tag, feats, other): (
            tag,
            feats or usual_feats.get((tag, other), usual_feats.get((tag, -1), UNSTATED)),
            other or usual_other_tags.get((tag, feats), usual_other_tags.get((tag, -1), UNSTATED)),
        )
        for tag, feats, other in counts
    }
