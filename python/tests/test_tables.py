"""A pandas table is read as its file is."""

import csv
import pickle
import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import plexcut
from test_inputs import Station

INPUTS = Path(__file__).parents[2] / "crates/formats/tests/inputs"
HEADERLESS = ("index-no-header.csv", "last-column-mostly-empty.tsv", "square-row-names.csv")


def fixtures():
    """Each table among the readers' fixtures, with each set of flags that it is tested with."""
    with (INPUTS / "expected.csv").open() as file:
        flagged = {(row["file"], row["flags"]) for row in csv.DictReader(file)}
    plain = {(path.name, "") for path in INPUTS.iterdir()}
    tables = (case for case in flagged | plain if case[0].endswith((".csv", ".tsv")))
    return sorted(
        case for case in tables if case[0] != "expected.csv" and "--format" not in case[1]
    )


def outcome(source, **options):
    try:
        network = plexcut.read(source, **options)
    except ValueError:
        return "refused"
    edges = {
        name: {frozenset(map(str, edge)) for edge in network.edges(name)} for name in network.layers
    }
    return {str(node): network.names.get(node) for node in network.nodes}, edges


@pytest.mark.parametrize(("name", "flags"), fixtures())
def test_each_table_fixture_reads_as_its_file(name, flags):
    words = shlex.split(flags)
    options = {
        key[2:].replace("-", "_"): at for key, at in zip(words[::2], words[1::2], strict=True)
    }
    options |= {"min_weight": float(options["min_weight"])} if "min_weight" in options else {}
    header = None if name in HEADERLESS else 0
    separator = "\t" if name.endswith(".tsv") else ","
    try:
        table = pd.read_csv(INPUTS / name, sep=separator, header=header, index_col=False)
    except pd.errors.ParserError:
        pytest.skip("pandas does not read it")
    if table.shape[1] == 1:
        pytest.skip("it is no table, whatever its extension says")
    assert outcome(table, **options) == outcome(INPUTS / name, **options)


def test_a_layer_for_each_end_is_not_merged(tmp_path):
    rows = [("a", 1, "b", 1), ("b", 1, "c", 1), ("a", 2, "b", 2), ("a", 1, "a", 2)]
    table = pd.DataFrame(rows, columns=["node_from", "layer_from", "node_to", "layer_to"])
    table.to_csv(tmp_path / "web.csv", index=False)
    assert outcome(table) == outcome(tmp_path / "web.csv")
    assert plexcut.read(table).edge_counts == [2, 1]


@pytest.mark.parametrize(
    "nodes",
    [
        ["p", "q", "r"],
        ["NA", "#tag", 'a "b", c'],
        ["007", "7", "1.0"],
        [" a", "a", "two\nlines"],
        ["caf\udce9", "e\u0301", "-"],
        [1.5, 2.0, -3.0],
        [(0, 1), (1, 0), (1, 1)],
        [Station(1), Station(2), Station(3)],
        list(pd.date_range("2020-01-01", periods=3)),
    ],
)
@pytest.mark.parametrize("headings", [["p", "q"], ["from", "to"], [0, 1]])
def test_the_nodes_are_the_callers_own_and_headings_are_no_edge(nodes, headings):
    first, second, third = nodes
    network = plexcut.read(pd.DataFrame([(first, third), (third, second)], columns=headings))
    assert set(network.nodes) == set(nodes)
    assert {frozenset(edge) for edge in network.edges(1)} == {
        frozenset({third, other}) for other in (first, second)
    }


def test_numbered_columns_are_chosen_by_their_headings():
    table = pd.DataFrame([("air", 5, 6), ("rail", 6, 7)])
    network = plexcut.read(table, layer_column=0, source_column=1, target_column=2)
    assert [network.edges(name) for name in network.layers] == [[(5, 6)], [(6, 7)]]


def test_a_cell_may_list_layers_and_a_layer_may_be_empty():
    table = pd.DataFrame({"from": [1, 2], "to": [2, 3], "layer": [["a", "b"], ["a"]]})
    assert plexcut.read(table).edge_counts == [2, 1]
    assert plexcut.read([table[["from", "to"]], table[["from", "to"]][:0]]).edge_counts == [2, 0]


def test_a_dense_matrix_has_weights_and_empty_cells():
    matrix = np.array([[0, 2, np.nan], [2, 0, 0.5], [np.nan, 0.5, 0]])
    assert plexcut.read(matrix).edges(1) == [(0, 1), (1, 2)]
    labelled = pd.DataFrame(matrix, index=list("abc"), columns=list("abc"))
    assert plexcut.read(labelled, min_weight=1).edges(1) == [("a", "b")]


def test_names_and_coordinates_reach_networkx_and_pickles(tmp_path):
    (tmp_path / "tiny_multiplex.edges").write_text("1 1 2 1\n1 2 3 1\n2 1 2 1\n")
    nodes = "nodeID nodeLabel nodeX nodeY\n1 Ayr 0 1\n2 Bath 2 3\n3 Crewe 4 5\n"
    (tmp_path / "tiny_nodes.txt").write_text(nodes)
    network = plexcut.read(tmp_path / "tiny_multiplex.edges", nodes="shared")
    network = pickle.loads(pickle.dumps(network))

    assert network.coordinates == {"1": (0, 1), "2": (2, 3)}
    graphs = network.to_networkx()
    assert graphs["1"].nodes["2"] == {"name": "Bath", "pos": (2, 3)}
    assert all(isinstance(graph, nx.Graph) for graph in graphs.values())
    assert plexcut.read(graphs).edge_counts == network.edge_counts
