"""The one place that calls GLOP. It goes through MathOpt's protos, the only Python route that takes a basis."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from ortools.math_opt import callback_pb2, model_parameters_pb2, model_pb2, parameters_pb2, result_pb2, solution_pb2
from ortools.math_opt.core.python import solver
from pybind11_abseil.status import StatusNotOk
from scipy import sparse

from wfp_core.arrays import Flags, Floats, Ints
from wfp_core.solver.control import Control, SolverFailure, Stopped

BASIC = int(solution_pb2.BASIS_STATUS_BASIC)
AT_LOWER = int(solution_pb2.BASIS_STATUS_AT_LOWER_BOUND)
_AT_UPPER = int(solution_pb2.BASIS_STATUS_AT_UPPER_BOUND)
_FIXED = int(solution_pb2.BASIS_STATUS_FIXED_VALUE)
_A_YEAR = 365 * 86_400
_FEASIBLE_WITHIN = 1e-6  # as in GLOP's own check
_OPTIMAL_WITHIN = 1e-9
# The work of a solve, with that of building its program. A pivot takes longer the more rows and columns there are.
_WORK_PER_SOLVE = 3e-3
_WORK_PER_ENTRY = 2e-6
_WORK_PER_PIVOT = 8e-6
_WORK_PER_PIVOT_AND_LINE = 5e-9
_LIMITS = (result_pb2.LIMIT_TIME, result_pb2.LIMIT_INTERRUPTED, result_pb2.LIMIT_ITERATION)


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise cost @ x, with row_low <= matrix @ x <= row_high and low <= x <= high.

    GLOP's tolerances are absolute, so it sees the costs divided by `cost_unit`, whatever the currency.
    """

    cost: Floats
    matrix: sparse.csr_array
    row_low: Floats
    row_high: Floats
    low: Floats
    high: Floats
    cost_unit: float = 1.0


@dataclass(frozen=True, eq=False)
class Basis:
    columns: Ints
    rows: Ints

    def resized(self, columns: int, rows: int) -> "Basis":
        """Cut short, or with new columns out of the basis and new rows in it."""
        padded = np.append(self.columns, np.full(columns, AT_LOWER)), np.append(self.rows, np.full(rows, BASIC))
        return Basis(padded[0][:columns], padded[1][:rows])


@dataclass(frozen=True, eq=False)
class Optimum:
    """`duals` is the change in `objective` for each unit by which a row's binding limit rises."""

    objective: float
    values: Floats
    duals: Floats
    basis: Basis


class _Attempt(NamedTuple):
    basis: Basis | None = None
    presolve: bool = False
    dual: bool = False
    scaling: bool = True


def minimise(
    program: Program, control: Control, start: Basis | None = None, *, rough_duals: bool = False
) -> Optimum | None:
    """The optimum, or None if there is no feasible point. Every program here is bounded below.

    GLOP's own check is to an absolute tolerance, which the duals of a large operation cannot meet. So the answer is
    checked here, each reduced cost against the size of its terms. A caller that proves its optimum some other way may
    accept `rough_duals`, and then only the point is checked.
    """
    model = as_model(program)
    # Presolve would discard the basis. When an answer fails the check, another route usually settles it.
    warm = [_Attempt(_fitted(start, program))] if start else []
    for attempt in (*warm, _Attempt(presolve=True), _Attempt(), _Attempt(dual=True), _Attempt(scaling=False)):
        if control.must_stop:
            raise Stopped
        result = _run(model, control, attempt)
        reason = result.termination.reason if result else None
        if result and reason == result_pb2.TERMINATION_REASON_OPTIMAL:
            optimum = _optimum(result.solutions[0], program.cost_unit)
            if _is_feasible(program, optimum.values) and (rough_duals or _is_optimal(program, optimum)):
                return optimum
        if reason in (result_pb2.TERMINATION_REASON_INFEASIBLE, result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED):
            return None
        if result and result.termination.limit in _LIMITS:
            raise Stopped
    raise Stopped if control.must_stop else SolverFailure("GLOP could not reach a precise answer.")


def reduced_costs(program: Program, optimum: Optimum) -> tuple[Floats, Floats]:
    """c - A'y, and the size of the terms that each is the difference of."""
    duals = optimum.duals
    return program.cost - duals @ program.matrix, np.abs(program.cost) + np.abs(duals) @ abs(program.matrix)


def _is_feasible(program: Program, values: Floats) -> bool:
    rows = program.matrix @ values
    breaches = program.row_low - rows, rows - program.row_high, program.low - values, values - program.high
    return bool(np.concatenate(breaches).max() <= _FEASIBLE_WITHIN)


def _is_optimal(program: Program, optimum: Optimum) -> bool:
    """Whether no variable could move, within its bounds, in a direction that pays."""
    reduced, size = reduced_costs(program, optimum)
    tolerance = _FEASIBLE_WITHIN * program.cost_unit + _OPTIMAL_WITHIN * size
    would_rise = (reduced < -tolerance) & (optimum.values < program.high - _FEASIBLE_WITHIN)
    would_fall = (reduced > tolerance) & (optimum.values > program.low + _FEASIBLE_WITHIN)
    return not (would_rise | would_fall).any()


def _fitted(basis: Basis, program: Program) -> Basis:
    """Rest each non-basic variable and row on a bound that it has now, or GLOP rejects the basis."""

    def fit(status: Ints, low: Floats, high: Floats) -> Ints:
        is_up = np.isinf(low) | ((status == _AT_UPPER) & np.isfinite(high))
        return np.select([status == BASIC, low == high, is_up], [BASIC, _FIXED, _AT_UPPER], AT_LOWER)

    return Basis(fit(basis.columns, program.low, program.high), fit(basis.rows, program.row_low, program.row_high))


def as_model(program: Program, is_integer: Flags | None = None) -> model_pb2.ModelProto:
    model = model_pb2.ModelProto()
    height, width = program.matrix.shape
    model.variables.ids.extend(range(width))
    model.variables.lower_bounds.extend(program.low.tolist())
    model.variables.upper_bounds.extend(program.high.tolist())
    model.variables.integers.extend([False] * width if is_integer is None else is_integer.tolist())
    model.objective.linear_coefficients.ids.extend(range(width))
    model.objective.linear_coefficients.values.extend((program.cost / program.cost_unit).tolist())
    model.linear_constraints.ids.extend(range(height))
    model.linear_constraints.lower_bounds.extend(program.row_low.tolist())
    model.linear_constraints.upper_bounds.extend(program.row_high.tolist())
    program.matrix.sum_duplicates()
    program.matrix.eliminate_zeros()
    entries = program.matrix.tocoo()
    model.linear_constraint_matrix.row_ids.extend(entries.row.data)
    model.linear_constraint_matrix.column_ids.extend(entries.col.data)
    model.linear_constraint_matrix.coefficients.extend(entries.data.data)
    return model


def _run(model: model_pb2.ModelProto, control: Control, attempt: _Attempt) -> result_pb2.SolveResultProto | None:
    parameters = parameters_pb2.SolveParametersProto()
    parameters.glop.use_preprocessing = attempt.presolve
    parameters.glop.use_dual_simplex = attempt.dual
    parameters.glop.use_scaling = attempt.scaling
    parameters.glop.change_status_to_imprecise = False
    if math.isfinite(control.deadline):
        parameters.time_limit.FromMicroseconds(int(1e6 * min(max(control.seconds_left, 0), _A_YEAR)))
    pivot = _WORK_PER_PIVOT + _WORK_PER_PIVOT_AND_LINE * (len(model.variables.ids) + len(model.linear_constraints.ids))
    if math.isfinite(control.effort.left):
        parameters.iteration_limit = math.ceil(control.effort.left / pivot)
    control.effort.spend(_WORK_PER_SOLVE + _WORK_PER_ENTRY * len(model.linear_constraint_matrix.coefficients))
    hints = model_parameters_pb2.ModelSolveParametersProto()
    if basis := attempt.basis:
        start = hints.initial_basis
        for vector, statuses in ((start.variable_status, basis.columns), (start.constraint_status, basis.rows)):
            vector.ids.extend(range(len(statuses)))
            vector.values.extend(statuses.tolist())
    try:
        result: result_pb2.SolveResultProto = solver.solve(
            model,
            parameters_pb2.SOLVER_TYPE_GLOP,
            parameters_pb2.SolverInitializerProto(),
            parameters,
            hints,
            None,
            callback_pb2.CallbackRegistrationProto(),
            None,
            control.watch.interrupter.pybind_interrupter,
        )
    except StatusNotOk:
        return None
    control.effort.spend(pivot * result.solve_stats.simplex_iterations)
    return result


def _optimum(solution: Any, cost_unit: float) -> Optimum:
    statuses = solution.basis.variable_status, solution.basis.constraint_status
    return Optimum(
        solution.primal_solution.objective_value * cost_unit,
        np.array(solution.primal_solution.variable_values.values, float),
        np.array(solution.dual_solution.dual_values.values, float) * cost_unit,
        Basis(*(np.array(vector.values, np.int64) for vector in statuses)),
    )
