"""Score tagging from raw text with the official Universal Dependencies evaluator.

    python benchmarks/raw_text.py TREEBANKS [--on dev]

TREEBANKS is a folder of UD_* folders. Each gets a model trained on its train file, or on its
dev file if it has none. The text is the "# text" lines of the scored file, joined by spaces,
with a blank line before each new paragraph or document.
"""

import argparse
import io
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from udtools import udeval

MEASURES = ("Tokens", "Words", "Sentences", "UPOS")


def raw_text(conllu: str) -> str:
    parts = []
    for sentence in conllu.strip().split("\n\n"):
        parts.append("\n\n" if re.search(r"^# new(par|doc)", sentence, re.MULTILINE) else " ")
        parts += re.findall(r"^# text = (.*)", sentence, re.MULTILINE)
    return "".join(parts).lstrip() + "\n"


def with_flat_trees(conllu: str) -> str:
    """Hang every word from the first, because the evaluator refuses a file without heads."""
    lines = []
    for line in conllu.split("\n"):
        columns = line.split("\t")
        if columns[0].isdecimal():
            columns[6:8] = ("0", "root") if columns[0] == "1" else ("1", "dep")
        lines.append("\t".join(columns))
    return "\n".join(lines)


def hmmtag(*arguments: str | Path, stdin: str = "") -> str:
    command = [sys.executable, "-m", "hmmtag", *map(str, arguments)]
    return subprocess.check_output(command, input=stdin, encoding="utf-8")


def f1_scores(train: Path, gold: Path) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.hmm")
        hmmtag("train", train, "-o", model)
        return model_f1_scores(model, gold.read_text(encoding="utf-8"))


def model_f1_scores(model: str | Path, gold: str) -> list[float]:
    tagged = hmmtag("tag", "-m", model, "--from", "text", "--to", "conllu", stdin=raw_text(gold))
    # The evaluator refuses a word that has gained a half-space, though it ignores whole ones.
    tagged, gold = (text.replace("\u200c", "") for text in (tagged, gold))
    system = udeval.load_conllu(io.StringIO(with_flat_trees(tagged)), "output", {})
    scores = udeval.evaluate(udeval.load_conllu(io.StringIO(gold), "gold", {}), system)
    return [100 * scores[measure].f1 for measure in MEASURES]


def row(gold: Path, trained_on: str, scores: list[float]) -> str:
    cells = " | ".join(f"{score:.2f}" for score in scores)
    return f"| {gold.parent.name} | {trained_on} | {cells} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("treebanks", type=Path, help="a folder of UD_* folders")
    parser.add_argument("--on", choices=("dev", "test"), default="test", help="the file to score")
    arguments = parser.parse_args()
    gold_files = sorted(arguments.treebanks.glob(f"*/*-{arguments.on}.conllu"))
    if not gold_files:
        parser.error(f"no folder in {arguments.treebanks} has a *-{arguments.on}.conllu file")

    rows = [f"| treebank | trained on | {' | '.join(MEASURES)} |", "|---|---|" + "---:|" * 4]
    for gold in gold_files:
        for part in ("train", "dev"):
            train = next(gold.parent.glob(f"*-{part}.conllu"), None)
            if train and train != gold:
                rows.append(row(gold, part, f1_scores(train, gold)))
                break
        if gold.name.startswith("en_ewt"):
            bundled = model_f1_scores("en", gold.read_text(encoding="utf-8"))
            rows.append(row(gold, "the bundled `en`", bundled))
    print(*rows, sep="\n")


if __name__ == "__main__":
    main()
