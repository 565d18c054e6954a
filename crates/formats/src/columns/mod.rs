//! Which column of a table, or attribute of a graph's edges, holds what.
//!
//! Files and Python's objects are judged here alike, by their headings and a sample of their values.

mod dialects;
mod headings;
mod roles;

use hashbrown::HashSet;
use plexcut_input::{
    number::{self, is_digits},
    words::{plain, quoted},
};

pub(crate) use dialects::{Dialect, NEGATIVE, Veto, confidence};
pub(crate) use headings::{
    Holds, is_attribute_heading, is_direction, is_kind_heading, is_layer_heading,
    is_network_heading, is_other_heading, is_weight_heading, names_network, pairs,
};
use headings::{KINDS, LAYERS, Pair};
pub use roles::{Context, Roles};

/// The attributes in which other tools keep the user's own node, the surest first, in lower-case
/// letters alone. The first two are how igraph spells `_nx_name`.
pub const IDENTITIES: [&str; 8] =
    ["nxname", "igraphnxname", "name", "label", "nodelabel", "id", "sharedname", "graphmlvertexid"];

/// The most columns or attributes that are looked at.
pub(crate) const MOST: usize = 256;

/// A column or an edge attribute, with a sample of its values. A missing value is empty.
#[derive(Clone, Debug)]
pub struct Column<'a> {
    /// Its heading.
    pub name: &'a str,
    /// Its first values.
    pub values: Vec<&'a str>,
}

impl Column<'_> {
    fn distinct(&self) -> usize {
        self.values.iter().filter(|value| !value.is_empty()).collect::<HashSet<_>>().len()
    }

    /// Gephi's `Type` says only whether an edge is directed.
    fn is_direction(&self) -> bool {
        self.values.iter().all(|value| value.is_empty() || is_direction(value))
    }

    /// networkx numbers parallel edges by a key, unless the user made the layer their key.
    fn is_named_key(&self) -> bool {
        matches!(
            &*plain(self.name),
            "id" | "key" | "networkxkey" | "nxmultiedgekey" | "igraphnxmultiedgekey"
        ) && !self.values.iter().any(|value| is_digits(value))
    }

    /// Whether its values sort the edges into a few classes.
    pub(crate) fn could_be_layer(&self) -> bool {
        let fraction = |value: &&str| number::parse(value).is_some_and(|at| at.fract() != 0.0);
        let count = self.values.len();
        let most = if count < 10 { count.saturating_sub(1) } else { count / 2 };
        !is_weight_heading(self.name)
            && (self.is_named_key() || !is_other_heading(self.name))
            && !self.is_direction()
            && !self.values.iter().any(fraction)
            && (2..=most).contains(&self.distinct())
    }

    /// Whether it could say which edges one layer has: it is above zero for some, and zero for others.
    fn is_score(&self) -> bool {
        let scores: Option<Vec<_>> = self.values.iter().map(|value| score(value)).collect();
        !is_other_heading(self.name)
            && scores.is_some_and(|scores| {
                scores.contains(&0.0)
                    && scores.iter().any(|&at| at > 0.0)
                    && scores.iter().all(|&at| at >= 0.0)
            })
    }

    fn is_numeric(&self) -> bool {
        let mut values = self.values.iter().filter(|value| !value.is_empty()).peekable();
        values.peek().is_some() && values.all(|value| number::parse(value).is_some())
    }

    /// Whether it holds dates or years.
    fn is_time(&self) -> bool {
        self.values.iter().all(|cell| {
            let parts = Vec::from_iter(cell.split(['-', '/', '.', ':', ' ', 'T']).take(3));
            let is_year =
                |at: &&str| at.parse().is_ok_and(|year: u32| (1800..2100).contains(&year));

            cell.is_empty()
                || (parts.iter().all(|part| is_digits(part))
                    && (parts.iter().any(is_year) || cell.contains(':') || is_instant(cell)))
        })
    }
}

/// Whether `cell` could be a Unix time, in seconds or milliseconds.
pub(crate) fn is_instant(cell: &str) -> bool {
    matches!(cell.len(), 10 | 13) && cell.starts_with('1') && is_digits(cell)
}

/// The value of a cell where a number, a tick or nothing says whether there is an edge.
pub(crate) fn score(cell: &str) -> Option<f64> {
    number::parse(cell).or_else(|| match &*cell.to_lowercase() {
        "" | "-" | "." | "na" | "n/a" | "nan" | "null" | "none" | "false" | "no" => Some(0.0),
        "true" | "yes" | "x" => Some(1.0),
        _ => None,
    })
}

/// The column that the user calls `wanted`, in any case or punctuation.
pub(crate) fn named<'a>(
    mut names: impl Iterator<Item = &'a str> + Clone,
    wanted: &str,
) -> Option<usize> {
    let plain_wanted = plain(wanted);
    let exact = names.clone().position(|name| name == wanted);
    exact.or_else(|| names.position(|name| !plain_wanted.is_empty() && plain(name) == plain_wanted))
}

/// The columns that come in pairs, one for each end of an edge.
#[derive(Debug, Default)]
pub struct Ends {
    /// The nodes, if the headings tell.
    pub(crate) nodes: Option<[usize; 2]>,
    pub(crate) names: Option<[usize; 2]>,
    pub(crate) layers: Option<[usize; 2]>,
    /// Every column that is one of a pair, and so is not the layer.
    pub paired: Vec<usize>,
}

/// Whether `headings` name the two ends in words that nothing but an edge table has.
pub(crate) fn are_sure<'a>(headings: impl Iterator<Item = &'a str> + Clone) -> bool {
    pairs(headings.clone()).first().is_some_and(Pair::is_sure) || Dialect::of(headings).is_some()
}

/// The ends among `columns`. Those that are `taken` are known to be none of them.
fn ends(columns: &[Column<'_>], taken: &[usize]) -> Ends {
    let headings = columns.iter().map(|column| column.name);
    let all = pairs(headings.clone());
    let paired = all.iter().flat_map(|pair| pair.columns).collect();
    if let Some(Dialect { ends, names, .. }) = Dialect::of(headings) {
        return Ends { nodes: Some(ends), names, layers: None, paired };
    }
    // Beside another pair, `from` and `to` may be the dates of each edge.
    let is_period = |pair: &&Pair| {
        all.iter().any(|other| other.holds != Holds::Layers && other.rank != pair.rank)
            && pair.may_be_period()
            && pair.columns.iter().all(|&at| columns[at].is_time())
    };
    let pairs = Vec::from_iter(all.iter().filter(|pair| !is_period(pair)));
    let holding = |holds| pairs.iter().find(|pair| pair.holds == holds).map(|pair| pair.columns);
    let mut rivals = pairs.iter().filter(|pair| pair.holds != Holds::Layers);
    let likeliest = rivals.next().filter(|best| {
        best.holds != Holds::Other
            || rivals.all(|other| other.columns == best.columns || other.rank > best.rank)
    });
    let unexplained = (0..columns.len()).filter(|&at| {
        let name = columns[at].name;
        !taken.contains(&at) && !is_attribute_heading(name) && !is_other_heading(name)
    });
    Ends {
        nodes: likeliest.map(|pair| pair.columns).or(Vec::from_iter(unexplained).try_into().ok()),
        names: holding(Holds::Names).filter(|_| holding(Holds::Ids).is_some()),
        layers: holding(Holds::Layers),
        paired,
    }
}

/// Where the layers are, by the evidence of the columns.
#[derive(Debug, Default)]
struct Layers {
    /// The column of each edge's layer.
    column: Option<usize>,
    /// Whether its heading says so outright.
    is_sure: bool,
    /// Where there is no such column: those that could be it.
    doubtful: Vec<usize>,
    /// And those that could each be one layer.
    scores: Vec<usize>,
}

/// The layers among those of `columns` that are not `taken`.
fn layers(columns: &[Column<'_>], taken: &[usize]) -> Layers {
    let free = Vec::from_iter((0..columns.len().min(MOST)).filter(|at| !taken.contains(at)));
    let headings = Vec::from_iter(free.iter().map(|&at| plain(columns[at].name)));
    let headed = |wanted: &str| headings.iter().position(|at| at == wanted).map(|at| free[at]);
    let sure = LAYERS.into_iter().find_map(headed);
    let dialect = Dialect::of(columns.iter().map(|column| column.name));
    let mut scores = Vec::from_iter(free.iter().copied().filter(|&at| columns[at].is_score()));
    scores.truncate(if scores.len() < 2 { 0 } else { MOST });
    if sure.is_some() || dialect.is_some() {
        let column = sure.or(dialect.and_then(|dialect| dialect.layer));
        return Layers { column, is_sure: true, scores, ..Layers::default() };
    }
    let mut kinds = Vec::from_iter(KINDS.into_iter().filter_map(headed));
    kinds.retain(|&at| !columns[at].is_direction());
    if kinds.iter().any(|&at| columns[at].distinct() > 1) {
        kinds.retain(|&at| columns[at].distinct() > 1);
    }
    let doubtful = match kinds.is_empty() {
        true => free.iter().copied().filter(|&at| columns[at].could_be_layer()).collect(),
        false => kinds.clone(),
    };
    match doubtful[..] {
        [only] if !kinds.is_empty() || columns[only].is_named_key() => {
            Layers { column: Some(only), ..Layers::default() }
        }
        _ => Layers { doubtful, scores, ..Layers::default() },
    }
}

/// The weight among those of `columns` that are not `taken`. Where one is `needed`, a lone column of
/// numbers will do.
fn weight(columns: &[Column<'_>], taken: &[usize], needed: bool) -> Option<usize> {
    let free = (0..columns.len()).filter(|at| !taken.contains(at));
    let is_overall = |at: usize| matches!(&*plain(columns[at].name), "weight" | "combinedscore");
    let headed = free.clone().filter(|&at| is_weight_heading(columns[at].name));
    let is_measure = |&at: &usize| !is_other_heading(columns[at].name) && columns[at].is_numeric();
    headed.min_by_key(|&at| !is_overall(at)).or_else(|| {
        let mut measures = free.filter(|_| needed).filter(is_measure);
        measures.next().filter(|_| measures.next().is_none())
    })
}

/// What to say of a cell whose formula was never worked out.
pub(crate) const UNSAVED: &str = "a cell holds a formula with no saved value; open the workbook in a spreadsheet and save it again";

/// What to say when `value` follows a long run of `first` in `column`, which was not read.
pub(crate) fn new_block(value: &str, first: &str, column: &str) -> String {
    format!(
        "{} follows a long run of {}, as a new layer would; give --layer-column {column}, or \
             read one layer with --layer-column none",
        quoted(value),
        quoted(first)
    )
}

/// Whether layers of these numbers of edges are too many and too small to be layers, as when a
/// column of free text is taken for them.
pub(crate) fn are_scattered(sizes: &[usize]) -> bool {
    let mostly_within = |most| 2 * sizes.iter().filter(|&&size| size <= most).count() > sizes.len();
    (sizes.len() > 4 && mostly_within(1)) || (sizes.len() > 20 && mostly_within(3))
}

/// Fails if the layers that a guessed `column` makes, of these numbers of edges, are scattered.
pub fn refuse_scattered(sizes: &[usize], column: &str) -> Result<(), String> {
    if !are_scattered(sizes) {
        return Ok(());
    }
    let column = plexcut_input::words::argument(column);
    Err(format!(
        "as the layer, {column} would part {} edges into {} layers; read one layer with \
         --layer-column none, or insist with --layer-column {column}",
        sizes.iter().sum::<usize>(),
        sizes.len()
    ))
}
