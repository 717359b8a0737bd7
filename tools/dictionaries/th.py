"""Thai, from PyThaiNLP: its list of words, its counts of the Thai National Corpus, and its tags."""

import json
import re

from dictionaries.costs import cost_of_share

_LEAST_COUNT = 5  # of a word that only the corpus has
_THAI = re.compile("[\u0e01-\u0e4e][\u0e01-\u0e4e.]*")
_ORCHID_TAGS = {
    **dict.fromkeys(("NCMN", "NTTL", "CMTR", "CNIT", "CLTV"), "NOUN"),
    **dict.fromkeys(("ADVN", "ADVI", "ADVP", "ADVS"), "ADV"),
    **dict.fromkeys(("VACT", "VSTA"), "VERB"),
    **{"VATT": "ADJ", "NPRP": "PROPN", "JSBR": "SCONJ", "JCRG": "CCONJ", "RPRE": "ADP"},
}


def rows(sources):
    """Most words are in neither table of tags, and are listed as X."""
    # Its tables from the treebank that the model is tested on are not used.
    discourse, orchid = (
        json.loads(sources.member("pythainlp", f"/{name}.json"))
        for name in ("tdtb-unigram_tagger", "pos_orchid_unigram")
    )
    for form in costs(sources):
        tags = discourse.get(form), _ORCHID_TAGS.get(orchid.get(form))
        yield from ((form, tag, form, "_") for tag in list(filter(None, tags)) or ["X"])


def costs(sources):
    lines = (line.split("\t") for line in sources.lines("pythainlp", "/tnc_freq.txt"))
    counts = {form: int(count) for form, count in lines}
    total = sum(counts.values())
    forms = {form for form, count in counts.items() if count >= _LEAST_COUNT}
    forms.update(sources.lines("pythainlp", "/words_th.txt"))
    return {
        form: cost_of_share(counts.get(form, 0.5) / total)
        for form in sorted(filter(_THAI.fullmatch, forms))
    }
