"""Run `plexcut dismantle --prove` on the real networks, and update results/proofs.csv.

The networks are those of datasets/duplexes.csv, in the folder $PLEXCUT_DATA. A row is replaced
unless it holds a higher bound. Flags that are not this script's go to plexcut.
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
COLUMNS = ["dataset", "layers", *REPORTED, "flags"]


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def network_arguments(folder: Path, dataset: str, layers: str) -> list[str]:
    """The files that hold these layers, and the flag that picks them."""
    files = {
        row["holds"]: str(folder / row["file"])
        for row in read_table(ROOT / "datasets" / "catalogue.csv")
        if row["file"].startswith(f"{dataset}/")
    }
    if "edges" in files:
        return [files["edges"], "--layers", layers]
    return [files[f"layer {layer}"] for layer in layers.split(",")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plexcut", help="the command to run")
    parser.add_argument("--dataset", help="run only this data set")
    parser.add_argument("--layers", help="run only these layers, such as 1,2")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "proofs.csv")
    arguments, further = parser.parse_known_args()
    folder = os.environ.get("PLEXCUT_DATA")
    if not folder:
        sys.exit("set PLEXCUT_DATA to the folder that `plexcut datasets fetch` fills")

    recorded = read_table(arguments.out) if arguments.out.exists() else []
    rows = {(row["dataset"], row["layers"]): row for row in recorded}
    for known in read_table(ROOT / "datasets" / "duplexes.csv"):
        dataset, layers = known["dataset"], known["layers"]
        if arguments.dataset not in (None, dataset) or arguments.layers not in (None, layers):
            continue
        network = network_arguments(Path(folder), dataset, layers)
        flags = ["--nodes", known["node_rule"], "--prove", "--json", *further]
        command = [arguments.plexcut, "dismantle", *network, *flags]
        report = json.loads(subprocess.check_output(command))
        report["seconds"] = round(report["seconds"], 2)
        cells = [dataset, layers, *(str(report[key]) for key in REPORTED), " ".join(further)]
        print(*cells, flush=True)
        before = rows.get((dataset, layers))
        if before is None or float(before["lower_bound"]) <= report["lower_bound"]:
            rows[dataset, layers] = dict(zip(COLUMNS, cells, strict=True))

    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    with arguments.out.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows.values())


if __name__ == "__main__":
    main()
