//! The verdict: a page that shows every figure, and sets its numbers beside the published ones.

use std::fs;
use std::path::Path;

use crate::record::{self, Check, Record, Tolerance};
use crate::store::write_file;
use crate::{Error, Figure, Result, Scale};

/// The first line of the page. A README without it is somebody's own.
const MARK: &str =
    "<!-- Written by `plexcut reproduce` from the records beside the figures. Do not edit. -->";

const INTRODUCTION: &str = "\
# Results

The figures of Osat, Faqeeh and Radicchi, \"Optimal percolation on multiplex networks\", Nature \
Communications 8, 1540 (2017), as plexcut makes them. Every set behind them passed the independent \
checker.

Each cell of a comparison reads *ours / published (difference)*. **Bold** marks a difference beyond \
its tolerance. For q, the share of nodes removed, lower is better, so only a difference above the \
tolerance counts against us. Processor time is that of a figure's runs, which figures may share.
";

/// The records in one folder, and the way there from the page.
struct Section {
    folder: String,
    records: Vec<Record>,
}

/// Writes `README.md` in `root`, on the figures there and in the folders just below it.
/// Returns false, and writes nothing, where that would replace a page that is not ours.
pub(crate) fn write(root: &Path) -> Result<bool> {
    let path = root.join("README.md");
    if path.exists()
        && !fs::read(&path).map_err(Error::file("read", &path))?.starts_with(MARK.as_bytes())
    {
        return Ok(false);
    }
    let entries = fs::read_dir(root).map_err(Error::file("list", root))?;
    let mut folders: Vec<String> =
        entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
    // A quick run is a test, not a result.
    folders.retain(|name| !name.starts_with(Scale::Quick.name()));
    folders.sort_by_key(|name| {
        (
            Scale::ALL.iter().position(|scale| scale.name() == name).unwrap_or(usize::MAX),
            name.clone(),
        )
    });
    let sections =
        std::iter::once(".".to_owned()).chain(folders).map(|folder| read_section(root, folder));
    let sections: Vec<_> = sections.filter(|section| !section.records.is_empty()).collect();
    write_file(&path, page(&sections).as_bytes())?;
    Ok(true)
}

fn read_section(root: &Path, folder: String) -> Section {
    let read = |figure: &Figure| {
        let text = fs::read(root.join(&folder).join(figure.id).with_extension("json")).ok()?;
        serde_json::from_slice(&text).ok().filter(|record: &Record| record.format == record::FORMAT)
    };
    Section { records: Figure::ALL.iter().filter_map(read).collect(), folder }
}

fn page(sections: &[Section]) -> String {
    let mut summary = Vec::new();
    let mut body = String::new();
    for Section { folder, records } in sections {
        body += &format!("\n## {}\n", if folder == "." { "Figures" } else { folder });
        for record in records {
            summary.push(summary_row(folder, record));
            body += &describe(folder, record);
        }
    }
    let header = [
        "figure",
        "version of auto",
        "numbers judged",
        "beyond tolerance",
        "processor time",
        "peak memory",
    ];
    format!("{MARK}\n{INTRODUCTION}\n{}{body}", markdown_table(&header.map(String::from), &summary))
}

fn summary_row(folder: &str, record: &Record) -> Vec<String> {
    let judged = record.checks.iter().filter(|check| check.tolerance.is_some()).count();
    let misses = record.checks.iter().filter(|check| check.misses()).count();
    let of_auto = record.jobs.iter().filter(|job| job.settings.starts_with("auto"));
    vec![
        format!("{folder}/{}", record.figure).trim_start_matches("./").to_owned(),
        of_auto.map(|job| job.engine).min().map_or(String::new(), |version| version.to_string()),
        judged.to_string(),
        if misses > 0 { format!("**{misses}**") } else { "0".to_owned() },
        format!("{:.0} s", record.cpu_seconds),
        record
            .peak_memory_bytes
            .map_or("not known".to_owned(), |bytes| format!("{:.0} MB", bytes as f64 / 1e6)),
    ]
}

fn describe(folder: &str, record: &Record) -> String {
    let Record { figure, title, caption, command, version, checks, .. } = record;
    let stem = format!("{}/{figure}", folder.replace(' ', "%20"));
    let shown = match figure.starts_with("table") {
        true => format!("[The whole table]({stem}.md). {caption}"),
        false => format!("![{title}]({stem}.png)"),
    };
    let mut text = format!(
        "\n### {figure}: {title}\n\n{shown}\n\n\
         Made by `{command}`, version {version}: [numbers]({stem}.csv), [record]({stem}.json).\n"
    );
    for group in distinct(checks.iter().map(|check| &check.group)) {
        let checks: Vec<_> = checks.iter().filter(|check| check.group == *group).collect();
        text += &format!("\n**{group}.** {}\n\n{}", tolerances(&checks), comparison(&checks));
    }
    text
}

fn tolerances(checks: &[&Check]) -> String {
    let words = |tolerance| match tolerance {
        Tolerance::Above(limit) => format!("at most {limit} above"),
        Tolerance::Within(limit) => format!("within {limit}"),
    };
    let limits = distinct(checks.iter().filter_map(|check| check.tolerance.map(words)));
    if limits.is_empty() {
        "Shown, not judged.".to_owned()
    } else {
        format!("Tolerance: {}.", limits.join("; "))
    }
}

fn comparison(checks: &[&Check]) -> String {
    let columns = distinct(checks.iter().map(|check| &check.column));
    let line = |row: &String| {
        let find = |column: &&String| {
            checks.iter().find(|check| check.row == *row && check.column == **column)
        };
        let cells =
            columns.iter().map(|column| find(column).map(|check| cell(check)).unwrap_or_default());
        std::iter::once(row.clone()).chain(cells).collect()
    };
    let rows: Vec<_> =
        distinct(checks.iter().map(|check| &check.row)).into_iter().map(line).collect();
    let header: Vec<_> =
        std::iter::once(String::new()).chain(columns.iter().copied().cloned()).collect();
    markdown_table(&header, &rows)
}

fn cell(check: &Check) -> String {
    // Shares never pass 1, so a larger number counts nodes.
    let decimals = if check.published > 1.0 { 1 } else { 3 };
    let text = format!(
        "{:.decimals$} / {} ({:+.decimals$})",
        check.ours,
        check.published,
        check.difference()
    );
    if check.misses() { format!("**{text}**") } else { text }
}

pub(crate) fn markdown_table(header: &[String], rows: &[Vec<String>]) -> String {
    let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
    let mut table = line(header) + &"|---".repeat(header.len()) + "|\n";
    table.extend(rows.iter().map(|row| line(row)));
    table
}

/// Each item once, in the order of first sight. Quadratic, for short lists.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(ours: f64, tolerance: Option<Tolerance>) -> Check {
        Check {
            group: "sa".into(),
            row: "k = 5".into(),
            column: "q".into(),
            ours,
            published: 0.2,
            tolerance,
        }
    }

    #[test]
    fn only_a_difference_that_goes_against_us_is_bold() {
        let cell = |ours, tolerance| cell(&check(ours, tolerance));
        assert_eq!(cell(0.24, Some(Tolerance::Above(0.03))), "**0.240 / 0.2 (+0.040)**");
        assert_eq!(cell(0.23, Some(Tolerance::Above(0.03))), "0.230 / 0.2 (+0.030)");
        assert_eq!(cell(0.05, Some(Tolerance::Above(0.03))), "0.050 / 0.2 (-0.150)");
        assert_eq!(cell(0.05, Some(Tolerance::Within(0.1))), "**0.050 / 0.2 (-0.150)**");
        assert_eq!(cell(0.9, None), "0.900 / 0.2 (+0.700)");
    }

    #[test]
    fn a_record_of_the_first_format_is_still_read() {
        let section =
            read_section(Path::new(env!("CARGO_MANIFEST_DIR")), "tests/fixtures".to_owned());
        let page = page(&[section]);
        assert!(page.contains("| tests/fixtures/fig2 |  | 2 | **1** | 12 s | 25 MB |"), "{page}");
        assert!(
            page.contains("| k = 5 | 0.180 / 0.196 (-0.016) | **0.550 / 0.51 (+0.040)** |"),
            "{page}"
        );
    }
}
