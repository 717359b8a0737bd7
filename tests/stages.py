"""Ways into the stages behind a tagger, with lists of words."""

from collections import Counter

import hmmtag
from hmmtag.model.counts import count
from hmmtag.model.speller import Speller
from hmmtag.tagger import engine_of
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.stretch import Stretch


def prepared_for(tagger, words):
    narrow = hmmtag.Tagger(engine_of(tagger).model)
    narrow._engine = engine_of(tagger).prepared_for(Tokens([words]))
    return narrow


def _tagged(sentences, tags):
    tokens, flat = Tokens(sentences), [tag for row in tags for tag in row]
    stretch = Stretch(Speller(count([[("a", "X")]], True), Counter(), (), False), tuple(set(flat)))
    stretch.read(tokens, 0, len(tokens) + 1)
    stretch.take_tags(flat)
    return tokens, stretch


def classify(morphology, sentences, tags):
    tokens, stretch = _tagged(sentences, tags)
    found = morphology.classify(stretch)
    return found._make(None if cells is None else tokens.by_sentence(cells) for cells in found)


def lemmatise(morphology, sentences, tags, feats=None, other_tags=None):
    tokens, stretch = _tagged(sentences, tags)
    details = (rows and [cell for row in rows for cell in row] for rows in (feats, other_tags))
    return tokens.by_sentence(morphology.lemmas(stretch, *details)[0])
