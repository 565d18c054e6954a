"""The package's command, and that the functions agree with it."""

import re
import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path

import pytest

import plexcut
from plexcut.__main__ import main
from plexcut._options import Searching
from support import command, command_json

ROOT = Path(__file__).parents[2]


def test_the_entry_point():
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]
    assert EntryPoint("plexcut", scripts["plexcut"], "console_scripts").load() is main


def test_one_version():
    assert command("--version").stdout == f"plexcut {plexcut.__version__}\n"
    assert f"\nversion: {plexcut.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_exit_codes(file, tmp_path):
    (tmp_path / "set.txt").write_text("1\n")
    assert command("verify", file, "--set", tmp_path / "set.txt").returncode == 1
    assert command("info", tmp_path / "absent.csv").returncode == 2


def test_every_flag_is_a_keyword():
    flags = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command("dismantle", "-h").stdout, re.MULTILINE)
    only_flags, only_keywords = {"help", "json", "out", "verbose"}, {"checkpoints", "executor", "progress"}
    keywords = {flag.replace("-", "_") for flag in flags} - only_flags
    assert keywords == Searching.__optional_keys__ - only_keywords


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"effort": "fast", "seed": 9, "replicas": 3, "costs": "degree", "max_cluster": "5%"},
        {"method": "ci", "radius": 2, "combine": "sum", "batch": 3, "view": "multiplex"},
        {"method": "ei", "candidates": 5, "minus_one": True, "view": "aggregate"},
        {"method": "sa", "beta_step": 0.001, "layers": "2", "nodes": "active"},
    ],
)
def test_dismantle_agrees(graphs, file, options):
    flags = [f"--{key.replace('_', '-')}={value}".lower() for key, value in options.items()]
    printed = command_json("dismantle", file, *flags)
    result = plexcut.dismantle(graphs, **options)

    assert list(map(str, result.removed)) == printed["removed"]
    for key in ("size", "q", "cost", "sizes", "max_cluster", "largest_cluster", "seed", "minimal"):
        assert getattr(result, key) == pytest.approx(printed[key])


def test_rank_agrees(file):
    printed = command_json("rank", file, "--effort", "fast")
    ranking = plexcut.rank(file, effort="fast")
    assert (ranking.order, ranking.audc) == (printed["order"], printed["audc"])
