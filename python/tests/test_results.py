"""What a result and a game give."""

import copy
import doctest
import pickle
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import nbclient
import nbformat
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapcast
from conftest import ROOT, weighted

FORK = weighted(((0, 0), "a", 10), ((0, 0), 2, 10), ("a", 2, Fraction(1, 3)))
COPIES = [copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))]


@pytest.mark.parametrize("duplicate", COPIES, ids=["deepcopy", "pickle"])
def test_results_survive_copying(duplicate, tmp_path):
    points = np.random.default_rng(0).random((9, 2))
    runs = [shapcast.run(FORK, trace=tmp_path / "t"), shapcast.run(points), shapcast.lowerbound(2)]
    runs.append(shapcast.worst(3, budget=50))
    judged = shapcast.check(tmp_path / "t")
    others = [shapcast.compare(FORK), shapcast.equilibria(FORK), shapcast.verify(runs=1)]
    for result in [*runs, judged, *others]:
        assert duplicate(result) == result
        assert duplicate(result).to_dict() == result.to_dict()
    for result in [*runs, judged]:
        assert duplicate(result).svg() == result.svg()
        assert duplicate(result).optimum.lower == result.optimum.lower
        assert nx.utils.graphs_equal(duplicate(result).to_networkx(), result.to_networkx())
    for result in runs:
        assert duplicate(result).epochs() == result.epochs()


def test_a_copy_keeps_nodes_that_are_known_only_by_identity():
    result = copy.deepcopy(shapcast.run(weighted((object(), object(), 1))))
    assert result.to_networkx().has_edge(*result.parents.popitem())


def test_the_tree_and_the_epochs():
    result = shapcast.run(FORK, schedule=[{"arrive": ["a"]}, {"arrive": [2]}])
    tree = result.to_networkx()
    assert tree.graph == {"root": (0, 0), "cost": Fraction(31, 3)}
    assert tree.edges["a", (0, 0)] == {"weight": 10, "load": 2}
    assert tree.nodes[2] == {"root": False, "agents": 1, "load": 1, "share": Fraction(16, 3)}
    assert pd.DataFrame(result.epochs())["cost"].tolist() == [10, Fraction(31, 3)]


def test_equilibria_have_the_users_nodes():
    found = shapcast.equilibria(FORK)
    assert (found.count, found.best) == (2, Fraction(31, 3))
    assert {"a": (0, 0), 2: "a"} in [tree["parents"] for tree in found.equilibria]


def test_a_failed_check_is_a_finding_with_exact_quantities():
    (finding, *_) = shapcast.run(ROOT / "cases/lemma-5-star.json", rules="paper").findings
    sides = {finding["compared"][0][side] for side in ("left", "right")}
    assert (finding["check"], sides) == ("lemma-5", {3, 4})


def test_a_trace_that_stops_or_changes_has_no_picture(tmp_path):
    trace = tmp_path / "run.jsonl"
    shapcast.run(FORK, trace=trace)
    sound = shapcast.check(trace)
    trace.write_text(trace.read_text().replace('"agents":1', '"agents":0', 1) + "\n")
    stopped = shapcast.check(trace)
    assert (stopped.checked, stopped.cost, stopped._repr_svg_()) == ("stopped", None, None)
    assert "stopped" in repr(stopped) and stopped.findings
    with pytest.raises(ValueError, match="has changed"):
        sound.svg()


def test_names_stay_text_in_a_drawing():
    name = "<script>&</script>"
    result = shapcast.run(weighted((name, '"/><a', 1)))
    elements = list(ElementTree.fromstring(result._repr_svg_()).iter())
    assert name in [element.text for element in elements]
    assert not [element for element in elements if element.tag.endswith(("}script", "}a"))]


@pytest.mark.parametrize(
    "options",
    [{"epoch": 1}, {"line": 2}, {"level": 1}, {"zoom": 2}, {"links": False}, {"optimum": True}],
    ids=str,
)
def test_an_option_changes_the_drawing(options):
    result = shapcast.run(FORK)
    assert result.svg(**options) != result.svg() == result._repr_svg_()


@pytest.mark.parametrize("dynamics", ["eq-p", "non-eq-p"])
def test_a_game_steps_to_where_a_run_ends(dynamics):
    case = ROOT / "cases/claim-8-descendant.json"
    game, result = shapcast.Game(case, dynamics=dynamics), shapcast.run(case, dynamics=dynamics)
    assert [records[-1]["cost"] for records in game] == [row["cost"] for row in result.epochs()]
    assert (game.cost, game.mst, game.parents) == (result.cost, result.mst, result.parents)
    assert (game.step(), game.result()) == (None, result)


def test_a_game_takes_epochs_and_refuses_one_whole():
    game = shapcast.Game(FORK)
    arrival, move, settled = game.play(arrive=["a", 2])
    assert arrival["groups"][1] == {"at": 2, "agents": 1, "parent": (0, 0)}
    assert (move["vertex"], move["to"], settled["cost"]) == ("a", 2, Fraction(31, 3))
    with pytest.raises(ValueError, match=r'epochs\[1\].depart\[0\]: "a" has 1 agent'):
        game.play(arrive=[2], depart=[{"at": "a", "agents": 2}])
    assert (game.epoch, game.agents) == (1, 2)
    game.play(depart=["a"])
    assert game.result().parents == game.parents == {2: (0, 0)}


def test_networkx_and_numpy_are_optional():
    script = (
        "import sys; sys.modules.update(networkx=None, numpy=None, typing_extensions=None)\n"
        "import shapcast; assert shapcast.run('cases/step-3c.json').cost == 1320"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_the_examples_in_the_docs():
    runs = [doctest.testmod(shapcast), doctest.testmod(shapcast._game)]
    for page in ("docs/python.md", "python/README.md"):
        text = (ROOT / page).read_text().replace("```", "")
        test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
        runs.append(doctest.DocTestRunner().run(test))
    assert all(run.attempted and not run.failed for run in runs)


def test_the_notebook_runs_and_shows_a_drawing():
    notebook = nbformat.read(ROOT / "python/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/svg+xml" in output.get("data", {}) for output in outputs)
