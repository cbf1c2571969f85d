"""General commitment in floating point: general_by_highs.py FAMILY M N K SEED GAP.

It sketches the method of `docs/methods.md`, and prints its two bounds on the expected value. It
certifies nothing, starts its cover afresh after every cut, and can stall below a gap of 1e-5.

An *excess* is U_i(a, j) − c_i. Its axes are the learner's actions, the simplex that is divided
(the types or the columns, whichever are fewer), and the other simplex.
"""

import heapq
import itertools
import sys
from typing import NamedTuple, TypeAlias

import highspy
import numpy
from numpy.typing import NDArray

from seeded import generate

Array: TypeAlias = NDArray[numpy.float64]

INFINITY = highspy.kHighsInf
TOLERANCE = 1e-10
MOST_CLIMBING_STEPS = 12
MOST_STARTS = 16

HIGHS = highspy.Highs()
HIGHS.setOptionValue("output_flag", False)
HIGHS.setOptionValue("presolve", "off")
HIGHS.setOptionValue("primal_feasibility_tolerance", TOLERANCE)
HIGHS.setOptionValue("dual_feasibility_tolerance", TOLERANCE)


class Optimum(NamedTuple):
    value: float
    point: Array
    weights: Array
    """Of the rows."""


class Violation(NamedTuple):
    size: float
    divided: Array
    other: Array


class Cut(NamedTuple):
    weights: Array
    floor: float


def minimise_last(sign: int, matrix: Array, lower: Array, upper: Array) -> Optimum:
    """Minimise `sign` times the last column, which is free. The others are not negative."""
    height, width = matrix.shape
    program = highspy.HighsLp()
    program.num_row_ = height
    program.num_col_ = width
    program.row_lower_ = lower
    program.row_upper_ = upper
    program.col_cost_ = numpy.r_[numpy.zeros(width - 1), sign]
    program.col_lower_ = numpy.r_[numpy.zeros(width - 1), -INFINITY]
    program.col_upper_ = numpy.full(width, INFINITY)

    rows, columns = numpy.nonzero(matrix)
    program.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    program.a_matrix_.start_ = numpy.searchsorted(rows, numpy.arange(height + 1))
    program.a_matrix_.index_ = columns
    program.a_matrix_.value_ = matrix[rows, columns]

    HIGHS.passModel(program)
    HIGHS.run()
    if HIGHS.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        sys.exit("HiGHS found no optimum")
    found = HIGHS.getSolution()
    point = numpy.array(found.col_value)
    return Optimum(point[-1], point[:-1], numpy.abs(found.row_dual))


def minimax(matrix: Array, mixes: int = 1) -> Optimum:
    """The least, over this many mixes side by side, of the matrix's largest row."""
    height, width = matrix.shape
    totals = numpy.kron(numpy.eye(mixes), numpy.ones(width // mixes))
    full = numpy.block([[matrix, -numpy.ones((height, 1))], [totals, numpy.zeros((mixes, 1))]])
    lower = numpy.r_[numpy.full(height, -INFINITY), numpy.ones(mixes)]
    upper = numpy.r_[numpy.zeros(height), numpy.ones(mixes)]

    value, point, weights = minimise_last(1, full, lower, upper)
    return Optimum(value, point, weights[:height] / weights[:height].sum())


def cell_bound(excess: Array, vertices: Array) -> float:
    """A bound on the violation over a cell, with one answer for each vertex."""
    at_vertices = numpy.einsum("aji,vj->via", excess, vertices)
    count, others, actions = at_vertices.shape
    pairs = list(itertools.combinations_with_replacement(range(count), 2))
    matrix = numpy.zeros((len(pairs), others, count, actions))
    for place, (first, second) in enumerate(pairs):
        matrix[place, :, first] += at_vertices[second] / 2
        matrix[place, :, second] += at_vertices[first] / 2
    return minimax(matrix.reshape(-1, count * actions), count).value


def climb(excess: Array, point: Array) -> Violation:
    """Take the best point of each simplex for the other's, in turns."""
    best = -numpy.inf
    for _ in range(MOST_CLIMBING_STEPS):
        other = minimax(numpy.einsum("aji,j->ia", excess, point)).weights
        value, _, point = minimax(numpy.einsum("aji,i->ja", excess, other))
        if value < best + TOLERANCE / 10:
            break
        best = value
    return Violation(value, point, other)


def halves(vertices: Array) -> list[Array]:
    """A cell, divided at the middle of its longest edge."""
    edges = itertools.combinations(range(len(vertices)), 2)
    ends = max(edges, key=lambda edge: numpy.sum((vertices[edge[0]] - vertices[edge[1]]) ** 2))
    parts = [vertices.copy(), vertices.copy()]
    for part, end in zip(parts, ends, strict=True):
        part[end] = (vertices[ends[0]] + vertices[ends[1]]) / 2
    return parts


def oracle(excess: Array, step: float, starts: list[Array]) -> Violation | None:
    """A violation, or None once a cover shows that none is above `step`."""
    for start in starts:
        found = climb(excess, start)
        if found.size > step / 2:
            return found

    order = itertools.count()
    cells = [(0.0, next(order), numpy.eye(excess.shape[1]))]
    while cells:
        _, _, vertices = heapq.heappop(cells)
        bound = cell_bound(excess, vertices)
        if bound <= step:
            continue
        centre = vertices.mean(0)
        if minimax(numpy.einsum("aji,j->ia", excess, centre)).value > step / 2:
            return climb(excess, centre)
        for half in halves(vertices):
            heapq.heappush(cells, (-bound, next(order), half))
    return None


def master(learner: Array, payoffs: Array, cuts: list[Cut]) -> tuple[float, Array]:
    """The value and the caps of the best incentive-compatible assignment under the cuts."""
    types = len(payoffs)
    flat = payoffs.reshape(types, learner.size)
    totals = numpy.kron(numpy.eye(types), numpy.ones(learner.size))
    caps = totals * flat.ravel()
    mean = numpy.tile(learner.ravel(), types) / types

    pairs = itertools.permutations(range(types), 2)
    incentives = [
        caps[own] - numpy.kron(numpy.eye(types)[other], flat[own]) for own, other in pairs
    ]
    rows = numpy.array([*incentives, *(cut.weights @ caps for cut in cuts), mean, *totals])
    value_column = numpy.zeros(len(rows))
    value_column[-types - 1] = -1
    lower = numpy.r_[
        numpy.zeros(len(incentives)), [cut.floor for cut in cuts], 0, numpy.ones(types)
    ]
    upper = numpy.r_[numpy.full(len(rows) - types, INFINITY), numpy.ones(types)]

    found = minimise_last(-1, numpy.c_[rows, value_column], lower, upper)
    return found.value, caps @ found.point


def enclose(learner: Array, payoffs: Array, gap: float) -> tuple[float, float]:
    types, _, columns = payoffs.shape
    divides_types = types <= columns

    def cut(weights: Array) -> Cut:
        return Cut(weights, minimax(numpy.einsum("iaj,i->ja", payoffs, weights)).value)

    cuts = [cut(weights) for weights in numpy.eye(types)]
    starts = list(numpy.eye(min(types, columns)))
    step = gap / 2
    while True:
        upper, caps = master(learner, payoffs, cuts)
        while True:
            raised = numpy.minimum(caps + step, payoffs.max((1, 2)))
            lower, _ = master(learner, payoffs, list(map(Cut, numpy.eye(types), raised)))
            if upper - lower <= gap:
                break
            step /= 2

        excess = (payoffs - caps[:, None, None]).transpose(
            (1, 0, 2) if divides_types else (1, 2, 0)
        )
        found = oracle(excess, step, starts[::-1][:MOST_STARTS])
        if found is None:
            return lower, upper
        starts.append(found.divided)
        cuts.append(cut(found.divided if divides_types else found.other))


def main(family: str, *numbers: str) -> None:
    game = generate(family, *map(int, numbers[:-1]))
    learner = numpy.array(game["learner"], float)
    payoffs = numpy.array([kind["payoff"] for kind in game["types"]], float)
    print(*enclose(learner, payoffs, float(numbers[-1])))


if __name__ == "__main__":
    main(*sys.argv[1:])
