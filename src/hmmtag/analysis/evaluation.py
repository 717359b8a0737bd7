"""Scoring tags against gold tags."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from hmmtag.analysis.layer_scores import LayerScores, all_columns
from hmmtag.errors import HmmtagError, warn
from hmmtag.formats import Corpus
from hmmtag.formats.base import excerpt
from hmmtag.model.counts import batches
from hmmtag.tagger import Tagger, engine_of
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, TaggedSentences
from hmmtag.tokens.layers import LAYERS, LayerChoice, expanded, learned_layers

_EXAMPLES = 3


@dataclass(frozen=True)
class TagScore:
    """How well one tag was found. A ratio with nothing to divide by is 0."""

    precision: float
    recall: float
    f1: float
    gold: int
    predicted: int
    correct: int


@dataclass(frozen=True)
class Confusion:
    """One kind of mistake, with the words that it befell most."""

    gold: str
    predicted: str
    count: int
    examples: list[str]


@dataclass(frozen=True)
class Evaluation:
    """Accuracies run from 0 to 1. What cannot be measured is None."""

    accuracy: float
    known_accuracy: float | None
    unknown_accuracy: float | None
    sentence_accuracy: float
    words: int
    unknown_words: int | None
    sentences: int
    tags: dict[str, TagScore] = field(repr=False)
    confusions: list[Confusion] = field(repr=False)  # the commonest first
    # The accuracy of each layer that was asked for. "feats" brings "ufeats" along.
    layers: dict[str, float] = field(default_factory=dict, repr=False)

    @property
    def unknown_share(self) -> float | None:
        return None if self.unknown_words is None else self.unknown_words / self.words


def evaluate(tagger: Tagger, gold: TaggedSentences, *, layers: LayerChoice = ()) -> Evaluation:
    """Tag the words of `gold`, sentences of (word, tag), and score the result.

    Words whose gold tag is "_" are tagged with the rest, but not scored. `layers` names what else
    to score, as in `train`. "all" is what both the model and the gold corpus have.
    """
    if not isinstance(tagger, Tagger):
        raise TypeError("evaluate() takes a tagger first. Call evaluate(load(model), gold).")
    _check_sentences(gold)
    engine, asked = engine_of(tagger), learned_layers(layers)
    names = engine.chosen_layers(asked)
    scores = LayerScores(names, engine.tag_column)

    def tagged() -> Iterator[tuple[TaggedSentence, list[str]]]:
        for batch in batches(gold):
            tokens = engine.annotate(Tokens(map(_words, batch)), names)
            scores.add(batch, tokens.columns)
            yield from zip(batch, tokens.by_sentence(tokens.columns["tag"]), strict=True)

    evaluation = replace(_score(tagged(), tagger.knows), layers=scores.accuracies(asked))
    _check_tag_set(evaluation, tagger.tags, "the model's")
    return evaluation


def evaluate_output(
    predicted: TaggedSentences, gold: TaggedSentences, layers: LayerChoice = ()
) -> Evaluation:
    """Score any tagger's output. It needs the words of `gold`, but not its sentence breaks."""
    predicted, gold = as_sentences(predicted), as_sentences(gold)
    _check_same_words(predicted, gold)
    tags = (tag for sentence in predicted for _, tag in sentence)
    evaluation = _score(((s, itertools.islice(tags, len(s))) for s in gold), knows=None)
    used = [tag for tag, score in evaluation.tags.items() if score.predicted]
    _check_tag_set(evaluation, used, "the predicted ones")
    return replace(evaluation, layers=_score_layers(predicted, gold, learned_layers(layers)))


def _score_layers(
    predicted: Sequence[TaggedSentence], gold: Sequence[TaggedSentence], asked: tuple[str, ...]
) -> dict[str, float]:
    column = getattr(gold, "column", None)
    outputs = [all_columns(sentence, column) for sentence in predicted] if asked else []
    names = expanded(asked, (n for n in LAYERS if n != column and any(n in o for o in outputs)))
    found: dict[str, list[str]] = {name: [] for name in names}
    for sentence, columns in zip(predicted, outputs, strict=False):
        for name, labels in found.items():
            labels += columns.get(name) or [NO_TAG] * len(sentence)
    scores = LayerScores(names, column)
    scores.add(gold, found)
    return scores.accuracies(asked)


def _check_sentences(corpus: object) -> None:
    if isinstance(corpus, str | bytes) or not isinstance(corpus, Iterable):
        raise TypeError(
            f"expected sentences of (word, tag), but found {corpus!r:.40}. "
            "Call read_corpus(path) to read a file."
        )


def as_sentences(corpus: TaggedSentences) -> Sequence[TaggedSentence]:
    """The corpus in a form that can be read more than once."""
    _check_sentences(corpus)
    if isinstance(corpus, Corpus):
        return corpus
    return [sentence if isinstance(sentence, list) else list(sentence) for sentence in corpus]


def _words(sentence: TaggedSentence) -> list[str]:
    if sentence and (isinstance(sentence[0], str) or len(sentence[0]) != 2):
        raise TypeError(f"expected a pair of (word, tag), but found {sentence[0]!r:.40}.")
    return [word for word, _ in sentence]


def _score(
    tagged: Iterable[tuple[TaggedSentence, Iterable[str]]], knows: Callable[[str], bool] | None
) -> Evaluation:
    outcomes: Counter[tuple[str, str, str]] = Counter()  # word, gold tag, predicted tag
    sentences: Counter[bool] = Counter()
    for sentence, tags in tagged:
        scored = [(w, g, p) for (w, g), p in zip(sentence, tags, strict=True) if g != NO_TAG]
        if scored:
            outcomes.update(scored)
            sentences[all(gold == predicted for _, gold, predicted in scored)] += 1
    if not outcomes:
        raise HmmtagError("there are no gold tags to score. Give sentences of (word, tag).")

    known: Counter[bool] = Counter()
    unknown: Counter[bool] = Counter()
    cells: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for (word, gold, predicted), count in outcomes.items():
        (unknown if knows and not knows(word) else known)[gold == predicted] += count
        cells[gold, predicted][word] = count
    confusions = [
        Confusion(gold, predicted, words.total(), [w for w, _ in words.most_common(_EXAMPLES)])
        for (gold, predicted), words in sorted(cells.items())
        if gold != predicted
    ]
    return Evaluation(
        accuracy=(known[True] + unknown[True]) / outcomes.total(),
        known_accuracy=_share_right(known) if knows else None,
        unknown_accuracy=_share_right(unknown),
        sentence_accuracy=sentences[True] / sentences.total(),
        words=outcomes.total(),
        unknown_words=unknown.total() if knows else None,
        sentences=sentences.total(),
        tags=_tag_scores({cell: words.total() for cell, words in cells.items()}),
        confusions=sorted(confusions, key=lambda confusion: -confusion.count),
    )


def _share_right(verdicts: Counter[bool]) -> float | None:
    return verdicts[True] / verdicts.total() if verdicts else None


def _tag_scores(cells: dict[tuple[str, str], int]) -> dict[str, TagScore]:
    golds: Counter[str] = Counter()
    predictions: Counter[str] = Counter()
    for (gold, predicted), count in cells.items():
        golds[gold] += count
        predictions[predicted] += count

    def score(gold: int, predicted: int, correct: int) -> TagScore:
        precision, recall = correct / max(predicted, 1), correct / max(gold, 1)
        f1 = 2 * correct / (gold + predicted)
        return TagScore(precision, recall, f1, gold, predicted, correct)

    return {
        tag: score(golds[tag], predictions[tag], cells.get((tag, tag), 0))
        for tag in sorted(golds | predictions)
    }


def _check_tag_set(evaluation: Evaluation, offered: Collection[str], whose: str) -> None:
    scores = evaluation.tags
    strangers = sorted(scores.keys() - set(offered), key=lambda tag: (-scores[tag].gold, tag))
    share = sum(scores[tag].gold for tag in strangers) / evaluation.words
    if share > 0.5:
        warn(
            f"{share:.0%} of the gold tags ({', '.join(strangers[:_EXAMPLES])}) are not among "
            f"{whose}. Check that both use the same tag set, or choose another with --column."
        )


def _check_same_words(predicted: Sequence[TaggedSentence], gold: Sequence[TaggedSentence]) -> None:
    for ours, theirs in itertools.zip_longest(_located(predicted), _located(gold)):
        if ours and theirs and ours[0] == theirs[0]:
            continue
        if not ours:
            fault = f"{_place(gold, *theirs[1:])}: the predicted words end before this one"
        elif not theirs:
            fault = f"{_place(predicted, *ours[1:])}: the gold words end before this one"
        else:
            fault = (
                f"{_place(predicted, *ours[1:])}: found {excerpt(ours[0])} where the gold corpus "
                f"has {excerpt(theirs[0])} ({_place(gold, *theirs[1:])})"
            )
        raise HmmtagError(f"{fault}. Give the tagger the gold file's words, split the same way.")


def _located(corpus: Sequence[TaggedSentence]) -> Iterator[tuple[str, int, int]]:
    for number, sentence in enumerate(corpus):
        for position, word in enumerate(_words(sentence)):
            yield word, number, position


def _place(corpus: Sequence[TaggedSentence], sentence: int, word: int) -> str:
    if isinstance(corpus, Corpus) and corpus.name:
        return corpus.locate(sentence, word)
    return f"sentence {sentence + 1}, word {word + 1}"
