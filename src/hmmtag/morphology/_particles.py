"""Joins a verb to its separated particle, as in German "kommt ... an" and Dutch "bel ... op"."""

from collections import Counter

from hmmtag.dictionary import Dictionary
from hmmtag.morphology.evidence import LEMMA, TAG, Evidence

# English has particles too, but few verbs like "outrun". In German and Dutch, a third are so.
_LEAST_JOINED_SHARE = 0.12
_PARTICLE_TAGS = ("ADP", "ADV")
_VERB_TAGS = ("VERB", "AUX")
_AFTER_CLAUSE = frozenset({"PUNCT", "CCONJ", "SCONJ", "ADP", "AUX"})
_FARTHEST = 40  # words between a verb and its particle


class Particles:
    """`joiner` comes between the two where the corpus's lemmas have both, and else is None."""

    def __init__(self, evidence: Evidence, dictionary: Dictionary | None) -> None:
        self._dictionary = dictionary
        self._particles = {particle for particle, _ in evidence.particles}
        joiners: Counter[str | None] = Counter()
        for (particle, prefix), count in sorted(evidence.particles.items()):
            joiners[prefix.removeprefix(particle) if prefix else None] += count
        self.joiner = max(joiners, key=joiners.__getitem__, default=None)
        tag = evidence.names.index("VERB") if "VERB" in evidence.names else -1
        lemmas = set(evidence.entries[evidence.entries[:, TAG] == tag, LEMMA].tolist())
        self._verbs = {evidence.names[n].replace(self.joiner or " ", "") for n in lemmas}
        joined = sum(
            any(verb[:at] in self._particles and verb[at:] in self._verbs for at in range(2, 8))
            for verb in self._verbs
        )
        self.are_separable = self.joiner is not None or joined > _LEAST_JOINED_SHARE * len(lemmas)

    def joined(
        self, words: list[str], tags: list[str], lemmas: list[str], bounds: list[int], joiner: str
    ) -> list[str]:
        """The lemmas with their particles. Sentence i is `words[bounds[i]:bounds[i + 1]]`."""
        result, sentence = lemmas[:], 0
        places = [
            at
            for at, tag in enumerate(tags)
            if tag in _PARTICLE_TAGS or (tag in ("ADJ", "NOUN") and words[at] in self._particles)
        ]
        for at in places:
            while bounds[sentence + 1] <= at:
                sentence += 1
            stop = bounds[sentence + 1]
            if at + 1 == stop or tags[at + 1] in _AFTER_CLAUSE:
                for verb in _verbs_for(at, tags, bounds[sentence], stop):
                    if result[verb] is lemmas[verb] and self._is_verb(words[at] + lemmas[verb]):
                        result[verb] = words[at] + joiner + lemmas[verb]
                        break
        return result

    def _is_verb(self, lemma: str) -> bool:
        listed = self._dictionary.analyses(lemma, exact=True) if self._dictionary else []
        return lemma in self._verbs or ("VERB", lemma) in (analysis[:2] for analysis in listed)


def _verbs_for(particle: int, tags: list[str], start: int, stop: int) -> list[int]:
    """The verbs that a particle may belong to, likeliest first."""
    verbs = []
    at = particle + 1
    while at < stop and tags[at] in ("AUX", "ADP") and at - particle < 4:
        at += 1
    if particle + 1 < at < stop and tags[at] == "VERB":  # Dutch "op te bellen", "op zal bellen"
        verbs.append(at)
    if particle + 1 < stop and tags[particle + 1] == "AUX":
        return verbs
    for at in range(particle - 1, max(start, particle - _FARTHEST) - 1, -1):
        if tags[at] in _VERB_TAGS:
            verbs.append(at)
            if tags[at + 1] != "PUNCT":  # or else it may end a clause within the clause
                break
    return verbs
