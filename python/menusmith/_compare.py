"""What each kind of learner earns in one game."""

from __future__ import annotations

from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from . import _native
from ._arrays import ByName
from ._errors import warn, warned
from ._game import Game, native_of
from ._numbers import NumberLike, optional_number
from ._outputs import Record, Status, framed, printable
from ._settings import Aim, Precision
from ._watch import ProgressLike, Watch

_M_NSR = "no-swap-regret"


@dataclass(frozen=True, repr=False, kw_only=True)
class Standing(Record):
    """What one kind of learner earns, if each type breaks ties in the learner's favour."""

    lower: Fraction | None
    """It earns at least this. None if there is no answer."""
    upper: Fraction | None
    """It earns at most this."""
    certified: bool
    """Whether the checker accepted certificates for the bounds."""
    playable: bool
    """As for a `Solution`."""
    status: Status
    """`"complete"`, or why the work on it ended early."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Comparison(Mapping[str, Standing]):
    """A `Standing` for each kind of learner, by name. Printing it gives the table.

    The names `"best-no-swap-regret"`, `"no-regret"`, `"fixed"` and `"general"` stand for the best
    of each class. `"m-nsr"` is the menu M_NSR, `"known-type"` is the best algorithm if the type
    were known, and `"hedge"` is Hedge, as far as `exploit` can bound it.

    The keys list M_NSR as `"no-swap-regret"`, as the command's JSON does. If the learner has ties,
    the class of that name can earn more than M_NSR, and asking by that name then draws a warning.
    """

    spite: Fraction | None
    """If it is given, every row is against the spiteful types."""
    certificates: Mapping[str, str]
    """The text of each certificate behind a row, by the name that the command gives its file."""
    _standings: dict[str, Standing]
    _text: str
    _page: str
    _latex: str
    _latex_table: str

    def report(self) -> str:
        """Return an HTML page that needs no network."""
        return self._page

    def latex(self) -> str:
        """Return the game and the comparison as LaTeX tables."""
        return self._latex

    def latex_table(self) -> str:
        """Return the answer as one LaTeX `tabular`, with no prose around it."""
        return self._latex_table

    def __getitem__(self, name: str) -> Standing:
        standing = self._standings[_M_NSR if name == "m-nsr" else name]
        if name == _M_NSR:
            best = self._standings["best-no-swap-regret"].lower
            if best is not None and standing.upper is not None and best > standing.upper:
                message = (
                    f'the row "{_M_NSR}" is the menu M_NSR, and the class of that name earns more '
                    'here; ask for "m-nsr" or for "best-no-swap-regret"'
                )
                warn([UserWarning(message)])
        return standing

    # These three name no row, so they must not warn as those of `Mapping` would.
    def __contains__(self, name: object) -> bool:
        return name == "m-nsr" or name in self._standings

    def items(self) -> ItemsView[str, Standing]:
        """Return each name with its standing."""
        return self._standings.items()

    def values(self) -> ValuesView[Standing]:
        """Return the standings."""
        return self._standings.values()

    def __iter__(self) -> Iterator[str]:
        return iter(self._standings)

    def __len__(self) -> int:
        return len(self._standings)

    def __repr__(self) -> str:
        return printable(self._text)

    def _repr_html_(self) -> str:
        return framed(self._page)


def compare(
    game: Game,
    *,
    objective: Literal["expected", "maximin"] = "expected",
    prior: ByName | None = None,
    normalize_prior: bool = False,
    spite: NumberLike | None = None,
    gap: NumberLike | None = None,
    time_limit: NumberLike | None = None,
    exact_only: bool = False,
    progress: ProgressLike = False,
) -> Comparison:
    """Solve for seven kinds of learner side by side. The keywords are those of `solve`.

    One time limit covers them all, and a kind that runs out of it holds no other up.

    Raises:
        ValueError: If the settings do not fit the game.
        TimeoutError: If the time limit comes before any kind has a bound.
    """
    native = native_of(game)
    aim = Aim.of(native, objective, prior, normalize_prior)
    precision = Precision.of(gap, exact_only)
    with Watch(time_limit, progress) as watch:
        compared = _native.compare(native, aim, precision, optional_number(spite, "spite"), watch)

    fields = warned(compared)
    standings = {row["name"]: Standing._of(row) for row in fields["rows"]}
    texts = {name: fields[name] for name in ("_text", "_page", "_latex", "_latex_table")}
    certificates = dict(fields["_certificates"])
    return Comparison(
        spite=fields.get("spite"), certificates=certificates, _standings=standings, **texts
    )
