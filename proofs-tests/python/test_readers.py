"""Games from files, and from the real Nashpy, pygambit and OpenSpiel."""

import errno
import io
import pickle
import re
from fractions import Fraction

import nashpy
import numpy as np
import pygambit
import pyspiel
import pytest

import menusmith
from menusmith import Game

ROW = [[0, 3], [7.1, 2.1], [7, 1]]
COLUMNS = [[[0, 1], [0, 1], [3, 0]], [[1, 0], [2, 5], [0, 0.25]]]


def gambit(first, second):
    exact = [
        np.array([[Fraction(str(item)) for item in row] for row in each])
        for each in (first, second)
    ]
    return getattr(pygambit, "StrategicGame", pygambit.Game).from_arrays(*exact)


PACKAGES = [
    (Game.from_nashpy, nashpy.Game),
    (Game.from_gambit, gambit),
    (Game.from_open_spiel, pyspiel.create_matrix_game),
]


def numbers(game):
    return game.learner, game.payoffs, game.rewards, game.prior


@pytest.mark.parametrize(("convert", "make"), PACKAGES)
def test_each_game_is_a_type(convert, make):
    game = convert(*[make(ROW, column) for column in COLUMNS], prior=[0.25, 0.75])
    assert numbers(game) == numbers(Game(ROW, COLUMNS, [0.25, 0.75]))


@pytest.mark.parametrize(("convert", "make"), PACKAGES)
def test_the_second_player_learns(convert, make):
    game = convert(make(ROW, COLUMNS[1]), learner_player=2)
    assert numbers(game) == numbers(Game(np.transpose(COLUMNS[1]), np.transpose(ROW)))


@pytest.mark.parametrize(("convert", "make"), PACKAGES)
def test_payoffs_by_type_draw_a_warning(convert, make):
    with pytest.warns(menusmith.ReadingWarning, match=re.escape("games[1] differ")):
        game = convert(make(ROW, COLUMNS[0]), make(COLUMNS[1], COLUMNS[0]))
    assert game.rewards == Game(ROW, [ROW, COLUMNS[1]]).payoffs


@pytest.mark.parametrize(("convert", "make"), PACKAGES)
def test_faults_name_the_game(convert, make):
    with pytest.raises(ValueError, match=re.escape("games[1] is 2 × 2")):
        convert(make(ROW, COLUMNS[0]), make(ROW[:2], COLUMNS[0][:2]))
    with pytest.raises(TypeError, match=re.escape("games[0] must be a")):
        convert(ROW)
    with pytest.raises(TypeError, match=f"Game.{convert.__name__} reads"):
        Game(make(ROW, COLUMNS[0]), COLUMNS)


def test_nashpy_zero_sum():
    assert Game.from_nashpy(nashpy.Game(np.float32(ROW))) == Game(ROW, -np.array(ROW))


def test_gambit_keeps_fractions_and_labels():
    text = 'NFG 1 R "Thirds" { "A" "B" } { { "up" "down" } { "left" } } "" 1/3 2 4 1/7'
    game = Game.from_gambit(pygambit.read_nfg(io.StringIO(text)))
    assert game.learner == ((Fraction(1, 3),), (4,))
    assert (game.title, game.learner_actions) == ("Thirds", ("up", "down"))


def test_open_spiel_games_by_name():
    dilemma = Game.from_open_spiel(pyspiel.load_game("matrix_pd"))
    assert dilemma.learner_actions == ("Cooperate", "Defect")
    assert Game.from_open_spiel(pyspiel.load_game("blotto(coins=4)")).shape == (15, 15, 1)

    for name in ("kuhn_poker", "oshi_zumo"):
        with pytest.raises(ValueError, match="extensive_to_matrix_game"):
            Game.from_open_spiel(pyspiel.load_game(name))
    kuhn = pyspiel.extensive_to_matrix_game(pyspiel.load_game("kuhn_poker"))
    poker = Game.from_open_spiel(kuhn, round_floats=True)
    assert float(menusmith.stackelberg(poker, leader="learner")[0].value) == pytest.approx(-1 / 18)


def test_files(tmp_path):
    paths = [tmp_path / "a.nfg", tmp_path / "b.nfg"]
    for path, column in zip(paths, COLUMNS, strict=True):
        path.write_text(gambit(ROW, column).to_nfg())
    game = menusmith.read(paths[0], str(paths[1]), prior=["1/4", "3/4"])
    assert numbers(game) == numbers(Game(ROW, COLUMNS, [0.25, 0.75]))
    assert Game.from_json(game.to_json()) == game
    with pytest.raises(ValueError, match=re.escape("absent.nfg")):
        menusmith.read(tmp_path / "absent.nfg")


def test_a_guess_names_its_keyword_at_the_callers_line(tmp_path):
    path = tmp_path / "--header yes.csv"
    path.write_text("1,2,3\n5,0,7\n2,9,4\n")
    with pytest.raises(ValueError, match="give zero_sum=True"):
        menusmith.read(path)
    with pytest.warns(menusmith.ReadingWarning, match="header=True") as caught:
        assert menusmith.read(path, zero_sum=True).shape == (3, 3, 1)
    assert caught[0].filename == __file__
    assert path.name in str(caught[0].message)

    assert menusmith.read(path, zero_sum=True, header=True).shape == (2, 3, 1)
    with pytest.raises(TypeError, match="header must be True or False"):
        menusmith.read(path, header="no")


def test_no_other_package_is_needed(script):
    loaded = script(
        "import sys, menusmith\n"
        "menusmith.solve(menusmith.Game([[1, 0.5]], [[[0, '1/3']]], [1.0])).explain()\n"
        "print(*sys.modules)"
    )
    assert not {"numpy", "pandas", "nashpy", "pygambit", "pyspiel"} & set(loaded.split())


def test_a_missing_file_is_both_kinds_of_error(tmp_path):
    path = tmp_path / "absent.json"
    with pytest.raises(FileNotFoundError) as raised:
        menusmith.read(path)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert isinstance(error, ValueError)
        assert (error.errno, error.filename) == (errno.ENOENT, str(path))
        assert str(error).startswith(f"{path}: cannot be read")


def test_a_warning_has_its_place_and_keywords_and_leaves_names_alone(tmp_path):
    path = tmp_path / "a --header yes.csv"
    path.write_text("1,2,3\n5,1,8\n2,2,7")
    with pytest.warns(menusmith.ReadingWarning) as caught:
        menusmith.read(path, zero_sum=True)
    warning = pickle.loads(pickle.dumps(caught[0].message))
    assert warning.place == f"{path}: line 1"
    assert warning.settings == ("header=True", "header=False")
    assert str(warning).startswith(str(path))
    assert caught[0].filename == __file__
