//! Judging Gungraun's counts of instructions against the committed record.
//!
//! Gungraun's own baselines are Callgrind's whole profiles, which are too large to commit.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::table::Table;

/// How far a count may lie above the record. Runs of one build agree to a hundredth of this.
pub const TOLERANCE: f64 = 1.02;

/// The instructions of each benchmark in one run.
pub struct Counts(Vec<(String, u64)>);

impl Counts {
    /// Reads Gungraun's JSON, which has a line for each benchmark.
    pub fn parse(lines: &str) -> Result<Self> {
        let count = |line: &str| {
            let summary: Value = serde_json::from_str(line).ok()?;
            let name = [summary["function_name"].as_str()?, summary["id"].as_str()?].join("/");
            let count = summary.pointer("/profiles/0/data/total/metrics/Ir/values/new")?;
            Some((name, count.as_u64()?))
        };
        let counts: Option<Vec<_>> = lines.lines().map(count).collect();
        let counts = counts.filter(|counts| !counts.is_empty());
        counts.map(Self).context("this is not the output of Gungraun with --output-format=json")
    }

    /// Makes these counts the `record`.
    pub fn save(&self, record: PathBuf) -> Result<()> {
        let mut table = open(record)?;
        self.0.iter().try_for_each(|(name, count)| table.put(&[name], &[count.to_string()]))
    }

    /// Prints each count over that of the `record`, and fails if one is beyond the tolerance.
    pub fn check(&self, record: PathBuf) -> Result<()> {
        let (table, mut slower) = (open(record)?, Vec::new());
        for (name, count) in &self.0 {
            let row = table.rows().iter().find(|row| row[0] == *name);
            let row = row.with_context(|| format!("{name} has no record; add --save"))?;
            let ratio = *count as f64 / row[1].parse::<f64>()?;
            println!("{name:<30} {ratio:.4}");
            slower.extend((ratio > TOLERANCE).then_some(name.as_str()));
        }
        ensure!(slower.is_empty(), "over {TOLERANCE} times the record: {}", slower.join(", "));
        Ok(())
    }
}

fn open(record: PathBuf) -> Result<Table> {
    Table::open(record, &["benchmark", "instructions"])
}
