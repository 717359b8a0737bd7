"""Score the bundled languages from raw text, by the method of raw_text.py.

python benchmarks/bundled_raw_text.py DATA

DATA is the folder that tools/rebuild_models.py reads, with de/test.conllu.xz and the like.
"""

import argparse
import lzma
from pathlib import Path

from raw_text import MEASURES, model_f1_scores


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="a folder with CODE/test.conllu.xz")
    data = parser.parse_args().data
    if not (paths := sorted(data.glob("*/test.conllu.xz"))):
        parser.error(f"no folder in {data} has a test.conllu.xz")
    print(f"| name | {' | '.join(MEASURES)} |", "|---|" + "---:|" * len(MEASURES), sep="\n")
    for path in paths:
        scores = model_f1_scores(path.parent.name, lzma.decompress(path.read_bytes()).decode())
        print(f"| `{path.parent.name}` | {' | '.join(f'{score:.2f}' for score in scores)} |")


if __name__ == "__main__":
    main()
