"""What a corpus shows about spacing, as counts that are kept in the model file.

A key is a kind and its fields, with tabs between them:

    multiword  FORM  WORD  WORD...   a token written as FORM stands for these words
    contraction  FORM  TAG           such a token, whose words do not spell it, followed this tag;
                                     FORM is in lower case, and TAG is empty at a sentence's start
    infix      CONTEXT               a mark was a word of its own, with no space on either side;
                                     the context is the mark between "a" (letter) or "0" (digit)
    unit       WORD                  this word followed a number with no space, as in "5kg"
    period     WORD                  a separate period followed this word inside a sentence
    pause      MARK  WORD            a colon or semicolon had a space and this word after it, which
                                     is not in lower case; WORD is empty at a sentence's end
    spaced                           a sentence recorded its spacing, so it is from raw text

These keys are part of the file format. Add kinds, but never change the meaning of one.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from hmmtag.tokens.corpus import TaggedSentence, WrittenSentence

# kind -> its fields, still joined by tabs -> count
Spellings: TypeAlias = Mapping[str, Mapping[str, int]]

# The marks that some corpora keep inside a word and others split off.
INFIXES = "-/–"
# The marks that end sentences in some corpora.
ENDING_PAUSES = (":", ";")


def infix_context(before: str, mark: str, after: str) -> str:
    return ("0" if before.isdigit() else "a") + mark + ("0" if after.isdigit() else "a")


def count_spellings(sentences: Sequence[TaggedSentence]) -> Counter[str]:
    """Count what the sentences teach the tokenizer. The counts of batches can be added up."""
    keys = []
    for sentence in sentences:
        if not isinstance(sentence, WrittenSentence):
            continue
        keys += ["spaced"] * bool(sentence.no_space_after)
        for first, end, form in sentence.multiwords:
            words = [word for word, _ in sentence[first:end]]
            keys.append("\t".join(["multiword", form, *words]))
            if form != "".join(words) and form.isalpha():
                tag = sentence[first - 1][1] if first else ""
                keys.append(f"contraction\t{form.lower()}\t{tag}")
        last = len(sentence) - 1
        unspaced = set(sentence.no_space_after)
        for index, (word, _) in enumerate(sentence):
            if word in ENDING_PAUSES and (index == last or index not in unspaced):
                following = sentence[index + 1][0] if index < last else ""
                keys += [f"pause\t{word}\t{following}"] * (not following[:1].islower())
        for index in unspaced:
            if index >= last:
                continue
            word, following = sentence[index][0], sentence[index + 1][0]
            if not word[-1:].isalnum():
                continue
            if following.isalpha():
                if word[-1].isdigit():
                    keys.append(f"unit\t{following}")
            elif index + 1 < last:
                after = sentence[index + 2][0][:1]
                if not after.isalnum():
                    continue
                if following == ".":
                    keys.append(f"period\t{word}")
                elif len(following) == 1 and following in INFIXES and index + 1 in unspaced:
                    keys.append(f"infix\t{infix_context(word[-1], following, after)}")
    return Counter(keys)


def group_spellings(counts: Mapping[str, int]) -> Spellings:
    """Sort the keys by kind. Nothing ever asks for a kind that this version does not know."""
    groups: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for key, count in counts.items():
        kind, _, fields = key.partition("\t")
        if count > 0:
            groups[kind][fields] = count
    return groups
