import json
import subprocess
import sys
from pathlib import Path

import pytest

import menusmith


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def example(root):
    return lambda name: menusmith.read(root / "examples" / "games" / f"{name}.json")


@pytest.fixture
def pricing(example):
    return example("pricing")


@pytest.fixture
def command():
    """The JSON that the command prints for a game, to hold the package's answers against."""

    def run(name, game, *flags):
        line = [sys.executable, "-m", "menusmith", name, "-", "--json", *flags]
        ran = subprocess.run(line, input=game.to_json(), capture_output=True, text=True, check=True)
        return json.loads(ran.stdout)

    return run


@pytest.fixture
def script():
    """Runs code in an interpreter of its own, so that a crash or a hang fails only that test."""

    def run(code):
        ran = subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, timeout=120
        )
        assert ran.returncode == 0, ran.stderr
        return ran.stdout

    return run
