"""hmmtag models"""

import click

from hmmtag.analysis.labels import percent
from hmmtag.catalogue.listing import Entry, list_models
from hmmtag.catalogue.names import download_folder
from hmmtag.cli._results import json_option, print_json, print_line, print_table

_MEASURES = {"tags": "tags", "lemma": "lemmas", "feats": "features"}


@click.command("models", short_help="List the bundled, downloaded and downloadable models.")
@json_option
def command(as_json: bool) -> None:
    """List the models that are bundled, that are downloaded, and that can be.

    Accuracies are from the test file of each model's treebank. This never goes online.
    """
    entries = list_models()
    if as_json:
        print_json(entries)
        return
    titles = {
        "bundled": "Bundled:",
        "downloaded": f"Downloaded, in {download_folder()}:",
        "available": "To be had with hmmtag download NAME:",
    }
    for status, title in titles.items():
        if group := [entry for entry in entries if entry.status == status]:
            if status != "bundled":
                print_line()
            print_line(title)
            _print_group(group, is_trained=status != "available")


def _print_group(entries: list[Entry], is_trained: bool) -> None:
    header = ["name", "language", "words", "layers", *["kind", *_MEASURES.values()] * is_trained]
    rows = []
    for entry in entries:
        name = f"{entry.alias}, {entry.name}" if entry.alias else entry.name
        row = [name, entry.language, f"{entry.words:,}", ",".join(entry.layers) or "-"]
        if is_trained:
            row.append("taught" if entry.taught else "counted")
            row += [percent(entry.accuracy.get(measure)) for measure in _MEASURES]
        rows.append([*row, entry.licence + " (no commercial use)" * (not entry.commercial_use)])
    print_table([*header, "licence"], rows, left=(0, 1, 3, 4, len(header)))
