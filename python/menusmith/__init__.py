"""Which learning algorithm should you commit to, against an opponent known only up to a prior?

menusmith computes that algorithm exactly, proves the answer with a certificate, and plays it.

>>> import menusmith
>>> game = menusmith.Game([[0, 3], [7.1, 2.1], [7, 1]], [[[0, 1], [0, 1], [3, 0]]])
>>> solution = menusmith.solve(game)
>>> solution.lower, solution.exact
(Fraction(969, 140), True)
>>> menusmith.check(solution.certificate, game).lower
Fraction(969, 140)

In every matrix, rows are the learner's actions. Actions and types are counted from 0. The learners
and opponents are in `menusmith.learn`.
"""

from . import learn
from ._certificates import Claim, Validity, check, validity
from ._compare import Comparison, Standing, compare
from ._errors import ReadingWarning, Rejected
from ._evaluate import Evaluation, Takings, evaluate
from ._exploit import Exploit, Exploitation, Phase, exploit
from ._game import Game, generate, read
from ._menu import Menu
from ._native import VERSION as _VERSION
from ._outputs import floats
from ._play import Played, Promised, play
from ._solution import Explanation, Solution, solve
from ._stackelberg import Equilibrium, stackelberg
from ._watch import Progress

__version__: str = _VERSION

__all__ = [
    "Claim",
    "Comparison",
    "Equilibrium",
    "Evaluation",
    "Explanation",
    "Exploit",
    "Exploitation",
    "Game",
    "Menu",
    "Phase",
    "Played",
    "Progress",
    "Promised",
    "ReadingWarning",
    "Rejected",
    "Solution",
    "Standing",
    "Takings",
    "Validity",
    "check",
    "compare",
    "evaluate",
    "exploit",
    "floats",
    "generate",
    "learn",
    "play",
    "read",
    "solve",
    "stackelberg",
    "validity",
]

# Pickles and tracebacks then name the public place, and the private modules are free to move.
for _name in __all__:
    if _name != "learn":
        globals()[_name].__module__ = __name__
