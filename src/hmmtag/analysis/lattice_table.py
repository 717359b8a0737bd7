"""An explanation as rows and sentences, for the terminal and the web page alike."""

import math

from hmmtag.analysis.explanation import Candidate, Explanation
from hmmtag.analysis.labels import END, START, logarithm

PARTS = ("transition", "emission", "context")
HEADER = ("word", "tag", "path", "score", "back", *PARTS)
TEXT_COLUMNS = (0, 1, 2, 4)


def rows(explanation: Explanation) -> list[list[str]]:
    """A row for each candidate. Only a word's first row names it."""
    table = []
    for step in explanation.steps:
        word = step.word if step.known else f"{step.word} (unknown)"
        for candidate in step.candidates:
            path = "greedy" if candidate.tag == step.greedy_tag else ""
            table.append(_row(word, "best" if candidate == step.chosen else path, candidate))
            word = ""
    return [*table, _row(END, "best", explanation.end)]


def _row(word: str, path: str, candidate: Candidate) -> list[str]:
    score, back = logarithm(candidate.score), candidate.back or START
    return [word, candidate.tag or "", path, score, back, *parts(candidate)]


def parts(candidate: Candidate) -> list[str]:
    return [logarithm(getattr(candidate, part)) for part in PARTS]


def verdict(explanation: Explanation) -> str:
    differences = sum(step.greedy_tag != step.chosen.tag for step in explanation.steps)
    best = f"The best path scores {logarithm(explanation.score)}."
    if not differences:
        return f"{best} Greedy decoding finds it too."
    return (
        f"{best} Greedy decoding goes another way at {differences} "
        f"word{'s' * (differences > 1)}, and scores {logarithm(explanation.greedy_score)}."
    )


def notes(explanation: Explanation) -> list[str]:
    settings = explanation.settings
    lines = ["A score is the natural log of the probability of the best path up to that tag."]
    if settings.context or settings.emissions == "guesser":
        lines = ["A score sums natural logs along the best path up to that tag. Higher is better."]
    if settings.ngram == 3:
        lines.append("A tag shows its best trigram state, or the one that the best path takes.")
    if explanation.score == -math.inf:
        lines.append("Every path is impossible, so the one with the fewest impossible steps wins.")
    return lines
