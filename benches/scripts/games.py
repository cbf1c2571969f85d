"""Game files as the scripts here build and read them."""

from fractions import Fraction
from typing import Any, TypeAlias

Document: TypeAlias = dict[str, Any]
"""A JSON game file, or a certificate."""


def floats(matrix: list[list[Any]]) -> list[list[float]]:
    return [[float(Fraction(entry)) for entry in row] for row in matrix]
