"""The strategy for Hypothesis keeps to its ranges, shrinks, and is optional."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import find, given, settings

from menusmith.strategies import games

SEEDED = settings(derandomize=True, database=None, deadline=None)


@SEEDED
@given(games(rows=(2, 3), columns=2, types=(1, 2), payoffs=(5, 11), ties=False))
def test_the_games_keep_within_their_ranges(game):
    payoffs = np.array([game.learner, *game.payoffs])
    assert payoffs.shape in {(tables, rows, 2) for tables in (2, 3) for rows in (2, 3)}
    assert set(payoffs.flat) <= set(range(5, 12))
    assert not game.has_ties


def test_a_failure_shrinks_to_the_smallest_game():
    game = find(games(), lambda game: np.max(game.payoffs[0]) >= 7, settings=SEEDED)
    assert (game.learner, game.payoffs) == (((0,),), (((7,),),))
    assert find(games(), lambda game: game.has_ties, settings=SEEDED).learner == ((0,), (0,))


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"rows": 0}, "rows"),
        ({"types": (3, 2)}, "types cannot run from 3 to 2"),
        ({"payoffs": 5}, "payoffs must be a pair"),
        ({"payoffs": (0, 2**70)}, "payoffs"),
        ({"ties": "no"}, "ties"),
    ],
)
def test_a_bad_range_is_refused_at_once(keywords, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        games(**keywords)


def test_only_this_module_needs_hypothesis():
    code = "import sys; sys.modules['hypothesis'] = None; import menusmith; print('imported')"
    line = [sys.executable, "-c", f"{code}; import menusmith.strategies"]
    ran = subprocess.run(line, capture_output=True, text=True, check=False)
    assert ran.stdout == "imported\n"
    assert "pip install hypothesis" in ran.stderr
