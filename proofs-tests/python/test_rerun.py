"""The rerun has a check for each claim, and passes none that it has not seen hold."""

import json
import re
import subprocess
import sys

import pytest


@pytest.fixture
def claims(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "rerun")
    import claims

    return claims.CLAIMS


@pytest.fixture
def rerun(root, tmp_path):
    """Runs one claim with a path on which `cargo` and `time` are these scripts, or are missing."""

    def run(name, cargo):
        for tool, script in [("cargo", cargo), ("time", "")] if cargo else []:
            (tmp_path / tool).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / tool).chmod(0o755)
        page = tmp_path / "page.html"
        line = [sys.executable, "-B", root / "rerun", "--quick", "--only", name, "--out", page]
        ran = subprocess.run(line, env={"PATH": str(tmp_path)}, capture_output=True)
        return ran.returncode, page.read_text(encoding="utf-8")

    return run


def test_the_claims_are_those_of_the_readme(root, claims):
    assert [claim.name for claim in claims if not claim.is_made()] == []

    readme = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", (root / "README.md").read_text(encoding="utf-8"))
    for heading in ("What is proved", "Speed"):
        section = readme.split(f"## {heading}\n")[1].split("\n## ")[0]
        points = [" ".join(point.split()) for point in section.split("\n- ")[1:]]
        assert points
        assert [point for point in points if not any(each.words in point for each in claims)] == []


def test_a_missing_tool_is_named_and_nothing_passes(rerun):
    code, page = rerun("proofs", cargo=None)
    assert (code, "0 held, 0 did not" in page, "apt-get install coq" in page) == (0, True, True)


def solver_that_finds(value):
    """A script that stands for `cargo`, and for the command that it builds."""
    built = json.dumps({"target": {"name": "menusmith"}, "executable": "$0"}).replace('"', '\\"')
    found = json.dumps({"lower": value, "upper": value}).replace('"', '\\"')
    return f'if [ $1 = solve ]; then echo "{found}"; else echo "{built}"; fi'


@pytest.mark.parametrize(
    ("name", "cargo", "code"),
    [
        ("crowds", "echo '| Game | Target |'; echo '| <b> | met |'", 0),
        ("crowds", "echo 'met'; echo MISSED", 1),
        ("crowds", "echo 'no target'", 1),
        ("crowds", 'echo met; [ "$1" = --version ]', 1),
        ("ties", solver_that_finds("$([ $4 = no-regret ] || echo -)1"), 0),
        ("ties", solver_that_finds("1"), 1),
    ],
)
def test_only_a_measurement_that_agrees_passes(rerun, name, cargo, code):
    ended, page = rerun(name, cargo)
    assert ended == code
    assert f"{1 - code} held, {code} did not" in page
    assert "<td> <b>" not in page


def test_another_file_is_not_replaced(rerun, tmp_path):
    (tmp_path / "page.html").write_text("<p>Ours</p>")
    assert rerun("ties", cargo=None) == (2, "<p>Ours</p>")
