"""Turn AGID, a database of English inflections, into a list of forms, tags and lemmas.

    python tools/agid_to_forms.py infl.txt --tags upos > forms.tsv

AGID is by Kevin Atkinson, at http://wordlist.aspell.net. Its README has the notices that must go
with any model that holds the list.
"""

import argparse
import lzma
import re
from collections.abc import Iterable, Iterator

# The Penn tags of the base form, and of each of AGID's slots by how many slots there are.
BASE_TAGS = {"N": ["NN"], "A": ["JJ"], "V": ["VB", "VBP"]}
SLOT_TAGS = {
    ("N", 1): [["NNS"]],
    ("A", 2): [["JJR"], ["JJS"]],
    ("V", 3): [["VBD", "VBN"], ["VBG"], ["VBZ"]],
    ("V", 4): [["VBD", "VBN"], ["VBN"], ["VBG"], ["VBZ"]],
}
UPOS = {"N": "NOUN", "A": "ADJ", "V": "VERB"}
FORM = re.compile(r"([A-Za-z']+)([~<!?]*)(?: ([\d.]+))?(?: \{.*\})?")


def rows(lines: Iterable[str], tag_set: str) -> Iterator[tuple[str, str, str]]:
    """Each (form, tag, lemma). Names, doubtful forms and the few defective verbs are left out."""
    found = list(all_rows(lines, tag_set))
    # "oxen" is listed as a lemma too, but with no sure form of its own.
    inflected = {(form, tag[0]) for form, tag, lemma in found if form != lemma}
    inflecting = {(lemma, tag[0]) for form, tag, lemma in found if form != lemma}
    doubtful = inflected - inflecting
    return (row for row in found if row[0] != row[2] or (row[0], row[1][0]) not in doubtful)


def all_rows(lines: Iterable[str], tag_set: str) -> Iterator[tuple[str, str, str]]:
    for line in lines:
        head, _, tail = line.strip().partition(": ")
        lemma, _, kind = head.partition(" ")
        slots = [list(sure_forms(slot)) for slot in tail.split(" | ")]
        slot_tags = SLOT_TAGS.get((kind.rstrip("?"), len(slots)))
        # A word of unlisted part of speech may itself be an inflected form, so its forms decide.
        if not slot_tags or not lemma.islower() or (kind.endswith("?") and not all(slots)):
            continue
        kind = kind.rstrip("?")
        for forms, tags in zip([[lemma], *slots], [BASE_TAGS[kind], *slot_tags], strict=True):
            for tag in tags if tag_set == "penn" else [UPOS[kind]]:
                yield from ((form, tag, lemma) for form in forms)


def sure_forms(slot: str) -> Iterator[str]:
    for entry in slot.split(", "):
        match = FORM.fullmatch(entry)
        # Level 2 is for archaic and obscure variants.
        if match and not set(match[2]) & set("~!?") and float(match[3] or 0) < 2:
            yield match[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("file", help="AGID's infl.txt, or infl.txt.xz")
    parser.add_argument("--tags", choices=["upos", "penn"], default="upos")
    options = parser.parse_args()
    opener = lzma.open if options.file.endswith(".xz") else open
    with opener(options.file, "rt", encoding="utf-8") as lines:
        for row in dict.fromkeys(rows(lines, options.tags)):
            print(*row, sep="\t")


if __name__ == "__main__":
    main()
