"""From a network and its options to a scenario."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _native, _texts
from ._messages import in_python, reworded, warn
from ._options import Reading, path, refuse, switch
from ._values import Json, Nodes, whole

# What a group may say beside `at`, in each list of an epoch.
_GROUP_FIELDS = {"arrive": ("agents",), "depart": ("agents", "first"), "respond": ("agent",)}


@dataclass
class Loaded:
    plan: _native.Plan
    nodes: Nodes
    #: The files that were read, which no output may replace.
    inputs: list[str]


def _group(entry: object, fields: tuple[str, ...], nodes: Nodes, what: str) -> Json:
    # A dict is never a node, so a tuple can always be one.
    if not isinstance(entry, dict):
        return {"at": nodes.name(entry, what)}
    if "at" not in entry or any(key not in ("at", *fields) for key in entry):
        raise ValueError(f"{what}: a group has 'at' and perhaps {fields}, unlike {entry!r}")
    counts = {key: whole(entry[key], f"{what}: {key!r}") for key in fields if key in entry}
    return {"at": nodes.name(entry["at"], what), **counts}


def named_epoch(epoch: object, nodes: Nodes, what: str) -> Json:
    """An epoch, with its nodes by name."""
    keys = (*_GROUP_FIELDS, "settle")
    if not isinstance(epoch, Mapping) or any(key not in keys for key in epoch):
        raise ValueError(
            f"{what}: an epoch is a dict such as {{'arrive': [node]}}, whose keys are among "
            f"{keys}, not {epoch!r}"
        )
    named: Json = {"settle": switch(epoch.get("settle", False), f"{what}.settle")}
    for key, fields in _GROUP_FIELDS.items():
        entries = epoch.get(key, [])
        # A string or a tuple could as well be one node.
        is_one_node = isinstance(entries, tuple) and nodes.has(entries)
        if is_one_node or isinstance(entries, str | dict) or not isinstance(entries, Iterable):
            raise ValueError(f"{what}.{key} takes a list of nodes; write [{entries!r}]")
        named[key] = [
            _group(entry, fields, nodes, f"{what}.{key}[{i}]") for i, entry in enumerate(entries)
        ]
    return named


def _is_of(value: object, module: str, kind: str) -> bool:
    """Whoever has such a value has imported its module."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def _text_of(network: Any, options: Json) -> _texts.Text | None:
    if isinstance(network, str | os.PathLike):
        return None
    if _is_of(network, "networkx", "Graph"):
        return _texts.of_graph(network, options)
    if _is_of(network, "numpy", "ndarray"):
        return _texts.of_array(network, options)
    if isinstance(network, dict):
        return _texts.of_scenario(network, options)
    raise TypeError(
        "a network is a path, a NetworkX graph, a NumPy array or a scenario as a dict, "
        f"not a {type(network).__name__}"
    )


def load(network: object, root: object, options: Json) -> Loaded:
    """Reads the network, and warns of its notes."""
    if "schedule" in options:
        refuse(options, ("order", "batch", "churn"), "does not go with schedule=")
    if "weight" in options and options.get("hops"):
        raise ValueError("hops=True gives every edge length 1; leave out weight=")
    text = _text_of(network, options)
    name = text.name if text else path(network, "network")
    nodes, options = (text.nodes, text.options) if text else (Nodes(), options)
    schedule = options.get("schedule")
    table = schedule if isinstance(schedule, str) else None

    reading = Reading.__optional_keys__ & options.keys()
    settings = {key: options[key] for key in options.keys() - reading - {"schedule"}}
    settings["reading"] = {key.replace("_", "-"): options[key] for key in reading}
    if text:
        # The limits guard against a file of unknown size, and this is in memory already.
        settings["no_limits"] = True
    if root is not None:
        settings["root"] = nodes.name(root, "root=")
    if isinstance(schedule, list):
        epochs = enumerate(schedule)
        settings["epochs"] = [named_epoch(epoch, nodes, f"epochs[{i}]") for i, epoch in epochs]

    reword = text.reword if text else in_python
    notes: list[str] = []
    try:
        with reworded(reword):
            content = text.text if text else None
            plan, referred = _native.load(name, content, table, json.dumps(settings), notes)
    finally:
        # Nodes that print alike are no slip of spelling, as they may be in a file.
        is_moot = nodes.names is not None
        warn(reword(note) for note in notes if not (is_moot and note.endswith("spell them alike")))
    inputs = (None if text else name, table, referred)
    return Loaded(plan, nodes, [str(file) for file in inputs if file])
