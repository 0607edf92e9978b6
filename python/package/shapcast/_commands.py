"""The program's commands, as functions."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from . import _native, _options
from ._files import draft_of
from ._loading import load
from ._messages import reworded, warn
from ._options import Path, parsed, settings
from ._reports import Comparison, Equilibria, Sweep, comparison_of, equilibria_of, sweep_of
from ._result import Result, TraceFile, Worst, played, result_of, worst_of
from ._values import Node, Nodes, whole

if TYPE_CHECKING:
    from typing_extensions import Unpack


def run(network: object, root: Node = None, **options: Unpack[_options.RunOptions]) -> Result:
    """Plays a network, and checks the lemmas as it goes.

    `network` is a path, a NetworkX graph, a NumPy array of points or distances, or a scenario as
    a dict. The `root` is by default the network's own, else its first terminal or node. One agent
    arrives at each terminal, or at each node if none is marked `terminal`, unless a scenario or a
    `schedule` says otherwise:

        schedule=[{"arrive": [a, {"at": b, "agents": 3}]}, {"depart": [a]}]

    The options are the flags of `shapcast run`, such as `dynamics="non-eq-p"`, `rules="paper"`,
    `sharing="links"`, `order="random"`, `seed=7`, `weight="km"` and `trace="run.jsonl"`.

    Bad input raises ValueError, and whatever was assumed is a warning of the class `Note`. A check
    that fails raises nothing: it is among the result's `findings`.
    """
    given = parsed("run", options, _options.RunOptions)
    loaded = load(network, root, given)
    with draft_of(given.get("trace"), loaded.inputs) as trace:
        return played(loaded.plan, loaded.nodes, settings(given), trace)


def _lower_bound(m: object) -> _native.Plan:
    return _native.Plan(whole(m, "m", 1, 2**32 - 1))


def lowerbound(m: int, **options: Unpack[_options.LowerboundOptions]) -> Result:
    """Builds the graph `G_m` and plays its schedule, by default under NON-EQ-P.

    `scenario=` writes the graph and the schedule to a file, and `trace=` the run.
    """
    given = {"dynamics": "non-eq-p"} | parsed("lowerbound", options, _options.LowerboundOptions)
    plan, scenario = _lower_bound(m), given.get("scenario")
    with draft_of(given.get("trace"), [scenario] if scenario else []) as trace:
        with draft_of(scenario) as draft:
            if draft:
                plan.write(draft)
        return played(plan, Nodes(), settings(given), trace)


def check(trace: Path, **options: Unpack[_options.CheckOptions]) -> Result:
    """Judges a trace from any producer, from that file alone."""
    given, path = parsed("check", options, _options.CheckOptions), _options.path(trace, "check()")
    stamp = TraceFile.stamp_of(path) if os.path.exists(path) else (0, 0)
    with reworded():
        (text, notes), root, lengths = _native.check(path, settings(given))
    warn(notes)
    file = TraceFile(os.path.abspath(path), stamp, settings(given), root, lengths)
    return result_of(text, Nodes(), file)


def compare(
    network: object = None,
    root: Node = None,
    *,
    lowerbound: int | Iterable[int] | None = None,
    **options: Unpack[_options.CompareOptions],
) -> Comparison:
    """Plays one network under each dynamics; or `G_m` for each m of `lowerbound=range(2, 9)`.

    The network and the options are as for `run`.
    """
    given = parsed("compare", options, _options.CompareOptions)
    if (network is None) == (lowerbound is None):
        raise ValueError("compare() takes either a network or lowerbound=")
    plans: Iterable[_native.Plan]
    if lowerbound is None:
        plans = [load(network, root, given).plan]
    else:
        of_a_network = sorted(_options.Loading.__optional_keys__ - {"seed"} | {"root"})
        with_root = given if root is None else given | {"root": root}
        _options.refuse(with_root, of_a_network, "does not go with lowerbound=")
        plans = map(_lower_bound, lowerbound if isinstance(lowerbound, Iterable) else [lowerbound])
    with reworded():
        rows = [plan.compare(settings(given)) for plan in plans]
    warn(note for _, notes in rows for note in notes)
    return comparison_of(given.get("sharing", "metric").lower(), [text for text, _ in rows])


def equilibria(
    network: object, root: Node = None, **options: Unpack[_options.EquilibriaOptions]
) -> Equilibria:
    """Finds every pure equilibrium of a small game, for the agents present at the end.

    A game may have 10 revealed nodes, or 12 if at most 11 agents are away from the root. All its
    equilibria are counted, and the `list=100` cheapest are listed. `nfg=` writes it for Gambit.
    The network and the options for reading it are as for `run`.
    """
    given = parsed("equilibria", options, _options.EquilibriaOptions)
    loaded = load(network, root, given)
    with draft_of(given.get("nfg"), loaded.inputs) as nfg, reworded():
        text, notes = loaded.plan.equilibria(settings(given), nfg)
    warn(notes)
    return equilibria_of(text, loaded.nodes)


def verify(**options: Unpack[_options.VerifyOptions]) -> Sweep:
    """Searches `runs=20000` generated games for a counterexample to any lemma.

    The result depends on the `seed`, and never on the number of `threads`.
    """
    given = parsed("verify", options, _options.VerifyOptions)
    with reworded():
        return sweep_of(*_native.verify(settings(given)))


def worst(n: int, *, from_: object = None, **options: Unpack[_options.WorstOptions]) -> Worst:
    """Searches for the game on `n` vertices, with the root, that has the highest cost over MST.

    `agents="single"` allows one agent on each vertex, one arrival in each epoch and no departure.
    `budget` counts the tries, `from_` is a scenario to start from, and `output=` writes the game to
    a file. The result depends on the `seed`, and never on the number of `threads`.
    """
    given = parsed("worst", options, _options.WorstOptions)
    start = None if from_ is None else load(from_, None, {})
    with draft_of(given.get("output"), start.inputs if start else []) as output:
        with reworded():
            finds = _native.worst(whole(n, "n"), start.plan if start else None, settings(given))
        *smaller, (plan, scenario, text) = finds
        if output:
            plan.write(output)
    return worst_of(plan, scenario, text, [worst_of(*find, []) for find in smaller])
