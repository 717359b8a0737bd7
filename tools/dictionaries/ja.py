"""Japanese, from UniDic, whose short units are the words of the treebank."""

import functools
import re
import struct

from dictionaries.costs import cost_of_step

# The first that fits the start of a part of speech. Its first tag is the usual one.
_TAGS = {
    "名詞,固有名詞": "PROPN",
    "名詞,数詞": "NUM",
    "名詞,助動詞語幹": "AUX",
    "名詞,普通名詞,サ変可能": "NOUN VERB",
    "名詞,普通名詞,サ変形状詞可能": "NOUN VERB ADJ",
    "名詞,普通名詞,形状詞可能": "NOUN ADJ",
    "名詞,普通名詞,副詞可能": "NOUN ADV",
    "名詞": "NOUN",
    "代名詞": "PRON",
    "動詞,非自立可能": "VERB AUX",
    "動詞": "VERB",
    "形容詞,非自立可能": "ADJ AUX",
    "形容詞": "ADJ",
    "形状詞,助動詞語幹": "AUX NOUN",
    "形状詞": "ADJ",
    "副詞": "ADV",
    "連体詞": "ADJ DET PRON",
    "接続詞": "CCONJ",
    "感動詞": "INTJ",
    "助動詞": "AUX",
    "助詞,接続助詞": "SCONJ",
    "助詞,準体助詞": "SCONJ",
    "助詞,終助詞": "PART",
    "助詞,副助詞": "ADP PART",
    "助詞": "ADP",
    "接尾辞,形容詞的": "AUX",
    "接尾辞,形状詞的": "PART",
    "接尾辞,動詞的": "PART",
    "接": "NOUN",  # the other suffixes, and the prefixes
    "記号": "NOUN",
    "補助記号,句点": "PUNCT",
    "補助記号,読点": "PUNCT",
    "補助記号,括弧": "PUNCT",
    "": "SYM",
}
# A third of UniDic is slurred forms of every verb, and their spellings in katakana.
_SLURRED = re.compile("融合|[連終未].形-撥音便")
_KATAKANA_ENDING = re.compile("[ァ-ヶー]$")
_JAPANESE = re.compile("[々ぁ-ヿ㐀-鿿]+")
_DEAREST_INFLECTED = 13_000


@functools.cache
def tags_of(part_of_speech):
    return next(tags.split() for start, tags in _TAGS.items() if part_of_speech.startswith(start))


def lemma_of(form, fields):
    """UniDic spells the lemma of a name in katakana, and adds a gloss to some others."""
    is_own = len(fields) < 8 or fields[1] == "固有名詞" or not _JAPANESE.search(form)
    return form if is_own else fields[7].partition("-")[0] or form


def rows(sources):
    for _, form, lemma, tags in _entries(sources):
        yield from ((form, tag, lemma, "_") for tag in tags)


def costs(sources):
    return {form: cost_of_step(cost // 1000) for cost, form, _, _ in reversed(_entries(sources))}


@functools.cache
def _entries(sources):
    """The cheapest come first. MeCab's file has a header, a trie, the entries and their fields."""
    content = sources.member("unidic", "/sys.dic")
    trie_size, entries_size = struct.unpack_from("<II", content, 24)
    start = 72 + trie_size
    end, entries = start + entries_size, []
    for cost, place in struct.iter_unpack("<6xhI4x", content[start:end]):
        fields = content[end + place : content.index(0, end + place)].decode().split(",", 9)
        form, inflection = fields[8], fields[5]
        is_odd = fields[0] in ("動詞", "形容詞") and (
            cost > _DEAREST_INFLECTED
            or _SLURRED.search(inflection)
            or _KATAKANA_ENDING.search(form)
            or (inflection == "意志推量形" and not form.endswith("う"))
        )
        if _JAPANESE.fullmatch(form) and not is_odd:
            entries.append((cost, form, lemma_of(form, fields), tags_of(",".join(fields[:3]))))
    return sorted(entries)
