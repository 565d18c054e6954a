"""How a result shows in a notebook: its summary and its curves. It needs no matplotlib."""

import base64
import html
from collections.abc import Mapping, Sequence

from . import _core
from ._network import Network


def curves(
    result: object,
    network: Network,
    cap: int | None,
    largest: Mapping[str, Sequence[int]],
    remove: str = "nodes",
) -> str:
    """`result`, with the `largest` cluster after each removal of each named order."""
    if all(len(sizes) == 1 for sizes in largest.values()):
        return _summary(result)
    if remove == "edges":
        lines = {name: (list(range(len(sizes))), sizes) for name, sizes in largest.items()}
        return chart(result, ("edges removed", "largest mutual cluster"), lines)
    svg = _core.draw_curves(len(network.nodes), cap, list(largest.items()))
    return _summary(result) + _image(svg)


def chart(
    result: object,
    axes: tuple[str, str],
    lines: Mapping[str, tuple[Sequence[float], Sequence[float]]],
) -> str:
    """`result`, with a named line through each list of x and list of y."""
    if all(len(x) <= 1 for x, _ in lines.values()):
        return _summary(result)
    svg = _core.draw_lines(*axes, [(name, x, y) for name, (x, y) in lines.items()])
    return _summary(result) + _image(svg)


def _summary(result: object) -> str:
    return f'<pre style="white-space: pre-wrap">{html.escape(repr(result))}</pre>'


def _image(svg: str) -> str:
    # Viewers that strip inline SVG from a shared notebook keep an image.
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="The curve" style="max-width: 100%" src="data:image/svg+xml;base64,{data}">'
