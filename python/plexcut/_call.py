"""Running a command of the compiled part, and making a result of its report."""

import json
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from . import _core, _spread
from ._console import tell, watching
from ._edges import edge_costs, listed_edges
from ._lists import costs_of, listed
from ._network import Network
from ._options import Reading, expect_known
from ._reading import read

_Result = TypeVar("_Result")

SPREADING = ("executor", "checkpoints")
"""The keywords, beyond its flags, of a command whose replicas can run elsewhere and be kept."""


@dataclass(frozen=True)
class Answer:
    """The report of one command, which is its JSON, and the network that it is about."""

    report: dict[str, Any]
    network: Network

    def to(self, result: type[_Result], /, **changes: Any) -> _Result:
        """A `result` whose fields take the report's keys of the same names, or else `changes`.

        A field's type says what becomes of the key: `list[Any]` holds nodes, a dataclass is made in
        the same way from an object and the keys around it, and a `Network` is this one.
        """
        kind: Any = result
        report = self.report | {"network": self.network}
        values = {
            name: self._value(hint, report.get(name))
            for name, hint in _field_types(kind).items()
            if name not in changes
        }
        return result(**values, **changes)

    def _value(self, kind: Any, value: Any) -> Any:
        origin, inner = get_origin(kind), get_args(kind)
        if value is None:
            return None
        if origin is UnionType:
            return self._value(inner[0], value)
        if origin is list and inner[0] is Any:
            if value and isinstance(value[0], list):
                ends = self.network._with_ids([end for _, *ends in value for end in ends])
                return [(edge[0], *ends[2 * at : 2 * at + 2]) for at, edge in enumerate(value)]
            return self.network._with_ids(value)
        if origin is list and inner[0] not in (int, str):
            return [self._value(inner[0], item) for item in value]
        if isinstance(kind, type) and is_dataclass(kind):
            return self.about(value).to(kind)
        return float(value) if kind is float else value

    def about(self, part: dict[str, Any], network: Network | None = None) -> "Answer":
        """One `part` of the report, such as a view, perhaps on a `network` of its own."""
        return Answer(self.report | part, network or self.network)


@cache
def _field_types(result: Any) -> dict[str, Any]:
    hints = get_type_hints(result, {result.__name__: result})
    return {each.name: hints[each.name] for each in fields(result)}


def call(
    command: str,
    network: Any,
    options: Mapping[str, Any],
    extras: Collection[str] = (),
    functions: Mapping[str, Callable[[Network], Any]] | None = None,
    /,
    **arguments: Any,
) -> Answer:
    """Run `command` with the caller's `options`: its flags, and `extras` that it has no flag for.

    `arguments` are flags that the function takes as parameters of its own. A list of nodes among
    them goes with the parameter's name, for errors, or is a dict of such lists by name.
    `functions` find the orders of some of those names.
    """
    takes = _core.keywords_of(command)
    own = {*arguments, "verbose"}
    expect_known(options, {*takes, *extras, "threads", "progress"} - own)
    keywords = {key: value for key, value in options.items() if value is not None}
    reading = {key: keywords.pop(key) for key in Reading.__optional_keys__ & keywords.keys()}
    chosen = read(network, **reading)
    of_edges = str(keywords.get("remove")).lower() == "edges"
    items, prices = (listed_edges, edge_costs) if of_edges else (listed, costs_of)
    for key, value in keywords.items():
        if takes.get(key) == "nodes":
            keywords[key] = items(chosen, value, key)
        elif takes.get(key) == "costs":
            keywords[key] = prices(chosen, value, keywords.get("default_cost"))
    for key, value in arguments.items():
        if takes[key] != "nodes":
            keywords[key] = value
        elif isinstance(value, dict):
            keywords[key] = {name: items(chosen, nodes, key) for name, nodes in value.items()}
        else:
            keywords[key] = items(chosen, value[1], value[0])
    executor = keywords.get("executor")

    with watching(keywords.get("progress")) as listener:

        def spread(function: str, core: _core.Network, settings: dict[str, Any]) -> str:
            if function == "order":
                own = (functions or {}).get(name := settings["own_name"])
                return _order(own, name, chosen._with_edges(core), items)
            threads = {"threads": keywords["threads"]} if "threads" in keywords else {}
            run = _spread.Run(core, settings | threads, executor, listener)
            return _spread.FUNCTIONS[function](run)

        report, notes = _core.call(
            command,
            chosen._core,
            chosen._paths,
            # The reading is done, but `settings.json` says how.
            chosen._reading | keywords,
            listener if executor is None else None,
            spread if functions or executor is not None else None,
        )
    tell(notes)
    keys = {"remove": "edges" if of_edges else "nodes"} | json.loads(
        report, object_hook=_edges_as_items
    )
    return Answer(keys, chosen)


def _edges_as_items(part: dict[str, Any]) -> dict[str, Any]:
    """A result's field holds nodes or edges, where the JSON has a key for each."""
    return part | {
        key: part[f"{key}_edges"] for key in ("removed", "hardened") if f"{key}_edges" in part
    }


def _order(
    function: Callable[[Network], Any] | None,
    name: str,
    network: Network,
    items: Callable[[Network, Any, str], Any],
) -> str:
    """The order that the caller's `function` finds, listed by `items`, and its seconds, in JSON."""
    if function is None:
        return "null"
    start = time.perf_counter()
    order = function(network)
    if isinstance(order, str | Set) or not isinstance(order, Iterable):
        raise TypeError(f"{name} must return nodes or edges in the order of removal, as in a list")
    order = list(order) if isinstance(order, Iterator) else order
    seconds = time.perf_counter() - start
    return json.dumps([items(network, order, "order"), seconds])
