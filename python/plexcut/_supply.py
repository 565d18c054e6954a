"""Dependencies, sources and demand, from files or from the caller's own objects."""

import csv
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from ._layers import is_a
from ._lists import costs_of, listed
from ._network import Network
from ._options import Reading

KEYWORDS = ("dependencies", "sources", "demand")
"""The keywords that take a file, or else the caller's own objects."""

_HEADINGS = {
    2: ["supporter", "dependent"],
    4: ["supporter_network", "supporter", "dependent_network", "dependent"],
    5: ["supporter_network", "supporter", "dependent_network", "dependent", "group"],
}


@dataclass(frozen=True)
class NetworkService:
    """What one network has, and what works in it. Layers that share their nodes are one network."""

    name: str
    nodes: int
    sources: int
    needs: int
    """The number of needs that its nodes have."""
    demand: float
    """The demand of all its nodes. Without `demand=`, each counts 1."""
    working_before: int
    """The number of its nodes that work before the loss."""
    working: int
    before: float
    """The demand that it serves before the loss."""
    served: float
    lost: float


@dataclass(frozen=True)
class Outage:
    """When and why one node stops working."""

    node: Any
    network: str
    round: int
    """Round 0 is the removal. A later one holds the nodes that the rounds before have stopped."""
    reason: Literal["removed", "cut off", "need"]
    lost: str | None
    """The layer that cuts it off, or the network of the supporters that it has lost."""
    supporters: list[Any]
    """The nodes of which it needs one, if it has lost a need."""


def outages(report: Mapping[str, Any], network: Network) -> list[Outage] | None:
    """The failures in a command's `report`, if its network has a supply."""
    if "failures" not in report:
        return None
    nodes = network._with_ids([row["id"] for row in report["failures"]])
    return [
        Outage(
            node,
            row["network"],
            row["round"],
            row["reason"],
            row["lost"],
            network._with_ids(row["supporters"]),
        )
        for node, row in zip(nodes, report["failures"], strict=True)
    ]


def files_among(options: Reading) -> dict[str, Any]:
    """`options` without the dependencies, sources and demand that are in memory."""
    return {
        key: value
        for key, value in options.items()
        if key not in KEYWORDS or isinstance(value, str | PathLike)
    }


@contextmanager
def as_file(dependencies: Any) -> Iterator[Any]:
    """The path of a table of `dependencies`, so that one reader judges files and objects alike."""
    if dependencies is None or isinstance(dependencies, str | PathLike):
        yield dependencies
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "dependencies.csv")
        with path.open("w", encoding="utf-8-sig", newline="") as file:
            if is_a(dependencies, "pandas", "DataFrame"):
                dependencies.to_csv(file, index=False)
            else:
                csv.writer(file).writerows(_rows(dependencies))
        try:
            yield path
        except ValueError as error:
            raise ValueError(str(error).replace(str(path), "written as a table")) from None


def _rows(dependencies: Any) -> list[list[Any]]:
    """The header and the rows. An end that is a pair (network, node) becomes NETWORK:ID."""
    rows = [] if isinstance(dependencies, Mapping) else list(dependencies)
    if rows and all(isinstance(row, Mapping) for row in rows):
        headings = list(dict.fromkeys(key for row in rows for key in row))
        return [headings, *([row.get(key) for key in headings] for row in rows)]
    widths = {0 if isinstance(row, str) else len(row) for row in rows} or {4}
    if isinstance(dependencies, Mapping) or len(widths) > 1 or not widths <= _HEADINGS.keys():
        raise ValueError(
            "dependencies: give a file, a pandas table, or rows that are all (supporter, "
            "dependent) or all (supporter_network, supporter, dependent_network, dependent), "
            "perhaps with a group"
        )
    cells = [
        [
            ":".join(map(str, cell)) if len(row) == 2 and type(cell) is tuple else cell
            for cell in row
        ]
        for row in rows
    ]
    return [_HEADINGS[widths.pop()], *cells]


def supplied(network: Network, options: Reading) -> Network:
    """`network` with the sources and the demand that `options` give."""
    sources, demand, default = (
        options.get("sources"),
        options.get("demand"),
        options.get("default_demand"),
    )
    if sources is None and demand is None and default is None:
        return network
    nodes = None if sources is None else listed(network, sources, "sources")
    amounts = None if demand is None else costs_of(network, demand, default, "demand")
    if nodes == []:
        raise ValueError("sources: name the nodes that supply, or leave the keyword out")
    files = files_among(options) | {"layers": None, "layer_columns": None}
    if isinstance(amounts, list):
        files["default_demand"] = None
    core = network._core.with_supply(
        files,
        nodes if isinstance(nodes, list) else None,
        amounts if isinstance(amounts, list) else None,
    )
    return network._with_core(core)
