"""The two formulations as the Model page states them."""

from typing import Literal, NamedTuple


class Statement(NamedTuple):
    name: Literal["arc", "path"]
    title: str
    idea: str
    latex: str


_RATION = r"& \textstyle\sum_k a_{kl} R_k \ge r_l && \text{nutrient } l \\"

FORMULATIONS = (
    Statement(
        "arc",
        "Formulation a: arc",
        "$F_{ijk}$ is the tonnes of commodity $k$ on the route from $i$ to $j$, and $t_{ijk}$ its cost per tonne.",
        r"\begin{aligned} \min\; & \textstyle\sum_{sjk} q_{sk} F_{sjk} + \sum_{ijk} t_{ijk} F_{ijk} \\"
        r"& \textstyle\sum_i F_{ihk} = \sum_j F_{hjk} && \text{hub } h \\"
        r"& \textstyle\sum_i F_{ibk} = d_b R_k && \text{camp } b \\" + _RATION + r"& F, R \ge 0 \end{aligned}",
    ),
    Statement(
        "path",
        "Formulation b: path",
        "$x_{pk}$ is the tonnes of commodity $k$ on path $p$ from supplier $s(p)$, and $c_{pk}$ its cost per tonne.",
        r"\begin{aligned} \min\; & \textstyle\sum_{pk} (q_{s(p)k} + c_{pk})\, x_{pk} \\"
        r"& \textstyle\sum_{p \text{ ends at } b} x_{pk} = d_b R_k && \text{camp } b \\"
        + _RATION
        + r"& x, R \ge 0 \end{aligned}",
    ),
)

SHARED = """
In both, $R_k$ is the grams of commodity $k$ in the daily ration, $q_{sk}$ its price at supplier $s$, $a_{kl}$ its
content of nutrient $l$ per gram and $r_l$ that nutrient's minimum. $d_b$ is people × days ÷ 1,000,000, which turns
grams into tonnes for camp $b$. Optional data adds handling costs, a row for each capacity, and limits on nutrients,
foods and food groups.

GLOP solves both. When paths are too many to list, they are generated: each capacity's dual price is added to the
routes that use it, and shortest paths are added until none has a negative reduced cost. The sizes above are
then those of the largest program that GLOP was given.
"""

OVER_PERIODS = """
Periods, stock and several rations add no new kind of row. The network is copied for each period, and the copies are
joined by stores and lead times. Stock is a supplier at no price. Each ration has its own $R_k$ in each period, and
funding limits the cost paid so far. Where plans tie, the two formulations may share the cost between months
differently.
"""

WITH_POLICIES = """
A loss divides $d_b$ by 1 − loss for food in kind. Other and distribution costs are added to $q$ and $t$, support costs
multiply every cost, and fixed costs are a constant. A rule or a reserve is one more row, a weighted sum of tonnes under
a bound. A reserve may be missed, and the objective then has a weight for each missing tonne. That weight is not money,
so it is in no figure here.
"""
