//! The folder that `--out` names, and the files that commands put in it.

mod earlier;

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use plexcut::{Curve, Network, Node};
use plexcut_formats::{escape, output};
use plexcut_plot::{Axis, Colour, Panel, Picture, Series, Style};
use plexcut_report::Page;
use serde::Serialize;
use serde_json::json;

use crate::driver::Run;
use crate::{json, page, supply};

/// The files of [`Folder::curve`].
pub(crate) const CURVE: [&str; 3] = ["curve.csv", "curve.svg", "curve.png"];

/// The file of [`Folder::page`].
pub(crate) const PAGE: &str = "report.html";

/// The files of [`Folder::record`].
pub(crate) const RECORD: [&str; 2] = ["settings.json", "result.json"];

/// A folder that is known to take files, none of which is an input.
pub(crate) struct Folder {
    path: PathBuf,
    names: Vec<&'static str>,
    inputs: Vec<PathBuf>,
}

impl Folder {
    /// Makes the folder at `path`, if there is a path, and checks that each of `names` can be
    /// written there without replacing a file of `network` or one of the other `inputs`.
    pub(crate) fn prepare<'a>(
        path: Option<&Path>,
        names: &[&[&'static str]],
        network: &'a Network,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Option<Self>> {
        let Some(path) = path else { return Ok(None) };
        if path.as_os_str() == "-" {
            bail!("--out takes a folder; for standard output, use --json");
        }
        output::prepare_folder(path).context("--out")?;
        let inputs = inputs.into_iter().map(Path::to_owned).chain(network.files().iter().cloned());
        let inputs = Vec::from_iter(inputs);
        let names = names.concat();
        for file in names.iter().map(|name| path.join(name)) {
            output::refuse_input(&file, &inputs)?;
            if file.is_dir() {
                bail!("cannot write {}, which is a folder; choose another --out", file.display());
            }
        }
        Ok(Some(Self { path: path.to_owned(), names, inputs }))
    }

    /// The path of a file that [`Self::prepare`] was told of.
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        assert!(self.names.contains(&name), "{name} was not checked before the work");
        self.path.join(name)
    }

    /// Writes a file whole or not at all.
    fn write(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        Ok(output::write_whole(&self.path(name), write)?)
    }

    /// Makes way for this run's files, and lists them. A run that has the same files is replaced,
    /// and any other is moved aside whole, so the folder never mixes two. A command that has no
    /// record of its own, and reads a file of the run that is there, adds to that run instead.
    /// It gives notes on what became of the earlier files.
    pub(crate) fn reopen(&self) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        let has_record = self.names.contains(&RECORD[1]);
        let is_input =
            |name: &String| output::refuse_input(&self.path.join(name), &self.inputs).is_err();
        let is_replaced = |name: &String| self.names.contains(&name.as_str());
        match earlier::read(&self.path) {
            Some((settings, mut names)) => {
                let result = RECORD[1].to_owned();
                if !has_record && names.iter().chain([&result]).any(is_input) {
                    names.retain(|name| !is_replaced(name));
                    let names = names.iter().map(String::as_str).chain(self.names.iter().copied());
                    return self.list(settings, &Vec::from_iter(names)).map(|()| notes);
                }
                for name in names.extract_if(.., |name| is_input(name)) {
                    notes.push(format!(
                        "{name} is an earlier run's; it stays, since this run reads it"
                    ));
                }
                if !names.iter().all(is_replaced) || !has_record && self.path.join(result).exists()
                {
                    let aside = earlier::move_aside(&self.path, &names)?;
                    notes.push(format!("moved an earlier run's files to {}", aside.display()));
                }
            }
            // That is the user's own file, and this command has no need to replace it.
            None if !has_record && self.path.join(RECORD[0]).exists() => return Ok(notes),
            None => {}
        }
        if has_record {
            // Only a whole folder has a result.
            self.discard(RECORD[1])?;
        }
        self.list(json!({ "version": env!("CARGO_PKG_VERSION") }), &self.names).map(|()| notes)
    }

    /// Writes `settings` with the `names` of the run's files.
    fn list(&self, mut settings: serde_json::Value, names: &[&str]) -> Result<()> {
        (settings["program"], settings["files"]) = (json!("plexcut"), json!(names));
        Ok(output::write_whole(&self.path.join(RECORD[0]), |file| writeln!(file, "{settings:#}"))?)
    }

    /// Deletes what an earlier run left under `name`, which would pass for this run's.
    pub(crate) fn discard(&self, name: &str) -> Result<()> {
        let path = self.path(name);
        match std::fs::remove_file(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            result => result.with_context(|| format!("cannot replace {}", path.display())),
        }
    }

    /// Writes a table for a spreadsheet. Cells from the user's files must come through [`text`].
    pub(crate) fn table<'a, Row: IntoIterator<Item = Cow<'a, str>>>(
        &self,
        name: &str,
        header: impl IntoIterator<Item = impl AsRef<[u8]>>,
        rows: impl IntoIterator<Item = Row>,
    ) -> Result<()> {
        self.write(name, |file| {
            let mut table = csv::Writer::from_writer(file);
            table.write_record(header)?;
            for row in rows {
                row.into_iter().try_for_each(|cell| table.write_field(&*cell))?;
                table.write_record(None::<&str>)?;
            }
            table.flush()
        })
    }

    /// Draws labelled `curves` in one picture, as STEM.svg and STEM.png, and gives the picture. Where
    /// nothing is removed it would be one dot, so there is none.
    pub(crate) fn curves<'a>(
        &self,
        stem: &str,
        run: &Run,
        curves: impl IntoIterator<Item = (&'a str, &'a Curve)>,
    ) -> Result<Option<Picture>> {
        let drawn =
            |(label, curve): (_, &'a Curve)| plexcut_plot::Curve { label, largest: &curve.largest };
        let curves = Vec::from_iter(curves.into_iter().map(drawn));
        let [svg, png] = ["svg", "png"].map(|extension| format!("{stem}.{extension}"));
        if curves.iter().all(|curve| curve.largest.len() == 1) {
            return self.discard(&svg).and(self.discard(&png)).map(|()| None);
        }
        let (title, items) = (page::subject(&run.flags, &run.network), run.items());
        let (nodes, cap) = (run.network.node_count(), Some(run.cap));
        let picture = plexcut_plot::curves_removing(
            (items.kind.name(), items.total()),
            &title,
            nodes,
            cap,
            &curves,
        );
        self.picture(stem, &picture)?;
        Ok(Some(picture))
    }

    /// Writes `picture` as STEM.svg and STEM.png.
    pub(crate) fn picture(&self, stem: &str, picture: &Picture) -> Result<()> {
        self.write(&format!("{stem}.svg"), |file| file.write_all(picture.svg().as_bytes()))?;
        self.write(&format!("{stem}.png"), |file| file.write_all(&picture.png()))
    }

    /// Writes the page that shows the result.
    pub(crate) fn page(&self, page: &Page) -> Result<()> {
        self.write(PAGE, |file| file.write_all(page.html().as_bytes()))
    }

    /// Writes the curve of `order` as a table and a picture.
    pub(crate) fn curve(
        &self,
        run: &Run,
        label: &str,
        order: &[Node],
        curve: &Curve,
    ) -> Result<Option<Picture>> {
        let items = run.items();
        let nothing = vec![Cow::default(); items.headings(&[], &[]).len()];
        let removed = [nothing].into_iter().chain(order.iter().map(|&item| items.cells(item)));
        if !curve.served.is_empty() {
            let rows = removed.enumerate().map(|(removals, cells)| {
                let figures = [number(curve.largest[removals]), number(curve.served[removals])];
                [number(removals)].into_iter().chain(cells).chain(figures)
            });
            self.table(CURVE[0], items.headings(&["removals"], &["working", "served"]), rows)?;
            let points =
                (0..).zip(&curve.served).map(|(removals, &served)| (f64::from(removals), served));
            let series = vec![Series::new(label, Style::line(Colour::BLUE), points)];
            let (x, y) = (
                Axis::linear(format!("{} removed", items.kind)),
                Axis::linear(supply::counted(&run.network)),
            );
            let picture = Picture::new(
                page::subject(&run.flags, &run.network),
                vec![Panel::chart(x, y.including(0.0), series)],
            );
            return self.picture("curve", &picture).map(|()| Some(picture));
        }
        let rows = removed.zip(&curve.largest).enumerate().map(|(removals, (cells, largest))| {
            [number(removals)].into_iter().chain(cells).chain([number(largest)])
        });
        self.table(CURVE[0], items.headings(&["removals"], &["largest_cluster"]), rows)?;
        self.curves("curve", run, [(label, curve)])
    }

    /// Writes the `settings` of a run and what `--json` prints for it, if its files include a record.
    pub(crate) fn record(
        &self,
        settings: impl FnOnce() -> serde_json::Value,
        result: &impl Serialize,
    ) -> Result<()> {
        if !self.names.contains(&RECORD[1]) {
            return Ok(());
        }
        self.list(settings(), &self.names)?;
        self.write(RECORD[1], |file| json::write(file, result))
    }

    /// Says what has been written.
    pub(crate) fn announcement(&self) -> String {
        let written = self.names.iter().copied().filter(|name| self.path(name).exists());
        format!("wrote {} in {}", Vec::from_iter(written).join(", "), self.path.display())
    }
}

/// A cell that a spreadsheet will not take for a formula.
pub(crate) fn text(text: &str) -> Cow<'_, str> {
    escape::spreadsheet(text)
}

/// A cell that holds a number.
pub(crate) fn number(value: impl ToString) -> Cow<'static, str> {
    value.to_string().into()
}

/// A cell that holds a number, or nothing.
pub(crate) fn optional(value: Option<impl ToString>) -> Cow<'static, str> {
    value.map_or_else(Cow::default, number)
}

/// The two cells that tell which node a row is about.
pub(crate) fn id_and_name(network: &Network, node: Node) -> [Cow<'_, str>; 2] {
    [text(network.id(node)), text(network.name(node))]
}
