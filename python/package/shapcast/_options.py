"""The keywords: which call takes which, and the type of each."""

from __future__ import annotations

import difflib
import json
import numbers
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypedDict

from ._values import Json, number_text, whole

Path: TypeAlias = str | os.PathLike[str]
Epoch: TypeAlias = Mapping[str, Any]


class Reading(TypedDict, total=False):
    format: str | None
    encoding: str | None
    decimal: Literal["point", "comma"] | None
    header: bool | None
    ends: Sequence[str | int] | None
    coordinates: Sequence[str | int] | None
    degrees: bool | None
    no_edge: str | float | Fraction | Decimal | None
    weight: str | int
    hops: bool
    undirected: bool
    root_component: bool
    round: bool


class Loading(Reading, total=False):
    order: Literal["file", "random"] | None
    batch: int | None
    churn: float | None
    schedule: Path | Iterable[Epoch] | None
    seed: int
    strict: bool
    no_limits: bool


class Judging(TypedDict, total=False):
    check: Literal["all", "final"] | None
    effort: int


class Playing(Judging, total=False):
    rules: Literal["repaired", "paper", "free"]
    choice: Literal["first", "random"]
    engine: Literal["fast", "reference"]


class Timed(TypedDict, total=False):
    dynamics: Literal["eq-p", "non-eq-p", "two-phase"]


class CompareOptions(Loading, Playing, total=False):
    sharing: Literal["metric", "links"]


class GameOptions(CompareOptions, Timed, total=False):
    pass


class RunOptions(GameOptions, total=False):
    trace: Path | None


class LowerboundOptions(Playing, Timed, total=False):
    seed: int
    trace: Path | None
    scenario: Path | None


class CheckOptions(Judging, total=False):
    no_limits: bool


class EquilibriaOptions(Loading, total=False):
    list: int
    nfg: Path | None
    threads: int | None


class VerifyOptions(TypedDict, total=False):
    runs: int
    seed: int
    rules: Literal["repaired", "paper", "free"]
    threads: int | None
    shard: str | None
    generators: Sequence[str] | None
    fail_fast: bool
    effort: int
    plain_rationals: bool


class WorstOptions(Timed, total=False):
    agents: Literal["single", "any"]
    rules: Literal["repaired", "paper", "free"]
    seed: int
    budget: int | None
    decimals: int | None
    smaller: bool
    threads: int | None
    output: Path | None


class DrawOptions(TypedDict, total=False):
    line: int | None
    epoch: int | None
    level: int | Literal["overcharged"] | None
    zoom: float
    no_names: bool
    no_caption: bool
    links: bool | None
    optimum: bool
    effort: int


_Parser: TypeAlias = Callable[[Any, str], Any]


def _refusal(value: object, what: str, wanted: str) -> ValueError:
    return ValueError(f"{what} takes {wanted}, not {value!r}")


def switch(value: object, what: str) -> bool:
    is_numpy_bool = getattr(getattr(value, "dtype", None), "kind", None) == "b"
    if isinstance(value, bool) or is_numpy_bool:
        return bool(value)
    raise _refusal(value, what, "True or False")


def path(value: object, what: str) -> str:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    raise _refusal(value, what, "a path")


def _text(value: object, what: str) -> str:
    if isinstance(value, str):
        return value
    raise _refusal(value, what, "a string")


def _word_or_number(value: object, what: str) -> str:
    text = value if isinstance(value, str) else number_text(value)
    if text is None:
        raise _refusal(value, what, "a string or a number")
    return text


def _names(value: object, what: str) -> list[str]:
    if isinstance(value, str):
        return value.split(",")
    if isinstance(value, Iterable):
        return [_word_or_number(name, what) for name in value]
    raise _refusal(value, what, "a list of names")


def _real(value: object, what: str) -> float:
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        number = float(value)
        if abs(number) < float("inf"):
            return number
    raise _refusal(value, what, "a finite number")


def _one_of(*words: str) -> _Parser:
    def parse(value: object, what: str) -> str:
        if isinstance(value, str) and value in words:
            return value
        raise _refusal(value, what, " or ".join(map(json.dumps, words)))

    return parse


def _count(least: int, most: int = 2**64 - 1) -> _Parser:
    return lambda value, what: whole(value, what, least, most)


def _level(value: object, what: str) -> int | str:
    parse = _one_of("overcharged") if isinstance(value, str) else _count(-(2**15), 2**15 - 1)
    level: int | str = parse(value, what)
    return level


def _schedule(value: object, what: str) -> str | list[Any]:
    if isinstance(value, str | os.PathLike):
        return path(value, what)
    if isinstance(value, Iterable) and not isinstance(value, Mapping):
        return list(value)
    raise _refusal(value, what, "a list of epochs, or the path of a table")


# The libraries know the names of dynamics, rules and formats, and refuse any other.
_KEYWORDS: dict[_Parser, str] = {
    switch: "header degrees hops undirected root_component round strict no_limits fail_fast"
    " plain_rationals smaller no_names no_caption links optimum",
    path: "trace scenario nfg output",
    _text: "dynamics sharing rules choice engine format encoding shard",
    _word_or_number: "weight no_edge",
    _names: "ends coordinates generators",
    _real: "churn zoom",
    _one_of("point", "comma"): "decimal",
    _one_of("file", "random"): "order",
    _one_of("single", "any"): "agents",
    _one_of("all", "final"): "check",
    _count(0): "seed list epoch budget",
    _count(0, 255): "decimals",
    _count(1): "batch line",
    _count(1, 2**48 - 1): "runs",
    _count(1, 1024): "threads",
    _count(0, 2**32 - 1): "effort",
    _level: "level",
    _schedule: "schedule",
}
_PARSERS = {keyword: parse for parse, keywords in _KEYWORDS.items() for keyword in keywords.split()}

# Flags of the program whose work a result does.
_INSTEAD = {
    "epochs": "give a list of epochs as schedule=, or read the result's epochs()",
    "tree": "use the result's to_networkx()",
    "from": "write from_=, since Python keeps `from` for itself",
    "json": "use the result's to_dict()",
}


def parsed(call: str, options: Mapping[str, object], taken: Any) -> Json:
    """The options that are not None, checked against the TypedDict `taken`."""
    known = sorted(taken.__optional_keys__)
    for keyword in options:
        if keyword not in known:
            close = difflib.get_close_matches(keyword, known, n=1)
            hint = f"did you mean {close[0]}=?" if close else f"it takes {', '.join(known)}"
            raise TypeError(f"{call}() has no option {keyword}=; {_INSTEAD.get(keyword, hint)}")
    if options.get("weight", "") is None:
        # In NetworkX it means lengths of 1, and for any other option here the default.
        raise ValueError(
            "weight=None is in doubt; leave it out, or pass hops=True for lengths of 1"
        )
    given = {keyword: value for keyword, value in options.items() if value is not None}
    return {keyword: _PARSERS[keyword](value, f"{keyword}=") for keyword, value in given.items()}


def refuse(options: Json, keywords: Iterable[str], reason: str) -> None:
    for keyword in keywords:
        if keyword in options:
            raise ValueError(f"{keyword}= {reason}; leave it out")


def settings(options: Json) -> str:
    """What the native module takes. It passes over what it has no use for."""
    return json.dumps({key: value for key, value in options.items() if key != "schedule"})
