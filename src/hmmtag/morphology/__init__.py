"""Lemmas, features and the other tag column: a second pass that never changes a tag.

Learning goes from sentences to `Evidence`, and from that to an `Annotator`:

    evidence = count([AnnotatedSentence(words, tags, lemmas, feats, other_tags, relations), ...])
    evidence = merge([evidence, old.evidence])      # batches, an update, or Spark's partitions
    forms = FormList.parse(lines, "forms.tsv")      # optional; an update passes on `old.forms`
    annotator = Annotator.fit(evidence, forms)

`tags` are of the kind that the tagger gives, whichever that is, and `other_tags` are the other
column. Pass None for a column that the whole file leaves as "_", because "_" among features
means that the word has none. Pass `feats` and `relations` even to learn lemmas alone, since they
mark the typos and split words that must not be learned from. `has_lemmas`, `has_feats` and
`has_other_tags` say what was learned.

Annotating takes lists of sentences, and a sentence's result does not depend on the others:

    feats, other_tags = annotator.classify(sentences, tags)
    lemmas = annotator.lemmas(sentences, tags, feats, other_tags)

The features and other tags are optional for `lemmas`, and may come from elsewhere. Those from
`classify` gain about 0.1 of a point, and take longer than the lemmas do. A model of lemmas alone,
or one whose network predicts the other layers, is fitted with `classifier=False`.

`to_arrays` gives a header and arrays for a model file, and `from_arrays` checks and loads them.
Import this package, and call `from_arrays`, only once a layer is asked for.
"""

from hmmtag.morphology.annotator import Annotator, Predictions
from hmmtag.morphology.evidence import AnnotatedSentence, Evidence, count, merge
from hmmtag.morphology.form_list import FormList
from hmmtag.morphology.storage import from_arrays, to_arrays

__all__ = [
    "AnnotatedSentence",
    "Annotator",
    "Evidence",
    "FormList",
    "Predictions",
    "count",
    "from_arrays",
    "merge",
    "to_arrays",
]
