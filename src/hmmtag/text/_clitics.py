"""A verb of the dictionary with pronouns in one written word: "dámelo", "dammi", "enviar-lhe-á"."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from hmmtag.text._conventions import VERBS, Conventions

_Words = tuple[str, ...]

# A listed word may be a verb with a clitic all the same, if it is this short: "vete", "verme".
LONGEST_HOMOGRAPH = 6
_LEAST_USES_OF_COMMON_VERB = 5
_LEAST_CLITICS = 3
_HOSTING = ("VerbForm=Inf", "VerbForm=Ger", "Mood=Imp")


def unstressed(word: str) -> str:
    if word.isascii():
        return word
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", word).replace("\u0301", ""))


class Clitics:
    """`readings` are the corpus's multiword tokens in lower case, with their words."""

    def __init__(self, readings: Iterable[tuple[str, _Words]], conventions: Conventions) -> None:
        self._conventions = conventions
        attached: set[_Words] = set()
        hyphenated: set[str] = set()
        self._marks_stress = False
        for form, (host, *clitics) in readings if conventions.dictionary is not None else ():
            if form == "-".join([host, *clitics]) and conventions.is_verb(host):
                hyphenated.update(clitics)
            elif unstressed(form) == unstressed(host) + "".join(clitics) and self._is_host(host):
                attached.add(tuple(clitics))
                self._marks_stress |= form != host + "".join(clitics)
        # The list of a language is only for a corpus that splits such words.
        written = conventions.language.clitics.split()
        lasts = written or {clitics[-1] for clitics in attached}
        firsts = conventions.language.first_clitics.split()
        firsts = firsts or sorted({clitics[0] for clitics in attached if len(clitics) > 1})
        self.endings = tuple(sorted(lasts)) if len(attached) >= _LEAST_CLITICS else ()
        sequences = [*product(firsts, self.endings), *zip(self.endings)]
        self._sequences = {"".join(clitics): clitics for clitics in sequences}
        self._longest = max(map(len, self._sequences), default=0)
        self._hyphenated = hyphenated.union(written) if hyphenated else hyphenated

    def split(self, word: str) -> Sequence[str] | None:
        """The verb and its clitics in lower case, if this plain spelling is no word of its own."""
        lower, conventions = word.lower(), self._conventions
        if "-" in word:
            words = self._split_at_hyphens(lower) if self._hyphenated else None
            return None if words is None or conventions.is_word(word) else words
        if not (lower.endswith(self.endings) and word.isalpha()) or conventions.knows(word):
            return None
        listed = conventions.analyses(word)
        if listed and (len(word) > LONGEST_HOMOGRAPH or self._uses(word)):
            return None
        is_doubtful = bool(listed) or not word.islower()  # perhaps a name
        # An accent shows that "cómetelo" has two clitics. With none, "aiutatemi" has one.
        lengths = range(1, min(self._longest, len(lower)) + 1)
        for length in reversed(lengths) if self._marks_stress else lengths:
            if clitics := self._sequences.get(tail := lower[-length:]):
                for host in self._hosts(lower[:-length], tail, is_doubtful):
                    if not listed or self._outweighs(host, listed[0].tag):
                        return [host, *clitics]
        return None

    def _hosts(self, stem: str, tail: str, is_doubtful: bool) -> Iterator[str]:
        """The verb forms that are written as `stem` before these clitics."""
        plain = unstressed(stem)
        if len(stem) < 2:
            return
        if self._marks_stress:
            # "come" + "lo" is "cómelo", so "Carmelo" is no verb. Casual text drops the accent.
            is_short = sum(letter in "aeiou" for letter in stem) == 1
            if is_doubtful and stem == plain and stem[-1] != "r" and not is_short:
                return
            lost = "s" if tail.startswith("nos") else "d" if tail.startswith("os") else ""
            spellings = [stem, plain, plain + lost]  # "vámonos", "sentaos"
            if is_short and stem[-1] == "e":
                spellings.append(stem[:-1] + "é")  # "deme"
        elif stem[-1] == tail[0] and self._is_host(stem[:-1] + "'"):
            spellings = [stem[:-1] + "'"]  # "dammi"
        else:
            spellings = [stem + "'", stem]
        yield from filter(self._is_host, spellings)
        if stem[-1] == "r" and any(
            self._is_host(stem + end, "VerbForm=Inf") for end in ("e", "re")
        ):
            yield stem  # an infinitive that has lost its end: "porlo"
        if self._marks_stress and not stem.isascii():  # Older prose has them after any form.
            yield from filter(self._conventions.is_verb, (stem, plain))

    def _split_at_hyphens(self, word: str) -> list[str] | None:
        host, *rest = word.split("-")
        if not rest or not self._hyphenated.issuperset(rest[:-1]):
            return None
        # Before "-lo" a verb loses its last consonant, and may gain an accent: "amá-lo".
        bare = unstressed(host.replace("ê", "e").replace("ô", "o"))
        if len(rest) > 1 and rest[-1] not in self._hyphenated:
            # The clitic may stand before the ending of a future or a conditional.
            for stem in (host, bare + "r"):
                if stem[-1:] == "r" and self._conventions.is_verb(stem + rest[-1]):
                    return [stem + rest[-1], *rest[:-1]]
        spellings = (host, bare + "r", bare + "z", host + "s")
        if rest[-1] in self._hyphenated and any(map(self._conventions.is_verb, spellings)):
            return [host, *rest]
        return None

    def _is_host(self, word: str, *features: str) -> bool:
        return any(
            tag in VERBS and any(feature in feats for feature in features or _HOSTING)
            for tag, _, feats in self._conventions.analyses(word)
        )

    def _uses(self, word: str) -> int:
        """How common the commonest of its lemmas is."""
        lemmas = (lemma for _, lemma, _ in self._conventions.analyses(word))
        return max(map(self._conventions.count, lemmas), default=0)

    def _outweighs(self, host: str, tag: str) -> bool:
        """Whether the host is likelier than a rare word with this tag: "ver me", not "ve lo"."""
        return self._uses(host) >= _LEAST_USES_OF_COMMON_VERB and (tag in VERBS or host[-1] == "r")
