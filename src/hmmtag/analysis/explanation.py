"""How one sentence was decoded, read from the decoder's own lattice."""

from collections.abc import Iterable
from dataclasses import dataclass

from hmmtag import decode
from hmmtag.errors import HmmtagError, warn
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


def explain(tagger: Tagger, sentence: str | Iterable[str]) -> Explanation:
    """The Viterbi lattice of one sentence, given as text or as words, beside the greedy path."""
    words = _split(tagger, sentence) if isinstance(sentence, str) else list(sentence)
    if not words:
        raise HmmtagError('there are no words to explain. Give a sentence, such as "Dogs bark."')
    analysis = engine_of(tagger.using(decoder="viterbi")).analyse(words, None)
    greedy = tagger.using(decoder="greedy")
    (greedy_tags,) = greedy.predict([words])
    *columns, (end,) = decode.states(analysis)
    steps, state = [], end
    for word, column, greedy_tag in reversed(list(zip(words, columns, greedy_tags, strict=True))):
        state = column[state.back]
        candidates = _candidates(column, state)
        steps.append(Step(word, tagger.knows(word), _candidate(state), greedy_tag, candidates))
    return Explanation(
        tags=analysis.tags,
        score=end.score,
        greedy_tags=greedy_tags,
        # Adding the same steps in another order could change the last digit.
        greedy_score=end.score
        if greedy_tags == analysis.tags
        else greedy.score(words, greedy_tags),
        settings=tagger.settings,
        steps=steps[::-1],
        end=_candidate(end),
    )


def _split(tagger: Tagger, text: str) -> list[str]:
    sentences = engine_of(tagger).tokenizer.split(text).words
    if len(sentences) > 1:
        warn(
            f"the text seems to be {len(sentences)} sentences, and is decoded here as one. "
            "Give one at a time to see how they are tagged."
        )
    return [word for words in sentences for word in words]


def _candidates(column: list[decode.State], chosen: decode.State) -> list[Candidate]:
    best = {chosen.tag: chosen}
    for state in sorted(column, key=lambda state: -state.rank):
        best.setdefault(state.tag, state)
    return [_candidate(state) for state in sorted(best.values(), key=lambda state: -state.rank)]


def _candidate(state: decode.State) -> Candidate:
    return Candidate(
        state.tag, state.previous_tag, state.score, state.transition, state.emission, state.context
    )
