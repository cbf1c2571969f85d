"""Checking a certificate, and proving a verdict on caps."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from . import _arrays, _native
from ._arrays import ByName
from ._errors import warned
from ._game import Game, native_of
from ._numbers import NumberLike, kind_of
from ._outputs import Record, Status, Vector, printable
from ._settings import Among, Precision
from ._watch import ProgressLike, Watch

Verdict: TypeAlias = Literal["valid"] | Literal["valid-within"] | Literal["invalid"]


@dataclass(frozen=True, repr=False, kw_only=True)
class Claim(Record):
    """What an accepted certificate proves. Printing it also says what that assumes.

    One from `solve` has `among`, `objective`, `lower` and `upper`, which mean what they do in a
    `Solution`. So do `horizon`, `opponent_slack` and `guaranteed`, if it has a guarantee. One from
    `validity` has `verdict` and `caps`, as in a `Validity`.
    """

    among: Among | None = None
    objective: Literal["expected", "maximin", "several-priors"] | None = None
    priors: tuple[Vector, ...] | None = None
    """The objective is the worst mean under these. None for `"maximin"`."""
    spite: Fraction | None = None
    lower: Fraction | None = None
    upper: Fraction | None = None
    horizon: int | None = None
    opponent_slack: Fraction | None = None
    guaranteed: Fraction | None = None
    verdict: Verdict | None = None
    caps: Vector | None = None
    slack: Fraction | None = None
    witness: Vector | None = None
    playable: bool
    game_matched: bool
    """Whether a game was given. If not, the claim is about the one inside the certificate."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return printable(self._text)


def certificate_text(certificate: object, wanted: str = "JSON text") -> str | bytes:
    """Read the argument `certificate`."""
    if isinstance(certificate, bytes):
        return certificate
    if not isinstance(certificate, str):
        raise TypeError(f"certificate must be {wanted}, not {kind_of(certificate)}")
    if certificate.endswith(".json"):
        raise ValueError(f"certificate must be {wanted}, not a file's name; read the file first")
    return certificate


def check(
    certificate: str | bytes, game: Game | None = None, *, time_limit: NumberLike | None = None
) -> Claim:
    """Verify a certificate, trusting nothing in it, and return what it proves.

    Args:
        certificate: The JSON text, such as `solution.certificate` or a file's contents.
        game: The game that it must be about. Titles and labels may differ.
        time_limit: In seconds.

    Raises:
        Rejected: If the proof does not hold, is about another game, or is no certificate at all.
        TimeoutError: If the time limit comes before the verdict.
    """
    native = None if game is None else native_of(game)
    with Watch(time_limit, False) as watch:
        found = _native.check(certificate_text(certificate), native, watch)
    fields = warned(found)
    return Claim._of(fields, among=fields.get("class"))


@dataclass(frozen=True, repr=False, kw_only=True)
class Validity(Record):
    """Whether some algorithm holds every type to its cap. The checker has accepted the proof."""

    verdict: Verdict
    """`"valid"` if one does, `"invalid"` if none does, and else `"valid-within"`."""
    slack: Fraction | None
    """For `"valid-within"`: one does if each cap is raised by this much."""
    witness: Vector | None
    """For `"invalid"`: a mix of the opponent to which every answer breaks a cap."""
    status: Status
    """`"complete"` if any slack is within the gap, and else why the search ended."""
    certificate: str = field(repr=False)
    """The proof, as JSON text."""


def validity(
    game: Game,
    caps: ByName,
    *,
    gap: NumberLike | None = None,
    time_limit: NumberLike | None = None,
    exact_only: bool = False,
    progress: ProgressLike = False,
) -> Validity:
    """Decide whether some algorithm holds each type's long-run average to its cap.

    Args:
        game: The game. To ask about any polytope of profiles, give its half-spaces as types.
        caps: The most that each type may earn.
        gap: The most slack. By default it is 1/10000 of the widest range of a type's payoffs.
        time_limit: In seconds. The least slack that is certified by then is returned.
        exact_only: As for `solve`.
        progress: As for `solve`, but with no bounds to show.

    Raises:
        ValueError: If there is not one cap for each type, or the game is too large.
        TimeoutError: If the time limit comes before any verdict.
    """
    native = native_of(game)
    bounds = _arrays.vector(caps, "caps", game.type_names, "type")
    precision = Precision.of(gap, exact_only)
    with Watch(time_limit, progress) as watch:
        found = _native.validity(native, bounds, precision, watch)
    return Validity._of(warned(found))
