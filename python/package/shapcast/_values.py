"""Numbers and nodes, on their way to the libraries and back."""

from __future__ import annotations

import numbers
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, TypeAlias, TypeVar

Node: TypeAlias = Hashable
Json: TypeAlias = dict[str, Any]

_T = TypeVar("_T")


class Range(tuple[_T, _T], Generic[_T]):
    """A pair of proven bounds, which are equal where the value is known."""

    __slots__ = ()

    @property
    def lower(self) -> _T:
        """The value is at least this."""
        return self[0]

    @property
    def upper(self) -> _T:
        """The value is at most this."""
        return self[1]


def fraction(text: str | None) -> Fraction | None:
    return None if text is None else Fraction(text)


def exact_range(bounds: Json | None) -> Range[Fraction] | None:
    return None if bounds is None else Range(Fraction(bounds[end]) for end in ("lower", "upper"))


def ratio_range(bounds: Json | None) -> Range[float] | None:
    """JSON has no infinity, and writes null for it."""
    if bounds is None:
        return None
    return Range(float("inf") if bounds[end] is None else bounds[end] for end in ("lower", "upper"))


def findings(listed: list[Json]) -> list[Json]:
    """The findings, with the quantities compared as fractions."""

    def exact(compared: Json) -> Json:
        return compared | {side: Fraction(compared[side]) for side in ("left", "right")}

    return [each | {"compared": [exact(pair) for pair in each["compared"]]} for each in listed]


def number_text(value: object) -> str | None:
    """A number exactly, where a float stands for the decimal that it prints as; None for no number."""
    if type(value) is int:
        return str(value)
    if isinstance(value, float):
        return float.__repr__(value)
    # NumPy counts its timedelta among the integers.
    if isinstance(value, bool) or type(value).__name__ == "timedelta64":
        return None
    if isinstance(value, numbers.Rational):
        whole = str(int(value.numerator))
        return whole if value.denominator == 1 else f"{whole}/{int(value.denominator)}"
    # NumPy's narrow floats print their own shortest decimal.
    return str(value) if isinstance(value, numbers.Real | Decimal) else None


def whole(value: object, what: str, least: int = 0, most: int = 2**64 - 1) -> int:
    """A count, however it is held: 1000, 1e3 or a NumPy scalar."""
    try:
        number = Fraction(number_text(value) or "")
    except ValueError:
        number = None
    if number is None or number.denominator != 1 or not least <= number <= most:
        raise ValueError(f"{what} takes a whole number from {least} to {most}, not {value!r}")
    return int(number)


class Nodes:
    """The user's nodes, each with the name that it has in the libraries, a trace and a drawing."""

    def __init__(self, nodes: Iterable[Node] | None = None) -> None:
        """Without `nodes`, as for a file, the nodes are the names."""
        self.names = None if nodes is None else _distinct_names(list(nodes))
        self._nodes = {name: node for node, name in (self.names or {}).items()}

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy of a node may print otherwise, and must keep its name all the same.
        return _restored, (None if self.names is None else self._nodes,)

    def name(self, node: object, what: str) -> str:
        if self.names is None:
            if isinstance(node, str | numbers.Integral) and not isinstance(node, bool):
                return str(node)
            raise ValueError(f"{what}: a file's nodes are named by strings, and {node!r} is none")
        try:
            return self.names[node]
        except (KeyError, TypeError):
            twins = [known for known in self.names if str(known) == str(node)]
            hint = f"; did you mean {twins[0]!r}?" if twins else ""
            raise ValueError(f"{what}: {node!r} is not a node of the network{hint}") from None

    def has(self, node: object) -> bool:
        try:
            return self.names is not None and node in self.names
        except TypeError:
            return False

    def node(self, name: str) -> Node:
        return name if self.names is None else self._nodes[name]

    def parents(self, named: Mapping[str, str]) -> dict[Node, Node]:
        if self.names is None:
            return dict(named.items())
        node = self._nodes
        return {node[name]: node[parent] for name, parent in named.items()}


def _restored(by_name: dict[str, Node] | None) -> Nodes:
    nodes = Nodes()
    if by_name is not None:
        nodes._nodes, nodes.names = by_name, {node: name for name, node in by_name.items()}
    return nodes


def _is_plain(text: str) -> bool:
    """Whether every reader takes it as it is."""
    return text.isprintable() and " {" not in f" {text}" and unicodedata.is_normalized("NFC", text)


def _plain_name(name: str) -> str:
    return name if name and _is_plain(name) else ascii(name)


def _distinct_names(nodes: list[Node]) -> dict[Node, str]:
    printed = list(map(str, nodes))
    if not (all(printed) and _is_plain(" ".join(printed))):
        printed = [_plain_name(name) for name in printed]
    names = dict(zip(nodes, printed, strict=True))
    if len(set(printed)) == len(printed):
        return names
    uses = Counter(names.values())
    taken = {name for name in uses if uses[name] == 1}
    numbers_tried: Counter[str] = Counter()
    for node, name in names.items():
        if uses[name] > 1:
            # 1 keeps the name 1, and "1" becomes '1'.
            stem = free = f"'{name}'" if isinstance(node, str) else name
            while free in taken:
                numbers_tried[stem] += 1
                free = f"{stem} ({numbers_tried[stem] + 1})"
            taken.add(free)
            names[node] = free
    return names
