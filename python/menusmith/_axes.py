"""Tells a user's own labels from the defaults of pandas. The library then matches them by name."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from . import _native
from ._numbers import quoted

_Item = TypeVar("_Item")


def is_default(labels: Iterable[str]) -> bool:
    """Whether they are 0, 1, 2 and so on, which pandas gives where the user gave none."""
    return all(label == str(index) for index, label in enumerate(labels))


def _are_positions(labels: Sequence[str]) -> bool:
    """Whether they are the default ones, in any order."""
    return set(labels) == set(map(str, range(len(labels))))


def match(labels: Sequence[str], place: str, names: Sequence[str], noun: str) -> list[int]:
    """For each of `names`, its index among as many `labels`."""
    try:
        return _native.match_labels(labels, names)
    except IndexError as missing:
        wanted, *alike = missing.args
        fault = f"has no label for the game's {noun} {quoted(names[wanted])}"
        if alike:
            fault += f"; {quoted(labels[alike[0]])} differs from it only in case"
    except UnicodeError:
        fault = "has a label that is not valid Unicode"
    except ValueError:
        fault = f"cannot be matched by name, since some {noun} is named twice"
    raise ValueError(f"{place} {fault}")


@dataclass
class Axis:
    """The order of one player's actions, which every labelled matrix is put in."""

    noun: str
    labels: list[str] | None

    @classmethod
    def of(cls, noun: str, given: list[str] | None, found: Iterable[list[str] | None]) -> "Axis":
        """By the labels that were given, or else by the first frame's that are its own."""
        if given is not None:
            return cls(noun, given)

        labelled = [labels for labels in found if labels is not None]
        if not labelled:
            return cls(noun, None)
        if not is_default(labelled[0]):
            return cls(noun, labelled[0])
        return cls(noun, next((each for each in labelled if not _are_positions(each)), labelled[0]))

    def names(self) -> list[str] | None:
        """What the game calls the actions, if anything."""
        return None if self.labels is None or is_default(self.labels) else self.labels

    def order_of(self, labels: list[str] | None, place: str) -> list[int] | None:
        """Where each action is in a matrix with these labels. None if it is in order already."""
        if labels is None or self.labels is None or labels == self.labels:
            return None
        if is_default(labels) and not _are_positions(self.labels):
            return None
        return match(labels, place, self.labels, self.noun)

    def arrange(self, items: Sequence[_Item], labels: list[str] | None, place: str) -> list[_Item]:
        """Items with these labels, in this axis's order."""
        order = self.order_of(labels, place)
        return list(items) if order is None else [items[index] for index in order]
