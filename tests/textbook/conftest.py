import pytest

import hmmtag


@pytest.fixture
def given_tables():
    """The keywords of `from_tables`, for a model that is small enough to work on paper."""
    return {
        "initial": {"N": 0.8, "V": 0.2},
        "transitions": {"N": {"N": 0.1, "V": 0.6}, "V": {"N": 0.4, "V": 0.1}},
        "emissions": {"N": {"they": 0.5, "fish": 0.5}, "V": {"fish": 1 / 3, "swim": 2 / 3}},
        "end": {"N": 0.3, "V": 0.5},
    }


@pytest.fixture
def fish(given_tables):
    return hmmtag.from_tables(**given_tables)
