"""Labels align things or are refused, and floats are never rounded unasked."""

import collections
import io
import random
import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyspiel
import pytest
import xarray as xr

import menusmith
from menusmith import Game, ReadingWarning, learn

CASES = 150
WORDS = ["Hold", "Cut", "Wait", "Go left", "Café", "B2"]


def read_back(frame, **keywords):
    return pd.read_csv(io.StringIO(frame.to_csv()), **keywords)


CONTAINERS = {
    "frame": lambda frame: frame,
    "frame without axis names": lambda frame: frame.rename_axis(index=None, columns=None),
    "saved frame": lambda frame: read_back(frame, index_col=0),
    "saved frame without its index": read_back,
    "rows as series": lambda frame: [row for _, row in frame.iterrows()],
    "series of series": lambda frame: pd.Series(dict(frame.iterrows())).rename_axis(
        frame.index.name
    ),
    "polars": lambda frame: pl.read_csv(io.StringIO(frame.to_csv())),
    "xarray": xr.DataArray,
    "rows of xarray": lambda frame: list(xr.DataArray(frame)),
    "arrow": lambda frame: pa.Table.from_pandas(frame.rename(index=str, columns=str)),
}


def actions(draw, count):
    return draw.choice(
        [draw.sample(WORDS, count), list(range(count)), draw.sample(range(9), count)]
    )


def random_frames(draw):
    """The learner's frame and two types', all in one order."""
    rows = actions(draw, draw.randint(2, 4))
    columns = draw.choice([rows, actions(draw, draw.randint(2, 4))])
    axes = pd.Index(rows, name="own"), pd.Index(columns, name="rival")
    payoffs = np.array(draw.sample(range(10, 999), 3 * len(rows) * len(columns)))
    return [pd.DataFrame(matrix, *axes) for matrix in payoffs.reshape(3, len(rows), -1)]


def disturbed(draw, frame, may_transpose):
    seed = draw.getrandbits(32)
    frame = frame.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed // 2)
    if draw.random() < 0.1:
        frame = frame.rename(columns={frame.columns[0]: "other"})
    return frame.T if may_transpose and draw.random() < 0.4 else frame


def outcome(learner, payoffs):
    """The game, or None if it is refused; and whether there was a warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return Game(learner, payoffs), bool(caught)
        except (ValueError, TypeError):
            return None, bool(caught)


def matrices(game):
    return [game.learner, *game.payoffs]


def has_default_labels(frame):
    return any(list(axis) == list(range(len(axis))) for axis in frame.axes)


@pytest.mark.parametrize("name", CONTAINERS)
def test_the_result_is_the_game_a_warning_or_an_error(name):
    pack = CONTAINERS[name]
    draw = random.Random(1)
    read_well = 0
    for _ in range(CASES):
        frames = random_frames(draw)
        # With the same actions for both and no names, nothing shows a transposition.
        may_transpose = "axis names" not in name or set(frames[0].index) != set(frames[0].columns)
        others = [disturbed(draw, frame, may_transpose) for frame in frames[1:]]
        # pandas' default labels stand for none, so a table that has them is taken in order.
        if any(map(has_default_labels, [frames[0], *others])) and any(
            set(other.index) != set(frames[0].index) or set(other.columns) != set(frames[0].columns)
            for other in others
        ):
            continue

        game, is_warned = outcome(pack(frames[0]), [pack(other) for other in others])
        if game is not None and not is_warned:
            wanted = Game(frames[0].values, [frame.values for frame in frames[1:]])
            assert matrices(game) == matrices(wanted), (frames[0], others)
            read_well += 1
    assert read_well == 0 if name == "arrow" else read_well >= CASES // 20


@pytest.mark.parametrize("name", [name for name in CONTAINERS if name != "arrow"])
def test_clean_tables_are_read_quietly(name):
    draw = random.Random(2)
    for _ in range(CASES // 3):
        frames = [
            frame.rename(index="a{}".format, columns="a{}".format) for frame in random_frames(draw)
        ]
        learner, *payoffs = map(CONTAINERS[name], frames)
        assert Game(learner, payoffs) == Game(frames[0], frames[1:])


def test_types_and_moves_are_matched_by_numeric_labels():
    payoffs = pd.Series({1: [[1, 2]], 0: [[3, 4]]})
    for prior in (pd.Series({0: 0.75, 1: 0.25}), xr.DataArray([0.75, 0.25], coords={"t": [0, 1]})):
        game = Game([[0, 0]], payoffs, prior, opponent_actions=[1, 0])
        assert (game.type_names, game.prior) == (("1", "0"), (Fraction(1, 4), Fraction(3, 4)))

    moves = learn.Hedge(game), learn.RandomOpponent(game, 1)
    moves[1].reply = lambda _: pd.Series({0: 1, 1: 0})
    assert menusmith.play(game, *moves, 1).profile == ((0, 1),)
    with pytest.raises(ValueError, match="no label for the game's type"):
        game.with_prior(pd.Series({5: 0.5, 6: 0.5}))
    assert Game([[0]], [[[0]]] * 2, pd.Series([0.25, 0.75])).prior[0] == Fraction(1, 4)


def test_every_list_of_priors_keeps_its_labels():
    game = Game([[1, 0]], {"low": [[1, 0]], "high": [[0, 1]]})
    shares = {"high": [0.75], "low": [0.25]}
    named = collections.namedtuple("Prior", shares)(0.75, 0.25)
    for prior in (
        pd.DataFrame(shares),
        pl.DataFrame(shares),
        xr.DataArray(pd.DataFrame(shares)),
        named,
    ):
        assert menusmith.solve(game, prior=prior).lower == Fraction(1, 4)


def test_the_types_may_lie_along_any_dimension():
    cube = xr.DataArray(
        np.arange(8).reshape(2, 2, 2), coords={"cost": ["lo", "hi"], "own": [5, 7], "rival": [5, 7]}
    )
    wanted = Game(cube[0], {"lo": cube[0], "hi": cube[1]})
    assert Game(cube[0], cube.transpose("rival", "cost", "own"), transposed=True) == wanted
    assert Game(cube[0], cube.to_dataset("cost")) == wanted

    bare = Game(xr.DataArray(cube[0].values), xr.DataArray(cube.values))
    assert matrices(bare) == matrices(wanted)


def test_a_saved_index_is_no_action():
    frame = pd.DataFrame([[6, 1], [8, 3]], columns=["a", "b"])
    assert Game(read_back(frame), frame) == Game(frame, frame)
    assert Game(read_back(read_back(frame)), frame) == Game(frame, frame)
    with pytest.raises(ValueError, match="saved index"):
        Game(read_back(frame).set_axis(["x", "y"]), frame)


def test_the_doubts_of_files_apply_to_frames():
    cells = pd.DataFrame({"own": list("uudd"), "rival": list("lrlr"), "pay": [6, 1, 8, 3]})
    plain = cells.pivot_table("pay", "own", "rival")
    margins = cells.pivot_table("pay", "own", "rival", margins=True)
    with pytest.warns(ReadingWarning, match="`All`.*totals=True"):
        Game(margins, -margins)
    assert Game(margins, -margins, totals=True) == Game(plain, -plain)
    assert Game(margins, -margins, totals=False).shape == (3, 3, 1)

    priced = [pl.DataFrame({"price": [5, 7], "l": [6, 8], "r": [own, 3]}) for own in (1, 2)]
    with pytest.warns(ReadingWarning, match="`price`.*labels=True"):
        Game(*priced)
    assert Game(*priced, labels=True).learner_actions == ("5", "7")
    assert Game(*priced, labels=False).shape == (2, 3, 1)


def test_each_column_of_polars_keeps_its_type():
    frame = pl.DataFrame({"a": pl.Series([0.1], dtype=pl.Float32), "b": [2**60 + 1], "c": [0.3]})
    assert Game(frame, frame).learner == ((Fraction(1, 10), 2**60 + 1, Fraction(3, 10)),)
    with pytest.raises(ValueError, match="column 'a' is missing"):
        Game(pl.DataFrame({"a": [1, None]}), [[0], [0]])


def test_a_float_just_below_zero_is_zero(pricing):
    for prior in ([0.8, 0.2, 1 - 0.8 - 0.2], np.float32([0.8, 0.2, -3e-8])):
        assert Game([[0]], [[[0]]] * 3, prior).prior == (Fraction(4, 5), Fraction(1, 5), 0)
    noisy, clean = learn.Hedge(pricing), learn.Hedge(pricing)
    noisy.observe([1.0, -3e-17, 0, 0])
    clean.observe(0)
    assert noisy.next_move() == clean.next_move()

    for prior in ([1.001, -0.001], ["1.00000000000000003", "-3e-17"]):
        with pytest.raises(ValueError, match="negative"):
            Game([[0]], [[[0]]] * 2, prior)


def test_kuhn_poker_has_its_ties_back_when_asked():
    kuhn = pyspiel.extensive_to_matrix_game(pyspiel.load_game("kuhn_poker"))

    def payoffs(game):
        return {payoff for row in game.learner for payoff in row}

    with pytest.warns(ReadingWarning, match="round_floats=True"):
        unasked = Game.from_open_spiel(kuhn)
    assert unasked == Game.from_open_spiel(kuhn, round_floats=False)
    rounded = payoffs(Game.from_open_spiel(kuhn, round_floats=True))
    assert len(rounded) == 18 < len(payoffs(unasked))
    assert all((6 * payoff).denominator == 1 for payoff in rounded)


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_near_ties_are_seen_in_each_precision(kind):
    third = kind(1) / kind(3)
    noisy = np.array([[third, np.nextafter(third, kind(1)), 2]], dtype=kind)
    with pytest.warns(ReadingWarning, match="last bits"):
        Game(noisy, [[0, 0, 0]])
    assert Game(noisy, [[0, 0, 0]], round_floats=True).learner == ((Fraction(1, 3),) * 2 + (2,),)

    # Random floats come near each other by chance, and exact numbers are meant as they are.
    Game(*np.random.default_rng(1).random((2, 60, 60)).astype(kind))
    exact = [[str(payoff) for payoff in noisy[0]]]
    assert Game(exact, exact, round_floats=True) == Game(exact, exact)


DILEMMA = [[3, 0], [5, 1]]
MOVES = ["cooperate", "defect"]
SYMMETRIC = {
    "frame": lambda: pd.DataFrame(DILEMMA, pd.Index(MOVES, name="I"), pd.Index(MOVES, name="you")),
    "bare DataArray": lambda: xr.DataArray(DILEMMA),
    "DataArray": lambda: xr.DataArray(DILEMMA, {"I": MOVES, "you": MOVES}),
    "DataArray with one coordinate": lambda: xr.DataArray(DILEMMA, {"I": MOVES}, ("I", "you")),
}


@pytest.mark.parametrize("kind", SYMMETRIC)
def test_a_symmetric_game_is_never_turned_in_silence(kind):
    matrix = SYMMETRIC[kind]()
    with pytest.warns(menusmith.ReadingWarning, match="transposed=False"):
        doubted = menusmith.Game(matrix, [matrix.T])
    assert doubted == menusmith.Game(matrix, [matrix.T], transposed=True)
    assert menusmith.solve(doubted).lower != 1

    symmetric = menusmith.Game(matrix, [matrix.T], transposed=False)
    assert symmetric.payoffs == (((3, 5), (0, 1)),)
    assert menusmith.solve(symmetric).lower == 1


def test_two_spellings_of_an_accent_match():
    composed, decomposed = "caf\u00e9", "cafe\u0301"
    learner = pd.DataFrame([[1, 2], [3, 4]], [composed, "tea"], ["a", composed])
    payoff = pd.DataFrame([[8, 7], [6, 5]], ["tea", decomposed], [decomposed, "a"])
    game = menusmith.Game(learner, {composed: payoff, "b": learner}, {"b": 0, decomposed: 1})
    assert (game.payoffs[0], game.prior) == (((5, 6), (7, 8)), (1, 0))
    assert menusmith.learn.HedgingOpponent(game, decomposed).reply(decomposed)


def test_a_frame_that_lists_cells_draws_the_advice_to_pivot_it():
    numbered = pd.DataFrame({"a": [0, 0, 1, 1, 2, 2], "b": [1, 2, 0, 2, 0, 1], "c": range(5, 11)})
    labelled = pd.DataFrame({"won": [4, 1, 6, 2]}, index=["HH", "HL", "LH", "LL"])
    for frame in (numbered, pd.concat([numbered] * 2, ignore_index=True), labelled):
        with pytest.warns(ReadingWarning, match="pivot it"):
            Game(frame, frame)

    words = {"me": list("HHLL"), "you": list("HLHL"), "won": [4, 1, 6, 2]}
    for frame in (pd.DataFrame(words), pl.DataFrame(words)):
        with pytest.raises(ValueError, match="pivot it"):
            Game(frame, frame)


def test_labels_that_are_last_or_in_another_case_are_named_so():
    frame = pd.DataFrame({"L": [6, 3], "R": [2, 9], "move": ["Up", "Down"]})
    with pytest.raises(ValueError, match="if those are labels"):
        Game(frame, frame)

    frame = frame.set_index("move")
    with pytest.raises(ValueError, match="only in case"):
        Game(frame, frame.rename(index=str.upper))
