"""The best learning algorithm to commit to."""

# The fields of the command's JSON get their types here, from the properties that return them.
# mypy: warn-return-any=False

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._arrays import ByName
from ._errors import warn, warned
from ._game import Game, native_of
from ._menu import Menu
from ._numbers import NumberLike, choice, count, kind_of, optional_number
from ._outputs import USUAL_FIELDS, Frozen, Matrix, Status, Vector, framed, printable, shown
from ._settings import CLASSES, Aim, Among, Precision, Request
from ._watch import ProgressLike, Watch

_DRAWABLE = ("no-regret", "largest", "played", "no-swap-regret")

_DISPLAY_SECONDS = 5
"""Showing a solution should not feel like solving it. After this, slow pictures are left out."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Explanation:
    """Why a commitment works. Printing it gives the sentences of `menusmith solve --explain`."""

    facts: Mapping[str, Any] = field(hash=False)
    """The field `explanation` of `solve --json`, with a `Fraction` for each number."""
    _text: str

    def __repr__(self) -> str:
        return printable(self._text)


class Solution(Frozen):
    """The best commitment that `solve` found, with a certificate that the checker has accepted.

    A *profile* says how often each pair of actions is played in the long run. The algorithm offers
    the opponent a *menu* of profiles, and each type picks its favourite.

    Printing a solution gives what the command prints, and Jupyter shows its report. It can be
    pickled, and its certificate is then checked again on arrival.
    """

    _inner: _native.Commitment

    def __init__(self) -> None:
        raise TypeError("menusmith.solve makes a Solution")

    @classmethod
    def _of(cls, native: _native.Commitment) -> Solution:
        solution = cls.__new__(cls)
        solution._inner = native
        return solution

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return {**USUAL_FIELDS, **self._inner.fields()}

    @cached_property
    def game(self) -> Game:
        """The game that was given."""
        return Game._of(self._inner.game())

    @property
    def among(self) -> Among:
        """The class of algorithms among which this is the best."""
        return self._fields["class"]

    @property
    def objective(self) -> Literal["expected", "maximin", "several-priors"]:
        """What was maximised."""
        return self._fields["objective"]

    @property
    def lower(self) -> Fraction:
        """What this commitment earns per round in the limit, at least.

        Without a spite, it assumes that each type breaks ties in the learner's favour.
        """
        return self._inner.lower()

    @property
    def upper(self) -> Fraction:
        """What no algorithm of the class beats. Under spite, that is from the spiteful types."""
        return self._inner.upper()

    @property
    def exact(self) -> bool:
        """Whether the two bounds are equal."""
        return self._fields["exact"]

    @property
    def status(self) -> Status:
        """`"complete"` if all was done, and else why the search ended. The bounds hold anyway."""
        return self._fields["status"]

    @property
    def playable(self) -> bool:
        """Whether the learner that the certificate describes earns `lower`.

        It then has no regret that the class forbids. This can be False only if the opponent has
        one action, and so cannot pick from a menu.
        """
        return self._fields["playable"]

    @property
    def spite(self) -> Fraction | None:
        """The spite that was given, or that the horizon or the slack chose."""
        return self._fields.get("spite")

    @property
    def horizon(self) -> int | None:
        """The number of rounds, if one was given."""
        return self._fields.get("horizon")

    @property
    def opponent_slack(self) -> Fraction | None:
        """How much less a round than by following a type may earn, if a `slack` was given."""
        return self._fields.get("opponent_slack")

    @property
    def guaranteed(self) -> Fraction | None:
        """The least average over the horizon, if each type comes within the slack of following.

        With no horizon it is about the limit. It is part of the certificate.
        """
        return self._fields.get("guaranteed")

    @cached_property
    def without_spite(self) -> Solution | None:
        """Under spite, the optimum without it, which assumes ties in the learner's favour.

        It is None without a spite, and if the time limit came before it was found.
        """
        plain = self._inner.without_spite()
        return None if plain is None else self._of(plain)

    @property
    def no_swap_regret(self) -> Fraction:
        """What the menu M_NSR earns. It is exact, but not in the certificate.

        If the learner has ties, `among="no-swap-regret"` can find an algorithm that earns more.
        If a time limit came before it was found, it is worked out now.
        """
        known: Fraction | None = self._fields["no_swap_regret"]
        return self._inner.no_swap_regret() if known is None else known

    @cached_property
    def mix(self) -> Vector | None:
        """The learner's probabilities, if `among` is `"fixed"`."""
        return self._fields.get("mix")

    @cached_property
    def profiles(self) -> tuple[Matrix, ...]:
        """The profile to which each type is steered, as `profiles[type][row][column]`."""
        return tuple(offer["profile"] for offer in self._fields["types"])

    @cached_property
    def learner_values(self) -> Vector:
        """What the learner earns from each type's profile."""
        return tuple(offer["learner_value"] for offer in self._fields["types"])

    @cached_property
    def opponent_values(self) -> Vector:
        """What each type earns from its profile."""
        return tuple(offer["opponent_value"] for offer in self._fields["types"])

    @cached_property
    def certificate(self) -> str:
        """The proof of both bounds, as JSON text. It is the thing to save and to cite."""
        return self._inner.certificate()

    @cached_property
    def played_menu(self) -> Menu:
        """The menu that `learn.Committed` offers when it plays this solution."""
        return Menu._of(self._inner.played_menu(), Menu.from_certificate, self.certificate)

    @cached_property
    def largest_menu(self) -> Menu:
        """Every profile of the class that pays no type more than its own does.

        The certificate speaks of this menu. It holds the played one, and gives this game's types
        the same values.
        """
        return Menu._of(self._inner.largest_menu(), Menu.from_certificate, self.certificate, True)

    def figure(
        self,
        format: Literal["svg", "tikz"] = "svg",
        *,
        width: str | None = None,
        menus: Sequence[str] | None = None,
        time_limit: NumberLike | None = None,
    ) -> str:
        """Return the picture of the menus with its legend, for at most the first eight types.

        Args:
            format: SVG, or LaTeX that needs TikZ.
            width: A length such as `"3.25in"`, in cm, mm, in or pt. By default it is 8 cm.
            menus: Some of `"no-regret"`, `"largest"`, `"played"` and `"no-swap-regret"`.
            time_limit: In seconds.
        """
        if not isinstance(width, str | None):
            raise TypeError(f'width must be a length such as "8cm", not {kind_of(width)}')
        if not isinstance(menus, list | tuple | None):
            raise TypeError(f"menus must be a list of names, not {kind_of(menus)}")
        for index, menu in enumerate(menus or ()):
            choice(menu, f"menus[{index}]", _DRAWABLE)
        chosen = choice(format, "format", ("svg", "tikz"))
        return self._inner.figure(chosen, width, menus, Watch(time_limit))

    def explain(self, *, time_limit: NumberLike | None = None) -> Explanation:
        """Say why the opponent goes along, and what holds the value down.

        A time limit costs only the value under hostile ties, which is then None.
        """
        facts = self._inner.explain(Watch(time_limit))
        return Explanation(_text=facts.pop("_text"), facts=facts)

    def report(self, *, time_limit: NumberLike | None = None) -> str:
        """Return an HTML page that needs no network. A time limit leaves slow pictures out."""
        return warned(self._inner.page(Watch(time_limit)))

    def latex(self) -> str:
        """Return the game and the answer as LaTeX tables."""
        return self._inner.latex()

    def latex_table(self) -> str:
        """Return the answer as one LaTeX `tabular`, with no prose around it."""
        return self._inner.latex_table()

    def __str__(self) -> str:
        return printable(self._inner.text())

    def __repr__(self) -> str:
        fields = ["among", "objective", "lower", "upper", "status"]
        fields += [] if self.spite is None else ["spite"]
        fields += [] if self.playable else ["playable"]
        parts = [f"{name}={shown(getattr(self, name))}" for name in fields]
        return printable(f"Solution({', '.join(parts)})")

    def _repr_html_(self) -> str:
        return framed(self.report(time_limit=_DISPLAY_SECONDS))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Solution):
            return NotImplemented
        return self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.certificate)

    def __getstate__(self) -> str:
        return self._inner.save()

    def __setstate__(self, state: str) -> None:
        self._inner = _native.Commitment.restore(state)


def solve(
    game: Game,
    *,
    among: Among = "no-regret",
    objective: Literal["expected", "maximin"] = "expected",
    prior: ByName | None = None,
    normalize_prior: bool = False,
    spite: NumberLike | None = None,
    horizon: int | None = None,
    slack: NumberLike | None = None,
    gap: NumberLike | None = None,
    time_limit: NumberLike | None = None,
    exact_only: bool = False,
    progress: ProgressLike = False,
) -> Solution:
    """Find the best learning algorithm of a class to commit to, and have the checker verify it.

    Other Python threads go on meanwhile, and Ctrl-C ends the work.

    Args:
        game: The game.
        among: The class: algorithms with `"no-regret"`, or with `"no-swap-regret"`; all of them
            (`"general"`); one `"fixed"` mix for ever; or those that the paper's `"algorithm-1"`
            searches.
        objective: The `"expected"` payoff under the prior, or the worst type's (`"maximin"`).
        prior: Replaces the game's. Given a list of priors, the worst of them is maximised.
        normalize_prior: Scales such a prior if it does not sum to 1.
        spite: Commits against types that would pay this much to cost the learner 1. The value
            then holds however the true types break ties.
        horizon: Chooses the spite that guarantees most over this many rounds.
        slack: Chooses the spite that guarantees most against types that may give up this much a
            round. It combines with `horizon`.
        gap: The widest `upper - lower`. By default it is 1/10000 of the range of the learner's
            payoffs, and 0 for a fixed mix.
        time_limit: In seconds. The best bounds by then are returned, with their `status`.
        exact_only: Uses no floating point to guide the search. It is slower.
        progress: True prints the bounds as they close. A function is called with a `Progress`, and
            an exception from it ends the work.

    Raises:
        ValueError: If the settings do not fit the game, or it is too large to solve.
        TimeoutError: If the time limit comes before any bound is certified.
    """
    native = native_of(game)
    request = Request(
        among=choice(among, "among", CLASSES),
        aim=Aim.of(native, objective, prior, normalize_prior),
        precision=Precision.of(gap, exact_only),
        spite=optional_number(spite, "spite"),
        horizon=None if horizon is None else count(horizon, "horizon", least=1),
        slack=optional_number(slack, "slack"),
    )
    with Watch(time_limit, progress) as watch:
        commitment = _native.Commitment(native, request, watch)

    warn(commitment.warnings())
    return Solution._of(commitment)
