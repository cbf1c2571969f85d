"""Print a benchmark game as JSON: families.py FAMILY ARGUMENT...

It knows the families of `menusmith generate`, and those below, which come from the literature and
from numerical practice. They are full of ties, symmetry and awkward numbers. In each, `count` is
the number of types.
"""

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, permutations, product
from typing import Any, TypeAlias

from games import Document
from seeded import generate, integers

Table: TypeAlias = list[list[str]]


def table(
    rows: Iterable[Any], columns: Sequence[Any], payoff: Callable[[Any, Any], object]
) -> Table:
    return [[str(payoff(row, column)) for column in columns] for row in rows]


def game(title: str, learner: object, types: Sequence[object]) -> Document:
    return {"title": title, "learner": learner, "types": types}


def matrices(document: Document) -> list[list[list[float]]]:
    return [document["learner"]] + [kind["payoff"] for kind in document["types"]]


def blotto(soldiers: int, count: int, seed: int) -> Document:
    """Colonel Blotto on three fields. Each type weighs the fields in its own way."""
    draw = integers(seed)
    splits = [split for split in product(range(soldiers + 1), repeat=3) if sum(split) == soldiers]

    def won(weights: Sequence[int], own: Sequence[int], other: Sequence[int]) -> Fraction:
        fields = zip(weights, own, other, strict=True)
        return sum((weight * share(ours, theirs) for weight, ours, theirs in fields), Fraction(0))

    def kind(weights: Sequence[int]) -> Document:
        return {"payoff": table(splits, splits, lambda own, other: won(weights, other, own))}

    types = [kind([draw(1, 4) for _ in range(3)]) for _ in range(count)]
    return game("Blotto", table(splits, splits, lambda a, b: won((1, 1, 1), a, b)), types)


def security(targets: int, guards: int, count: int, seed: int) -> Document:
    """The learner guards some targets, and an attacker of unknown tastes picks one."""
    draw = integers(seed)
    postings = list(combinations(range(targets), guards))

    def payoffs(wants_it_guarded: bool) -> Table:
        stakes = [(draw(1, 10), -draw(1, 10)) for _ in range(targets)]
        return table(
            postings,
            range(targets),
            lambda posting, t: stakes[t][(t in posting) != wants_it_guarded],
        )

    learner = payoffs(True)
    return game("Security", learner, [{"payoff": payoffs(False)} for _ in range(count)])


def patrol(houses: int, count: int, seed: int) -> Document:
    """A patrol visits two houses in order. Both sides' stakes depend on the robber's type."""
    draw = integers(seed)
    routes = list(permutations(range(houses), 2))

    def payoffs(sign: int) -> Table:
        goods = [draw(1, 10) for _ in range(houses)]
        arrest = draw(1, 5)

        def payoff(route: tuple[int, int], house: int) -> Fraction:
            caught = Fraction(2 - route.index(house), 3) if house in route else Fraction(0)
            return sign * (caught * arrest - (1 - caught) * goods[house])

        return table(routes, range(houses), payoff)

    types = [{"learner": payoffs(1), "payoff": payoffs(-1)} for _ in range(count)]
    return game("Patrol", types[0]["learner"], types)


def buyer(values: int) -> Document:
    """A buyer learns a map from its value to its bid, against a seller's reserve."""
    plans = list(product(range(values + 1), repeat=values))
    reserves = range(1, values + 2)

    def surplus(plan: Sequence[int], reserve: int) -> Fraction:
        return Fraction(
            sum(value - bid for value, bid in enumerate(plan, 1) if bid >= reserve), values**2
        )

    def revenue(plan: Sequence[int], reserve: int) -> Fraction:
        return Fraction(sum(bid for bid in plan if bid >= reserve), values**2)

    return game(
        "Buyer", table(plans, reserves, surplus), [{"payoff": table(plans, reserves, revenue)}]
    )


def penalties(size: int, exponent: int, seed: int) -> Document:
    """`rivals`, with `size` cells of each matrix forbidden by a payoff of -10^exponent."""
    document = generate("rivals", size, size, size, seed)
    draw = integers(seed + 1)
    for matrix in matrices(document):
        for _ in range(size):
            matrix[draw(0, size - 1)][draw(0, size - 1)] = -(10**exponent)
    return document


def doubles(size: int, seed: int) -> Document:
    """`rivals` as a simulation would save it: every payoff a double of full length."""
    document = generate("rivals", size, size, size, seed)
    draw = integers(seed + 1)
    for matrix in matrices(document):
        for row in matrix:
            row[:] = [(entry + draw(0, 2**52) / 2**52) / 1000 for entry in row]
    return document


def twins(size: int, seed: int) -> Document:
    """`rivals`, with the learner's rows equal in pairs."""
    document = generate("rivals", size, size, size, seed)
    for row in range(1, size, 2):
        document["learner"][row] = document["learner"][row - 1]
    return document


def crowd(count: int, seed: int) -> Document:
    """A 3 x 3 game with many types, as a continuous prior gives once it is sampled."""
    return generate("rivals", 3, 3, count, seed)


def grid(points: int, first: int = 1) -> list[Fraction]:
    return [Fraction(step, points) for step in range(first, first + points)]


def share(own: Fraction | float, other: Fraction | float) -> Fraction:
    """Of a prize that goes to the higher number."""
    return Fraction(1 + (own > other) - (own < other), 2)


def by_parameter(
    count: int, rows: Sequence[Any], columns: Sequence[Any], payoff: Callable[..., object]
) -> list[Document]:
    """A type for each of `count` values up to 1. `payoff` takes that value, a row and a column."""
    return [{"payoff": table(rows, columns, partial(payoff, value))} for value in grid(count)]


def posted(prices: int, count: int) -> Document:
    """A seller posts a price. The buyer, whose value is its type, names the most it will pay."""
    rows = grid(prices)
    columns = [0, *rows]
    types = by_parameter(
        count, rows, columns, lambda value, price, limit: (value - price) * (price <= limit)
    )
    return game(
        "Posted price", table(rows, columns, lambda price, limit: price * (price <= limit)), types
    )


def auction(bids: int, count: int) -> Document:
    """A first-price auction. The learner's value is 1, and the rival's is its type."""
    axis = grid(bids, first=0)
    types = by_parameter(
        count, axis, axis, lambda value, own, other: (value - other) * share(other, own)
    )
    return game(
        "Auction", table(axis, axis, lambda own, other: (1 - own) * share(own, other)), types
    )


def noisy_auction(bids: int, count: int) -> Document:
    """`auction` in doubles, as a script computes it. Many of its ties break in the last bit."""
    axis = [step * 0.8 / (bids - 1) for step in range(bids)]
    values = [1 / count + step * (1 - 1 / count) / (count - 1) for step in range(count)]

    def surplus(value: float, bid: float, rival: float) -> float:
        return (value - bid) * float(share(bid, rival))

    def kind(value: float) -> Document:
        return {"payoff": table(axis, axis, lambda own, other: surplus(value, other, own))}

    return game("Auction", table(axis, axis, partial(surplus, 1)), list(map(kind, values)))


def zero_sum(size: int, seed: int) -> Document:
    """A dense zero-sum game."""
    draw = integers(seed)
    learner = [[draw(-500, 500) for _ in range(size)] for _ in range(size)]
    return game("Zero-sum", learner, [{"payoff": [[-entry for entry in row] for row in learner]}])


def contract(steps: int, count: int) -> Document:
    """A principal offers a share of the output. What effort costs the agent is its type."""
    axis = [Fraction(step, steps - 1) for step in range(steps)]
    types = by_parameter(
        count, axis, axis, lambda cost, paid, effort: paid * effort - cost * effort**2
    )
    return game("Contract", table(axis, axis, lambda paid, effort: (1 - paid) * effort), types)


def dilemma(count: int) -> Document:
    """The prisoner's dilemma. The opponent's temptation, from 5 down to nearly 2, is its type."""
    types = [{"payoff": [[3, str(5 - 3 * fall)], [0, 1]]} for fall in grid(count, first=0)]
    return game("Dilemma", [[3, 0], [5, 1]], types)


FAMILIES: list[Callable[..., Document]] = [
    blotto,
    security,
    patrol,
    buyer,
    penalties,
    doubles,
    twins,
    crowd,
    posted,
    auction,
    noisy_auction,
    zero_sum,
    contract,
    dilemma,
]


def main(name: str, *numbers: str) -> None:
    arguments = [int(number) for number in numbers]
    family = next((family for family in FAMILIES if family.__name__ == name), None)
    print(json.dumps(family(*arguments) if family else generate(name, *arguments)))


if __name__ == "__main__":
    main(*sys.argv[1:])
