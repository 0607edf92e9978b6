"""A graph or an array as the text of a file, so that one reader has all the rules for lengths."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from json.encoder import encode_basestring_ascii
from typing import Any

from ._messages import in_python
from ._options import refuse
from ._values import Json, Nodes, number_text

_FILES_ONLY = ("encoding", "decimal", "header", "ends")
_NOT_FINITE = re.compile(r"-?(inf|s?nan)", re.IGNORECASE)
_PLAIN = (int, float)
_MOST_COORDINATES = 3


@dataclass
class Text:
    """What the reader gets in place of a file."""

    name: str
    text: str
    nodes: Nodes
    #: The options to read it with.
    options: Json
    #: The node, edge or row that stands on a line, if any does.
    place: Callable[[int], str | None]

    def reword(self, message: str) -> str:
        """Names the edge or node where the reader names a line."""
        if found := re.match(rf"{self.name}:(\d+)", message):
            message = (self.place(int(found[1])) or self.name) + message[found.end() :]
        return in_python(re.sub(r'(?<=") on line \d+', "", message))


def _quoted(text: str) -> str:
    return json.dumps(text if text.isascii() else text.encode(errors="replace").decode())


def _attribute(value: object) -> str:
    """Any value in JSON. One that is no length is written so that the reader refuses it as one."""
    text = number_text(value)
    if text is not None:
        # In a file an infinite length means no edge. In a graph it is a mistake.
        return _quoted(f"float('{text}')" if _NOT_FINITE.match(text) else text)
    if isinstance(value, str):
        return _quoted(value)
    if value is None or type(value).__name__ in ("bool", "bool_"):
        return f'"{value}"'
    return _point(value) or _quoted(f"<{type(value).__name__}>")


def _point(value: Any) -> str | None:
    is_list = isinstance(value, list | tuple) or getattr(value, "ndim", None) == 1
    if not is_list or len(value) > _MOST_COORDINATES + 1:
        return None
    texts = [number_text(coordinate) for coordinate in value]
    if None in texts:
        return None
    # The reader takes no fraction inside a position.
    decimals = (
        repr(float(c)) if "/" in str(t) else str(t) for c, t in zip(value, texts, strict=True)
    )
    return f'"[{",".join(decimals)}]"'


def _attributes(attributes: Mapping[Any, object], taken: tuple[str, ...] = ()) -> str:
    """Each after a comma."""
    kept = ((str(key), value) for key, value in attributes.items() if key not in taken)
    return "".join(f",{_quoted(key)}:{_attribute(value)}" for key, value in kept)


def _edge_lines(graph: Any, ids: Mapping[Any, str], weight: str | None) -> Iterator[str]:
    """With a `weight` that the edges are known to have, their other attributes are left out."""
    key = _quoted(weight or "")
    for u, v, attributes in graph.edges(data=True):
        if weight is None:
            rest = _attributes(attributes, ("source", "target", "undirected"))
        elif weight not in attributes:
            rest = ""
        else:
            length = attributes[weight]
            is_plain = type(length) in _PLAIN and length - length == 0
            rest = f",{key}:{length if is_plain else _attribute(length)}"
        yield f'{{"source":{ids[u]},"target":{ids[v]}{rest}}}'


def of_graph(graph: Any, options: Json) -> Text:
    """Node-link JSON, with one node or edge a line."""
    refuse(options, (*_FILES_ONLY, "format"), "is for reading a file, not a graph")
    if len(graph) == 0:
        raise ValueError("the graph has no nodes; add one")
    nodes = Nodes(graph)
    ids = {node: encode_basestring_ascii(name) for node, name in (nodes.names or {}).items()}
    # In NetworkX `weight` is the length, whatever else an edge has.
    weight = options.get("weight", "weight")
    is_weighed = "coordinates" not in options and not options.get("hops")
    if is_weighed and any(weight in attributes for _, _, attributes in graph.edges(data=True)):
        options = options | {"weight": weight}
    else:
        weight = None
    node_lines = (
        f'{{"id":{ids[node]}{_attributes(attributes, ("id",))}}}' if attributes else ids[node]
        for node, attributes in graph.nodes(data=True)
    )
    system = {"crs": str(graph.graph["crs"])} if graph.graph.get("crs") else {}
    parts = [
        f'{{"directed":{json.dumps(graph.is_directed())},"graph":{json.dumps(system)},"nodes":[',
        ",\n".join(node_lines),
        '],"edges":[',
        ",\n".join(_edge_lines(graph, ids, weight)),
        "]}",
    ]

    def place(line: int) -> str | None:
        first_node, first_edge = 2, len(graph) + 3
        kind, first = ("node", first_node) if line < first_edge else ("edge", first_edge)
        listed = graph.nodes if kind == "node" else graph.edges
        found = islice(listed, line - first, None) if line >= first else ()
        return next((f"{kind} {each!r}" for each in found), None)

    return Text("the graph", "\n".join(parts), nodes, options | {"format": "node-link"}, place)


def _kind_of_array(array: Any, given: str | None) -> str:
    if array.ndim != 2 or array.size == 0:
        raise ValueError(f"the array has the shape {array.shape}; give a row for each node")
    count, width = array.shape
    fits = {"points": 2 <= width <= _MOST_COORDINATES, "matrix": count == width > 1}
    if given is not None and not fits.get(given):
        raise ValueError(
            f'format="{given}" does not fit an array of the shape {array.shape}; '
            '"points" have 2 or 3 columns, and a "matrix" is square'
        )
    if not any(fits.values()):
        raise ValueError(
            f"the array has the shape {array.shape}; give points with 2 or 3 coordinates, "
            "or a square of distances"
        )
    if given is None and all(fits.values()) and not array.diagonal().any():
        raise ValueError(
            'the array could be points or distances; pass format="points" or format="matrix"'
        )
    return given or ("points" if fits["points"] else "matrix")


def of_array(array: Any, options: Json) -> Text:
    """A table, whose nodes are the numbers of the rows."""
    numpy = sys.modules["numpy"]
    refuse(options, (*_FILES_ONLY, "coordinates", "weight"), "does not apply to an array")
    if numpy.ma.is_masked(array):
        raise ValueError("the array has masked entries; fill them in")
    array = numpy.asarray(array)
    kind = _kind_of_array(array, options.get("format"))
    count, width = array.shape

    def is_allowed(text: str, distance: Any) -> bool:
        if "nan" in text.lower():
            return options.get("no_edge") == "blank"
        return bool(distance >= 0) or "no_edge" in options

    def cell(row: int, column: int, value: Any) -> str:
        text = number_text(value)
        if kind == "points":
            if text is None or _NOT_FINITE.match(text):
                raise ValueError(f"node {row}: the coordinate {value} is not a finite number")
        elif text is None or not is_allowed(text, value):
            raise ValueError(
                f"edge {(row, column)}: the distance {value} is not a number of 0 or more; "
                "mend it, or use infinity or no_edge= for no edge"
            )
        return text

    # A list would widen a narrow float, and so change the decimal that it prints as.
    is_narrow = array.dtype.kind == "f" and array.dtype.itemsize != 8
    lines = [",".join(["name", *("xyz"[:width] if kind == "points" else map(str, range(count)))])]
    for i, row in enumerate(array):
        values = row if is_narrow else row.tolist()
        lines.append(",".join([str(i), *(cell(i, j, value) for j, value in enumerate(values))]))
    options = options | {"format": kind, "header": True, "decimal": "point"}

    def place(line: int) -> str | None:
        return f"node {line - 2}" if line >= 2 else None

    return Text("the array", "\n".join(lines), Nodes(range(count)), options, place)


def of_scenario(scenario: Mapping[str, Any], options: Json) -> Text:
    """A scenario in the form of its file, such as a sweep's witness."""

    def exact(value: object) -> int | str:
        text = number_text(value)
        if text is None:
            raise ValueError(f"the scenario: {value!r} is no name or number")
        return int(text) if text.isdigit() else text

    if "metric" not in scenario:
        raise ValueError("a dict must be a scenario, with a metric; or pass networkx.Graph(dict)")
    text = json.dumps(dict(scenario), default=exact, indent=0)
    return Text("the scenario", text, Nodes(), options | {"format": "scenario"}, lambda _: None)
