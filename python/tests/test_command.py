"""The package's command, and that the functions agree with it."""

import json
import re
import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path

import pandas as pd
import pytest

import plexcut
from plexcut import _core
from plexcut.__main__ import main
from plexcut._options import Cutting
from plexcut._percolation import Sampling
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
    only_flags, only_keywords = {"help", "json", "verbose"}, {"checkpoints", "executor", "progress"}
    keywords = {flag.replace("-", "_") for flag in flags} - only_flags
    assert keywords == Cutting.__optional_keys__ - only_keywords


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


@pytest.mark.parametrize(
    ("name", "typed"), [("dismantle", Cutting), ("rank", Cutting), ("percolate", Sampling)]
)
def test_every_keyword_has_a_type(name, typed):
    beyond_flags = {"checkpoints", "executor", "progress", "threads"}
    assert set(_core.keywords_of(name)) - {"verbose"} == typed.__optional_keys__ - beyond_flags


@pytest.mark.parametrize("name", ["dismantle", "compare", "rank", "percolate"])
def test_out_writes_what_the_command_does(file, tmp_path, capfd, name):
    options = {"samples": 5, "all_views": True, "attack": "hd"} if name == "percolate" else {}
    options |= {"effort": "fast", "nodes": "shared", "max_cluster": "10%"}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    command(name, file, *(flag.removesuffix("=True") for flag in flags), "--out", tmp_path / "a")
    getattr(plexcut, name)(file, **options, out=tmp_path / "b")

    assert capfd.readouterr().out == ""
    theirs, ours = ({at.name: at for at in (tmp_path / side).iterdir()} for side in "ab")
    assert ours.keys() == theirs.keys() >= {"report.html", "settings.json"}
    for key in ours.keys() - {"report.html", "result.json", "checkpoints"}:
        assert ours[key].read_bytes() == theirs[key].read_bytes(), key


def test_out_records_what_is_in_memory(tmp_path):
    table = pd.DataFrame({"from": [1, 2, 3], "to": [2, 3, 4], "weight": [1, 5, 5]})
    plexcut.dismantle(plexcut.read(table, min_weight=2), protect=[2], max_cluster=1, out=tmp_path)
    settings = json.loads((tmp_path / "settings.json").read_text())
    assert (settings["min_weight"], settings["protect"], settings["network"]) == (2, ["2"], [])
    assert (tmp_path / "set.txt").read_text() == "3\n"
    plexcut.explain(table, [3], out=tmp_path / "why")
    assert (tmp_path / "why" / "report.html").exists()
    with pytest.raises(OSError, match=r"set\.txt"):
        plexcut.dismantle(table, out=tmp_path / "set.txt" / "below")


def test_percolate_agrees_on_views_and_attacks(file):
    printed = command_json("percolate", file, "--samples=5", "--all-views", "--attack=hda")
    result = plexcut.percolate(file, samples=5, all_views=True, attack="hda")
    assert result.attack == result.views["multiplex"].attack
    assert [(view, row.threshold, row.attack.size) for view, row in result.views.items()] == [
        (row["view"], row["threshold"], row["attack"]["size"]) for row in printed["views"]
    ]


def test_numbers_may_be_floats(graphs):
    spelled = plexcut.dismantle(graphs, method="hd", max_cluster="5%", replicas=2)
    assert plexcut.dismantle(graphs, method="hd", max_cluster=0.05, replicas=2.0) == spelled
    assert plexcut.dismantle(graphs, method="hd", max_cluster=3.0, replicas=2) == spelled


def test_rank_agrees(file):
    printed = command_json("rank", file, "--effort", "fast")
    ranking = plexcut.rank(file, effort="fast")
    assert (ranking.order, ranking.audc) == (printed["order"], printed["audc"])
