"""The types of the keywords, which are the command's flags with underscores.

Their names, checks and defaults come from the compiled part. A test keeps these in step with it.
"""

import difflib
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal, Self, TypeAlias, TypedDict

Path: TypeAlias = str | PathLike[str]

Nodes: TypeAlias = Iterable[Any] | Path
"""Nodes of the network, or a file of their ids. With `remove="edges"`, each is (layer, u, v)."""

Costs: TypeAlias = Mapping[Any, float] | Iterable[float] | Path
"""`"degree"`, a cost for each node, or a file that holds them."""


class Reading(TypedDict, total=False):
    """How to read a network, and which part of it to keep."""

    layers: Iterable[Hashable] | None
    nodes: Literal["all", "active", "shared"] | None
    view: str | None
    format: str | None
    source_column: str | None
    target_column: str | None
    layer_column: str | None
    layer_columns: Iterable[str] | None
    weight_column: str | None
    min_weight: float | None
    encoding: str | None
    dependencies: Iterable[Any] | Path | None
    supporter_column: str | None
    sources: Nodes | None
    demand: Costs | None
    default_demand: float | None


@dataclass(frozen=True)
class FileOptions:
    """Those of `Reading` that say what is where in a file, a table or a graph."""

    format: str | None
    source_column: str | None
    target_column: str | None
    layer_column: str | None
    layer_columns: list[str]
    weight_column: str | None
    min_weight: float | None
    encoding: str | None

    @classmethod
    def of(cls, options: Reading) -> Self:
        """A table's headings may be numbers, so each becomes text."""

        def text(value: object) -> str | None:
            return None if value is None else str(value)

        each = options.get("layer_columns")
        return cls(
            options.get("format"),
            text(options.get("source_column")),
            text(options.get("target_column")),
            text(options.get("layer_column")),
            [each] if isinstance(each, str) else [] if each is None else list(map(str, each)),
            text(options.get("weight_column")),
            options.get("min_weight"),
            options.get("encoding"),
        )


class Running(Reading, total=False):
    """The keywords of every function that has a command of the same name."""

    remove: Literal["nodes", "edges"] | None
    max_cluster: float | str | None
    threads: int | None
    progress: bool | Callable[[float], object] | None


class Pricing(Running, total=False):
    """Those with what each node costs."""

    costs: Costs | None
    default_cost: float | None


class EdgeLists(TypedDict, total=False):
    """The keywords that only `remove="edges"`, or separate networks, have a use for."""

    protect_layers: Iterable[Hashable] | None
    fail_in: Iterable[Hashable] | None
    cost_column: str | None


class Searching(Pricing, total=False):
    """The keywords of `stability`."""

    method: str | None
    effort: Literal["fast", "default", "strong"] | None
    replicas: float | None
    seed: int | None
    time_limit: float | None
    protect: Nodes | None
    start: Nodes | None
    prove: bool | None
    reinsert: bool | None
    beta_step: float | None
    combine: str | None
    radius: int | None
    batch: int | None
    candidates: int | None
    minus_one: bool | None
    checkpoints: Path | None
    out: Path | None
    executor: Any


class Cutting(Searching, EdgeLists, total=False):
    """The keywords of `dismantle`, `compare` and `rank`, which can remove edges too."""


def expect_known(options: Iterable[str], known: Iterable[str]) -> None:
    """Refuse a keyword that is not `known`, as Python does for named parameters."""
    names = sorted(known)
    for option in options:
        if option not in names:
            close = difflib.get_close_matches(option, names, n=1)
            cure = f"did you mean {close[0]!r}?" if close else f"there are {', '.join(names)}"
            raise TypeError(f"there is no option {option!r}; {cure}")
