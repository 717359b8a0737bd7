"""How one sentence was decoded, read from the decoder's own lattice."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

from hmmtag import decode
from hmmtag.errors import HmmtagError, HmmtagWarning, warn
from hmmtag.model.settings import Settings
from hmmtag.tagger import Tagger, engine_of


@dataclass(frozen=True)
class Candidate:
    """The best path that ends in one tag. Scores are natural logarithms, and -inf if impossible."""

    tag: str | None  # None for the end of the sentence
    back: str | None  # the tag before it on that path, or None for the start
    score: float  # of the whole path so far
    # What this last step added.
    transition: float
    emission: float
    context: float
    previous: float = 0.0  # the score of the path before this step


@dataclass(frozen=True)
class Step:
    """One word's column of the lattice.

    A trigram lattice has a state for each pair of tags. A candidate is then its tag's best state,
    except that `chosen` is always the state that the best path runs through.
    """

    word: str
    known: bool
    chosen: Candidate
    greedy_tag: str
    candidates: list[Candidate]  # the best first


@dataclass(frozen=True)
class Explanation:
    tags: list[str]  # the best path
    score: float
    greedy_tags: list[str]
    greedy_score: float
    settings: Settings
    steps: list[Step]
    end: Candidate  # the step from the last word to the end of the sentence
    counts_weight: float | None = None  # what the counts' scores are scaled by, beside a network


def explain(tagger: Tagger, sentence: str | Iterable[str]) -> Explanation:
    """The Viterbi lattice of one sentence, given as text or as words, beside the greedy path."""
    words, engine = words_of(tagger, sentence), engine_of(tagger)
    analysis = engine_of(tagger.using(decoder="viterbi")).analyse(words, None)
    *columns, (end,) = decode.states(analysis)
    with warnings.catch_warnings(action="ignore", category=HmmtagWarning):  # given already
        greedy = tagger.using(decoder="greedy")
        (greedy_tags,) = greedy.predict([words])
        # Adding the same steps in another order could change the last digit.
        is_same = greedy_tags == analysis.tags
        greedy_score = end.score if is_same else greedy.score(words, greedy_tags)
    steps, state = [], end
    for at in reversed(range(len(words))):
        before, state = columns[at - 1] if at else [], columns[at][state.back]
        chosen, candidates = _candidate(state, before), _candidates(columns[at], state, before)
        steps.append(Step(words[at], tagger.knows(words[at]), chosen, greedy_tags[at], candidates))
    taught = engine.model.taught if engine.uses_network else None
    return Explanation(
        tags=analysis.tags,
        score=end.score,
        greedy_tags=greedy_tags,
        greedy_score=greedy_score,
        settings=tagger.settings,
        steps=steps[::-1],
        end=_candidate(end, columns[-1]),
        counts_weight=taught.blend.counts_weight if taught else None,
    )


def words_of(tagger: Tagger, sentence: str | Iterable[str]) -> list[str]:
    words = _split(tagger, sentence) if isinstance(sentence, str) else list(sentence)
    if not words:
        raise HmmtagError('there are no words to explain. Give a sentence, such as "Dogs bark."')
    return words


def _split(tagger: Tagger, text: str) -> list[str]:
    sentences = engine_of(tagger).tokenizer.split(text).by_sentence()
    if len(sentences) > 1:
        warn(
            f"the text seems to be {len(sentences)} sentences, and is decoded here as one. "
            "Give one at a time to see how they are tagged."
        )
    return [word for words in sentences for word in words]


def _candidates(
    column: list[decode.State], chosen: decode.State, before: list[decode.State]
) -> list[Candidate]:
    best = {chosen.tag: chosen}
    for state in sorted(column, key=lambda state: -state.rank):
        best.setdefault(state.tag, state)
    return [_candidate(state, before) for state in sorted(best.values(), key=lambda s: -s.rank)]


def _candidate(state: decode.State, before: list[decode.State]) -> Candidate:
    """`before` is the column before the state's, and is empty for the first word."""
    parts = state.transition, state.emission, state.context
    previous = before[state.back].score if before else 0.0
    return Candidate(state.tag, state.previous_tag, state.score, *parts, previous)
