"""Print Gambit's pure equilibria of `.nfg` files that Shapcast wrote.

Each file named on the command line gives one line of JSON: a list of equilibria, each
with its exact `cost` and the `steps` from vertex to vertex that some player takes.
"""

import json
import sys
from fractions import Fraction
from itertools import pairwise
from typing import TypedDict
from urllib.parse import unquote

import pygambit  # type: ignore[import-untyped, import-not-found, unused-ignore]


class Equilibrium(TypedDict):
    """One strategy profile, reduced to what a routing tree shows."""

    cost: str
    steps: list[tuple[str, str]]


def equilibria(path: str) -> list[Equilibrium]:
    """Enumerate the pure equilibria of one file, in rational arithmetic."""
    game = pygambit.read_nfg(path)
    found: list[Equilibrium] = []
    for profile in pygambit.nash.enumpure_solve(game).equilibria:
        chosen = [s for p in game.players for s in p.strategies if profile[s] == 1]
        paths = [map(unquote, strategy.label.split(">")) for strategy in chosen]
        steps = {step for stops in paths for step in pairwise(stops)}
        cost = -sum(Fraction(profile.payoff(player)) for player in game.players)
        found.append({"cost": str(cost), "steps": sorted(steps)})
    return found


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(json.dumps(equilibria(name)))
