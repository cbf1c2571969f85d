"""The best fixed mix by a mixed-integer program, in HiGHS: fixed_by_highs.py GAME SECONDS.

The program has no big constant, so its relaxation is far tighter than that of DOBSS. It prints the
two bounds on the expected value, whether they met, and the seconds that HiGHS took.

    z[i, j, a]  the learner's mix where type i responds with j, and else 0
    q[i, j]     1 if type i responds with j
    x[a]        the learner's mix
"""

import json
import sys
import time
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from games import Document, floats

RELATIVE_GAP = 1e-9


def constraints(game: Document) -> LinearConstraint:
    payoffs = numpy.array([floats(kind["payoff"]) for kind in game["types"]])
    types, rows, columns = payoffs.shape
    same = sparse.identity
    total = numpy.ones((1, rows))

    # Against its part of the mix, each response leads every other column.
    leads = sparse.block_diag(
        [
            numpy.delete(payoff[:, [column]] - payoff, column, axis=1).T
            for payoff in payoffs
            for column in range(columns)
        ]
    )
    over_responses = sparse.kron(numpy.ones((1, columns)), same(rows))
    blocks: list[list[Any]] = [
        # Σ_a z[i, j, a] = q[i, j]
        [sparse.kron(same(types * columns), total), -same(types * columns), None],
        # Σ_j z[i, j, a] = x[a]
        [
            sparse.kron(same(types), over_responses),
            None,
            -sparse.kron(numpy.ones((types, 1)), same(rows)),
        ],
        # Σ_a x[a] = 1
        [None, None, total],
        [leads, None, None],
    ]
    matrix = sparse.bmat(blocks)

    equal = numpy.r_[numpy.zeros(types * (columns + rows)), 1]
    lower = numpy.r_[equal, numpy.zeros(leads.shape[0])]
    upper = numpy.r_[equal, numpy.full(leads.shape[0], numpy.inf)]
    return LinearConstraint(matrix, lower, upper)


def main(path: str, seconds: str) -> None:
    game = json.loads(Path(path).read_text())
    rewards = numpy.array([floats(kind.get("learner", game["learner"])) for kind in game["types"]])
    types, rows, columns = rewards.shape
    prior = [float(Fraction(kind.get("prior", Fraction(1, types)))) for kind in game["types"]]

    gains = (numpy.reshape(prior, (types, 1, 1)) * rewards.transpose(0, 2, 1)).ravel()
    costs = numpy.r_[-gains, numpy.zeros(types * columns + rows)]
    is_whole = numpy.r_[numpy.zeros(gains.size), numpy.ones(types * columns), numpy.zeros(rows)]
    rules = constraints(game)

    started = time.perf_counter()
    found = milp(
        costs,
        constraints=rules,
        integrality=is_whole,
        bounds=Bounds(0, 1),
        options={"time_limit": float(seconds), "mip_rel_gap": RELATIVE_GAP},
    )
    elapsed = time.perf_counter() - started

    lower = -numpy.inf if found.fun is None else -found.fun
    upper = numpy.inf if found.mip_dual_bound is None else -found.mip_dual_bound
    print(lower, upper, found.status == 0, elapsed)


if __name__ == "__main__":
    main(*sys.argv[1:])
