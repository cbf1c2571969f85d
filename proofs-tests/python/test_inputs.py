"""Every way to write a game gives the same game, and every fault is named with its place."""

import contextlib
import inspect
import random
import re
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import menusmith
from menusmith import Game

LEARNER = [[0, 3], [7, 2], [7, 1]]
PAYOFF = [[0, 1], [0, 1], [3, 0]]
FLOATS = [np.float16, np.float32, np.float64, np.longdouble]


def entry(value):
    return Game([[value]], [[[0]]]).learner[0][0]


@pytest.mark.parametrize("code", "bBhHiIlLqQefdgFDGOU")
def test_arrays_of_every_type(code):
    game = Game(np.array(LEARNER).astype(code), np.array([PAYOFF]).astype(code))
    assert game == Game(LEARNER, [PAYOFF])


@pytest.mark.parametrize(
    "saved",
    [
        np.asfortranarray,
        np.ma.array,
        pd.DataFrame,
        lambda rows: np.array(rows).view(np.matrix),
        lambda rows: np.array(rows, dtype=">f4"),
        lambda rows: np.array(rows, dtype=">f8"),
        lambda rows: np.array(rows[::-1])[::-1],
        lambda rows: tuple(map(tuple, rows)),
        lambda rows: dict(enumerate(rows)).values(),
        lambda rows: [np.array(row) for row in rows],
        lambda rows: [pd.Series(row) for row in rows],
        lambda rows: [[np.array(item) for item in row] for row in rows],
        lambda rows: pd.DataFrame(rows, dtype="Int64"),
        lambda rows: pd.DataFrame(rows, dtype="category"),
        lambda rows: pd.DataFrame(rows).astype(str),
    ],
)
def test_layouts(saved):
    assert Game(saved(LEARNER), [saved(PAYOFF)]) == Game(LEARNER, [PAYOFF])
    assert Game(saved(LEARNER), saved(PAYOFF)) == Game(LEARNER, [PAYOFF])


@pytest.mark.parametrize(
    "value", [0.1, "0.1", "1/10", "10%", Decimal("1E-1"), Fraction(1, 10), 0.1 + 0j]
)
def test_a_tenth(value):
    assert entry(value) == Fraction(1, 10)


@pytest.mark.parametrize("kind", FLOATS)
def test_a_float_is_its_shortest_decimal_in_its_own_precision(kind):
    tenth = kind("0.1")
    beside_doubles = pd.DataFrame({"a": np.array([tenth]), "b": [0.5]})
    with np.printoptions(legacy="1.13"):
        for matrix in ([[tenth, 0]], np.array([[tenth, tenth]]), beside_doubles):
            assert Game(matrix, [[[0, 0]]]).learner[0][0] == Fraction(1, 10)


def test_doubles_agree_with_python():
    draw = random.Random(1)
    edges = [5e-324, sys.float_info.max, 1e23, 2.0**53 + 2, 0.1 + 0.2, -0.0, 752198436225737.25]
    for value in edges + [draw.uniform(-1, 1) * 10 ** draw.randint(-30, 30) for _ in range(2000)]:
        assert entry(value) == Fraction(repr(value))


def test_wide_integers_lose_nothing():
    assert entry(np.uint64(2**64 - 1)) == 2**64 - 1
    assert entry(-(2**63)) == -(2**63)
    frame = pd.DataFrame({"a": [2**60 + 1], "b": [0.5]})
    assert Game(frame, [[[0, 0]]]).learner == ((2**60 + 1, Fraction(1, 2)),)


def test_booleans_count():
    assert Game(np.eye(2, dtype=bool), [[[True, False], [False, True]]]).payoffs == (
        ((1, 0), (0, 1)),
    )


def with_cell(value):
    return [[0, 1], [0, 1], [value, 0]]


@pytest.mark.parametrize(
    ("payoff", "error", "words"),
    [
        (with_cell(float("nan")), ValueError, "payoffs[1][2][0] is nan"),
        (with_cell(Decimal("NaN")), ValueError, "payoffs[1][2][0] is NaN"),
        *[
            (np.array(with_cell(np.inf), dtype=kind), ValueError, "[1][2][0] is inf")
            for kind in FLOATS
        ],
        (with_cell(None), ValueError, "payoffs[1][2][0] is missing"),
        (np.ma.masked_equal(PAYOFF, 3), ValueError, "payoffs[1][2][0] is missing"),
        (np.ma.masked_equal(np.float32(PAYOFF), 3), ValueError, "payoffs[1][2][0] is missing"),
        (pd.DataFrame(with_cell(None)), ValueError, "payoffs[1] at row '2', column '0' is nan"),
        (pd.DataFrame(with_cell(None), dtype="Int64"), ValueError, "column '0' is missing"),
        (with_cell("three"), ValueError, "payoffs[1][2][0]: `three` is not a number"),
        (with_cell("1/0"), ValueError, "payoffs[1][2][0]: `1/0` divides by zero"),
        (with_cell(Decimal("1e999999999")), ValueError, "payoffs[1][2][0]: `1E+999999999` has an"),
        (with_cell(1j), ValueError, "payoffs[1][2][0] is 1j, which is not a real"),
        (with_cell([3]), TypeError, "payoffs[1][2][0] must be a number, not list"),
        (with_cell(b"3"), TypeError, "payoffs[1][2][0] must be a number, not bytes"),
        (np.array(PAYOFF, dtype="m8[ns]"), TypeError, "payoffs[1][0][0] must be a number"),
        (np.array(PAYOFF, dtype="M8[ns]"), TypeError, "payoffs[1][0][0] must be a number"),
        (np.zeros((3, 2, 2)), TypeError, "payoffs[1][0][0] must be a number"),
        ([[0, 1], [0], [3, 0]], ValueError, "payoffs[1][1] has 1 number, but payoffs[1][0] has 2"),
        (np.transpose(PAYOFF), ValueError, "payoffs[1] is 2 × 3, but learner is 3 × 2"),
        (["01", "01", "30"], TypeError, "payoffs[1][0] must be a row of numbers, not str"),
        ([{0, 1}, {0, 1}, {3, 0}], TypeError, "payoffs[1][0] must be a row of numbers, not set"),
        ([], ValueError, "payoffs[1] is empty"),
        (np.zeros((3, 0)), ValueError, "payoffs[1][0] is empty"),
        (3, TypeError, "payoffs[1] must be a matrix, not int"),
        ([range(10**30)], ValueError, "payoffs[1][0] is past the limit"),
        (np.broadcast_to(0, (10**9, 10**9)), ValueError, "payoffs[1] is past the limit"),
        (np.broadcast_to(0, (10**4, 10**4)), ValueError, "the limit is 10000000"),
    ],
)
def test_a_fault_names_its_place(payoff, error, words):
    with pytest.raises(error, match=re.escape(words)):
        Game(LEARNER, [PAYOFF, payoff])


def test_a_list_that_holds_itself():
    loop = []
    loop.append(loop)
    with pytest.raises(TypeError, match=re.escape("payoffs[0][0][0] must be a number")):
        Game(LEARNER, loop)


def labelled(rows):
    return pd.DataFrame(rows, index=["a", "b", "c"], columns=["x", "y"])


def test_frames_are_matched_by_their_labels():
    wanted = Game(LEARNER, [PAYOFF], learner_actions=["a", "b", "c"], opponent_actions=["x", "y"])
    shuffled = labelled(PAYOFF).iloc[[2, 0, 1], ::-1]
    assert Game(labelled(LEARNER), [shuffled]) == wanted
    assert Game(pd.DataFrame(LEARNER), [labelled(PAYOFF)]) == wanted
    assert (
        Game(LEARNER, shuffled, learner_actions=list("abc"), opponent_actions=list("xy")) == wanted
    )
    assert Game(pd.DataFrame(LEARNER), pd.DataFrame(PAYOFF).iloc[::-1]) == Game(LEARNER, PAYOFF)


def test_labels_that_differ_are_refused():
    with pytest.raises(
        ValueError, match=re.escape("payoffs[0] has no label for the game's row 'b'")
    ):
        Game(labelled(LEARNER), [labelled(PAYOFF).rename(index={"b": "B"})])
    with pytest.raises(ValueError, match="named twice"):
        Game(labelled(LEARNER), [labelled(PAYOFF).rename(index={"b": "a"})])
    with pytest.raises(ValueError, match="learner_actions has 1 name, but the game has 3 rows"):
        Game(LEARNER, PAYOFF, learner_actions=["a"])


def test_types_are_matched_by_name():
    payoffs = {"low": PAYOFF, "high": LEARNER}
    for prior in ({"high": 0.75, "low": 0.25}, pd.Series({"high": 0.75, "low": 0.25})):
        game = Game(LEARNER, payoffs, prior, rewards={"high": PAYOFF, "low": None})
        assert game.type_names == ("low", "high")
        assert game.prior == (Fraction(1, 4), Fraction(3, 4))
        assert game.rewards == (game.learner, game.payoffs[0])


@pytest.mark.parametrize("kind", FLOATS)
def test_a_prior_in_floats_is_scaled_within_rounding(kind):
    draw = np.random.default_rng(1)
    for types in (3, 7, 100):
        weights = draw.random(types).astype(kind)
        assert sum(Game([[0]], [[[0]]] * types, weights / weights.sum()).prior) == 1
    assert Game([[0]], [[[0]]] * 3, np.ones(3, kind) / 3).prior == (Fraction(1, 3),) * 3


@pytest.mark.parametrize(
    ("prior", "words"),
    [
        ([0.333, 0.333, 0.333], "normalize_prior=True would scale them"),
        (["0.3333333333"] * 3, "prior: the priors sum to"),
        ([1, 1, -1], "prior[2] is negative"),
        ([0.0, 0.0, 0.0], "sum to 0"),
        ([0.5, 0.5], "prior has 2 entries, but the game has 3 types"),
        ([0.5, 0.5, float("nan")], "prior[2] is nan"),
    ],
)
def test_any_other_prior_is_refused(prior, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        Game([[0]], [[[0]]] * 3, prior)


def test_a_prior_is_scaled_on_request():
    assert Game([[0]], [[[0]]] * 2, [1, 3], normalize_prior=True).prior[0] == Fraction(1, 4)


def test_a_game_does_not_change():
    learner = np.array(LEARNER)
    game = Game(learner, PAYOFF)
    learner[0, 0] = 9
    assert game.learner[0][0] == 0
    with pytest.raises(AttributeError):
        game.prior = (1,)


def test_no_argument_breaks_the_interpreter(pricing):
    """Each odd value in each place gives an answer, or one of the errors that are documented."""
    odd = [
        None,
        True,
        -1,
        0,
        2,
        1.5,
        10**5000,
        float("nan"),
        "",
        "\ud800",
        b"\xff",
        [],
        [[]],
        {},
        [None],
    ]
    odd += [
        {1: 2},
        [1, 2],
        [[1, 2]],
        object(),
        int,
        np.zeros(()),
        np.zeros(2),
        pd.DataFrame(),
        np.ma.masked,
    ]
    solution = menusmith.solve(pricing)
    hedge = menusmith.learn.Hedge(pricing)
    calls = [
        (Game, {"learner": LEARNER, "payoffs": [PAYOFF]}),
        (Game.from_json, {"text": pricing.to_json()}),
        (menusmith.generate, {"family": "ties", "rows": 2, "columns": 2, "types": 2, "seed": 1}),
        (menusmith.solve, {"game": pricing}),
        (menusmith.compare, {"game": menusmith.generate("ties", 2, 2, 2, 1)}),
        (menusmith.check, {"certificate": solution.certificate}),
        (menusmith.validity, {"game": pricing, "caps": [2, 2]}),
        (menusmith.stackelberg, {"game": pricing}),
        (menusmith.learn.Maximin, {"game": pricing}),
        (menusmith.learn.BlackwellAbort, {"game": pricing, "caps": [2, 2]}),
        (menusmith.learn.Defector, {"learner": hedge, "type": 0, "after": 1, "rounds": 9}),
        (
            menusmith.play,
            {
                "game": pricing,
                "learner": hedge,
                "opponent": menusmith.learn.RandomOpponent(pricing, 1),
                "rounds": 2,
            },
        ),
    ]
    for call, good in calls:
        call(**good)
        for name in inspect.signature(call).parameters:
            for value in odd:
                with contextlib.suppress(ValueError, TypeError, TimeoutError):
                    call(**{**good, name: value})
