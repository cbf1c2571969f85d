"""The package gives the reference values, and says what the command says."""

import html
import inspect
import json
import math
import pickle
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import menusmith
from menusmith import Game

SETTINGS = [
    ({}, ""),
    ({"among": "algorithm-1", "exact_only": True}, "--class algorithm-1 --exact-only"),
    (
        {"among": "general", "objective": "maximin", "gap": 1e-6},
        "--class general --objective maximin --gap 1e-6",
    ),
    ({"among": "fixed", "spite": "1/8"}, "--class fixed --spite 1/8"),
    ({"prior": [1, 3], "normalize_prior": True}, "--prior 1/4,3/4"),
    ({"prior": np.array([[0.25, 0.75], [0.9, 0.1]])}, "--prior 1/4,3/4 --prior 0.9,0.1"),
    ({"slack": 0.01}, "--slack 0.01"),
    ({"among": "general", "horizon": 1e4}, "--class general --horizon 10000"),
]


def as_json(value):
    return json.loads(json.dumps(value, default=str))


def test_reference_values(root):
    cases = json.loads((root / "proofs-tests/cases/no-regret.json").read_text())
    exact = [(case, aim) for case in cases for aim in ("expected", "maximin") if aim in case]
    assert exact
    for case, objective in exact:
        game = Game.from_json(json.dumps(case["game"]))
        assert menusmith.solve(game, objective=objective).lower == Fraction(case[objective])


@pytest.mark.parametrize(("keywords", "flags"), SETTINGS)
def test_solve_agrees_with_the_command(pricing, command, keywords, flags):
    solution = menusmith.solve(pricing, **keywords)
    printed = command("solve", pricing, "--explain", *flags.split())

    assert solution.among == printed["class"]
    for name in (
        "objective",
        "lower",
        "upper",
        "exact",
        "no_swap_regret",
        "spite",
        "horizon",
        "opponent_slack",
        "guaranteed",
        "mix",
    ):
        assert as_json(getattr(solution, name)) == printed.get(name), name
    for name in ("profile", "learner_value", "opponent_value"):
        assert as_json(getattr(solution, name + "s")) == [kind[name] for kind in printed["types"]]
    plain = solution.without_spite
    bounds = plain and as_json({"lower": plain.lower, "upper": plain.upper})
    assert bounds == printed.get("without_spite")
    assert ("Cost of the spite" in str(solution)) == (solution.spite is not None)
    assert as_json(solution.explain().facts) == printed["explanation"]
    assert type(solution.explain().facts["hostile_ties"]["value"]) is Fraction

    claim = menusmith.check(solution.certificate, pricing)
    assert (claim.among, claim.lower, claim.upper) == (
        solution.among,
        solution.lower,
        solution.upper,
    )
    assert (claim.spite, claim.game_matched) == (solution.spite, True)


@pytest.mark.parametrize(("keywords", "flags"), SETTINGS)
def test_a_solution_pickles_whole(pricing, keywords, flags):
    solution = menusmith.solve(pricing, **keywords)
    copy = pickle.loads(pickle.dumps(solution))
    assert copy == solution
    for name in dir(solution):
        if not name.startswith("_"):
            ours, theirs = getattr(solution, name), getattr(copy, name)
            assert ours() == theirs() if callable(ours) else ours == theirs, name


def test_a_changed_pickle_is_not_certified(example):
    saved = pickle.dumps(menusmith.solve(example("table-1")))
    with pytest.raises(menusmith.Rejected):
        pickle.loads(saved.replace(b"969/140", b"999/140"))
    with pytest.raises(ValueError, match="does not say what its certificate does"):
        pickle.loads(saved.replace(b'"lower":"969/140"', b'"lower":"999/140"'))


def test_every_other_answer_pickles(pricing):
    odd = Game([[1]], [[[2]]], title=" e\u0301\n", learner_actions=[""], type_names=["\x00"])
    certificate = menusmith.solve(pricing).certificate
    for value in (
        odd,
        pricing,
        menusmith.compare(pricing),
        menusmith.check(certificate),
        menusmith.solve(pricing).explain(),
        menusmith.stackelberg(pricing),
        menusmith.validity(pricing, [0, 0]),
    ):
        saved = pickle.dumps(value)
        assert pickle.loads(saved) == value
        assert b"menusmith._" not in saved


@pytest.mark.parametrize("size", [3, 6, 7])
def test_generate_and_solve_agree_with_the_command(command, size):
    """Small games are tried in the calling thread first. With no guide, some outlast that try."""
    game = menusmith.generate("rivals", size, size, size, 1)
    line = [sys.executable, "-m", "menusmith", "generate", "rivals", *[str(size)] * 3, "1"]
    assert Game.from_json(subprocess.check_output(line, text=True)) == game

    printed = command("solve", game)["lower"]
    for exact_only in (False, True):
        solution = menusmith.solve(game, exact_only=exact_only)
        assert (solution.status, str(solution.lower)) == ("complete", printed)


def test_compare_agrees_with_the_command(example, command):
    game = example("patrol")
    comparison = menusmith.compare(game, objective="maximin", gap=0.01)
    rows = command("compare", game, "--objective", "maximin", "--gap", "0.01")["rows"]
    ours = [
        {"name": name, "lower": row.lower, "upper": row.upper, "certified": row.certified}
        for name, row in comparison.items()
    ]
    assert as_json(ours) == rows
    assert "Best fixed mix" in str(comparison)
    assert "Best fixed mix" in comparison.latex()


@pytest.mark.parametrize("leader", ["opponent", "learner"])
def test_stackelberg_agrees_with_the_command(pricing, command, leader):
    printed = command("stackelberg", pricing, "--leader", leader)["types"]
    for ours, theirs in zip(menusmith.stackelberg(pricing, leader=leader), printed, strict=True):
        assert as_json(vars(ours)) == {name: theirs[name] for name in vars(ours)} | {
            "response": theirs["response_index"]
        }


def test_validity(example):
    game = example("irrational")
    invalid = menusmith.validity(game, ["3/2", "4/3"])
    assert (invalid.verdict, invalid.witness) == ("invalid", (Fraction(2, 5), Fraction(3, 5)))
    assert menusmith.check(invalid.certificate, game).witness == invalid.witness
    assert menusmith.validity(game, [3, 3]).verdict == "valid"

    # These caps are on a curve, where only a slack can be proved.
    root_of_3 = Fraction(math.isqrt(3 * 10**200), 10**100)
    close = menusmith.validity(game, [7 - 3 * root_of_3, 1], gap=0.001)
    assert close.verdict == "valid-within"
    assert 0 < close.slack == menusmith.check(close.certificate).slack <= Fraction(1, 1000)


def test_every_frozen_certificate_is_accepted(root):
    paths = list((root / "proofs-tests/frozen").glob("*.cert.json"))
    assert paths
    for path in paths:
        claim = menusmith.check(path.read_bytes())
        assert "the game inside it" in str(claim)
        assert (claim.lower is None) != (claim.verdict is None)


def test_a_certificate_as_it_was_saved(pricing):
    certificate = menusmith.solve(pricing).certificate
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"):
        assert menusmith.check(certificate.encode(encoding), pricing).lower == 6
    accented = certificate.replace("price war", "guerre à").encode("cp1252")
    with pytest.warns(menusmith.ReadingWarning, match="Windows-1252"):
        assert menusmith.check(accented, pricing).lower == 6
    for unreadable in (b"", "", b"\0\0\0"):
        with pytest.raises(menusmith.Rejected, match="rule `json`"):
            menusmith.check(unreadable)
    with pytest.raises(ValueError, match="not a file's name"):
        menusmith.check("pricing.cert.json")


def test_rejections(pricing, example):
    certificate = menusmith.solve(pricing).certificate
    false = json.dumps(json.loads(certificate) | {"lower": 7, "upper": 7})
    for text, game in [
        (false, None),
        (certificate, example("seller")),
        ("[" * 10**6, None),
        ("", None),
    ]:
        with pytest.raises(menusmith.Rejected) as caught:
            menusmith.check(text, game)
        assert caught.value.rule in str(caught.value)
        assert pickle.loads(pickle.dumps(caught.value)).rule == caught.value.rule


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"among": "best"}, "among must be one of 'no-regret'"),
        ({"objective": "maximin", "prior": [0.5, 0.5]}, "uses no prior"),
        ({"prior": [[0.5, 0.5], [1]]}, "prior[1] has 1 entry"),
        ({"spite": 0.1, "horizon": 10}, "a horizon chooses the spite"),
        ({"spite": 0}, "spite"),
        ({"gap": -1}, "the gap is negative"),
        ({"among": "general", "gap": 0}, "a gap of 0 may never be reached"),
        ({"time_limit": -1}, "time_limit is negative"),
        ({"horizon": 0}, "horizon must be at least 1"),
    ],
)
def test_bad_settings(pricing, keywords, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        menusmith.solve(pricing, **keywords)


def test_a_value_that_no_algorithm_earns_draws_a_warning():
    game = Game([[0], [0]], [[[0], [0]]] * 2, rewards=[[[1], [0]], [[0], [1]]])
    with pytest.warns(RuntimeWarning, match="one action"):
        assert "playable=False" in repr(menusmith.solve(game, among="general"))


def test_numbers_past_pythons_limit_on_text():
    long = Fraction(10**6000 + 1, 10**6000 + 3)
    assert sys.get_int_max_str_digits() < 6000
    game = Game([[long, 0]], [[[1, 0]]])
    solution = pickle.loads(pickle.dumps(menusmith.solve(game)))
    claim = menusmith.check(solution.certificate, Game.from_json(game.to_json()))
    comparison = menusmith.compare(game)

    assert solution.lower == claim.lower == comparison["fixed"].lower == long
    assert solution.explain().facts["hostile_ties"]["value"] == long
    for value in (game, solution, claim, comparison["fixed"], menusmith.stackelberg(game)):
        assert len(repr(value)) < 1000
        assert len(str(value)) < 2000
    assert menusmith.floats([long, 1 / (1 - long)]).tolist() == [1, float("inf")]


def test_a_payoff_past_the_limit_is_bad_input():
    game = Game([[1, 0]], {"greedy": [[0, 1 << 3_400_000]]})
    with pytest.raises(ValueError, match="greedy: a payoff is past a limit") as raised:
        menusmith.solve(game)
    assert type(raised.value) is ValueError


def test_floats(pricing):
    profiles = menusmith.floats(menusmith.solve(pricing).profiles)
    assert (profiles.shape, profiles.dtype) == ((2, 4, 4), np.float64)
    assert (profiles * menusmith.floats(pricing.learner)).sum() / 2 == pytest.approx(6)


def test_users_text_stays_text():
    hostile = '"></iframe><script>alert(1)</script>\x1b[2J\n'
    game = Game(
        [[1, 0]], [[[0, 1]]], title=hostile, learner_actions=[hostile], type_names=[hostile]
    )
    solution = menusmith.solve(game)
    for answer in (solution, menusmith.compare(game)):
        frame = re.fullmatch(
            r'<iframe sandbox [^<>]* srcdoc="([^"<>]*)"></iframe>', answer._repr_html_()
        )
        assert html.unescape(frame[1]) == answer.report()
        assert "<script" not in answer.report()
        assert "\x1b" not in str(answer)
    assert "\x1b" not in repr(game) + str(solution.explain())
    assert "--" not in str(solution)


def test_the_row_of_m_nsr_is_not_taken_for_its_class(example):
    table = menusmith.compare(example("tie"))
    assert (table["m-nsr"].lower, table["best-no-swap-regret"].lower) == (-1, 1)
    with pytest.warns(UserWarning, match="m-nsr"):
        assert table["no-swap-regret"] == table["m-nsr"]

    # Warnings are errors here, so these draw none.
    assert dict(table.items())["no-swap-regret"] in table.values()
    assert menusmith.compare(example("table-1"))["no-swap-regret"].lower == 3


def test_every_report_is_ascii(example):
    game = example("table-1")
    solution = menusmith.solve(game, among="general")
    menu = solution.played_menu
    for answer in (solution, menusmith.compare(game), menusmith.evaluate(game, menu)):
        assert answer.report().isascii()


def test_the_signature_in_help_is_short():
    assert len(str(inspect.signature(menusmith.Game))) < 600
