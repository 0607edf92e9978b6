"""The results that speak of more than one run."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from fractions import Fraction

from . import _values
from ._values import Json, Node, Nodes


@dataclass(frozen=True)
class _Printed:
    _json: str = field(repr=False, compare=False)

    def to_dict(self) -> Json:
        """What the program prints with --json: nodes by name, and costs as strings."""
        fields: Json = json.loads(self._json)
        return fields


@dataclass(frozen=True)
class Comparison(_Printed):
    """One input, or each `G_m`, under EQ-P, NON-EQ-P and two-phase dynamics."""

    sharing: str
    #: A record for each run, ready for `pandas.DataFrame`: `m`, `vertices`, `mst`, `optimum`,
    #: `optimum_confirmed`, `dynamics`, `cost`, `ratio`, `optimum_ratio`, `equilibrium`, `moves`,
    #: `checked` and `findings`.
    runs: list[Json]

    @property
    def findings(self) -> list[Json]:
        """The findings of all its runs."""
        return [finding for run in self.runs for finding in run["findings"]]


def comparison_of(sharing: str, rows: list[str]) -> Comparison:
    def exact(run: Json) -> Json:
        return run | {
            **{key: _values.fraction(run[key]) for key in ("mst", "optimum_confirmed", "cost")},
            "optimum": _values.exact_range(run["optimum"]),
            "optimum_ratio": _values.ratio_range(run["optimum_ratio"]),
            "findings": _values.findings(run["findings"]),
        }

    text = f'{{"sharing": {json.dumps(sharing)}, "complete": true, "rows": [{", ".join(rows)}]}}'
    runs: list[Json] = []
    for row in map(json.loads, rows):
        own = row.pop("runs")
        runs.extend(exact(row | run) for run in own)
    return Comparison(text, sharing, runs)


@dataclass(frozen=True)
class Equilibria(_Printed):
    """Every pure equilibrium of a small game. The fields are those of the program's JSON."""

    vertices: int
    agents: int
    #: The revealed nodes that have no agent.
    empty: list[Node] = field(repr=False)
    #: Each node that was merged into another, at distance zero.
    merged: dict[Node, Node] = field(repr=False)
    count: int
    optimum: Fraction
    best: Fraction
    worst: Fraction
    price_of_stability: float
    price_of_anarchy: float
    best_count: int = field(repr=False)
    worst_count: int = field(repr=False)
    optimum_parents: dict[Node, Node] = field(repr=False)
    best_parents: dict[Node, Node] = field(repr=False)
    worst_parents: dict[Node, Node] = field(repr=False)
    #: The cheapest, each with its `cost` and `parents`.
    equilibria: list[Json] = field(repr=False)


def equilibria_of(text: str, nodes: Nodes) -> Equilibria:
    printed = json.loads(text)
    fields = {name: printed.get(name) for name in Equilibria.__dataclass_fields__}
    for name in ("optimum", "best", "worst"):
        fields[name] = Fraction(fields[name])
        fields[f"{name}_parents"] = nodes.parents(fields[f"{name}_parents"])
    fields["empty"] = [nodes.node(name) for name in fields["empty"]]
    fields["merged"] = nodes.parents(fields["merged"])
    fields["equilibria"] = [
        {"cost": Fraction(tree["cost"]), "parents": nodes.parents(tree["parents"])}
        for tree in fields["equilibria"]
    ]
    return Equilibria(**fields | {"_json": text})


@dataclass(frozen=True, repr=False)
class Sweep(_Printed):
    """What a sweep reached and found. It prints as the program's table."""

    runs: int
    moves: int
    steps: dict[str, int]
    #: For each check, how often it `applied` and `failed`.
    checks: dict[str, Json]
    #: Some failures of each check. A `witness` is the shrunk run, whose `scenario` `run` takes.
    findings: list[Json]
    #: The steps, checks and changes of class that no run reached.
    unreached: list[str]
    _table: str

    def __repr__(self) -> str:
        return self._table


def sweep_of(text: str, table: str, unreached: list[str]) -> Sweep:
    printed = json.loads(text)
    runs, moves, steps, checks = (printed[key] for key in ("runs", "moves", "steps", "checks"))
    findings = _values.findings(printed["findings"])
    return Sweep(text, runs, moves, steps, checks, findings, unreached, table)
