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
    assert 'width="12.700cm"' in solution.figure(width="5in")
    assert "largest" not in solution.figure(menus=["played"])
    with pytest.raises(ValueError, match="not a length"):
        solution.figure(width="wide")


def test_the_bounds_on_hedge_are_the_reference_values(root):
    for case in json.loads((root / "proofs-tests/cases/hedge.json").read_text()):
        (found,) = menusmith.exploit(Game.from_json(json.dumps(case.pop("game")))).types
        del case["name"]
        assert {key: str(getattr(found, key)) for key in case} == case
        assert found.exact == ("least" in case)


def test_a_comparison_under_spite_has_the_certificates_of_its_rows(pricing, command):
    table = menusmith.compare(pricing, spite="1/100")
    for row in command("compare", pricing, "--spite", "1/100")["rows"][1:]:
        assert str(table[row["name"]].lower) == row["lower"]
    claim = menusmith.check(table.certificates["fixed"], pricing)
    assert (claim.lower, claim.spite) == (table["fixed"].lower, table.spite)
    assert "Hedge" in table.latex_table()


def test_every_kind_of_menu_has_an_outline_and_holds_its_picks(example):
    game = example("dilemma")
    everything = '{"rows": 2, "columns": 2, "half_spaces": []}'
    corner = '{"rows": 2, "columns": 2, "vertices": [[[1, 0], [0, 0]]]}'
    for menu, corners in [
        (Menu.no_regret(game), [(0, 5), (1, 1)]),
        (menusmith.solve(game).played_menu, [(0, 5), (1, 1)]),
        (Menu.from_json(game, everything), [(0, 5), (1, 1), (5, 0), (3, 3)]),
        (Menu.from_half_spaces(game, []), [(0, 5), (1, 1), (5, 0), (3, 3)]),
        (Menu.from_json(game, corner), [(3, 3)]),
        (Menu.from_vertices(game, [[[1, 0], [0, 0]]]), [(3, 3)]),
    ]:
        assert list(menu.outline(game.payoffs[0], game.learner)) == corners
        assert menu.contains(menusmith.evaluate(game, menu).types[0].least_profile)
        assert menu.contains([[0, 1], [0, 0]]) == ((5, 0) in corners)


def test_a_menu_between_two_others_sends_us_to_them(example):
    game = example("patrol")
    menu = menusmith.solve(game, among="general").played_menu
    with pytest.raises(ValueError, match="take the outline of its `inner`"):
        menu.outline(game.payoffs[0], game.learner)
    inner, outer = pickle.loads(pickle.dumps([menu.inner, menu.outer]))
    picked = menusmith.evaluate(game, menu).types[0].least_profile
    assert outer.contains(picked)
    assert not inner.contains(picked)
    with pytest.raises(ValueError, match="in its `outer`"):
        menu.contains(picked)
