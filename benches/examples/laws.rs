//! Tries the laws of `auto` on networks drawn at random, and fails if one is broken. `just bench-laws`
//! calls it.

use std::process::ExitCode;

use clap::Parser;
use plexcut_benches::laws::{Draw, Law, judge, judge_edges};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Which draws to try.
#[derive(Parser)]
struct Selection {
    /// The seed of the first draw
    #[arg(long, default_value_t = 1)]
    first: u64,
    /// The number of draws
    #[arg(long, default_value_t = 200)]
    draws: u64,
    /// The most nodes in a draw
    #[arg(long, default_value_t = 100_000)]
    most_nodes: usize,
    /// Try every slow law on each draw, in place of one in turn
    #[arg(long)]
    all: bool,
    /// Remove edges in place of nodes
    #[arg(long)]
    edges: bool,
}

fn main() -> ExitCode {
    let selection = Selection::parse();
    let judge = if selection.edges { judge_edges } else { judge };
    let mut verdicts = Vec::new();
    for seed in selection.first..selection.first + selection.draws {
        let draw = Draw::new(seed, selection.most_nodes);
        let turn = seed as usize % Law::SLOW.len();
        let slow = if selection.all { &Law::SLOW[..] } else { &Law::SLOW[turn..=turn] };
        println!("{seed}: {}", draw.description);
        for verdict in judge(&draw, &[&Law::QUICK, slow].concat()) {
            if !verdict.is_kept {
                println!(
                    "  broken: {:?}, {:.1} against {:.1}",
                    verdict.law, verdict.cost, verdict.rival
                );
            }
            verdicts.push(verdict);
        }
    }
    for law in Law::QUICK.into_iter().chain(Law::SLOW) {
        let tried = verdicts.iter().filter(|verdict| verdict.law == law);
        let kept = tried.clone().filter(|verdict| verdict.is_kept).count();
        println!("{law:?}: kept on {kept} of {}", tried.count());
    }
    ExitCode::from(u8::from(verdicts.iter().any(|verdict| !verdict.is_kept)))
}
