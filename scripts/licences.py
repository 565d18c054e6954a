"""Gathers the licences of the crates that a package of this workspace links on this platform.

Usage: python scripts/licences.py PACKAGE FILE
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

# Crates keep these at any depth, since some bundle C code or fonts that have terms of their own.
NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 80


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], encoding="utf-8")


def notices(folder: Path) -> list[str]:
    """The texts of the licences and notices under `folder`."""
    paths = sorted(path for path in folder.rglob("*") if NOTICE.match(path.name))
    files = [path for path in paths if path.is_file() and path.suffix != ".rs"]
    return [path.read_text(encoding="utf-8", errors="replace").strip() for path in files]


def main(package: str, output: str) -> None:
    tree = cargo("tree", "--package", package, "--edges", "normal,no-proc-macro", "--prefix=none")
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    host = subprocess.check_output(["rustc", "--print=host-tuple"], encoding="utf-8").strip()
    metadata = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={host}"))
    lines = [
        "plexcut links Rust's standard library (MIT OR Apache-2.0) and these crates.",
        "The texts of their licences follow the list.\n",
    ]
    users: dict[str, list[str]] = defaultdict(list)
    for crate in metadata["packages"]:
        name = f"{crate['name']} v{crate['version']}"
        if name not in linked or crate["id"] in metadata["workspace_members"]:
            continue
        texts = notices(Path(crate["manifest_path"]).parent)
        if not texts and not crate["license"]:
            sys.exit(f"{name} states no licence")
        # Without a text, nothing else would credit its authors.
        credit = "" if texts else f", by {', '.join(crate['authors']) or 'its contributors'}"
        lines.append(f"{name}: {crate['license'] or 'see below'}{credit}")
        for text in dict.fromkeys(texts):
            users[text].append(name)
    lines += [f"\n{RULE}\n{', '.join(names)}\n{RULE}\n\n{text}" for text, names in users.items()]
    Path(output).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
