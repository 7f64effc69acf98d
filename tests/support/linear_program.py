"""A linear or integer program with named variables, for HiGHS."""

import math

from scipy import sparse
from scipy.optimize import linprog


class Program:
    def __init__(self):
        self.bounds, self.rows, self.whole = {"nothing": (0, 0)}, [], set()

    def at_most(self, terms, limit):
        if limit < math.inf:
            self.rows.append((dict(terms), limit))

    def at_least(self, terms, limit):
        self.at_most({name: -value for name, value in terms.items()}, -limit)

    def equal(self, terms, limit):
        self.at_most(terms, limit)
        self.at_least(terms, limit)

    def minimise(self, objective):
        """None if there is no feasible point. It leaves the rows' `duals`, which are 0 in an integer program."""
        column = {name: at for at, name in enumerate(self.bounds)}
        entries = [
            (row, column[name], value) for row, (terms, _) in enumerate(self.rows) for name, value in terms.items()
        ]
        rows, columns, values = zip((0, 0, 0.0), *entries, strict=True)
        matrix = sparse.csr_array((values, (rows, columns)), shape=(len(self.rows) + 1, len(column)))
        cost, limits = [objective.get(name, 0.0) for name in column], [limit for _, limit in self.rows]
        whole = {"integrality": [name in self.whole for name in column], "options": {"mip_rel_gap": 1e-9}}
        found = linprog(cost, matrix, [*limits, 0], bounds=list(self.bounds.values()), **(whole if self.whole else {}))
        assert found.status in (0, 2), found.message
        self.duals = -found.ineqlin.marginals[:-1] if found.status == 0 and not self.whole else [0.0] * len(self.rows)
        return found.fun if found.status == 0 else None
