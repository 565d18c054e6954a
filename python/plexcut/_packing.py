"""The compiled network as plain data, for pickles and for workers."""

from typing import Any

import numpy as np

from . import _core

_FORMAT = 2
"""It rises when the pickle of a network or of a result changes. Format 2 adds the supply, and a
network that has none keeps to format 1, which earlier releases read too."""


def pack(network: _core.Network) -> dict[str, Any]:
    """Only built-in types, which every version of Python and numpy reads."""
    layers, supply = network.layers(), network.supply()
    return {
        "format": 1 if supply is None else _FORMAT,
        "ids": network.ids(),
        "names": network.names(),
        "layers": [(layer_id, network.edges(at)) for at, (layer_id, _, _) in enumerate(layers)],
        "layer_names": [name for _, name, _ in layers],
        "coordinates": network.coordinates(),
    } | ({} if supply is None else {"supply": supply})


def unpack(packed: dict[str, Any]) -> _core.Network:
    """The network that `pack` was given."""
    if packed["format"] not in (1, _FORMAT):
        raise ValueError(
            f"this network was pickled in format {packed['format']}, and plexcut {_core.VERSION} "
            f"reads format {_FORMAT}; upgrade plexcut"
        )
    layers = [
        (layer_id, np.frombuffer(ends, "<u4").astype(np.uint32))
        for layer_id, ends in packed["layers"]
    ]
    labels = packed["names"], packed["layer_names"]
    network = _core.Network(packed["ids"], layers, *labels, packed.get("coordinates"))
    return network.with_packed_supply(packed["supply"]) if "supply" in packed else network
