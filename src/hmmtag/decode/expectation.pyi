from hmmtag.model.arrays import Floats, Ints

def expect(
    transitions: Floats, emissions: Floats, words: Ints, lengths: Ints
) -> tuple[Floats, Floats, Floats]: ...
