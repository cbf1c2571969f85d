"""Print a short, true certificate that is hard on a checker: slow_certificates.py KIND."""

import json
import sys
from collections.abc import Callable

from games import Document

ACTIONS = 10_000
DIGITS = 250_000
FIRST = [[0, 1]]


def flat_game(rows: int, columns: int, payoff: int = 0) -> Document:
    """A game with one type, in which every cell pays the same."""
    return {"learner": [[0] * columns] * rows, "types": [{"payoff": [[payoff] * columns] * rows}]}


def tree(leaves: int, leaf: Document) -> list[Document]:
    """The nodes of a balanced tree in preorder. It stays far below the limits on depth."""
    if leaves == 1:
        return [leaf]
    return [{"split": [0, 1]}, *tree(leaves // 2, leaf), *tree(leaves - leaves // 2, leaf)]


def zero_optimum(kind: str, game: Document, **proof: object) -> Document:
    """The claim that the best learner of a class earns exactly 0."""
    return {
        "version": 2 if kind == "fixed" else 1,
        "class": kind,
        "objective": "expected",
        "lower": 0,
        "upper": 0,
        "game": game,
        **proof,
    }


def tied_columns(leaves: int) -> Document:
    """No column beats another, so each split of a search compares every pair of columns twice."""
    leaf = {"leaf": {"weightings": FIRST, "multipliers": []}}
    return zero_optimum(
        "fixed",
        flat_game(2, ACTIONS),
        commitment={"mix": FIRST, "responses": [0]},
        search=tree(leaves, leaf),
    )


def equal_rows(cuts: int) -> Document:
    """All actions are in one piece, so each cut looks for every action in the list of them all."""
    piece = {"actions": list(range(ACTIONS)), "scales": [1], "proof": {"constant": {"mix": FIRST}}}
    cut = {"multiplier": 1, "piece": 0, "h": FIRST, "y": FIRST, "interior": FIRST}
    return zero_optimum(
        "no-regret",
        flat_game(ACTIONS, 1),
        assignment={"denominator": 1, "profiles": [[[0, 0, 1]]]},
        menu={"caps": [0], "ceilings": [], "dropped": [], "pieces": [piece]},
        bound={"weightings": FIRST, "incentives": [], "regrets": [], "cuts": [cut] * cuts},
    )


def long_numbers(leaves: int) -> Document:
    """A long scale meets a cap's long denominator in every column of every answer of a cover."""
    columns = 16
    cover = tree(leaves, {"cell": [{"mix": FIRST}] * columns})
    piece = {"actions": [0], "scales": ["7" * DIGITS], "proof": {"opponent-cover": cover}}
    menu = {"caps": ["1/" + "3" * DIGITS], "ceilings": [], "dropped": [], "pieces": [piece]}
    return {
        "version": 1,
        "class": "general",
        "verdict": "valid",
        "caps": [1],
        "game": flat_game(1, columns, payoff=-1),
        "menu": menu,
    }


# Each size gives a file of just under 1 MB.
KINDS: dict[str, Callable[[], Document]] = {
    "tied-columns": lambda: tied_columns(14_000),
    "equal-rows": lambda: equal_rows(12_000),
    "long-numbers": lambda: long_numbers(1_500),
}

if __name__ == "__main__":
    print(json.dumps(KINDS[sys.argv[1]](), separators=(",", ":")))
