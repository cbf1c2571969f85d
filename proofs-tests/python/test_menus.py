"""`evaluate` and `exploit` give the reference values, and say what the command says."""

import json
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import menusmith
from menusmith import Game, Menu, learn


def menu_of(game, given):
    if isinstance(given, str):
        return Menu.no_regret(game) if given == "no-regret" else Menu.no_swap_regret(game)
    if "half_spaces" in given:
        return Menu.from_half_spaces(game, given["half_spaces"])
    return Menu.from_vertices(game, given["vertices"], given.get("including"))


def test_reference_values_from_menus_that_were_pickled(root):
    for case in json.loads((root / "proofs-tests/cases/evaluate.json").read_text()):
        game = Game.from_json(json.dumps(case["game"]))
        menus = [menu_of(game, case["menu"])]
        if not isinstance(case["menu"], str):
            menus.append(Menu.from_json(game, json.dumps(case["menu"])))
        for menu in pickle.loads(pickle.dumps(menus)):
            found = menusmith.evaluate(game, menu, slack=case["slack"])
            for takings, wanted in zip(found.types, case["types"], strict=True):
                assert {key: str(getattr(takings, key)) for key in wanted} == wanted


@pytest.mark.parametrize("among", ["no-regret", "general", "fixed"])
@pytest.mark.parametrize("largest", [False, True])
def test_evaluate_agrees_with_the_command(example, command, tmp_path, among, largest):
    game = example("patrol")
    solution = menusmith.solve(game, among=among)
    menu = solution.largest_menu if largest else solution.played_menu
    assert pickle.loads(pickle.dumps(menu)) == menu
    found = menusmith.evaluate(game, menu, slack=0.25, objective="maximin")

    saved = tmp_path / "c.json"
    saved.write_text(solution.certificate)
    flags = ["--menu", str(saved), "--slack", "1/4", "--objective", "maximin"]
    printed = command("evaluate", game, *flags, *["--largest"] * largest)
    assert (menu.kind, found.exact) == (printed["menu"], printed["exact"])
    assert [str(found.least), str(found.most)] == [printed["least"], printed["most"]]
    assert ("bounds" in str(found)) == (not menu.exact)


def test_vertices_are_matched_by_label_and_scaled_if_floats(example):
    game = example("dilemma")
    order = ["Defect", "Cooperate"]
    frame = pd.DataFrame([[0, 1], [0, 0]], index=order, columns=order)
    assert menusmith.evaluate(game, Menu.from_vertices(game, [frame])).most == 5

    thirds = np.array([[[1 / 3, 1 / 3], [1 / 3, 0]]], dtype=np.float32)
    found = menusmith.evaluate(game, Menu.from_vertices(game, thirds))
    assert (found.most, found.known_valid) == (Fraction(8, 3), False)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda game: Menu.from_vertices(game, []), "the menu is empty"),
        (lambda game: Menu.from_vertices(game, [[[1, 0]]]), r"vertices\[0\] is 1 × 2"),
        (lambda game: Menu.from_vertices(game, [[[1, 1], [0, 0]]]), r"vertices\[0\]: .* sum to 2"),
        (lambda game: Menu.from_half_spaces(game, [([[1, 1], [1, 1]], 0)]), "the menu is empty"),
        (lambda game: Menu.from_half_spaces(game, [[1]]), r"half_spaces\[0\] must be a pair"),
        (lambda game: "no-regret", "menu must be a Menu"),
    ],
)
def test_a_bad_menu_names_its_fault(example, make, cause):
    game = example("dilemma")
    with pytest.raises((ValueError, TypeError), match=cause):
        menusmith.evaluate(game, make(game))


def test_exploit_agrees_with_the_command_and_is_played(example, command):
    game = example("bait")
    (found,) = menusmith.exploit(game).types
    (printed,) = command("exploit", game)["types"]
    assert str(found.opponent_value) == printed["opponent_value"] == "9/10"
    assert [str(phase.share) for phase in found.phases] == [
        phase["share"] for phase in printed["phases"]
    ]

    opponent = learn.Exploiter(game, "the baiter", rounds=10_000)
    assert menusmith.play(game, learn.Hedge(game), opponent, 10_000).opponent_values[0] > 0.8


def test_a_figure_in_each_format(pricing):
    solution = menusmith.solve(pricing)
    assert "<svg" in solution.figure()
    assert r"\begin{tikzpicture}" in solution.figure("tikz")
