"""What kind of model to train."""

from typing import Any, NamedTuple

from hmmtag.errors import HmmtagError

NGRAMS = (1, 2, 3)
SMOOTHINGS = ("none", "laplace", "interpolation", "witten-bell", "full")
EMISSIONS = ("mle", "epsilon", "laplace", "witten-bell", "guesser")


class Settings(NamedTuple):
    """The settings that a model was trained with. See `hmmtag.train`."""

    ngram: int = 3
    smoothing: str = "full"
    emissions: str = "guesser"
    end_state: bool = True
    context: bool = True
    unknown_probability: float = 1.0

    @property
    def folds_apostrophes(self) -> bool:
        """Whether ’ counts as '. The textbook estimates count words as they are written."""
        return self.emissions == "guesser"


PRESETS = {
    "full": Settings(),
    "textbook": Settings(ngram=2, smoothing="laplace", emissions="mle", context=False),
}


def resolve(base: Settings, **choices: Any) -> Settings:
    """Override `base` with the choices that are not None, and check the result."""
    settings = base._replace(**{name: v for name, v in choices.items() if v is not None})
    check_choice("ngram", settings.ngram, NGRAMS)
    check_choice("smoothing", settings.smoothing, SMOOTHINGS)
    check_choice("emissions", settings.emissions, EMISSIONS)
    check_choice("end_state", settings.end_state, (True, False))
    check_choice("context", settings.context, (True, False))
    unknown = settings.unknown_probability
    if not isinstance(unknown, int | float) or not 0 < unknown <= 1:
        raise HmmtagError(f"the unknown probability is {unknown!r}. Choose one above 0, up to 1.")
    if unknown != 1 and settings.emissions != "mle":
        raise HmmtagError(
            f"the unknown probability applies to mle emissions, not to {settings.emissions}. "
            "Leave it out, or add --emissions mle."
        )
    return settings._replace(
        ngram=int(settings.ngram),
        end_state=bool(settings.end_state),
        context=bool(settings.context),
        unknown_probability=float(unknown),
    )


def preset_named(name: str) -> Settings:
    check_choice("preset", name, tuple(PRESETS))
    return PRESETS[name]


def check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        listed = ", ".join(map(str, choices))
        raise HmmtagError(f"{name} cannot be {value!r}. Choose one of {listed}.")


def whole_number(name: str, value: int, least: int) -> int:
    """An argument as a plain int. A huge one is capped, so that compiled code can take it."""
    if not hasattr(value, "__index__") or value < least:
        raise HmmtagError(f"{name} cannot be {value!r}. Choose a whole number from {least} up.")
    return min(int(value), 2**31)
