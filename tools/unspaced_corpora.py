"""What the Chinese and Japanese models learn from, beside their treebanks as they are."""

import itertools
import lzma

from dictionaries import ja

from hmmtag.tokens.corpus import LayeredSentence

OLDER_PART, OLDER_FILE = "train-2016", "zh-ud-train.conllu"
# By the treebank's own tag, and perhaps the word's relation: the tags that UD 2 changed.
_NEWER_TAGS = {
    "AS": "AUX",
    "BB": "ADP",
    "BB auxpass": "AUX",
    "CC": "CCONJ",
    "DEC acl:relcl": "SCONJ",
    "DEV": "SCONJ",
    "RB mark": "SCONJ",
    "UH": "PART",
    "VC cop": "AUX",
}
_WIDE_MARKS = dict(zip(",.():;?!", "，。（）：；？！", strict=True))
_MAINLAND_QUOTES = str.maketrans("「」『』", "“”‘’")
_NARROW_PERIOD = 10  # one sentence in this many keeps its ASCII punctuation, as some writers do

# The Japanese treebank's file has 12,000 words, so one line in so many of these is labelled too.
_LABELLED_TEXTS = {"news.txt.xz": 1, "tatoeba.txt.xz": 4}
_TREEBANK_WEIGHT = 4
_NEGATIONS = {"AUX": ("ない", "ず"), "NOUN": ("不", "未", "無", "反", "非")}
_LIGHT_VERBS = ("為る", "出来る", "致す", "為さる", "頂く", "下さる")
_DETERMINERS = ("此の", "其の", "彼の", "何の", "或る", "我が", "あらゆる")


def corpus_of(code, files, data, read):
    """`files` are pairs of a source and its path, and `read` gives a usual file's sentences."""
    corpus = []
    for source, path in files:
        is_older = source["part"] == OLDER_PART
        corpus += older_chinese(path) if is_older else read(path, source["use"])
    if code == "ja":
        corpus *= _TREEBANK_WEIGHT
        for name, period in _LABELLED_TEXTS.items():
            text = lzma.decompress((data / "ja" / "text" / name).read_bytes()).decode()
            corpus += labelled_japanese(list(filter(str.strip, text.splitlines()))[::period])
    return corpus


def older_chinese(path):
    """The train file of 2016 with today's tags and punctuation, in both kinds of character."""
    from opencc import OpenCC

    simplify = OpenCC("tw2s").convert
    blocks = lzma.decompress(path.read_bytes()).decode().strip().split("\n\n")
    for number, block in enumerate(blocks):
        rows = [line.split("\t") for line in block.split("\n")]
        words, tags = [row[1] for row in rows], list(map(_newer_tag, rows))
        wide = [_WIDE_MARKS.get(word, word) for word in words]
        simple = simplify("\t".join(wide)).translate(_MAINLAND_QUOTES).split("\t")
        yield list(zip(wide if number % _NARROW_PERIOD else words, tags, strict=True))
        yield list(zip(simple, tags, strict=True))


def _newer_tag(row):
    _, word, _, tag, own_tag, _, _, relation, *_ = row
    if (word, own_tag) == ("得", "DEV"):
        return tag
    return _NEWER_TAGS.get(f"{own_tag} {relation}") or _NEWER_TAGS.get(own_tag, tag)


def labelled_japanese(lines):
    """Sentences as MeCab cuts them with UniDic, with the tags that the treebank would give."""
    import fugashi
    import unidic_lite

    analyse = fugashi.GenericTagger(f'-r "{unidic_lite.DICDIR}/mecabrc" -d "{unidic_lite.DICDIR}"')
    for line in lines:
        words = [
            (word.surface, ",".join(word.feature[:3]), ja.lemma_of(word.surface, word.feature))
            for word in analyse(line)
            if word.surface.strip()
        ]
        sentence, tag = LayeredSentence(), ""
        sentence.fields, sentence.cells = ("lemma", "feats"), []
        for word, following in itertools.pairwise([*words, ("", "", "")]):
            form, kind, lemma = word
            before = words[len(sentence) - 1] if sentence else ("", "", "")
            tag = _japanese_tag(word, before, tag, following)
            is_negation = lemma in _NEGATIONS.get(tag, ()) and not kind.startswith("名詞")
            sentence.append((form, tag))
            sentence.cells += [lemma, "Polarity=Neg" if is_negation else "_"]
        yield sentence


def _japanese_tag(word, before, tag_before, following):
    """UniDic says what a word can be, and its neighbours show what it is here."""
    (form, kind, lemma), (next_form, next_kind, next_lemma) = word, following
    tags = ja.tags_of(kind)
    if form in ("%", "％"):
        return "NOUN"
    if not any(map(str.isalnum, form)):
        return "PUNCT" if form in ',.!?"' else tags[0] if tags[0] == "PUNCT" else "SYM"
    if tags[0] == "SYM":
        return "NUM" if form.isdecimal() else "NOUN"
    if kind.startswith("名詞,普通名詞"):
        if "VERB" in tags and next_lemma in _LIGHT_VERBS:
            return "VERB"
        if "ADJ" in tags and (next_lemma in ("だ", "です", "さ") or next_form == "に"):
            return "ADJ"
        is_bare = next_kind.startswith(("動詞", "形", "副詞", "代名詞", "補助記号,読点"))
        is_free = not before[1].startswith(("名詞", "接頭辞", "接尾辞", "連体詞", "動詞", "助動詞"))
        return "ADV" if "ADV" in tags and is_bare and is_free and before[0] != "の" else "NOUN"
    if kind.startswith("動詞,非自立可能"):
        is_light = lemma in _LIGHT_VERBS and tag_before == "VERB" and before[1].startswith("名詞")
        return "AUX" if is_light or (before[0], form, next_form) == ("と", "し", "て") else "VERB"
    if kind.startswith("形容詞,非自立可能"):
        is_helper = tag_before in ("AUX", "ADJ", "SCONJ") or before[0] == "は"
        return "AUX" if is_helper else "ADJ"
    if kind.startswith("連体詞"):
        return "DET" if lemma in _DETERMINERS else "PRON" if form.endswith("んな") else "ADJ"
    if kind.startswith("助詞,副助詞"):
        return "PART" if tag_before in ("VERB", "AUX", "ADJ", "SCONJ") else "ADP"
    return "PART" if (kind, lemma) == ("接尾辞,名詞的,一般", "さ") else tags[0]
