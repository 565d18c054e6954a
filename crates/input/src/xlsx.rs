//! Excel workbooks. Each visible sheet becomes tab-separated text, line for row, and is then read
//! as any other table is. A cell shows what Excel shows: a date as a date, and the value of a merged
//! cell in each of its rows.

use std::{collections::HashSet, ops::Range, path::Path};

use crate::{
    Refusal, Result, Source,
    archive::Members,
    escape, number,
    packing::Growth,
    source::Data,
    words::quoted,
    xml::{self, Tag, Visitor},
};

/// Excel's own limits.
const ROWS: usize = 1 << 20;
const COLUMNS: usize = 1 << 14;

/// The text of a cell whose formula no spreadsheet has worked out, as when a script wrote it. That
/// is an error only in a column that is used.
pub const UNCOMPUTED: &str = "=(a formula with no saved value)";

/// The sheets that hold anything, by name, or `None` if `members` are not those of a workbook.
pub(crate) fn sheets(members: &[Source], growth: &Growth) -> Result<Option<Members>> {
    let member = |path: &str| members.iter().find(|member| member.path() == Path::new(path));
    let Some(workbook) = member("xl/workbook.xml") else {
        return match member("xl/workbook.bin").or(member("META-INF/manifest.xml")) {
            Some(other) => Err(other.error("this kind of workbook is not read; save it as .xlsx")),
            None => Ok(None),
        };
    };
    let mut index = Index::default();
    let parts =
        ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml", "xl/styles.xml"];
    for part in parts.into_iter().filter_map(member) {
        xml::visit(part, &mut index)?;
    }
    let mut sheets = Vec::new();
    for (name, id) in &index.sheets {
        let target = index.targets.iter().find(|(known, _)| known == id);
        let part = target.and_then(|(_, path)| match path.strip_prefix('/') {
            Some(absolute) => member(absolute),
            None => member(&format!("xl/{path}")),
        });
        let part =
            part.ok_or_else(|| workbook.error(format!("sheet {} is missing", quoted(name))))?;
        let cells = Cells { growth, text: String::new(), spans: Vec::new(), merged: Vec::new() };
        let mut sheet = Sheet {
            index: &index,
            cells,
            cell: Cell::default(),
            zeros: Vec::new(),
            computed: HashSet::new(),
        };
        xml::visit(part, &mut sheet)?;
        let text = sheet.into_text().map_err(|why| part.error(why))?;
        growth.add(text.len() as u64).map_err(|error| part.failure(&error))?;
        if !text.is_empty() {
            sheets.push((name.replace('/', " ").into(), Data::memory(text.into_bytes())));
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
    /// The workbook's own number formats that show a date, and whether each style does.
    date_formats: Vec<String>,
    date_styles: Vec<bool>,
    in_cell_styles: bool,
    counts_from_1904: bool,
    /// Whether it asks to be calculated when it is opened, as the workbooks that scripts write do.
    is_uncalculated: bool,
}

impl Visitor for Index {
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Refusal> {
        let pair = |a, b| Ok::<_, Refusal>((tag.required(a)?.into(), tag.required(b)?.into()));
        let optional = |name| tag.attribute(name).map(Option::unwrap_or_default);
        match tag.name() {
            "sheet" if matches!(&*optional("state")?, "" | "visible") => {
                self.sheets.push(pair("name", "id")?);
            }
            "Relationship" => self.targets.push(pair("Id", "Target")?),
            "workbookPr" => {
                self.counts_from_1904 |= matches!(&*optional("date1904")?, "1" | "true")
            }
            "calcPr" => {
                self.is_uncalculated |= matches!(&*optional("fullCalcOnLoad")?, "1" | "true")
            }
            "numFmt" if shows_date(&optional("formatCode")?) && self.date_formats.len() < 256 => {
                self.date_formats.push(optional("numFmtId")?.into());
            }
            "cellXfs" => self.in_cell_styles = true,
            "xf" if self.in_cell_styles => {
                let id = optional("numFmtId")?;
                let built_in = matches!(id.parse(), Ok(14..=17 | 22 | 27..=31 | 36 | 50..=58));
                self.date_styles.push(built_in || self.date_formats.iter().any(|at| *at == id));
            }
            name => self.runs.open(name),
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        match name {
            "si" => self.strings.push(std::mem::take(&mut self.runs.text)),
            "cellXfs" => self.in_cell_styles = false,
            _ => self.runs.close(name, text),
        }
        Ok(())
    }
}

/// Whether a number format has a day or a year outside its literals and `[colours]`.
fn shows_date(code: &str) -> bool {
    let mut chars = code.chars();
    while let Some(c) = chars.next() {
        match c {
            'd' | 'D' | 'y' | 'Y' => return true,
            '"' => drop(chars.find(|&c| c == '"')),
            '[' => drop(chars.find(|&c| c == ']')),
            '\\' | '_' | '*' => drop(chars.next()),
            _ => {}
        }
    }
    false
}

/// The ISO date, and time if it has one, of a count of days from the end of 1899.
fn date(serial: f64) -> Option<String> {
    // Excel counts a 29 February 1900 that never was, so earlier dates stay numbers.
    let seconds =
        (61.0..2_958_466.0).contains(&serial).then(|| (serial * 86_400.0).round())? as u64;
    // In days from 1 March of the year 0, a leap day ends its year, its century and its 400 years.
    let (days, time) = (seconds / 86_400 + 693_899, seconds % 86_400);
    let (centuries, days) = ((4 * days + 3) / 146_097, (4 * days + 3) % 146_097 / 4);
    let (years, days) = ((4 * days + 3) / 1461, (4 * days + 3) % 1461 / 4);
    let (months, day) = ((5 * days + 2) / 153 + 2, (5 * days + 2) % 153 / 5 + 1);
    let date = format!("{}-{:02}-{day:02}", 100 * centuries + years + months / 12, months % 12 + 1);
    Some(match time {
        0 => date,
        _ => format!("{date} {:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60),
    })
}

/// A row and a column, each from 1.
type Place = (usize, usize);

/// The place of a reference such as `B7`.
fn place_of(reference: &str) -> Place {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(4);
    let (count, column) = letters
        .fold((0, 0), |(count, column), at| (count + 1, 26 * column + usize::from(at - b'A') + 1));
    (reference[count..].parse().unwrap_or(0), column)
}

/// The cell being read.
#[derive(Default)]
struct Cell {
    place: Place,
    kind: String,
    is_date: bool,
    has_formula: bool,
    runs: Runs,
}

struct Sheet<'a> {
    index: &'a Index,
    cells: Cells<'a>,
    cell: Cell,
    /// In an uncalculated workbook: the cells whose formula has the value 0, by their positions
    /// among the cells, and the columns in which some formula has another value.
    zeros: Vec<usize>,
    computed: HashSet<usize>,
}

impl Sheet<'_> {
    /// A script saves 0 for a formula that it cannot work out, so a column of only these has no values.
    fn into_text(mut self) -> Result<String, Refusal> {
        let Cells { text, spans, .. } = &mut self.cells;
        let uncomputed = text.len()..text.len() + UNCOMPUTED.len();
        text.push_str(UNCOMPUTED);
        for at in self.zeros {
            let ((_, column), span) = &mut spans[at];
            if !self.computed.contains(column) {
                *span = uncomputed.clone();
            }
        }
        self.cells.into_text()
    }
}

impl Visitor for Sheet<'_> {
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Refusal> {
        let number = |name| Ok::<_, Refusal>(tag.attribute(name)?.and_then(|at| at.parse().ok()));
        let (row, column) = self.cell.place;
        match tag.name() {
            "row" => self.cell.place = (number("r")?.unwrap_or(row + 1), 0),
            "c" => {
                self.cell = Cell {
                    place: (row, tag.attribute("r")?.map_or(column + 1, |at| place_of(&at).1)),
                    kind: tag.attribute("t")?.unwrap_or("n".into()).into(),
                    is_date: self.index.date_styles.get(number("s")?.unwrap_or(0)) == Some(&true),
                    ..Cell::default()
                };
            }
            "f" => self.cell.has_formula = true,
            "mergeCell" => {
                if let Some((first, last)) = tag.required("ref")?.split_once(':') {
                    self.cells.merged.push((place_of(first), place_of(last).0.min(ROWS)));
                }
            }
            name => self.cell.runs.open(name),
        }
        if self.cell.place.0 > ROWS || self.cell.place.1 > COLUMNS {
            return Err("a cell lies outside the sheet".into());
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        self.cell.runs.close(name, text);
        if name != "c" {
            return Ok(());
        }
        let Cell { place, kind, is_date, has_formula, runs: Runs { text, .. } } = &self.cell;
        match *has_formula && self.index.is_uncalculated {
            true if text == "0" => self.zeros.push(self.cells.spans.len()),
            true if !text.is_empty() => drop(self.computed.insert(place.1)),
            _ => {}
        }
        match kind.as_str() {
            "n" if text.is_empty() && *has_formula => self.cells.add(*place, UNCOMPUTED),
            _ if text.is_empty() => Ok(()),
            "s" => {
                let shared =
                    text.trim().parse().ok().and_then(|at: usize| self.index.strings.get(at));
                self.cells.add(*place, shared.ok_or("a cell refers to a missing string")?)
            }
            "n" => {
                let epoch = if self.index.counts_from_1904 { 1462.0 } else { 0.0 };
                let date = is_date.then(|| date(number::parse(text)? + epoch)).flatten();
                self.cells
                    .add(*place, date.or_else(|| number::whole(text)).as_ref().unwrap_or(text))
            }
            _ => self.cells.add(*place, text),
        }
    }
}

/// The cells of a sheet that hold anything.
struct Cells<'a> {
    growth: &'a Growth,
    text: String,
    spans: Vec<(Place, Range<usize>)>,
    /// The first cell and the last row of each merged range. A sheet lists them after its cells.
    merged: Vec<(Place, usize)>,
}

impl Cells<'_> {
    fn add(&mut self, place: Place, value: &str) -> Result<(), Refusal> {
        if place.0 == 0 || place.1 == 0 || self.spans.last().is_some_and(|last| place <= last.0) {
            return Err("the cells are out of order".into());
        }
        let (value, start) = (value.trim(), self.text.len());
        match value.contains(['"', '\t', '\n', '\r']) {
            true => self.text.push_str(&escape::in_quotes(value)),
            false => self.text.push_str(value),
        }
        self.spans.push((place, start..self.text.len()));
        self.check_size(self.text.len())
    }

    fn check_size(&self, size: usize) -> Result<(), Refusal> {
        self.growth.check(size as u64).map_err(|error| error.to_string())
    }

    fn into_text(mut self) -> Result<String, Refusal> {
        // Only downwards: a title that is merged across the columns is still one cell.
        let own = self.spans.len();
        for &((row, column), last_row) in &self.merged {
            if let Ok(at) = self.spans[..own].binary_search_by_key(&(row, column), |at| at.0) {
                let value = self.spans[at].1.clone();
                self.spans.extend((row + 1..=last_row).map(|row| ((row, column), value.clone())));
                self.check_size(size_of_val(&self.spans[own..]))?;
            }
        }
        self.spans.sort_by_key(|span| span.0);
        self.spans.dedup_by_key(|span| span.0);
        let (mut text, mut last) = (String::new(), (1, 1));
        for &((row, column), ref value) in &self.spans {
            text.extend(std::iter::repeat_n('\n', row - last.0));
            text.extend(std::iter::repeat_n('\t', column - if row == last.0 { last.1 } else { 1 }));
            text.push_str(&self.text[value.clone()]);
            last = (row, column);
            self.check_size(text.len())?;
        }
        Ok(text)
    }
}
