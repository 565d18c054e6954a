//! Makes the tables of `docs/results.md` and the records under `results/records/`.
//! `just bench-quality` calls it.

mod areas;
mod attacks;
mod one_layer;
mod real;
mod runs;
mod supply;
mod synthetic;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use plexcut::Effort;
use plexcut_benches::{repository, table};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// What to measure. Cells that are not chosen keep their recorded values.
#[derive(Parser)]
struct Selection {
    /// The tables to make [default: all]
    #[arg(long, value_delimiter = ',')]
    tables: Vec<Table>,
    /// The efforts to run
    #[arg(long, value_delimiter = ',', default_value = "fast,default,strong")]
    efforts: Vec<Effort>,
    /// Only the rows whose name holds one of these
    #[arg(long, value_delimiter = ',')]
    rows: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Table {
    Real,
    OneLayerSets,
    CriticalNodeSets,
    Large,
    Shapes,
    Rivals,
    Areas,
    OneLayerAreas,
    CriticalNodes,
    Attacks,
    Defences,
    AttackScale,
    SupplyScale,
}

impl Selection {
    fn has_row(&self, name: &str) -> bool {
        self.rows.is_empty() || self.rows.iter().any(|part| name.contains(part))
    }
}

fn main() -> Result<()> {
    let selection = Selection::parse();
    let chosen = |table: &&Table| selection.tables.is_empty() || selection.tables.contains(table);
    for table in Table::value_variants().iter().filter(chosen) {
        match table {
            Table::Real => real::run(&selection),
            Table::OneLayerSets => one_layer::sets(&selection),
            Table::CriticalNodeSets => one_layer::critical_nodes(&selection),
            Table::Large => synthetic::large(&selection),
            Table::Shapes => synthetic::shapes(&selection),
            Table::Rivals => synthetic::rivals(&selection),
            Table::Areas => areas::run(&selection),
            Table::OneLayerAreas => one_layer::areas(&selection),
            Table::CriticalNodes => attacks::critical_nodes(&selection),
            Table::Attacks => attacks::known(&selection),
            Table::Defences => attacks::defences(&selection),
            Table::AttackScale => attacks::scale(&selection),
            Table::SupplyScale => supply::scale(&selection),
        }?;
    }
    table::fill_page(&repository().join("docs/attack.md"), &runs::folder())?;
    table::fill_page(&repository().join("docs/supply.md"), &runs::folder())?;
    table::fill_page(&repository().join("docs/results.md"), &runs::folder())
}
