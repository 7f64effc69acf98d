"""A linear or integer program with named variables, for HiGHS."""

import math

from scipy import sparse
from scipy.optimize import linprog


class Program:
    def __init__(self):
        self.bounds, self.rows, self.whole = {"nothing": (0, 0)}, [], set()
        self.gates = []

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
        if found.status:
            return None
        leaking = [name for name in self.gates if 1e-12 < found.x[column[name]] < 0.5]
        return self.branch(leaking[0], objective) if leaking else found.fun

    def branch(self, gate, objective):
        """HiGHS takes a gate of 1e-7 for shut, though tonnes pass it. So it is tried both shut and open."""
        values = []
        for state in (0, 1):
            self.bounds[gate] = (state, state)
            values.append(self.minimise(objective))
        self.bounds[gate] = (0, 1)
        return min((value for value in values if value is not None), default=None)
