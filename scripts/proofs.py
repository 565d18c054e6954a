"""Run `plexcut dismantle --prove` on the real networks, and write results/proofs.csv.

The networks are those of datasets/duplexes.csv, in the folder $PLEXCUT_DATA.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REPORTED = ["nodes", "max_cluster", "size", "lower_bound", "optimal", "seconds"]
COLUMNS = ["dataset", "layers", *REPORTED]


def read_table(name: str) -> list[dict[str, str]]:
    with (ROOT / "datasets" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def network_arguments(folder: Path, dataset: str, layers: str) -> list[str]:
    """The files that hold these layers, and the flag that picks them."""
    files = {
        row["holds"]: str(folder / row["file"])
        for row in read_table("catalogue.csv")
        if row["file"].startswith(f"{dataset}/")
    }
    if "edges" in files:
        return [files["edges"], "--layers", layers]
    return [files[f"layer {layer}"] for layer in layers.split(",")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plexcut", help="the command to run")
    parser.add_argument("--dataset", help="run only this data set")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "proofs.csv")
    arguments = parser.parse_args()
    folder = os.environ.get("PLEXCUT_DATA")
    if not folder:
        sys.exit("set PLEXCUT_DATA to the folder that `plexcut datasets fetch` fills")

    rows = []
    for known in read_table("duplexes.csv"):
        dataset, layers = known["dataset"], known["layers"]
        if arguments.dataset not in (None, dataset):
            continue
        network = network_arguments(Path(folder), dataset, layers)
        flags = ["--nodes", known["node_rule"], "--prove", "--json"]
        command = [arguments.plexcut, "dismantle", *network, *flags]
        report = json.loads(subprocess.check_output(command))
        report["seconds"] = round(report["seconds"], 2)
        rows.append([dataset, layers, *(report[key] for key in REPORTED)])
        print(*rows[-1], flush=True)

    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    with arguments.out.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *rows])


if __name__ == "__main__":
    main()
