"""How a taught model learns from an update, with its network left as it is.

The counts take in the new corpus as always, but they have little say beside the network. So where
the model still gets that corpus wrong, it learns a correction to the logit of the right tag: for
the word itself, and for the word beside each of its neighbours. That is a logistic regression on
top of the model's own scores. Each correction is held back by how often the old corpus had its
word or pair, so one sentence teaches a new word everywhere, and a common word only in that place.

Features and other tags are held back in the same way. A word with a tag gets a label if that mends
more words of the update than the old corpus had of that word.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from hmmtag.engine._engine import Engine
from hmmtag.errors import number_of, warn
from hmmtag.model.arrays import Floats, Ints, Keys, sums
from hmmtag.model.model import Model
from hmmtag.model.network.inputs import HashedWords, pair_correction_keys
from hmmtag.model.network.weights import LARGEST_CORRECTION, LOGIT_STEPS, Corrections, Taught
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, columns_of
from hmmtag.tokens.feats import well_formed
from hmmtag.tokens.keys import KeyIndex, group, pair_keys
from hmmtag.tokens.layers import in_words
from hmmtag.tokens.words import EDGE_WORD_KEY, word_keys

_STIFFNESS = 0.01  # of a correction, for each time that the old corpus had its word or pair
_LISTED_COUNT = 2  # what knowing a word from the untagged text is worth
_NEW_WORD_LOGITS = 6.0  # for each tag of a word that neither the counts nor the network knew
_STEPS, _LEAST_PROBABILITY = 300, 1e-30


def with_lesson(old: Model, counted: Model, lesson: Sequence[TaggedSentence]) -> Model:
    """`counted` has the counts of both corpora. It gets the old network, with corrections."""
    assert old.taught is not None
    number = {tag: place for place, tag in enumerate(counted.counts.tags)}
    sentences = [[word for word, _ in sentence] for sentence in lesson]
    gold = np.array([number[tag] if tag != NO_TAG else -1 for s in lesson for _, tag in s])
    hashed = HashedWords(sentences)
    keys = hashed.correction_keys()
    old_counts = _old_counts(old, keys)
    is_listed = hashed.rows(KeyIndex(old.taught.network.word_keys)) >= 0
    lower_keys = word_keys([counted.canonical(word) for words in sentences for word in words])[1]
    is_new = (gold >= 0) & ~is_listed & ~np.isin(lower_keys, old.vocabulary.lower_keys)
    old_counts[:, 0] += _LISTED_COUNT * is_listed

    earlier = old.taught.corrections
    renumbered = np.array(
        [*(number[tag] for tag in old.counts.tags), *range(-len(earlier.labels), 0)]
    )[earlier.tags]
    own_keys = np.concatenate([keys[is_new, 0], lower_keys[is_new]])
    own_tags = np.tile(gold[is_new], 2)
    _, first = group(pair_keys(own_keys, own_tags))
    steps = np.full(len(first), round(_NEW_WORD_LOGITS * LOGIT_STEPS))
    corrections = _added(
        earlier._replace(tags=renumbered), Corrections(own_keys[first], own_tags[first], steps)
    )
    network, blend, _ = old.taught
    if len(number) > len(network.labels[blend.column]):  # only the counts know the new tags
        blend = blend._replace(with_words=True)
    draft = counted.with_network(Taught(network, blend, corrections))
    learned = _learn(Engine(draft), sentences, gold, keys, old_counts)
    return counted.with_network(Taught(network, blend, _added(corrections, learned)))


def with_label_lesson(old: Model, model: Model, lesson: Sequence[TaggedSentence]) -> Model:
    """The taught model, with corrections to the layers that its network gives."""
    assert model.taught is not None
    tokens = Tokens([word for word, _ in sentence] for sentence in lesson)
    tags = [tag for sentence in lesson for _, tag in sentence]
    found = Engine(model).annotate(tokens, model.network_layers, tags=tags).columns
    golds: defaultdict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    right: Counter[tuple[str, str, str]] = Counter()
    for sentence, start in zip(lesson, tokens.starts, strict=False):
        for layer, cells in columns_of(sentence).items():
            for at, gold in enumerate(cells if layer in model.network_layers else (), start):
                if tags[at] != NO_TAG and gold and (gold != NO_TAG or layer == "feats"):
                    gold = well_formed(gold) if layer == "feats" else gold
                    key = layer, model.speller.plain(str(tokens.words[at])).lower(), tags[at]
                    golds[key][gold] += 1
                    right[key] += gold == found[layer][at]
    old_counts: Counter[str] = Counter()
    for word, count in old.word_counts.items():
        old_counts[word.lower()] += count
    chosen = {}
    for key, labels in golds.items():
        label = max(sorted(labels), key=labels.__getitem__)
        if labels[label] - right[key] > old_counts[key[1]]:
            chosen[key], right[key] = label, labels[label]
    total = sum(labels.total() for labels in golds.values())
    if wrong := total - right.total():
        warn(
            f"the model's network gives its {in_words(model.network_layers, 'and')}, and an update "
            f"changes those only for new or rare words, so {wrong:,} of the corpus's "
            f"{number_of(total, 'such label')} {'is' if wrong == 1 else 'are'} not "
            "learned. To learn them, use hmmtag teach."
        )
    corrections = (
        model.taught.corrections.with_labels(chosen) if chosen else model.taught.corrections
    )
    return model.with_network(model.taught._replace(corrections=corrections))


def _old_counts(old: Model, keys: Keys) -> Floats:
    """How often the old corpus had each of these words and pairs."""
    word, _, _, count = old.counts.entries.T
    cased, lower = (
        np.append(k[word], np.uint64(EDGE_WORD_KEY)) for k in word_keys(old.counts.words)[:2]
    )
    first, second, pair_count = old.counts.pairs.T
    after, _ = pair_correction_keys(lower[first], cased[second])
    _, before = pair_correction_keys(cased[first], lower[second])
    known = np.concatenate([cased[:-1], after, before])
    numbers, firsts = group(np.concatenate([known, keys.ravel()]))
    totals = sums(
        numbers[: len(known)], np.concatenate([count, pair_count, pair_count]), len(firsts)
    )
    return totals[numbers[len(known) :]].reshape(keys.shape)


def _learn(
    engine: Engine, sentences: list[list[str]], gold: Ints, keys: Keys, old_counts: Floats
) -> Corrections:
    found = [engine.tag_numbers[tag] for tags in engine.predict(sentences) for tag in tags]
    is_wrong = (gold >= 0) & (gold != found)
    if not is_wrong.any():
        return Corrections.none()
    # A word that is right elsewhere in the lesson holds its own corrections back.
    matters = (gold >= 0) & np.isin(keys[:, 0], keys[is_wrong, 0])
    wanted: dict[int, set[int]] = {}
    for key, tag in zip(keys[is_wrong, 0].tolist(), gold[is_wrong].tolist(), strict=True):
        wanted.setdefault(key, set()).add(tag)
    extra = {i: wanted[int(keys[i, 0])] | {int(gold[i])} for i in np.flatnonzero(matters).tolist()}
    word, tag, logits = _options(engine, sentences, extra)

    wrong_keys, wrong_tags = keys[is_wrong].ravel(), np.repeat(gold[is_wrong], keys.shape[1])
    names = pair_keys(wrong_keys, wrong_tags)
    names, first = np.unique(names, return_index=True)
    uses = pair_keys(keys[word].ravel(), np.repeat(tag, keys.shape[1]))
    # For each option, its three corrections. The last number stands for one that is always 0.
    parameters = np.where(np.isin(uses, names), np.searchsorted(names, uses), len(names))
    stiffness = _STIFFNESS * (1 + old_counts[is_wrong].ravel()[first])
    weights = _fit(word, tag == gold[word], logits, parameters.reshape(len(word), -1), stiffness)
    return Corrections(
        wrong_keys[first], wrong_tags[first], np.rint(weights * LOGIT_STEPS).astype(np.int64)
    )


def _options(
    engine: Engine, sentences: list[list[str]], extra: dict[int, set[int]]
) -> tuple[Ints, Ints, Floats]:
    """The word, tag and logit of each candidate and each extra tag of the words in `extra`."""
    tags, rows, start = list(engine.tag_numbers), [], 0
    for words in sentences:
        if places := [i for i in range(len(words)) if start + i in extra]:
            candidates = engine.analyse(words, None).posteriors()
            fixed = {i: [*candidates[i], *(tags[t] for t in extra[start + i])] for i in places}
            posteriors = engine.analyse(words, fixed).posteriors()
            rows += [
                (start + i, engine.tag_numbers[tag], probability)
                for i in places
                for tag, probability in posteriors[i].items()
            ]
        start += len(words)
    word, tag, probabilities = map(np.array, zip(*rows, strict=True))
    return word, tag, np.log(probabilities.clip(min=_LEAST_PROBABILITY)) / engine.sharpness


def _fit(word: Ints, is_gold: Ints, logits: Floats, parameters: Ints, stiffness: Floats) -> Floats:
    """Minimise the cross-entropy plus stiffness · weight² / 2, by Rprop, which needs no rate."""
    word = np.unique(word, return_inverse=True)[1]
    starts = np.flatnonzero(np.diff(word, prepend=-1))
    weights, strides, signs = np.zeros((3, len(stiffness)))
    strides += 0.1
    for _ in range(_STEPS):
        scores = logits + np.append(weights, 0)[parameters].sum(axis=1)
        odds = np.exp(scores - np.maximum.reduceat(scores, starts)[word])
        errors = np.repeat(odds / sums(word, odds)[word] - is_gold, parameters.shape[1])
        gradient = sums(parameters.ravel(), errors, len(weights) + 1)[:-1] + stiffness * weights
        turned = np.sign(gradient) * signs < 0
        strides = np.where(turned, strides / 2, np.minimum(strides * 1.2, 1))
        signs = np.where(turned, 0, np.sign(gradient))
        weights -= signs * strides
    return weights


def _added(first: Corrections, second: Corrections) -> Corrections:
    keys, tags, steps = (np.concatenate(pair) for pair in zip(first[:3], second[:3], strict=True))
    number, firsts = group(pair_keys(keys, tags))
    totals = sums(number, steps).clip(-LARGEST_CORRECTION, LARGEST_CORRECTION).astype(np.int64)
    kept = np.flatnonzero(totals)
    kept = kept[np.lexsort((tags[firsts[kept]], keys[firsts[kept]]))]
    return Corrections(keys[firsts[kept]], tags[firsts[kept]], totals[kept], first.labels)
