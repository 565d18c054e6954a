//! Removal orders and sets against the result files that MultiDismantler's authors publish.

use anyhow::Result;
use plexcut::{Costs, Effort, MaxCluster, Options};
use plexcut_benches::{
    real::Row,
    table::{Table, rounded},
};

use crate::{
    Selection,
    runs::{Runs, folder, timed},
};

const HEADER: [&str; 10] = [
    "network",
    "their_set",
    "our_set",
    "their_unit_AUDC",
    "our_unit_AUDC",
    "our_unit_s",
    "their_degree_AUDC",
    "our_degree_AUDC",
    "our_degree_s",
    "their_s",
];

pub(crate) fn run(selection: &Selection) -> Result<()> {
    let mut table = Table::open(folder().join("areas.csv"), &HEADER)?;
    for duplex in Row::all("published/audc.csv")? {
        let name = duplex.name();
        if !selection.has_row(&name) {
            continue;
        }
        let network = duplex.load()?;
        let set = Runs::auto(&network, MaxCluster::default(), Effort::Default)?;
        let mut cells = vec![duplex.cell("removals_to_sqrt_n").to_owned(), set.size.to_string()];
        for (costs, column) in [(Costs::Unit, "unit_audc"), (Costs::Degree, "degree_audc")] {
            let mut options = Options::default();
            options.costs = costs;
            let (ranking, seconds) = timed(|| plexcut::rank(&network, &options));
            let (area, seconds) = (ranking?.curve.audc, rounded(seconds));
            cells.extend([duplex.cell(column).to_owned(), format!("{area:.6}"), seconds]);
        }
        cells.push(duplex.cell("their_seconds").to_owned());
        eprintln!("{name}: {}", cells.join(" "));
        table.put(&[&name], &cells)?;
    }
    Ok(())
}
