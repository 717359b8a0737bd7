"""hmmtag download"""

import click

from hmmtag.catalogue.treebanks import find_treebank
from hmmtag.downloading import install


@click.command("download", short_help="Fetch a treebank, and keep a model trained on it.")
@click.argument("names", metavar="LANGUAGE_OR_TREEBANK...", nargs=-1, required=True)
def command(names: tuple[str, ...]) -> None:
    """Fetch Universal Dependencies treebanks, and keep a model trained on each.

    Give a language's code (cy) or English name (Welsh), or a treebank (cy_ccg). hmmtag models
    lists them. HMMTAG_HOME moves the folder of models, and HMMTAG_MIRROR replaces the server.
    """
    # Every name is checked before the first download starts.
    for treebank in dict.fromkeys(map(find_treebank, names)):
        try:
            install(treebank)
        except KeyboardInterrupt:
            click.echo(f"Stopped. To start again, run hmmtag download {treebank.id}.", err=True)
            raise
