"""Learning algorithms, and opponents to play them against. `menusmith.play` runs the two.

>>> import menusmith
>>> from menusmith import learn
>>> game = menusmith.Game([[0, 3], [7.1, 2.1], [7, 1]], [[[0, 1], [0, 1], [3, 0]]])
>>> learner = learn.Committed(menusmith.solve(game))
>>> menusmith.play(game, learner, learn.BestResponder(learner, 0), 2800).learner_values
(Fraction(969, 140),)

Moves are exact, and the same on every platform. `Learner` and `Opponent` say what an object of your
own needs in order to take either side.
"""

from ._errors import Aborted
from ._learners import (
    BlackwellAbort,
    BlumMansour,
    Committed,
    Guarantee,
    Hedge,
    Learner,
    Maximin,
    RegretMatching,
)
from ._opponents import (
    BestResponder,
    Defector,
    Exploiter,
    HedgingOpponent,
    Opponent,
    RandomOpponent,
)

__all__ = [
    "Aborted",
    "BestResponder",
    "BlackwellAbort",
    "BlumMansour",
    "Committed",
    "Defector",
    "Exploiter",
    "Guarantee",
    "Hedge",
    "HedgingOpponent",
    "Learner",
    "Maximin",
    "Opponent",
    "RandomOpponent",
    "RegretMatching",
]

# As in the package's own module.
for _name in __all__:
    globals()[_name].__module__ = __name__
