# List the recipes.
default:
    @just --list

# Run the tests.
test:
    cargo test --workspace

# The recipes that make the paper's figures again: see docs/reproduce.md.
# Each takes a scale and then any flags of `plexcut reproduce`, as in `just reproduce-fig2 large --threads 4`.

# Make the figure ID, under results/SCALE.
[group('figures')]
reproduce id scale='standard' *flags:
    cargo run --release --bin plexcut -- reproduce {{id}} --scale {{scale}} {{flags}}

[group('figures')]
reproduce-all scale='standard' *flags: (reproduce 'all' scale flags)

[group('figures')]
reproduce-fig1 scale='standard' *flags: (reproduce 'fig1' scale flags)

[group('figures')]
reproduce-fig2 scale='standard' *flags: (reproduce 'fig2' scale flags)

[group('figures')]
reproduce-fig3 scale='standard' *flags: (reproduce 'fig3' scale flags)

[group('figures')]
reproduce-fig4 scale='standard' *flags: (reproduce 'fig4' scale flags)

[group('figures')]
reproduce-fig5 scale='standard' *flags: (reproduce 'fig5' scale flags)

[group('figures')]
reproduce-table1 scale='standard' *flags: (reproduce 'table1' scale flags)

[group('figures')]
reproduce-figS1 scale='standard' *flags: (reproduce 'figS1' scale flags)

[group('figures')]
reproduce-figS2 scale='standard' *flags: (reproduce 'figS2' scale flags)

[group('figures')]
reproduce-figS3 scale='standard' *flags: (reproduce 'figS3' scale flags)

[group('figures')]
reproduce-figS4 scale='standard' *flags: (reproduce 'figS4' scale flags)

[group('figures')]
reproduce-figS5 scale='standard' *flags: (reproduce 'figS5' scale flags)

[group('figures')]
reproduce-figS6 scale='standard' *flags: (reproduce 'figS6' scale flags)

[group('figures')]
reproduce-figS7 scale='standard' *flags: (reproduce 'figS7' scale flags)

[group('figures')]
reproduce-figS8 scale='standard' *flags: (reproduce 'figS8' scale flags)

[group('figures')]
reproduce-figS9 scale='standard' *flags: (reproduce 'figS9' scale flags)

[group('figures')]
reproduce-scaling scale='million' *flags: (reproduce 'scaling' scale flags)

[group('figures')]
reproduce-hubs scale='large' *flags: (reproduce 'hubs' scale flags)

[group('figures')]
reproduce-correlation scale='large' *flags: (reproduce 'correlation' scale flags)

[group('figures')]
reproduce-edges scale='large' *flags: (reproduce 'edges' scale flags)

[group('figures')]
reproduce-percolation scale='million' *flags: (reproduce 'percolation' scale flags)

# Make every committed figure. It takes about seven processor hours.
[group('figures')]
results *flags:
    just reproduce all standard {{flags}}
    just reproduce all large {{flags}}
    just reproduce all million {{flags}}
    just reproduce 'fig2 fig5' paper {{flags}}

# The recipes that measure speed: see docs/performance.md.

measure := "cargo run --release -p plexcut-benches --example measure --"
speed := "cargo bench -p plexcut-benches --features criterion --bench speed --"
export CRITERION_HOME := env("CARGO_TARGET_DIR", justfile_directory() / "target") / "criterion"

# Run the criterion benchmarks that match FILTER, and save them as the baseline.
[group('benchmarks')]
bench-save filter="":
    {{ speed }} --save-baseline saved {{ quote(filter) }}

# Run them again, and fail on a slowdown beyond noise.
[group('benchmarks')]
bench-check filter="":
    mkdir -p "$CRITERION_HOME" && find "$CRITERION_HOME" -name new -prune -exec rm -r {} +
    {{ speed }} --baseline-lenient saved {{ quote(filter) }}
    {{ measure }} check "$CRITERION_HOME" saved

# Count the instructions of the main kernels, and fail on 2% more than the record. Takes --save. Needs Valgrind.
[group('benchmarks')]
bench-instructions *arguments:
    cargo install --quiet --root target/gungraun-runner --version 0.20.1 gungraun-runner
    GUNGRAUN_RUNNER="$PWD/target/gungraun-runner/bin/gungraun-runner" cargo bench -p plexcut-benches --features gungraun --bench instructions -- --output-format=json > target/instructions.json
    {{ measure }} instructions {{ arguments }} < target/instructions.json

# Run each criterion benchmark once, small and untimed.
[group('benchmarks')]
bench-once:
    cargo test -p plexcut-benches --features criterion --bench speed

# Time each job beside its plain baseline, into results/performance/ and docs/performance.md.
[positional-arguments]
[group('benchmarks')]
bench-record *arguments:
    {{ measure }} record "$@"

# Measure sets of edges, into results/performance/ and docs/edges.md. Takes --rows.
[positional-arguments]
[group('benchmarks')]
bench-edges *arguments:
    cargo build --release -p plexcut-cli
    {{ measure }} edges --command "${CARGO_TARGET_DIR:-target}/release/plexcut" "$@"

# Convert, map and dismantle large networks. Takes --sizes 100000,1000000 and --networks er,higgs.
[positional-arguments]
[group('benchmarks')]
run-large *arguments:
    cargo build --release -p plexcut-cli
    {{ measure }} large --command "${CARGO_TARGET_DIR:-target}/release/plexcut" "$@"

# Time each command against its time limit and Ctrl-C. Takes --sizes, --limits, --model and --only.
[positional-arguments]
[group('benchmarks')]
bench-overrun *arguments:
    cargo build --release -p plexcut-cli
    {{ measure }} overrun --command "${CARGO_TARGET_DIR:-target}/release/plexcut" "$@"

# Build a wheel in dist/ (on Linux, for glibc 2.17 or later), and try it in a new environment without Rust.
wheel:
    scripts/wheel.sh

# Build the Python package in place, and run its linters and tests.
test-python *ARGUMENTS:
    .ci/python {{ARGUMENTS}}

# Time a Python call against the command, and two Dask workers against one.
bench-python *ARGUMENTS:
    cargo build --release --package plexcut-cli
    python3 -m venv target/bench-python
    target/bench-python/bin/pip install --quiet '.[dask]'
    target/bench-python/bin/python python/benches/ratios.py {{ARGUMENTS}}

# Time exact betweenness against igraph's, into results/performance/betweenness.csv.
bench-betweenness:
    cargo build --release --package plexcut-cli
    python3 -m venv target/bench-python
    target/bench-python/bin/pip install --quiet igraph
    target/bench-python/bin/python python/benches/betweenness.py

# Seek proofs on the real networks in $PLEXCUT_DATA, into results/proofs.csv. Takes --dataset, --layers and plexcut's flags.
bench-proofs *ARGUMENTS:
    cargo build --release --bin plexcut
    python3 scripts/proofs.py target/release/plexcut {{ARGUMENTS}}

# Measure set sizes and areas, into results/quality/ and docs/results.md. Takes --tables, --efforts and --rows.
[positional-arguments]
[group('benchmarks')]
bench-quality *arguments:
    cargo run --release -p plexcut-benches --example quality -- "$@"

# Try the laws of auto on networks drawn at random. Takes --first, --draws, --most-nodes, --all and --edges.
[positional-arguments]
[group('benchmarks')]
bench-laws *arguments:
    cargo run --release -p plexcut-benches --example laws -- "$@"
