"""A game that is played one epoch at a time."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native
from ._loading import load, named_epoch
from ._messages import reworded
from ._options import GameOptions, parsed, settings
from ._result import Result, played
from ._values import Json, Node

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The fields of a trace's records that hold nodes.
_NODE_FIELDS = ("at", "parent", "vertex", "to", "path")


class Game:
    """A live game. It takes the network and the options of `run`, and plays nothing until asked.

    >>> game = Game({"version": 1, "root": "r", "metric": {"edges": [["r", "a", 3]]}})
    >>> [record["type"] for record in game.play(arrive=["a"])]
    ['arrive', 'settled']
    >>> game.cost, game.result().findings
    (Fraction(3, 1), [])

    Its figures are the engine's own; `result` has them checked. An epoch that is refused or
    interrupted leaves the game as it was.
    """

    def __init__(self, network: object, root: Node = None, **options: Unpack[GameOptions]) -> None:
        given = parsed("Game", options, GameOptions)
        loaded = load(network, root, given)
        self._nodes, self._settings = loaded.nodes, settings(given)
        with reworded():
            self._live = _native.Live(loaded.plan, self._settings)

    def play(
        self,
        *,
        arrive: Iterable[object] = (),
        depart: Iterable[object] = (),
        respond: Iterable[object] = (),
        settle: bool = False,
    ) -> list[Json]:
        """Plays an epoch of your own, and gives its records, as a trace has them.

        Each list holds nodes, or groups such as `{"at": node, "agents": 3}`. Outside EQ-P only the
        agents in `respond` move, unless `settle` asks for an equilibrium.
        """
        lists = {"arrive": arrive, "depart": depart, "respond": respond}
        epoch = {key: entries for key, entries in lists.items() if not _is_default(entries)}
        named = named_epoch(epoch | {"settle": settle}, self._nodes, f"epochs[{self.epoch}]")
        return self._records(self._live.play(json.dumps(named)))

    def step(self) -> list[Json] | None:
        """Plays the next epoch that `run` would, and gives its records; None if there is none."""
        lines = self._live.step()
        return None if lines is None else self._records(lines)

    def __iter__(self) -> Iterator[list[Json]]:
        """Steps through the epochs that are left."""
        return iter(self.step, None)

    def result(self) -> Result:
        """Plays the epochs so far again, past the checker. Two-phase dynamics then settle."""
        return played(self._live.plan(), self._nodes, self._settings)

    @property
    def epoch(self) -> int:
        """How many epochs have been played."""
        return self._live.epoch()

    @property
    def agents(self) -> int:
        """The agents that are present."""
        return self._live.agents()

    @property
    def cost(self) -> Fraction:
        """The total length of the edges in use."""
        return Fraction(self._live.cost())

    @property
    def mst(self) -> Fraction:
        """The cost of the revealed nodes' minimum spanning tree. It is computed each time."""
        return Fraction(self._live.mst())

    @property
    def parents(self) -> dict[Node, Node] | None:
        """Each node in use but the root, with the next on its way; None if the paths form no tree."""
        edges = self._live.parents()
        return None if edges is None else self._nodes.parents({v: parent for v, parent in edges})

    def __repr__(self) -> str:
        return f"<Game after {self.epoch} epochs: {self.agents} agents, cost {self.cost}>"

    def _records(self, lines: str) -> list[Json]:
        def own(key: str, value: Any) -> Any:
            if key in _NODE_FIELDS:
                node = self._nodes.node
                return [node(name) for name in value] if isinstance(value, list) else node(value)
            return Fraction(value) if key == "cost" else value

        def with_nodes(fields: Json) -> Json:
            return {key: own(key, value) for key, value in fields.items()}

        return [json.loads(line, object_hook=with_nodes) for line in lines.split("\n") if line]


def _is_default(entries: object) -> bool:
    """The empty tuple may be a node, but here it means none."""
    return isinstance(entries, tuple) and not entries
