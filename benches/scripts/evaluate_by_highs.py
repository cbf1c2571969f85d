"""Time HiGHS on each type's best of a played menu: evaluate_by_highs.py GAME CERTIFICATE ANSWER.

It solves one of the three programs that `menusmith evaluate` answers for a type, in floating point,
from the last type's basis. It fails if a value differs from the one in ANSWER.
"""

import json
import sys
import time
from fractions import Fraction
from pathlib import Path

import highspy
import numpy
from numpy.typing import NDArray

from games import Document, floats

Array = NDArray[numpy.float64]


def played_menu(certificate: Document) -> tuple[Array, Array]:
    """The profiles that get a weight, and the rows that must not be negative on those weights."""
    learner = numpy.array(floats(certificate["game"]["learner"]))
    columns = learner.shape[1]
    generators = []
    for cells in certificate["assignment"]["profiles"]:
        profile = numpy.zeros(learner.shape)
        for row, column, weight in cells:
            profile[row, column] = int(weight) / int(certificate["assignment"]["denominator"])
        generators.append(profile.ravel())

    # The learner's rows are distinct, so each piece plays its own action.
    actions = [piece["actions"][0] for piece in certificate["menu"]["pieces"]]
    leads = []
    for action in actions:
        for rival in actions:
            lead = numpy.zeros(len(certificate["game"]["types"]) + len(actions) * columns)
            lead[len(generators) : len(generators) + columns] = learner[action] - learner[rival]
            leads.append(lead)
        generators.extend(numpy.eye(learner.size)[action * columns : (action + 1) * columns])
    return numpy.array(generators), numpy.array(leads)


def main() -> None:
    game, certificate, answer = (json.loads(Path(path).read_text()) for path in sys.argv[1:])
    generators, leads = played_menu(certificate)
    width = len(generators)
    places = numpy.arange(width, dtype=numpy.int32)

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.addVars(width, numpy.zeros(width), numpy.ones(width))
    solver.addRow(1, 1, width, places, numpy.ones(width))
    for lead in leads:
        solver.addRow(0, highspy.kHighsInf, width, places, lead)
    all_costs = [-generators @ numpy.ravel(floats(kind["payoff"])) for kind in game["types"]]

    started = time.perf_counter()
    values = []
    for costs in all_costs:
        solver.changeColsCost(width, places, costs)
        solver.run()
        values.append(-solver.getObjectiveValue())
    print(time.perf_counter() - started)

    for value, kind in zip(values, answer["types"], strict=True):
        if abs(value - Fraction(kind["opponent_value"])) > 1e-4:
            sys.exit(f"the values of {kind['name']} differ")


main()
