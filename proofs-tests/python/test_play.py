"""Stepping our learners, and objects of the user's own on either side."""

import copy
import json
import pickle
import re
from fractions import Fraction

import numpy as np
import pytest

import menusmith
from menusmith import learn

LEARNERS = {
    "optimal": lambda game: learn.Committed(menusmith.solve(game)),
    "hedge": learn.Hedge,
    "regret-matching": learn.RegretMatching,
    "no-swap-regret": learn.BlumMansour,
    "maximin": lambda game: learn.Maximin(game, step=2),
}
OPPONENTS = {
    "type:2": lambda learner: learn.BestResponder(learner, "high-cost rival", rounds=400),
    "defect:2@20": lambda learner: learn.Defector(learner, 1, after=20, rounds=400),
    "hedge:2": lambda learner: learn.HedgingOpponent(learner.game, 1),
    "random:7": lambda learner: learn.RandomOpponent(learner.game, 7),
}


class Repeats:
    def __init__(self, move):
        self.move = move
        self.seen = []

    def next_move(self):
        return self.move

    def observe(self, reply):
        self.seen.append(reply)

    def reply(self, learner_move):
        self.seen.append(learner_move)
        return self.move


@pytest.mark.parametrize("opponent_name", OPPONENTS)
@pytest.mark.parametrize("learner_name", LEARNERS)
def test_both_loops_agree_with_the_command(pricing, command, learner_name, opponent_name):
    flags = ["--learner", learner_name, "--opponent", opponent_name, "--rounds", "400"]
    printed = command("play", pricing, *flags, *["--step", "2"] * (learner_name == "maximin"))

    for transcript in (False, True):
        learner = LEARNERS[learner_name](pricing)
        opponent = OPPONENTS[opponent_name](learner)
        played = menusmith.play(pricing, learner, opponent, 400, transcript=transcript)

        assert played.learner_values[1] == Fraction(printed["learner_value"])
        assert played.opponent_values == tuple(map(Fraction, printed["opponent_values"]))
        assert played.regret == Fraction(printed["regret"])
        assert played.swap_regret == Fraction(printed["swap_regret"])
        assert str(learner.guarantee(400).regret) == str(printed["promised"]["regret"])
        assert getattr(learner, "deviation_round", None) == printed.get("deviation_round")
        assert getattr(learner, "aborts", 0) == printed["aborts"]
        assert pickle.loads(pickle.dumps(played)) == played


@pytest.mark.parametrize("name", ["v1-pricing", "v2-spite", "v2-spite-general", "v2-fixed-spite"])
def test_a_frozen_certificate_plays_the_same_moves(root, name):
    frozen = root / "proofs-tests/frozen"
    learner = learn.Committed((frozen / f"{name}.cert.json").read_text())
    lines = (frozen / f"{name}.transcript.jsonl").read_text().splitlines()
    assert lines
    for moves in map(json.loads, lines):
        assert learner.next_move() == tuple(map(Fraction, moves["x"]))
        learner.observe(moves["y"])


@pytest.mark.parametrize(
    "move", [1, np.int8(1), "$3", [0, 1, 0, 0], np.eye(4)[1], {"$5": 0, "$4": 0, "$3": 1, "$2": 0}]
)
def test_objects_play_either_side(pricing, move):
    learner, opponent = Repeats(move), Repeats(np.float32([1, 1, 1, 0]) / 3)
    played = menusmith.play(pricing, learner, opponent, 3, transcript=True)

    thirds = (Fraction(1, 3),) * 3 + (0,)
    assert learner.seen == [thirds] * 3
    assert opponent.seen == [(0, 1, 0, 0)] * 3
    assert played.transcript == (((0, 1, 0, 0), thirds),) * 3
    assert (played.learner_values, played.profile[1]) == ((3, 3), thirds)


@pytest.mark.parametrize(
    ("move", "error", "words"),
    [
        ([0.5, 0.4, 0, 0], ValueError, ": the probabilities sum to 9/10"),
        ([1, 0], ValueError, " has 2 entries"),
        ([2, -1, 0, 0], ValueError, "[1] is negative"),
        ([np.nan] * 4, ValueError, "[0] is nan"),
        (4, ValueError, " is 4, but the game has 4 actions"),
        (-1, ValueError, " must be at least 0"),
        ("$9", ValueError, ": no action is named '$9'"),
        (None, TypeError, " must be a list"),
    ],
)
def test_a_bad_move_names_the_round_and_the_side(pricing, move, error, words):
    with pytest.raises(error, match=re.escape("in round 1, the opponent's move" + words)):
        menusmith.play(pricing, learn.Hedge(pricing), Repeats(move), 5)
    with pytest.raises(error, match=re.escape("in round 1, the learner's move" + words)):
        menusmith.play(pricing, Repeats(move), learn.RandomOpponent(pricing, 1), 5)


def test_an_override_is_played_and_its_exception_comes_through(pricing):
    class Broken(learn.Hedge):
        def observe(self, reply):
            raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        menusmith.play(pricing, Broken(pricing), learn.RandomOpponent(pricing, 1), 5)


def pickled(player):
    return pickle.loads(pickle.dumps(player))


@pytest.mark.parametrize("opponent_name", [*OPPONENTS, "exploit"])
@pytest.mark.parametrize("learner_name", [*LEARNERS, "general", "fixed"])
def test_pickled_players_go_on_with_the_same_moves(pricing, learner_name, opponent_name):
    learner = LEARNERS.get(
        learner_name, lambda game: learn.Committed(menusmith.solve(game, among=learner_name))
    )(pricing)
    opponent = OPPONENTS.get(opponent_name, lambda _: learn.Exploiter(pricing, 0, rounds=400))(
        learner
    )

    # The second stretch passes the defection, and the third starts in the fallback.
    for rounds in (7, 30, 60):
        learner.next_move()
        twins = pickled(learner), pickled(opponent)
        own = menusmith.play(pricing, learner, opponent, rounds, transcript=True)
        assert menusmith.play(pricing, *twins, rounds, transcript=True) == own


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy, pickled])
def test_a_copy_goes_its_own_way(pricing, copied):
    opponent = learn.RandomOpponent(pricing, 1)
    other = copied(opponent)
    assert [opponent.reply(0) for _ in range(20)] == [other.reply(0) for _ in range(20)]
    assert copied(learn.BlackwellAbort(pricing, [9, 9])).next_move()

    learner = learn.Hedge(pricing)
    learner.observe(0)
    twin = copied(learner)
    assert twin.next_move() == learner.next_move()
    twin.observe(3)
    assert twin.next_move() != learner.next_move()


def test_a_robust_learner_keeps_its_guarantee(example):
    game = example("table-1")
    solution = menusmith.solve(game, horizon=2000)
    learner = learn.Committed(solution)
    played = menusmith.play(game, learner, learn.BestResponder(learner, 0), 2000)
    assert played.learner_values >= learner.least_earnings(2000) == (solution.guaranteed,)


def test_blackwell_approaches_or_aborts(example):
    game = example("irrational")
    learner = learn.BlackwellAbort(game, [2, 2])
    played = menusmith.play(game, learner, learn.HedgingOpponent(game, 0), 1000)
    for value, excess in zip(played.opponent_values, learner.excess_bounds(1000), strict=True):
        assert value <= 2 + excess

    with pytest.raises(learn.Aborted) as caught:
        learn.BlackwellAbort(game, [-1, -1]).next_move()
    assert sum(pickle.loads(pickle.dumps(caught.value)).witness) == 1


@pytest.mark.parametrize("transcript", [False, True])
def test_a_time_limit_keeps_the_rounds(pricing, transcript):
    sides = learn.Hedge(pricing), learn.RandomOpponent(pricing, 1)
    played = menusmith.play(pricing, *sides, 10**15, time_limit=0.5, transcript=transcript)
    assert played.status == "time-limit"
    assert sum(map(sum, played.profile)) == 1
    with pytest.raises(TimeoutError):
        menusmith.play(pricing, *sides, 1, time_limit=0, transcript=transcript)
