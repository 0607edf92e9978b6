"""What the tests share: the program to compare with, and small graphs."""

import json
import os
import subprocess
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[2]
CASES = sorted((ROOT / "cases").rglob("*.json"))


def weighted(*edges, kind=nx.Graph):
    graph = kind()
    graph.add_weighted_edges_from(edges)
    return graph


@pytest.fixture
def program(tmp_path):
    """Runs the program with these options as flags, and gives its JSON, or None for bad input."""
    path = os.environ.get("SHAPCAST", ROOT / "target/debug/shapcast")

    def call(*arguments, **options):
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
        command = [path, *map(str, arguments), *flags, "--json"]
        done = subprocess.run(command, capture_output=True, cwd=tmp_path, check=False)
        assert done.returncode in (0, 1, 2), done.stderr
        return None if done.returncode == 2 else json.loads(done.stdout)

    return call
