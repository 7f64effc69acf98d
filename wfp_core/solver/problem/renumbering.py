"""How the parts of an earlier problem are numbered in this one."""

from dataclasses import dataclass

from wfp_core.arrays import Ints


@dataclass(frozen=True, eq=False)
class Renumbering:
    """For each earlier food, node, arc and limit, its number now; -1 if it is gone.

    `earlier_ration` goes the other way: for each entry of the rations, the ration that fed it before, or -1.
    """

    foods: Ints
    nodes: Ints
    arcs: Ints
    limits: Ints
    earlier_ration: Ints
