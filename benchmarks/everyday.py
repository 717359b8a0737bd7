"""Tags, lemmas and verb features on short sentences of home life, from raw text.

    python benchmarks/everyday.py [CODE ...] [--mistakes]

everyday/CODE.txt has 40 sentences, whose marks are model-labelled. Nothing is ever tuned on them.
A mark is [word tag lemma], or for a verb whose form is beyond doubt [word tag lemma form]. TAGS
has the tags. A form is a person or "-", a number, and one of TENSES. "|" divides right answers.
"""

import argparse
import re
from collections import Counter
from pathlib import Path

import hmmtag

FOLDER = Path(__file__).with_suffix("")
MARK = re.compile(r"\[(\S+) (\w) ([^\s\]]+)(?: (\S+?))?\]")
TAGS = {"N": "NOUN", "V": "VERB", "X": "VERB|AUX", "A": "ADJ", "R": "ADV"}
# The Czech, Dutch and Persian treebanks give some of these no mood, and Dutch has no persons.
TENSES = {
    "P": {"Tense": "Pres", "Mood": "Ind|"},
    "S": {"Tense": "Past", "Mood": "Ind|"},
    "I": {"Tense": "Imp", "Mood": "Ind"},
    "F": {"Tense": "Fut", "Mood": "Ind"},
    "C": {"Mood": "Cnd"},
    "M": {"Mood": "Imp"},
    "U": {"Mood": "Sub|Imp"},
    "p": {"Tense": "Pres"},
    "s": {"Tense": "Past"},
}


def has_form(word, form):
    wanted = TENSES[form[2]] | {"Number": {"s": "Sing", "p": "Plur"}[form[1]]}
    if form[0] != "-":
        wanted["Person"] = form[0]
    found = dict(item.partition("=")[::2] for item in word.feats.split("|"))
    return all(
        set(found.get(name, "").split(",")) & set(values.split("|"))
        for name, values in wanted.items()
    )


def measure(tagger, code, shows_mistakes=False):
    counts = Counter()
    for line in (FOLDER / f"{code}.txt").read_text("utf-8").splitlines():
        text = MARK.sub(r"\1", line)
        words = [word for sentence in tagger.annotate_text(text) for word in sentence]
        for mark in MARK.finditer(line):
            start = len(MARK.sub(r"\1", line[: mark.start()]))
            word = next(word for word in words if word.end > start)
            _, tag, lemmas, form = mark.groups()
            # The Russian treebanks mix these two letters.
            has_lemma = word.lemma.replace("ё", "е") in lemmas.split("|")
            is_right = has_lemma and word.tag in TAGS[tag].split("|")
            is_well_formed = bool(form) and has_form(word, form)
            counts.update(words=1, right=is_right, verbs=bool(form), forms=is_well_formed)
            if shows_mistakes and (not is_right or (form and not is_well_formed)):
                print(text, mark[0], word.tag, word.lemma, word.feats, sep="\t")
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    every = sorted(path.stem for path in FOLDER.glob("*.txt"))
    parser.add_argument("codes", nargs="*", default=every, metavar="CODE")
    parser.add_argument("--mistakes", action="store_true", help="print each one")
    arguments = parser.parse_args()
    print("| model | words | tag and lemma | verbs | person, number, mood and tense |")
    for code in arguments.codes:
        counts = measure(hmmtag.load(code), code, arguments.mistakes)
        words, verbs = counts["words"], counts["verbs"]
        right, forms = 100 * counts["right"] / words, 100 * counts["forms"] / verbs
        print(f"| `{code}` | {words} | {right:.1f} | {verbs} | {forms:.1f} |")


if __name__ == "__main__":
    main()
