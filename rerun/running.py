"""Runs commands, and knows which tools are there."""

import enum
import json
import os
import shlex
import subprocess
import time
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_SECONDS_BETWEEN_SIGNS = 30
_LINES_OF_A_FAILURE = 25


class Verdict(enum.Enum):
    HELD = "held"
    FAILED = "did not hold"
    NOT_RUN = "not run"


@dataclass
class Result:
    words: str
    page: str
    verdict: Verdict
    evidence: str
    seconds: float = 0


class Failure(Exception):
    """A claim did not hold. The message is the evidence."""


def require(holds: bool, evidence: str) -> str:
    if not holds:
        raise Failure(evidence)
    return evidence


def output_of(line: str) -> str | None:
    """What a short command prints, or None if it is missing or fails."""
    try:
        ran = subprocess.run(shlex.split(line), cwd=ROOT, capture_output=True, text=True)
    except OSError:
        return None
    return ran.stdout.strip() if ran.returncode == 0 else None


@dataclass(frozen=True)
class Tool:
    name: str
    probe: str
    """A command that succeeds if the tool is there."""
    remedy: str

    def is_there(self) -> bool:
        return output_of(self.probe) is not None


@dataclass
class Runner:
    scratch: Path
    is_quick: bool

    def run(self, *words: str | Path, code: int = 0) -> str:
        """What a command prints. It must end with this exit code."""
        line = shlex.join(map(str, words))
        started = time.monotonic()
        environment = {**os.environ, "NO_COLOR": "1", "CARGO_TERM_COLOR": "never"}
        try:
            process = subprocess.Popen(
                words,
                cwd=ROOT,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            )
        except OSError as error:
            raise Failure(f"{line} did not start: {error}") from None

        while True:
            try:
                printed, complaints = process.communicate(timeout=_SECONDS_BETWEEN_SIGNS)
                break
            except subprocess.TimeoutExpired:
                print(f"    {time.monotonic() - started:.0f} s into {line}", flush=True)

        ending = "\n".join((printed + complaints).splitlines()[-_LINES_OF_A_FAILURE:])
        require(process.returncode == code, f"{line} exited with {process.returncode}:\n{ending}")
        return printed

    def cargo(self, command: str, *words: str | Path, code: int = 0) -> str:
        return self.run("cargo", command, "--locked", "--quiet", *words, code=code)

    @cached_property
    def programs(self) -> dict[str, str]:
        """Where each is. One build makes them all, so that the library is compiled only once."""
        targets = ["--bin", "menusmith", "--example", "paper-checks", "--bench", "speed"]
        printed = self.cargo(
            "build", "--release", "--message-format=json-render-diagnostics", *targets
        )
        built = [json.loads(line) for line in printed.splitlines()]
        return {
            each["target"]["name"]: each["executable"] for each in built if each.get("executable")
        }

    def menusmith(self, *words: str | Path, code: int = 0) -> str:
        """Runs the command as this clone builds it."""
        return self.run(self.programs["menusmith"], *words, code=code)
