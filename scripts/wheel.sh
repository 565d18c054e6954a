#!/usr/bin/env bash
# Builds a wheel in dist/, with the licences of the crates that it links, and runs it in a new
# environment without Rust. On Linux, zig links it against glibc 2.17 whatever this machine has, so
# that it installs on old clusters, and auditwheel confirms that.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch" LICENSE-THIRD-PARTY.txt' EXIT
python=$(command -v python3 || command -v python)

# Makes the virtual environment $1, and puts its programs first. Windows keeps them in Scripts.
enter() {
  "$python" -m venv "$scratch/$1"
  PATH="$scratch/$1/bin:$scratch/$1/Scripts:$PATH"
}

enter tools
tools=("$(grep -o 'maturin==[0-9.]*' pyproject.toml)")
flags=(--release --locked --out "$scratch/built")
if [ "$(uname)" = Linux ]; then
  tools+=(ziglang==0.17.1 auditwheel==6.8.2)
  flags+=(--zig --compatibility manylinux2014 --auditwheel check)
fi
python -m pip install --quiet "${tools[@]}"
python scripts/licences.py plexcut-python LICENSE-THIRD-PARTY.txt
maturin build "${flags[@]}"
wheel=$(echo "$scratch"/built/*.whl)
if [ "$(uname)" = Linux ]; then
  auditwheel show "$wheel"
fi

enter user
python -m pip install --quiet --only-binary :all: "$wheel"
plexcut dismantle datasets/example.csv
python -I -c 'import plexcut; print(plexcut.dismantle("datasets/example.csv"))'
mkdir -p dist
cp "$wheel" dist/
