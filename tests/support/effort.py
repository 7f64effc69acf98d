"""How many random examples a property is tried on. With CI set, as .ci/run does, all of them; otherwise a fifth."""

import math
import os

from hypothesis import settings


def how_many(examples):
    return examples if os.environ.get("CI") else math.ceil(examples / 5)


def tries(examples):
    return settings(max_examples=how_many(examples))
