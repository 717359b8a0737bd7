"""Written tokens that stand for several words: "del", "im", "cannot", "quedarse"."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise, product
from typing import NamedTuple

from hmmtag.text import _english
from hmmtag.text._characters import fold
from hmmtag.text._clitics import Clitics, unstressed
from hmmtag.text._conventions import Conventions

_Words = tuple[str, ...]

# Clitics are split from unseen words only after an ending that this share of all forms has.
_PRODUCTIVE_SHARE = 0.08
_HOST_ENDING = 2


class _Ending(NamedTuple):
    clitics: _Words
    drops_stress: bool  # the host loses the accent that the clitics brought
    is_sure: bool  # seen in the corpus, so the host need not be a known word


def _spell_like(form: str, words: Sequence[str]) -> list[str]:
    """Lower-case words, cut out of the written form if they can be, or else cased like it."""
    if fold(form).lower() == "".join(words) and len(form) == sum(map(len, words)):
        return [form[a:b] for a, b in pairwise(accumulate(map(len, words), initial=0))]
    if form.isupper() and len(form) > 1:
        return [word.upper() for word in words]
    return [words[0].capitalize() if form[0].isupper() else words[0], *words[1:]]


class Multiwords:
    def __init__(
        self, seen: Mapping[str, int], word_counts: Mapping[str, int], conventions: Conventions
    ) -> None:
        self._conventions = conventions
        readings: Counter[tuple[str, _Words]] = Counter()
        self._written: Counter[str] = Counter()
        for key, count in seen.items():
            if conventions.english and not key.partition("\t")[0].isalpha():
                continue  # The rule for enclitics covers these, and they are many.
            form, *words = fold(key).split("\t")
            if form and len(words) > 1 and all(words):
                readings[form.lower(), tuple(map(str.lower, words))] += count
                self._written[form] += count
        self.last_words = frozenset(words[-1] for _, words in readings)
        # Portuguese "disse-lhe" is disse + lhe.
        self.hyphenated_clitics = frozenset(
            words[1] for form, words in readings if len(words) == 2 and form == "-".join(words)
        )
        if conventions.is_from_raw_text and not conventions.english:
            readings.update(_missing_contractions(list(readings), conventions))
        self.clitics = Clitics(readings, conventions)
        self.forms = self._choose_forms(readings)
        self.endings = {} if conventions.english else _find_endings(list(readings), word_counts)
        self._endings = tuple(self.endings)

    def _choose_forms(self, readings: Counter[tuple[str, _Words]]) -> dict[str, _Words]:
        """Each casing of the forms that are multiword tokens more often than plain words."""
        count = self._conventions.count
        english = self._conventions.english
        if english and count("n't"):
            for contraction in _english.CONTRACTIONS:
                readings[contraction.replace(" ", ""), tuple(contraction.split())] += 10
        forms = {}
        # The commonest reading of a form comes last, and wins.
        for (form, words), times in sorted(readings.items(), key=lambda item: (item[1], item[0])):
            # Czech "aby" is aby + by, so its own parts are among its occurrences.
            parts = times if form in words else 0
            plain = count(form) - parts
            # In English these are mostly slips, like "lets" and "cats" with no apostrophe.
            if times <= (4 * plain + (3 if words[-1] == "s" else 1) if english else plain):
                continue
            forms[form] = words
            for casing in (form.capitalize(), form.upper()):
                written = self._written[casing]
                may_be_acronym = casing.isupper() and len(form) <= 2 and not written
                if written + parts >= count(casing) and not may_be_acronym:
                    forms[casing] = words
        return forms

    def expand(self, form: str) -> list[str] | None:
        """The words of a multiword token, or None for an ordinary word."""
        folded = form if form.isascii() else self._conventions.fold(form)
        if folded in self.forms:
            return _spell_like(form, self.forms[folded])
        if self._conventions.english:
            return None
        if words := self.clitics.split(folded):
            return _spell_like(form, words)
        if "-" in form and self.hyphenated_clitics and not self._conventions.is_word(form):
            host, _, clitic = form.rpartition("-")
            if fold(host).isalpha() and clitic in self.hyphenated_clitics:
                return [host, clitic]
        if not (folded.endswith(self._endings) and folded.isalpha()):
            return None
        if self._conventions.is_word(form):
            return None
        for ending, (clitics, drops_stress, is_sure) in self.endings.items():
            if folded.endswith(ending) and len(folded) > len(ending):
                host = folded[: _HOST_ENDING - len(ending)].lower()
                if drops_stress:
                    host = unstressed(host)
                if (is_sure and folded.islower()) or (
                    len(host) > 3 and self._conventions.count(host)
                ):
                    return _spell_like(form, [host, *clitics])
        return None


def _missing_contractions(
    readings: Sequence[tuple[str, _Words]], conventions: Conventions
) -> list[tuple[str, _Words]]:
    """The gaps in a paradigm: a corpus with "aby", "abych" and "kdyby" implies "kdybych"."""
    seconds: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    for form, (first, *rest) in readings:
        start = form.removesuffix(rest[0])
        if len(rest) == 1 and start != form and start.isalpha() and start != first:
            seconds[start, first].add(rest[0])
    paradigms = {key: found for key, found in seconds.items() if len(found) > 1}
    return [
        (start + second, (first, second))
        for (start, first), own in sorted(paradigms.items())
        for second in sorted(set().union(*paradigms.values()) - own)
        if sum(other[:2] == second[:2] for other in own) > 1
        if not conventions.is_word(start + second)
    ]


def _find_endings(
    readings: Sequence[tuple[str, _Words]], word_counts: Mapping[str, int]
) -> dict[str, _Ending]:
    """Endings such as "arse" and "ndolo", longest first, that split more words than they end."""
    hosts: Counter[str] = Counter()
    split: Counter[str] = Counter()
    tails: dict[str, _Words] = {}
    drops_stress = False
    for form, (host, *clitics) in sorted(readings):
        tail = "".join(clitics)
        if (
            tail.isalpha()
            and len(host) >= _HOST_ENDING
            and unstressed(form) == unstressed(host) + tail
        ):
            hosts[host[-_HOST_ENDING:]] += 1
            split[host[-_HOST_ENDING:] + tail] += 1
            tails[tail] = tuple(clitics)
            drops_stress |= form != host + tail
    candidates = {
        host + tail: clitics
        for host, count in hosts.items()
        if count >= max(3, _PRODUCTIVE_SHARE * len(readings))
        for tail, clitics in tails.items()
    }
    if not candidates:
        return {}
    endings = tuple(sorted(candidates, key=lambda ending: (-len(ending), ending)))
    whole = [word for word in word_counts if word.endswith(endings) and word.islower()]
    found = {
        ending: _Ending(candidates[ending], drops_stress, split[ending] > 0)
        for ending in endings
        if split[ending] >= sum(word.endswith(ending) for word in whole)
    }
    return _stressed_endings(found) | found if drops_stress else found


def _stressed_endings(endings: Mapping[str, _Ending]) -> dict[str, _Ending]:
    """Endings such as "árselo", where two clitics put an accent on the host's last syllable.

    A corpus has few of these, so they are put together from its single clitics. Those that start
    like a second clitic that it has ("lo", "las") come second, and the others ("me") come first.
    """
    sequences = {ending.clitics for ending in endings.values()}
    singles = sorted(clitics[0] for clitics in sequences if len(clitics) == 1)
    initials = {clitics[1][0] for clitics in sequences if len(clitics) == 2}
    hosts = sorted({ending[:_HOST_ENDING] for ending in endings if ending[0] in "aeiou"})
    return {
        fold(f"{host[0]}\u0301{host[1:]}{first}{second}"): _Ending((first, second), True, True)
        for host, first, second in product(hosts, singles, singles)
        if first[0] not in initials and second[0] in initials
    }
