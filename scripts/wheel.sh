#!/usr/bin/env bash
# Builds a wheel in dist/, has auditwheel judge it, and runs it in a new environment without Rust.
# It is tagged for the oldest glibc that has its symbols. For older systems, run this in a manylinux image.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
python3 -m venv "$scratch/tools"
"$scratch/tools/bin/pip" install --quiet "$(grep -o 'maturin==[0-9.]*' pyproject.toml)" auditwheel==6.8.2
"$scratch/tools/bin/maturin" build --release --locked --auditwheel check --out "$scratch/built"
wheel=$(echo "$scratch"/built/*manylinux*.whl)
"$scratch/tools/bin/auditwheel" show "$wheel"

python3 -m venv "$scratch/user"
"$scratch/user/bin/pip" install --quiet --only-binary :all: "$wheel"
"$scratch/user/bin/plexcut" dismantle datasets/example.csv
"$scratch/user/bin/python" -I -c 'import plexcut; print(plexcut.dismantle("datasets/example.csv"))'
mkdir -p dist
cp "$wheel" dist/
