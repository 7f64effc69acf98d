"""The one place that calls SCIP, the integer solver inside OR-Tools."""

import math
from typing import NamedTuple

import numpy as np
from ortools.math_opt import callback_pb2, model_parameters_pb2, parameters_pb2, result_pb2
from ortools.math_opt.core.python import solver
from pybind11_abseil.status import StatusNotOk

from wfp_core.arrays import Flags, Floats
from wfp_core.solver.control import Control, SolverFailure, Stopped
from wfp_core.solver.programs.glop import Program, as_model

_INFEASIBLE = (result_pb2.TERMINATION_REASON_INFEASIBLE, result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED)
# Tighter than GLOP's, which has to accept the answer.
_TOLERANCE = 1e-8
# One search cannot be cancelled, so it is kept short unless it has found nothing.
_LEAST_WORK = 0.2
_MOST_WORK = 30.0
# The work of a solve is for each entry of its matrix. That of a pivot or a node grows with the root of its size.
_WORK_PER_ENTRY = 4e-5
_WORK_PER_PIVOT = 7e-6
_WORK_PER_NODE = 1.4e-5
_PIVOTS_PER_NODE = 5


class WholePoint(NamedTuple):
    """The best point found, and an objective that none can beat."""

    values: Floats
    objective: float
    bound: float


def minimise_whole(
    program: Program,
    is_integer: Flags,
    control: Control,
    work: float,
    most: float = math.inf,
    hint: Floats | None = None,
) -> WholePoint | None:
    """The best point within about this much `work`, or the first within the `most`. None if there is no feasible point.

    `hint` has a value for each whole variable.
    """
    start = model_parameters_pb2.ModelSolveParametersProto()
    if hint is not None:
        hinted = start.solution_hints.add().variable_values
        hinted.ids.extend(np.flatnonzero(is_integer).tolist())
        hinted.values.extend(hint.tolist())
    stop_after = control.effort.spent + most
    model = as_model(program, is_integer)
    parameters = parameters_pb2.SolveParametersProto(relative_gap_tolerance=0.0, absolute_gap_tolerance=0.0)
    parameters.gscip.real_params["numerics/feastol"] = _TOLERANCE
    # On programs this small, cutting planes take longer than the search that they save.
    parameters.cuts = parameters_pb2.EMPHASIS_LOW
    pivot, node = math.sqrt(sum(program.matrix.shape)) * np.array([_WORK_PER_PIVOT, _WORK_PER_NODE])
    work = min(max(work, _LEAST_WORK), _MOST_WORK)
    while not control.must_stop:
        parameters.node_limit = math.ceil(min(work, control.effort.left) / (node + _PIVOTS_PER_NODE * pivot))
        if math.isfinite(control.deadline):
            parameters.time_limit.FromMicroseconds(int(1e6 * max(control.seconds_left, 0)))
        try:
            result = solver.solve(
                model,
                parameters_pb2.SOLVER_TYPE_GSCIP,
                parameters_pb2.SolverInitializerProto(),
                parameters,
                start,
                None,
                callback_pb2.CallbackRegistrationProto(),
                None,
                None,  # given an interrupter, SCIP prints errors, so a cancelled search does the rest of its work
            )
        except StatusNotOk as error:
            raise SolverFailure("SCIP could not choose a whole ration.") from error
        done = result.solve_stats
        control.effort.spend(
            _WORK_PER_ENTRY * program.matrix.nnz + pivot * done.simplex_iterations + node * done.node_count
        )
        if result.termination.reason in _INFEASIBLE:
            return None
        if result.solutions:
            best = result.solutions[0].primal_solution
            bound = result.termination.objective_bounds.dual_bound
            values = np.array(best.variable_values.values, float)
            return WholePoint(values, best.objective_value * program.cost_unit, bound * program.cost_unit)
        work = min(3 * work, stop_after - control.effort.spent)
        if work <= 0:
            break
    raise Stopped
