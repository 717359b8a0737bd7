"""`-m auto`: the language of each text of a run, in turn."""

import functools
import math
import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from hmmtag.catalogue.identifier import NAT, SAMPLE_LENGTH, installed_identifier
from hmmtag.catalogue.languages import OutOfTurnError, coverage, is_prose
from hmmtag.errors import some_of, warn
from hmmtag.model.model import Model

# For a text of no word, one word and so on: the lead that sets a language above the commonest.
_TELLING_LEADS = NAT * np.array([1000, 12, 7, 4, 1])
_SURE_LEAD = 12 * NAT  # This is enough however rare the language has been.
_CLOSE_LEAD = 4 * NAT  # With less, the dictionaries are asked.
_KNOWN_WORD = 3 * NAT
_USUAL_SCORE = 6.4 * NAT  # For each letter. Few texts of a model's own language have less.
_STRAY_LEAD = 0.25 * NAT  # Likewise.
_SUSPECTS_AT_ONCE = 5
_WORD = re.compile(r"[^\W\d_]+")
_KANA = re.compile("[ぁ-ヺｦ-ﾝ]")
_UNSPACED = ("zh", "lzh", "ja", "th")


class Chooser:
    def __init__(self, model_of: Callable[[str], Model]) -> None:
        self._model_of = model_of
        self.told: Counter[str] = Counter()  # The texts so far that were long enough to tell.
        self.is_in_turn = True  # Whether those are all the texts so far.
        self._has_warned = False

    def choose(
        self, texts: list[str], place: Callable[[int], str], stated: Sequence[str] = ()
    ) -> list[str]:
        """A language for each text. Any that is `stated`, and has a model, is taken on trust."""
        identifier = installed_identifier()
        languages = identifier.languages
        evidence = identifier.evidence(texts)
        scores = evidence.scores
        _doubt_japanese_without_kana(texts, scores, languages)
        best, top = scores.argmax(axis=1), scores.max(axis=1)
        # Without spaces, each letter says about as much as a word, and is far less often seen.
        is_unspaced = np.isin(languages, _UNSPACED)[best] & (top > NAT * evidence.letters)
        words = np.where(is_unspaced, evidence.letters + 2, evidence.words)
        needed = _TELLING_LEADS[np.minimum(words, len(_TELLING_LEADS) - 1)]
        lead = top - np.partition(scores, -2, axis=1)[:, -2]
        # A text that fits several languages about equally badly is in none of them.
        lack = np.where(is_unspaced, 0, _USUAL_SCORE * evidence.letters - top)
        is_stray = (lack > 0) & (lead < _STRAY_LEAD * evidence.letters) & (evidence.words > 3)
        needed = np.where(is_stray, NAT * evidence.letters, needed)
        is_trusted = np.zeros(len(texts), bool)
        for number, name in enumerate(stated):
            if (language := language_named(name)) in identifier.paths:
                best[number], is_trusted[number] = languages.index(language), True
            elif language and evidence.words[number]:
                self._warn(place(number), f"there is no model for {some_of([name])}", language)

        is_told = is_trusted | (lead >= needed)
        told = np.array([self.told[language] for language in languages])
        counted = 0
        for number in np.flatnonzero(~is_told | (~is_trusted & (lead < _SURE_LEAD))).tolist():
            self._check_turn()
            told += np.bincount(best[counted:number], minlength=len(told))
            counted = number if is_told[number] else number + 1
            is_mixed = told.max() < 0.9 * told.sum() + 1
            if is_mixed and lead[number] < _CLOSE_LEAD and evidence.words[number] > 2:
                _ask_dictionaries(texts[number], scores[number])
            best[number] = _best_or_commonest(scores[number], told, needed[number])
        counts = np.bincount(best[is_told], minlength=len(told))
        self.told.update(dict(zip(languages, counts.tolist(), strict=True)))

        chosen = [languages[column] for column in best.tolist()]
        lack[is_trusted | (evidence.letters < 4)] = 0
        for number in () if self._has_warned else _suspects(lack):
            self._check_turn()
            if self._is_foreign(texts[number], chosen[number]):
                self._warn(place(number), "this seems to be in a language that has no model")
        return chosen

    def _check_turn(self) -> None:
        if not self.is_in_turn:
            raise OutOfTurnError

    def _warn(self, place: str, fault: str, language: str = "") -> None:
        if self._has_warned:
            return
        from hmmtag.catalogue.treebanks import by_name

        self._check_turn()
        self._has_warned = True
        name = language if language in by_name() else "with a language that hmmtag models lists"
        warn(f"{place}: {fault}, so another model tags it. Run hmmtag download {name}.")

    def _is_foreign(self, text: str, language: str) -> bool:
        """Whether the model lacks its letters, or more of its words than chance can explain."""
        identifier = installed_identifier()
        if identifier.familiarity(text, language).letters < 0.6:
            return True
        pieces = [piece.strip(".,;:!?¿¡\"'()«»“”„،؟") for piece in text.split()[:200]]
        if language in _UNSPACED or not is_prose(pieces):
            return False
        model = self._model_of(language)
        # A capital is a sign of a name, except at the start.
        words = [w for w in (pieces[0].lower(), *pieces[1:]) if w.isalpha() and w == w.lower()]
        known = identifier.count_known(words, language)
        share, count = 0.9 * (coverage(model) if model.dictionary is None else 1), len(words)
        chance = sum(
            math.comb(count, n) * share**n * (1 - share) ** (count - n) for n in range(known + 1)
        )
        # The more texts there are, the more of them look odd by chance.
        return known < 0.6 * share * count and chance < 0.03 / max(10, self.told.total())


def _doubt_japanese_without_kana(
    texts: list[str], scores: NDArray[np.int32], languages: list[str]
) -> None:
    """Such a text is Chinese by a hair, so that it stays Japanese among Japanese ones."""
    if "ja" in languages and "zh" in languages:
        japanese, chinese = languages.index("ja"), languages.index("zh")
        for number in np.flatnonzero(scores.argmax(axis=1) == japanese).tolist():
            if not _KANA.search(texts[number]):
                scores[number, chinese] = scores[number, japanese] + 1


def _best_or_commonest(scores: NDArray[np.int32], told: NDArray[np.intp], needed: int) -> int:
    """The rarer a language has been, the more it takes to believe in it."""
    best, commonest = int(scores.argmax()), int(told.argmax())  # With no text so far, English.
    odds = int(told[commonest] // (told[best] + 1)).bit_length() * NAT
    is_enough = scores[best] - scores[commonest] >= max(needed, min(odds, _SURE_LEAD))
    is_other_script = scores[best] > 4 * (scores[commonest] + NAT) and needed < _SURE_LEAD
    return best if is_enough or is_other_script else commonest


def _ask_dictionaries(text: str, scores: NDArray[np.int32]) -> None:
    """Settle a close call: each rival gains by each word that it has at all."""
    identifier, words = installed_identifier(), _WORD.findall(text[:SAMPLE_LENGTH])
    for column in np.flatnonzero(scores > scores.max() - _CLOSE_LEAD).tolist():
        scores[column] += _KNOWN_WORD * identifier.count_known(words, identifier.languages[column])


def _suspects(lack: NDArray[np.float64]) -> list[int]:
    """The texts that fit even the best language worst, in their order."""
    worst = np.argsort(-lack, kind="stable")[:_SUSPECTS_AT_ONCE]
    return sorted(worst[lack[worst] > 0].tolist())


@functools.lru_cache(maxsize=1024)
def language_named(name: str) -> str:
    """The code for "de", "de-AT", "deu" or "German". It is empty for a cell that names nothing."""
    from hmmtag.catalogue.treebanks import language_code

    name = name.strip()
    is_blank = name.lower() in ("", "und", "unknown", "nan", "none", "null", "na", "n/a")
    return "" if is_blank else language_code(name) or name
