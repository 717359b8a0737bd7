"""From a treebank on the network to a model in the user's data folder."""

from hmmtag.downloading._download import download, install, measured

__all__ = ["download", "install", "measured"]
