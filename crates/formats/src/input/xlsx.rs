//! Excel workbooks. Each visible sheet becomes tab-separated text, line for row, and is then read
//! as any other table is.

use std::path::{Path, PathBuf};

use super::{
    Source, packing,
    source::Data,
    xml::{self, Tag, Visitor},
};
use crate::{Result, build::Refusal, escape, number, words::quoted};

/// Excel's own limits.
const ROWS: usize = 1 << 20;
const COLUMNS: usize = 1 << 14;

/// The sheets that hold anything, by name, or `None` if `members` are not those of a workbook.
pub(super) fn sheets(members: &[Source], packed: u64) -> Result<Option<Vec<(PathBuf, Data)>>> {
    let member = |path: &str| members.iter().find(|member| member.path() == Path::new(path));
    let Some(workbook) = member("xl/workbook.xml") else {
        return match member("xl/workbook.bin").or(member("META-INF/manifest.xml")) {
            Some(other) => Err(other.error("this kind of workbook is not read; save it as .xlsx")),
            None => Ok(None),
        };
    };
    let mut index = Index::default();
    let parts = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml"];
    for part in parts.into_iter().filter_map(member) {
        xml::visit(part, &mut index)?;
    }
    let (mut sheets, mut unpacked) = (Vec::new(), 0);
    for (name, id) in &index.sheets {
        let target = index.targets.iter().find(|(known, _)| known == id);
        let part = target.and_then(|(_, path)| match path.strip_prefix('/') {
            Some(absolute) => member(absolute),
            None => member(&format!("xl/{path}")),
        });
        let part =
            part.ok_or_else(|| workbook.error(format!("sheet {} is missing", quoted(name))))?;
        let mut sheet = Sheet { strings: &index.strings, packed, unpacked, ..Sheet::default() };
        xml::visit(part, &mut sheet)?;
        unpacked += sheet.text.len();
        if !sheet.text.is_empty() {
            sheets.push((name.replace('/', " ").into(), Data::memory(sheet.text.into_bytes())));
        }
    }
    Ok(Some(sheets))
}

/// The text of a cell or shared string, gathered from its runs without their phonetic guides.
#[derive(Default)]
struct Runs {
    text: String,
    in_guide: bool,
}

impl Runs {
    fn open(&mut self, name: &str) {
        self.in_guide |= name == "rPh";
    }

    fn close(&mut self, name: &str, text: &str) {
        match name {
            "rPh" => self.in_guide = false,
            "t" | "v" if !self.in_guide => self.text.push_str(&xml::decode_controls(text)),
            _ => {}
        }
    }
}

/// What the workbook says outside its sheets.
#[derive(Default)]
struct Index {
    /// The name and relationship id of each visible sheet.
    sheets: Vec<(String, String)>,
    /// The path that each relationship id stands for.
    targets: Vec<(String, String)>,
    strings: Vec<String>,
    runs: Runs,
}

impl Visitor for Index {
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Refusal> {
        let pair = |a, b| Ok::<_, Refusal>((tag.required(a)?.into(), tag.required(b)?.into()));
        match tag.name() {
            "sheet" if tag.attribute("state")?.is_none_or(|state| state == "visible") => {
                self.sheets.push(pair("name", "id")?);
            }
            "Relationship" => self.targets.push(pair("Id", "Target")?),
            name => self.runs.open(name),
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        match name {
            "si" => self.strings.push(std::mem::take(&mut self.runs.text)),
            _ => self.runs.close(name, text),
        }
        Ok(())
    }
}

#[derive(Default)]
struct Sheet<'a> {
    strings: &'a [String],
    /// The size of the workbook, and of the sheets before this one.
    packed: u64,
    unpacked: usize,
    text: String,
    /// The row and column, from 1, of the cell being read and of the end of `text`.
    cell: (usize, usize),
    written: (usize, usize),
    kind: String,
    runs: Runs,
}

impl Visitor for Sheet<'_> {
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Refusal> {
        match tag.name() {
            "row" => {
                let row = tag.attribute("r")?.and_then(|number| number.parse().ok());
                self.cell = (row.unwrap_or(self.cell.0 + 1), 0);
            }
            "c" => {
                let column = tag.attribute("r")?.map(|reference| {
                    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(4);
                    letters.fold(0, |column, letter| 26 * column + usize::from(letter - b'A') + 1)
                });
                self.cell.1 = column.unwrap_or(self.cell.1 + 1);
                self.kind = tag.attribute("t")?.unwrap_or("n".into()).into();
                self.runs = Runs::default();
            }
            name => self.runs.open(name),
        }
        if self.cell.0 > ROWS || self.cell.1 > COLUMNS {
            return Err("a cell lies outside the sheet".into());
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        self.runs.close(name, text);
        if name != "c" || self.runs.text.is_empty() {
            return Ok(());
        }
        let stored = std::mem::take(&mut self.runs.text);
        match self.kind.as_str() {
            "s" => {
                let shared = stored.trim().parse().ok().and_then(|at: usize| self.strings.get(at));
                self.push(shared.ok_or("a cell refers to a missing string")?)
            }
            "n" => self.push(&number::whole(&stored).unwrap_or(stored)),
            _ => self.push(&stored),
        }
    }
}

impl Sheet<'_> {
    fn push(&mut self, value: &str) -> Result<(), Refusal> {
        let ((row, column), (last_row, last_column)) = (self.cell, self.written);
        if self.cell <= self.written || row == 0 || column == 0 {
            return Err("the cells are out of order".into());
        }
        let tabs = column - if row == last_row { last_column } else { 1 };
        self.text.extend(std::iter::repeat_n('\n', row - last_row.max(1)));
        self.text.extend(std::iter::repeat_n('\t', tabs));
        let value = value.trim();
        match value.contains(['"', '\t', '\n', '\r']) {
            true => self.text.push_str(&escape::in_quotes(value)),
            false => self.text.push_str(value),
        }
        self.written = self.cell;
        let unpacked = (self.unpacked + self.text.len()) as u64;
        packing::check_growth(self.packed, unpacked).map_err(|error| error.to_string())
    }
}
