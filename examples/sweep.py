"""How often does the best no-regret learner beat no-swap-regret? A sweep over seeds, with Dask.

python examples/sweep.py                         # on this machine
python examples/sweep.py tcp://SCHEDULER:8786    # on a cluster whose workers have menusmith
"""

import sys
from collections.abc import Iterable

from distributed import Client

import menusmith


def solve_seed(seed: int) -> menusmith.Solution:
    game = menusmith.generate("rivals", 5, 5, 5, seed)
    return menusmith.solve(game, time_limit=600)


def sweep(client: Client, seeds: Iterable[int]) -> list[menusmith.Solution]:
    """The solutions, in the order of the seeds. Each certificate is checked again on arrival."""
    return [future.result() for future in client.map(solve_seed, list(seeds))]


if __name__ == "__main__":
    with Client(*sys.argv[1:2]) as client:
        solutions = sweep(client, range(100))
    gains = sum(solution.lower > solution.no_swap_regret for solution in solutions)
    print(f"no-swap-regret is beaten in {gains} of {len(solutions)} games")
