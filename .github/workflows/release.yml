# Builds the wheels, the source package and the command. For a tag such as v0.2.0 it attaches them
# to a draft release.
#
# This workflow has been linted but never run. Only its wheel for x86-64 Linux has been built and
# tried, with scripts/wheel.sh. Nothing has been built or run on macOS, Windows or Arm.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # The wheel uses Python's stable ABI, so one serves every version from this on.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup update stable && rustup default stable

      - name: Build and try the wheel
        run: scripts/wheel.sh

      - name: Build the command
        run: |
          flags=(--release --locked --package plexcut-cli)
          if [ "$RUNNER_OS" = Linux ]; then
            # As for the wheel, zig links it against an old glibc.
            pip install cargo-zigbuild "$(grep -o 'ziglang==[0-9.]*' scripts/wheel.sh)"
            cargo zigbuild "${flags[@]}" --target "$TARGET.2.17"
          else
            cargo build "${flags[@]}" --target "$TARGET"
          fi

      - name: Try the command, and pack it with its licences
        run: |
          folder=plexcut-$TARGET
          program=target/$TARGET/release/plexcut
          if [ "$RUNNER_OS" = Windows ]; then program+=.exe; fi
          "$program" dismantle datasets/example.csv
          mkdir "$folder"
          cp "$program" LICENSE "$folder"
          python scripts/licences.py plexcut-cli "$folder/LICENSE-THIRD-PARTY.txt"
          tar -czf "dist/$folder.tar.gz" "$folder"

      - name: Build the source package
        if: matrix.target == 'x86_64-unknown-linux-gnu'
        run: pipx run --spec "$(grep -o 'maturin==[0-9.]*' pyproject.toml)" maturin sdist --out dist

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
