"""Results equal the program's."""

import csv
import json
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import shapcast
from conftest import CASES, ROOT

each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)


def printed(call, *arguments, **options):
    try:
        return call(*arguments, **options).to_dict()
    except ValueError:
        return None


@each_case
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"rules": "paper"},
        {"rules": "free"},
        {"dynamics": "non-eq-p", "effort": 0},
        {"dynamics": "two-phase", "sharing": "links"},
        {"choice": "random", "seed": 7, "check": "final"},
    ],
    ids=str,
)
def test_run(program, case, options):
    expected = program("run", case, **options)
    assert expected or options.get("sharing") == "links"
    assert printed(shapcast.run, case, **options) == expected


@each_case
def test_the_trace_the_tree_and_the_epochs(program, case, tmp_path):
    program("run", case, trace="theirs.jsonl", tree="tree.csv", epochs="epochs.csv")
    result = shapcast.run(case, trace=tmp_path / "ours.jsonl")
    assert (tmp_path / "ours.jsonl").read_bytes() == (tmp_path / "theirs.jsonl").read_bytes()

    def table(name):
        return list(csv.DictReader((tmp_path / name).read_text().splitlines()))

    assert [(row["epoch"], row["moves"], row["cost"], row["mst"]) for row in result.epochs()] == [
        (
            int(row["epoch"]),
            int(row["moves"]),
            Fraction(row["cost_exact"]),
            Fraction(row["mst_exact"]),
        )
        for row in table("epochs.csv")
    ]
    tree = result.to_networkx()
    shares = {row["vertex"]: row["share_exact"] or row["share"] for row in table("tree.csv")}
    assert tree.nodes.keys() == shares.keys()
    assert all(share == type(share)(shares[node]) for node, share in tree.nodes(data="share"))

    judged = shapcast.check(tmp_path / "ours.jsonl")
    assert judged.to_dict() == program("check", "ours.jsonl")
    assert judged.svg() == result.svg()
    for graph in (tree, judged.to_networkx()):
        assert nx.is_tree(graph)
        assert sum(length for *_, length in graph.edges(data="weight")) == result.cost


@each_case
def test_compare(program, case):
    assert shapcast.compare(case).to_dict() == program("compare", case)


# The worst games have crowds on many vertices, whose equilibria take minutes to count.
@pytest.mark.parametrize(
    "case", sorted((ROOT / "cases").glob("*.json")), ids=lambda case: case.stem
)
def test_equilibria(program, case):
    assert printed(shapcast.equilibria, case, list=5) == program("equilibria", case, list=5)


@pytest.mark.parametrize("trace", sorted((ROOT / "cli/tests/forged").glob("*.jsonl")), ids=str)
def test_forged_traces(program, trace):
    assert printed(shapcast.check, trace) == program("check", trace)


def test_the_lower_bound(program, tmp_path):
    result = shapcast.lowerbound(3, scenario=tmp_path / "ours.json")
    assert result.to_dict() == program("lowerbound", 3, scenario="theirs.json")
    assert (tmp_path / "ours.json").read_bytes() == (tmp_path / "theirs.json").read_bytes()
    assert (result.cost, result.mst) == (3**2 * 4, 3 * 3**2 - 3)
    rows = shapcast.compare(lowerbound=range(1, 4))
    assert rows.to_dict() == program("compare", lowerbound="1..3")
    assert [run["cost"] for run in rows.runs if run["dynamics"] == "non-eq-p"] == [2, 12, 36]


def test_a_sweep_and_its_witness(program):
    options = {"runs": 12, "rules": "paper", "seed": 3, "effort": 20, "threads": 2}
    sweep = shapcast.verify(**options)
    assert sweep.to_dict() == program("verify", **options)
    failure = next(each for each in sweep.findings if each["check"] == "lemma-5")
    replayed = shapcast.run(failure["witness"]["scenario"], rules="paper")
    assert "lemma-5" in [finding["check"] for finding in replayed.findings]


@pytest.mark.parametrize("options", [{"agents": "single"}, {"rules": "free", "seed": 2}], ids=str)
def test_worst(program, options, tmp_path):
    find = shapcast.worst(4, budget=300, smaller=True, output=tmp_path / "ours.json", **options)
    assert find.to_dict() == program("worst", 4, budget=300, output="theirs.json", **options)
    assert (tmp_path / "ours.json").read_bytes() == (tmp_path / "theirs.json").read_bytes()
    assert shapcast.run(find.scenario, rules=find.rules).cost == find.epochs()[-1]["cost"]
    assert find.smaller[-1].vertices == 3

    grown = shapcast.worst(5, budget=100, from_=find.scenario, **options)
    assert grown.to_dict() == program("worst", 5, "--from=theirs.json", budget=100, **options)


def test_a_graph_and_an_array_play_as_their_files_do(program, tmp_path):
    options = {"order": "random", "batch": 3, "churn": 0.3, "seed": 5}
    graph = nx.les_miserables_graph()
    (tmp_path / "graph.json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    assert shapcast.run(graph, **options).to_dict() == program("run", "graph.json", **options)

    points = np.random.default_rng(1).random((30, 2))
    rows = [f"{i},{x!r},{y!r}\n" for i, (x, y) in enumerate(points.tolist())]
    (tmp_path / "points.csv").write_text("".join(["name,x,y\n", *rows]))
    assert shapcast.run(points, **options).to_dict() == program("run", "points.csv", **options)
