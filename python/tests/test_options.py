"""Keywords, schedules and output files."""

import re

import pytest
import shapcast
from conftest import weighted
from shapcast._messages import in_python

PATH = weighted((0, 1, 1), (1, 2, 1))


@pytest.mark.parametrize(
    ("options", "words"),
    [({"dynamic": "eq-p"}, "did you mean dynamics="), ({"tree": "t.csv"}, "to_networkx")],
)
def test_an_unknown_option_is_refused(options, words):
    with pytest.raises(TypeError, match=words):
        shapcast.run(PATH, **options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rules": "mine"}, 'rules="mine": use one of repaired, paper'),
        ({"seed": -1}, "seed= takes a whole number"),
        ({"batch": True}, "batch= takes a whole number"),
        ({"churn": 2}, "churn: 2 is no probability"),
        ({"hops": "no"}, "hops= takes True or False"),
        ({"weight": "km"}, 'no edge has the attribute "km"; give weight= one of "weight"'),
        ({"weight": None}, "pass hops=True"),
        ({"root": "1"}, "root=: '1' is not a node of the network; did you mean 1?"),
        ({"root": [0]}, "root=: [0] is not a node"),
        ({"header": True}, "header= is for reading a file"),
        ({"schedule": [], "batch": 2}, "batch= does not go with schedule="),
        ({"schedule": [[1]]}, "epochs[0]: an epoch is a dict"),
        ({"schedule": [{}, {"arrive": [1, 9]}]}, "epochs[1].arrive[1]: 9 is not a node"),
        ({"schedule": [{"depart": [1]}]}, 'epochs[0].depart[0]: "1" has 0 agent(s)'),
        ({"schedule": [{"arrive": [{"at": 1, "agents": 1.5}]}]}, "'agents' takes a whole number"),
        ({"schedule": [{"arrive": [{"at": 1, "first": 0}]}]}, "a group has 'at'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_option_is_named(options, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        shapcast.run(PATH, **options)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("pass --degrees yes, or --header no if", "pass degrees=True, or header=False if"),
        ("pass --no-edge -1, or --no-edge none for", 'pass no_edge=-1, or no_edge="none" for'),
        ("--no-edge takes blank", "no_edge= takes blank"),
        (
            "pass --coordinates 2,3 or --ends A,B;",
            "pass coordinates=('2', '3') or ends=('A', 'B');",
        ),
        ('as with --weight "a b", or --hops', 'as with weight="a b", or hops=True'),
        ("--root: pass --root-component.", "root=: pass root_component=True."),
        ('--round.csv: no "my --hops" in a--hops', '--round.csv: no "my --hops" in a--hops'),
        ("give it to `shapcast check`", "give it to shapcast.check()"),
    ],
)
def test_flags_become_keywords_and_the_users_text_stays(message, expected):
    assert in_python(message) == expected


def test_a_schedule_is_a_list_or_a_table(tmp_path):
    table = tmp_path / "schedule.csv"
    table.write_text("epoch,event,vertex,agents\n1,arrive,2,3\n2,arrive,1,1\n2,depart,2,1\n")
    epochs = [{"arrive": [{"at": 2, "agents": 3}]}, {"arrive": [1], "depart": [2]}]
    listed = shapcast.run(PATH, schedule=iter(epochs))
    assert (listed.agents, listed.arrivals) == (3, 4)
    assert listed == shapcast.run(PATH, schedule=table)


def test_an_output_replaces_no_input_and_survives_a_refusal(tmp_path):
    network, trace = tmp_path / "roads.csv", tmp_path / "run.jsonl"
    network.write_text("name,x,y\na,0,0\nb,3,4\n")
    trace.write_text("earlier")
    with pytest.raises(ValueError, match="already reads"):
        shapcast.run(network, trace=network)
    with pytest.raises(ValueError, match='sharing="links"'):
        shapcast.run(network, trace=trace, sharing="links")
    with pytest.raises(FileNotFoundError, match="absent/run.jsonl"):
        shapcast.run(network, trace=tmp_path / "absent/run.jsonl")
    assert trace.read_text() == "earlier"
    assert shapcast.run(network, root="b", trace=trace).parents == {"a": "b"}
    assert sorted(tmp_path.iterdir()) == [network, trace]
