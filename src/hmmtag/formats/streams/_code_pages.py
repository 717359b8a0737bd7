"""Guessing the legacy encoding of text that is not UTF-8.

charset-normalizer tells scripts apart well, but on the few accents of a Latin text it often takes
Windows-1252 for a Central European or Baltic code page. Latin text is therefore judged by whether
its accented letters make up the alphabet of one language.
"""

import re

_DEFAULT = "windows-1252"
_WESTERN = (
    "àâæçéèêëîïôœùûüÿ",  # French
    "áéíñóúüïçàèò",  # Spanish and Catalan
    "áàâãçéêíóôõúü",  # Portuguese
    "äöüßé",  # German
    "àèéìíòóùú",  # Italian
    "áéèëïóöü",  # Dutch
    "åäöæøéü",  # Danish, Norwegian and Swedish
    "áæðéíóöúýþø",  # Icelandic and Faroese
    "äöõüšž",  # Estonian and Finnish
)
_CENTRAL = (
    "áčďéěíňóřšťúůýž",  # Czech
    "áäčďéíĺľňóôŕšťúýž",  # Slovak
    "ąćęłńóśźż",  # Polish
    "áéíóöőúüű",  # Hungarian
    "čćđšž",  # Croatian and Slovene
    "ăâîşţ",  # Romanian
)
# In order of how common they are, which settles ties.
_LATIN = {
    _DEFAULT: _WESTERN,
    "windows-1250": _CENTRAL,
    "iso-8859-2": _CENTRAL,
    "windows-1254": ("âçğıİîöşûü",),  # Turkish
    "windows-1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),  # Lithuanian, Latvian
    "iso-8859-15": _WESTERN,
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
_OTHER_SCRIPTS = (
    *("cp1251", "koi8_r", "cp866", "iso8859_5", "cp1253", "iso8859_7", "cp1255", "cp1256"),
    *("cp874", "gb18030", "big5", "cp949"),
)
_JAPANESE = ("cp932", "euc-jp")
_HIRAGANA = re.compile("[ぁ-ん]")
_SIGNS = "‘’‚“”„«»‹›–—…•·€£¥¢§©®™°±×÷¼½¾²³µªº¿¡´\xa0\xad"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
# A sign between two letters, or a capital after a small letter, is the mark of a wrong code page.
_SIGNS_IN_WORDS = "’‘–—…·´\xa0\xad"
_ENOUGH_WORDS = 8
_MOST_WORDS = 2000


def guess_code_page(sample: bytes) -> tuple[str, bool]:
    """Return the likeliest encoding, and whether it is likely enough to go on with."""
    as_utf8 = sample.decode("utf-8", "replace")
    faults = as_utf8.count("\ufffd")
    if _count_non_ascii(as_utf8) >= 2 * faults:
        return "utf-8", True  # Damaged, but any code page would garble the rest.
    for encoding in _JAPANESE:  # Kana give these away, yet charset-normalizer mixes them up.
        text = sample.decode(encoding, "replace")
        if (
            len(_HIRAGANA.findall(text)) * 4 > _count_non_ascii(text) > 4
            and "\ufffd" not in text[:-1]
        ):
            return encoding, True
    words = [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()]
    words = words[:_MOST_WORDS]
    foreign = sum(bool(re.search(rb"[\x80-\xff]{4}|^[\xc0-\xff]{2,}$", word)) for word in words)
    if foreign * 4 > len(words):
        return _guess_script(sample, len(words))
    return _guess_latin(words)


def _count_non_ascii(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))


def _guess_latin(words: list[bytes]) -> tuple[str, bool]:
    misfits = {
        encoding: min(_misfits(words, encoding, alphabet) for alphabet in alphabets)
        for encoding, alphabets in _LATIN.items()
    }
    best = min(misfits, key=misfits.__getitem__)
    fits_well = misfits[best] * 10 <= len(words)
    # English borrows words from many languages, so there any Western letter will do.
    may_be_western = _misfits(words, _DEFAULT, "".join(_WESTERN)) * 20 <= len(words)
    if best == _DEFAULT or not fits_well:
        return (_DEFAULT, True) if may_be_western else (best, fits_well)
    if may_be_western and misfits[_DEFAULT] - misfits[best] < 3:
        accents = {byte for word in words for byte in word if byte > 0x7F}
        return _DEFAULT, misfits[best] > 0 or len(accents) < 5
    return best, len(words) >= _ENOUGH_WORDS or not may_be_western


def _misfits(words: list[bytes], encoding: str, alphabet: str) -> int:
    """How many of the words cannot be words written in this alphabet."""
    small = "a-z" + alphabet.replace("İ", "")
    capital = "A-Z" + alphabet.upper()
    letter = f"[{small}{capital}]"
    fault = re.compile(
        f"[^{small}{capital}{_SIGNS}]"
        f"|{letter}(?![{_SIGNS_IN_WORDS}])[{_SIGNS}][{small}]"
        f"|[{small}](?![A-Z])[{capital}]"
    )
    return sum(bool(fault.search(word.decode(encoding, "replace"))) for word in words)


def _guess_script(sample: bytes, word_count: int) -> tuple[str, bool]:
    from charset_normalizer import from_bytes

    # Tags and CoNLL columns would outweigh the words themselves.
    text = b" ".join(piece for piece in sample.split()[:-1] if not piece.isascii())
    matches = list(from_bytes(text, cp_isolation=list(_OTHER_SCRIPTS)))
    if not matches:
        return _DEFAULT, False
    best = matches[0]
    rivals = [match for match in matches[1:] if str(match) != str(best)]
    stands_out = all(
        best.coherence > rival.coherence + 0.05 or best.chaos < rival.chaos - 0.02
        for rival in rivals
    )
    name = best.encoding.replace("cp125", "windows-125").replace("_", "-")
    return name, stands_out and (word_count >= _ENOUGH_WORDS or len(text) > 100)
