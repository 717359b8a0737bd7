"""Helps the converters to write features."""


def feats(**values):
    """As CoNLL-U has them. Those that are None or empty are left out."""
    names = sorted(filter(values.get, values), key=str.lower)
    return "|".join(f"{name}={values[name]}" for name in names) or "_"


def parsed(features):
    return dict(item.split("=") for item in features.split("|") if "=" in item)


def finite(mood, tense, person, number, **more):
    return feats(Mood=mood, Tense=tense, Person=person, Number=number, VerbForm="Fin", **more)


def table(text):
    """A mapping from "key:value key:value"."""
    return dict(item.split(":") for item in text.split())


GENDERS = table("m:Masc f:Fem n:Neut")
NUMBERS = table("s:Sing p:Plur")
PERSONS_AND_NUMBERS = [(person, number) for number in ("Sing", "Plur") for person in "123"]
