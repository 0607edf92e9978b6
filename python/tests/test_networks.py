"""Graphs and arrays: their nodes, their lengths and their faults."""

import copy
import re
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
import shapcast
from conftest import weighted


def test_nodes_come_back_as_themselves():
    parents = shapcast.run(weighted((10, 3, 1), (3, 7, 1))).parents
    assert parents == {3: 10, 7: 3}
    assert {type(node) for edge in parents.items() for node in edge} == {int}


def test_a_tuple_is_one_node():
    grid = nx.grid_2d_graph(2, 2)
    result = shapcast.run(grid, root=(0, 0), schedule=[{"arrive": [(0, 1), (1, 1)]}])
    assert result.parents == {(0, 1): (0, 0), (1, 1): (0, 1)}
    with pytest.raises(ValueError, match=re.escape("write [(0, 1)]")):
        shapcast.run(grid, schedule=[{"arrive": (0, 1)}])


def test_nodes_that_print_alike_or_oddly_stay_apart():
    class Anonymous:
        def __str__(self):
            return "1"

    nodes = [1, "1", "'1'", Anonymous(), Anonymous(), "", " ", "a", "A", "1.0", "01", "NaN"]
    nodes += ["é", "e\u0301", '{"id": "a"}', "\0", "two\nlines", "\ud800", '"', "\\", "--hops"]
    nodes += [(), frozenset()]
    graph = weighted(*((u, v, 1) for u, v in pairwise(nodes)))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = shapcast.run(graph)
    assert list(result.parents.items()) == [(v, u) for u, v in pairwise(nodes)]
    assert list(result.to_networkx()) == nodes
    assert shapcast.run(graph, root="1").parents[1] == "1"


def test_numpy_scalars_are_nodes_weights_and_counts():
    a, b, c = np.arange(3)
    graph = weighted((a, b, np.int64(2**53 + 1)), (b, c, np.uint8(2)))
    schedule = [{"arrive": [{"at": b, "agents": np.int64(2**53 + 1)}]}, {"arrive": np.array([2])}]
    result = shapcast.run(graph, root=a, schedule=schedule, seed=np.int32(1), hops=np.False_)
    assert (result.cost, result.agents) == (2**53 + 3, 2**53 + 2)
    assert [type(node) for node in result.parents] == [np.int64, np.int64]


@pytest.mark.parametrize(
    ("first", "second", "cost"),
    [
        (Fraction(1, 3), Decimal("0.1"), Fraction(13, 30)),
        (0.1, 0.2, Fraction(3, 10)),
        (np.float32(0.1), np.float64(0.2), Fraction(3, 10)),
        (1e-7, Decimal("1E+3"), 1000 + Fraction(1, 10**7)),
        (0, -0.0, 0),
    ],
)
def test_lengths_are_exact(first, second, cost):
    result = shapcast.run(weighted(("r", "a", first), ("a", "b", second)))
    assert (result.cost, result.mst, type(result.cost)) == (cost, cost, Fraction)


BAD_LENGTHS = [None, True, np.True_, -1, -0.5, Fraction(-1, 3), 1j, [3], "far", object()]
BAD_LENGTHS += [np.timedelta64(3, "s")]
BAD_LENGTHS += [
    kind(word) for kind in (float, Decimal, np.float32) for word in ("nan", "inf", "-inf")
]


@pytest.mark.parametrize("key", ["weight", "length"])
@pytest.mark.parametrize("length", ["missing", *BAD_LENGTHS], ids=lambda length: str(length)[:12])
def test_a_bad_length_names_its_edge(key, length):
    graph = nx.cycle_graph(["r", 7, (0, 1), "z"])
    nx.set_edge_attributes(graph, 1, key)
    graph.edges[7, (0, 1)][key] = length
    if isinstance(length, str) and length == "missing":
        graph.edges[7, (0, 1)].clear()
    with pytest.raises(ValueError, match=re.escape("edge (7, (0, 1)): ")) as error:
        shapcast.run(graph)
    assert not re.search(r"--|line \d", str(error.value))


def test_a_multigraph_keeps_its_shortest_edge_and_is_unchanged():
    graph = weighted((0, 1, 5), (0, 1, 2), (1, 2, 1), kind=nx.MultiGraph)
    before = copy.deepcopy(graph)
    with pytest.warns(shapcast.Note, match="1 parallel edge, keeping the shortest") as notes:
        assert shapcast.run(graph).cost == 3
    assert notes[0].filename == __file__
    assert nx.utils.graphs_equal(graph, before)


def test_the_length_is_weight_unless_an_option_says_otherwise():
    graph = nx.Graph([(0, 1, {"weight": 2, "km": 3, "source": 9, "shape": object()})])
    nx.set_node_attributes(graph, {0: (0, 0), 1: np.array([3, 4])}, "pos")
    options = [{}, {"weight": "km"}, {"hops": True}]
    assert [shapcast.run(graph, **each).cost for each in options] == [2, 3, 1]
    graph.edges[0, 1].clear()
    with pytest.warns(shapcast.Note, match="straight-line distance"):
        assert shapcast.run(graph).cost == 5
    with pytest.warns(shapcast.Note, match="have length 1"):
        assert shapcast.run(nx.path_graph(3)).cost == 2


def test_nodes_may_be_marked_as_terminals_and_as_the_root():
    graph = weighted((0, 1, 1), (1, 2, 1), (2, 3, 1))
    graph.add_nodes_from([(3, {"root": True}), (1, {"terminal": True, "id": "other"})])
    assert shapcast.run(graph).parents == {1: 3}
    assert shapcast.run(graph, sharing="links").parents == {1: 2, 2: 3}


@pytest.mark.parametrize(
    ("graph", "words", "mend"),
    [
        (weighted((0, 1, 1), kind=nx.DiGraph), "undirected=True", {"undirected": True}),
        (weighted((0, 1, 1), (2, 3, 1)), "root_component=True", {"root_component": True}),
        (nx.Graph([(0, 1, {"toll": 1})]), 'weight="toll"', {"weight": "toll"}),
        (np.array([[0, 1], [1, 0]]), 'format="matrix"', {"format": "matrix"}),
    ],
)
def test_a_question_names_the_keyword_that_settles_it(graph, words, mend):
    with pytest.raises(ValueError, match=words):
        shapcast.run(graph)
    assert shapcast.run(graph, **mend).cost == 1


def test_arrays_of_points_and_of_distances():
    points = np.array([[0, 0], [0.3, 0.4], [0.6, 0.8], [0.6, 0.9]], dtype=np.float32)
    result = shapcast.run(points)
    assert (result.cost, result.parents) == (Fraction(11, 10), {1: 0, 2: 1, 3: 2})
    assert result.to_networkx().nodes[1]["pos"] == (0.3, 0.4)

    distances = np.abs(np.subtract.outer(*[np.array([0, 1, 3, 7])] * 2))
    assert shapcast.run(distances).parents == {1: 0, 2: 1, 3: 2}
    assert shapcast.run(distances * Fraction(1, 3)).cost == Fraction(7, 3)
    distances[0, 3] = distances[3, 0] = 100
    with pytest.warns(shapcast.Note, match="not a metric"):
        assert shapcast.run(distances).cost == 7
    with pytest.raises(ValueError, match="strict=True"):
        shapcast.run(distances, strict=True)


@pytest.mark.parametrize("value", [np.nan, -1, None, "3"])
def test_a_bad_entry_of_an_array_is_named(value):
    distances = (1 - np.eye(4)).astype(object)
    distances[1, 2] = value
    with pytest.raises(ValueError, match=re.escape("edge (1, 2)")):
        shapcast.run(distances)
    if value != -1:
        with pytest.raises(ValueError, match="node 1"):
            shapcast.run(distances[:, :3])


@pytest.mark.parametrize(
    "network", [nx.Graph(), np.zeros(3), np.zeros((0, 2)), np.ones((4, 5)), {0: [1]}, "absent.gml"]
)
def test_what_is_no_network_is_refused(network):
    with pytest.raises(ValueError, match="no nodes|shape|scenario|cannot read"):
        shapcast.run(network)


def test_a_lone_node_plays():
    assert shapcast.run(nx.empty_graph(1)).parents == {}
