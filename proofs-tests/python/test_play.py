"""Stepping our learners, and objects of the user's own on either side."""

import copy
import dataclasses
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


def as_json(value):
    if dataclasses.is_dataclass(value):
        return {name: as_json(field) for name, field in vars(value).items()}
    if isinstance(value, tuple):
        return list(map(as_json, value))
    return str(value) if isinstance(value, Fraction) else value


def expect_the_same_fields(played, printed):
    """Both ways: Python lacks no field of the command, and has a value for no other."""
    own = as_json(played)
    for name in ("learner_values", "profile", "transcript", "_page"):
        del own[name]
    assert own == {**dict.fromkeys(own), "status": "complete", **printed}


@pytest.mark.parametrize("opponent_name", [*OPPONENTS, "exploit:1"])
@pytest.mark.parametrize("learner_name", LEARNERS)
def test_both_loops_agree_with_the_command(pricing, command, tmp_path, learner_name, opponent_name):
    page = tmp_path / "play.html"
    flags = ["--learner", learner_name, "--opponent", opponent_name, "--rounds", "400"]
    flags += ["--report", str(page), *["--step", "2"] * (learner_name == "maximin")]
    printed = command("play", pricing, *flags)

    for transcript in (False, True):
        learner = LEARNERS[learner_name](pricing)
        opponent = OPPONENTS.get(opponent_name, exploiter)(learner)
        played = menusmith.play(pricing, learner, opponent, 400, transcript=transcript)

        expect_the_same_fields(played, printed)
        assert played.report() == page.read_text(encoding="ascii")
        assert pickled(played) == played
        assert pickled(played).report() == played.report()


def exploiter(learner):
    return learn.Exploiter(learner.game, 0, rounds=400)


def test_a_guarantee_is_told_as_the_command_tells_it(pricing, command, tmp_path):
    solution = menusmith.solve(pricing, horizon=400, slack="1/100")
    saved = tmp_path / "robust.json"
    saved.write_text(solution.certificate, encoding="utf-8")
    flags = [
        "--learner",
        "optimal",
        "--from-certificate",
        str(saved),
        "--opponent",
        "type:1",
        "--rounds",
        "400",
    ]

    learner = learn.Committed(solution)
    played = menusmith.play(pricing, learner, learn.BestResponder(learner, 0), 400)
    expect_the_same_fields(played, command("play", pricing, *flags))
    assert played.guaranteed == solution.guaranteed


@pytest.mark.parametrize("transcript", [False, True])
@pytest.mark.parametrize("learner_name", LEARNERS)
def test_a_learner_for_another_game_is_refused(pricing, learner_name, transcript):
    other = menusmith.generate("uniform", 4, 4, 2, seed=1)
    learner = LEARNERS[learner_name](other)
    with pytest.raises(ValueError, match="built for another game"):
        menusmith.play(pricing, learner, learn.RandomOpponent(pricing, 1), 5, transcript=transcript)


@pytest.mark.parametrize("transcript", [False, True])
def test_only_a_new_learner_of_ours_promises(pricing, transcript):
    def play(learner):
        opponent = learn.RandomOpponent(pricing, 1)
        return menusmith.play(pricing, learner, opponent, 50, transcript=transcript)

    committed = LEARNERS["optimal"](pricing)
    first = play(committed)
    assert first.promised.regret is not None

    second = play(committed)
    assert (second.fell_back, second.deviation_round) == (True, first.deviation_round)
    for played in (second, play(Repeats(0))):
        assert set(vars(played.promised).values()) == {None}
        assert played.distance is None
        assert "promises nothing" in played.report()


def test_a_response_to_another_learner_is_not_called_one(pricing):
    opponent = learn.BestResponder(learn.Hedge(pricing), 0, rounds=50)
    played = menusmith.play(pricing, LEARNERS["optimal"](pricing), opponent, 50)
    assert "schedule" not in played.opponent
    assert played.promised.learner_value is None


class Softmax:
    def __init__(self, game, precision):
        self.payoffs = menusmith.floats(game.learner)
        self.totals = np.zeros(len(self.payoffs))
        self.precision = precision

    def next_move(self):
        weights = np.exp((self.totals - self.totals.max()) / 300).astype(self.precision)
        return weights / weights.sum()

    def observe(self, reply):
        self.totals += self.payoffs @ menusmith.floats(reply)


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_the_totals_of_rounded_moves_stay_short(pricing, precision):
    opponent = learn.RandomOpponent(pricing, 1)
    played = menusmith.play(pricing, Softmax(pricing, precision), opponent, 2000)
    assert played.regret.denominator.bit_length() < 200


def test_a_transcript_of_any_shape_becomes_floats(example):
    game = example("table-1")
    sides = learn.Hedge(game), learn.RandomOpponent(game, 1)
    transcript = menusmith.play(game, *sides, 5, transcript=True).transcript
    moves = menusmith.floats(transcript)
    assert moves.shape == (5, 2)
    for side in (0, 1):
        assert np.stack(moves[:, side]).tolist() == [
            list(map(float, each[side])) for each in transcript
        ]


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
    opponent = OPPONENTS.get(opponent_name, exploiter)(learner)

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
