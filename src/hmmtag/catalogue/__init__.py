"""From a name to a model: the bundled ones, the downloaded ones, and the list of treebanks.

    names       the file that a name stands for
    treebanks   the rows of treebanks.tsv
    records     the facts and scores that are kept beside a model, for `listing`
    languages   whether a text is plainly not in a model's language
    identifier  which installed model's language a text is in, and `choosing`, which is -m auto

Every run needs `names`, so this file imports none of the others.
"""
