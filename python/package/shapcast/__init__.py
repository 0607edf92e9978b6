"""Play and check the online dynamics of broadcast games, exactly.

>>> import networkx as nx, shapcast
>>> roads = nx.Graph()
>>> roads.add_weighted_edges_from([("r", "a", 10), ("a", "b", 3.5)])
>>> result = shapcast.run(roads, root="r")
>>> result.cost, result.parents
(Fraction(27, 2), {'a': 'r', 'b': 'a'})
"""

from ._commands import check, compare, equilibria, lowerbound, run, verify, worst
from ._game import Game
from ._messages import Note
from ._native import VERSION
from ._reports import Comparison, Equilibria, Sweep
from ._result import Result, Worst
from ._values import Range

__version__: str = VERSION

__all__ = [
    "Comparison",
    "Equilibria",
    "Game",
    "Note",
    "Range",
    "Result",
    "Sweep",
    "Worst",
    "check",
    "compare",
    "equilibria",
    "lowerbound",
    "run",
    "verify",
    "worst",
]
