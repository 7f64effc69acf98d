"""The example scenarios in data/examples."""

from functools import cache

from wfp_core.files.reading import load
from wfp_core.resources import DATA
from wfp_core.scenario.model import Scenario

DEFAULT_EXAMPLE = "eastern-chad"
YEAR_EXAMPLE = "eastern-chad-year"
EXAMPLES = (DEFAULT_EXAMPLE, YEAR_EXAMPLE, "tiny")


@cache
def example(name: str) -> Scenario:
    return load(DATA / "examples" / name)
