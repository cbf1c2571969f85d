"""Time limits, and the progress of a long call."""

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from types import TracebackType
from typing import Self, TypeAlias

from . import _native
from ._numbers import NumberLike, kind_of, number
from ._outputs import Record

_QUIET_SECONDS = 0.4
"""Quicker work prints nothing, so that a sweep stays silent."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Progress(Record):
    """Where a long call stands. A function given as `progress` gets one some ten times a second."""

    seconds: float
    """Since the call started."""
    steps: int
    """A count of simplex steps, as a sign of life."""
    lower: Fraction | None
    """The best certified lower bound so far, if `solve` has one."""
    upper: Fraction | None
    """The upper bound that goes with it."""


ProgressLike: TypeAlias = bool | Callable[[Progress], object] | None
OnTick: TypeAlias = Callable[[int, Fraction | None, Fraction | None], None]


def seconds(time_limit: NumberLike | None) -> float | None:
    """Read a time limit. None if there is none, or it will never come."""
    if time_limit is None or (isinstance(time_limit, float) and time_limit == math.inf):
        return None
    limit = number(time_limit, "time_limit")
    if limit < 0:
        raise ValueError(f"time_limit is negative: {_native.readable(limit)}")
    return float(limit) if limit < sys.maxsize else None


class Watch:
    """What the native module needs to stop a call in time, and to report on it."""

    def __init__(self, time_limit: NumberLike | None = None, progress: ProgressLike = None) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be True, False or a function, not {kind_of(progress)}")
        self.time_limit = seconds(time_limit)
        self._progress = progress
        self._started = time.monotonic()
        self._printed = 0

    @property
    def on_tick(self) -> OnTick | None:
        return None if self._progress is None or self._progress is False else self._tick

    def _tick(self, steps: int, lower: Fraction | None, upper: Fraction | None) -> None:
        elapsed = time.monotonic() - self._started
        progress = Progress(seconds=elapsed, steps=steps, lower=lower, upper=upper)
        if callable(self._progress):
            self._progress(progress)
        elif elapsed >= _QUIET_SECONDS:
            self._print(_line(progress))

    def _print(self, line: str) -> None:
        """Write over the last line, which works in a terminal and in a notebook."""
        print("\r" + line.ljust(self._printed), end="", file=sys.stderr, flush=True)
        self._printed = len(line)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if self._printed:
            print("\r" + " " * self._printed + "\r", end="", file=sys.stderr, flush=True)


def _line(progress: Progress) -> str:
    if progress.lower is None or progress.upper is None:
        return f"{progress.seconds:.0f} s: {progress.steps} simplex steps"
    bounds = _native.enclosure(progress.lower, progress.upper)
    return f"{progress.seconds:.0f} s: the optimum is {bounds}"
