"""Score the bundled English models on a gold file whose words are put into each kind of case.

python benchmarks/capitals.py GOLD_FILE
"""

import argparse

from measuring import print_table

import hmmtag

CASES = {
    "as written": str,
    "lower case": str.lower,
    "CAPITALS": str.upper,
    "Title Case": lambda word: word[:1].upper() + word[1:],
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("gold")
    path = parser.parse_args().gold
    rows = []
    for name in ("en", "en-penn"):
        gold = hmmtag.read_corpus(path, column=hmmtag.load(name).column)
        for network in (True, False):
            tagger = hmmtag.load(name).using(network=network)
            rows.append([f"`{name}{'' if network else ' --no-network'}`"])
            for respell in CASES.values():
                respelled = [[(respell(word), tag) for word, tag in pairs] for pairs in gold]
                rows[-1].append(f"{100 * hmmtag.evaluate(tagger, respelled).accuracy:.2f}")
    print_table(["model", *CASES], rows)


if __name__ == "__main__":
    main()
