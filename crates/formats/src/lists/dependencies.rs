//! Tables that say which node of one network needs which of another.
//!
//! Files disagree on the direction of such an arc, and the wrong one gives another cascade with no sign of
//! a fault. So the headings must say which end is the supporter, or else the user must.

use std::path::Path;

use hashbrown::HashMap;
use plexcut_graph::{Multiplex, Node};
use plexcut_input::{
    Log, Refusal, Result, Row, Rows, Separator, Source, number,
    words::{argument, listed, plain, quoted},
};

use super::{COMMENTS, Directory, Listed, TITLES};
use crate::{
    build::is_placeholder,
    columns::{self, is_attribute_heading, is_network_heading, is_other_heading, names_network},
    read::{find_network, split_words},
};

/// The places of the two ends of a dependency in an array.
const SUPPORTER: usize = 0;
const DEPENDENT: usize = 1;

/// The words in a heading that tell its end. A word stands before any that is a part of it.
const WORDS: [(&str, usize); 22] = [
    ("supportedby", SUPPORTER),
    ("suppliedby", SUPPORTER),
    ("dependenton", SUPPORTER),
    ("dependson", SUPPORTER),
    ("supported", DEPENDENT),
    ("supplied", DEPENDENT),
    ("dependent", DEPENDENT),
    ("dependant", DEPENDENT),
    ("depender", DEPENDENT),
    ("depending", DEPENDENT),
    ("consumer", DEPENDENT),
    ("customer", DEPENDENT),
    ("client", DEPENDENT),
    ("supports", DEPENDENT),
    ("supporter", SUPPORTER),
    ("supporting", SUPPORTER),
    ("support", SUPPORTER),
    ("dependee", SUPPORTER),
    ("provider", SUPPORTER),
    ("providing", SUPPORTER),
    ("supplier", SUPPORTER),
    ("requires", SUPPORTER),
];

/// What is left of the heading of an end's node without such a word, the surest first.
const NODE_HEADINGS: [&str; 9] =
    ["id", "nodeid", "node", "", "site", "siteid", "asset", "facility", "name"];

const GROUP_HEADINGS: [&str; 6] =
    ["group", "need", "needgroup", "orgroup", "dependencygroup", "redundancygroup"];

fn is_group_heading(heading: &str) -> bool {
    let heading = plain(heading);
    let mut rests = GROUP_HEADINGS.iter().filter_map(|known| heading.strip_prefix(known));
    rests.any(|rest| matches!(rest, "" | "id" | "no" | "number" | "name"))
}

/// What tells a header, beside its words.
#[derive(Clone, Copy)]
struct Asked<'a> {
    supporter_column: Option<&'a str>,
    is_node: &'a dyn Fn(&str) -> bool,
}

/// Reads the needs of the nodes of `multiplex`, whose layers are separate networks. Each is a dependent
/// with the supporters of which it needs any one. `supporter_column` is for headings that do not tell the
/// direction. Costs O(N + size of the file).
pub fn read_dependencies(
    path: &Path,
    multiplex: &Multiplex,
    supporter_column: Option<&str>,
    encoding: Option<&str>,
) -> Result<Listed<(Node, Vec<Node>)>> {
    let log = Log::new(encoding)?;
    let directory = Directory::new(multiplex);
    let asked = Asked { supporter_column, is_node: &|cell| directory.has(cell) };
    let source = only_table(Source::at(path, &log)?, asked)?;
    let (columns, header, separator) = find_header(&source, asked)?;
    // A column headed `power_id` has ids of that network.
    let headed = columns.nodes.map(|at| find_network(directory.networks(), &owner(header.get(at))));

    let mut needs = Vec::<(Node, Vec<Node>)>::new();
    let mut positions = HashMap::new();
    let mut rows = Rows::open(&source, separator, COMMENTS)?.starting_at(header.next_line())?;
    let mut row = Row::default();
    while rows.next(&mut row)? {
        let is_rule = row.iter().all(|cell| cell.bytes().all(|byte| b"-+:".contains(&byte)));
        if rows.is_comment(&row) || is_rule || row.written() == header.written() {
            continue;
        }
        let [supporter, dependent] = [SUPPORTER, DEPENDENT].map(|end| {
            columns
                .node(&row, end, headed[end], &directory)
                .map_err(|why| source.error_at(row.line, why))
        });
        let (supporter, dependent) = (supporter?, dependent?);
        // Without a group, the supporters in one network stand in for each other.
        let need = match columns.group.map_or("", |column| row.get(column)) {
            none if none.is_empty() || is_placeholder(none) => {
                (directory.network_of(supporter), String::new())
            }
            group => (None, group.to_owned()),
        };
        let position = *positions.entry((dependent, need)).or_insert(needs.len());
        if position == needs.len() {
            needs.push((dependent, Vec::new()));
        }
        needs[position].1.push(supporter);
    }
    if needs.is_empty() {
        source.note("it lists no dependencies");
    }
    Ok(Listed { values: needs, notes: log.take_notes() })
}

/// Whether the headings of `source` give a supporter and a dependent, each with its network.
pub(crate) fn is_dependency_table(source: &Source) -> bool {
    let is_table = matches!(&*source.extension(), "csv" | "tsv" | "txt") || source.is_sheet();
    is_table
        && find_header(source, Asked { supporter_column: None, is_node: &|_| false })
            .is_ok_and(|found| found.0.networks.iter().all(Option::is_some))
}

/// `source`, or the one sheet of it that has dependencies.
fn only_table(source: Source, asked: Asked<'_>) -> Result<Source> {
    let Some(mut parts) = source.contents()? else { return Ok(source) };
    if parts.len() > 1 {
        parts.retain(|part| find_header(part, asked).is_ok());
    }
    match parts.pop().filter(|_| parts.is_empty() && !source.is_folder()) {
        Some(only) => Ok(only),
        None => {
            Err(source
                .error("give one table, or a workbook in which one sheet has the dependencies"))
        }
    }
}

/// The first row whose headings tell the direction, and the separator under which they do.
fn find_header(source: &Source, asked: Asked<'_>) -> Result<(Columns, Row, Separator)> {
    let (mut widest, mut failure) = (Row::default(), None);
    for separator in Separator::MARKS.into_iter().chain([Separator::Blank]) {
        let (mut rows, mut row) = (Rows::open(source, separator, COMMENTS)?, Row::default());
        for _ in 0..TITLES {
            // A quote may fail to close only because this is not the separator.
            if rows.next(&mut row).map_err(|error| failure = Some(error)) != Ok(true) {
                break;
            }
            let columns = match asked.supporter_column {
                Some(heading) => Columns::with_supporter(&row, heading, asked),
                None => Columns::by_words(&row),
            };
            if let Some(columns) = columns {
                return Ok((columns, row, separator));
            }
            let is_prose = separator == Separator::Blank && widest.len() > 1;
            if row.len() > widest.len() && !rows.is_comment(&row) && !is_prose {
                widest = row.clone();
            }
        }
    }
    Err(match widest.is_empty() {
        true => failure.unwrap_or_else(|| source.error(format!("it is empty; {RENAME}"))),
        false => source.error_at(widest.line, no_direction(&widest, asked)),
    })
}

const RENAME: &str =
    "head the columns supporter_network, supporter, dependent_network and dependent";

fn no_direction(header: &Row, asked: Asked<'_>) -> Refusal {
    let headings = listed(header.iter().map(quoted));
    let mut candidates = header.iter().filter(|heading| may_hold_nodes(heading));
    let ends = candidates.find_map(|heading| Columns::with_supporter(header, heading, asked));
    match (asked.supporter_column, ends.map(|ends| ends.nodes.map(|column| header.get(column)))) {
        (Some(heading), Some([supporter, _])) if Columns::by_words(header).is_some() => format!(
            "the headings say that {} is the supporter; leave out --supporter-column {}, or {RENAME}",
            quoted(supporter),
            argument(heading)
        ),
        (Some(heading), Some([first, second])) => format!(
            "--supporter-column {} is not a column of nodes; give {} or {}",
            argument(heading),
            argument(first),
            argument(second)
        ),
        (Some(heading), None) => format!(
            "--supporter-column {} is not one of two columns of nodes among {headings}; {RENAME}",
            argument(heading)
        ),
        (None, Some([first, second])) => format!(
            "the headings {} and {} do not tell the direction: which is the supporter, that the other \
             needs? Give --supporter-column {} or --supporter-column {}, or {RENAME}",
            quoted(first),
            quoted(second),
            argument(first),
            argument(second)
        ),
        (None, None) => format!(
            "the headings {headings} do not tell the direction: which node is the supporter, that the \
             other needs? To say so, {RENAME}"
        ),
    }
}

fn is_network_pair(header: &Row, columns: [usize; 2]) -> bool {
    columns.iter().all(|&column| names_network(header.get(column)))
}

/// What tells the end in the heading of its node or network: `parent` in `Parent ID` and in `parent_network`.
fn owner(heading: &str) -> String {
    let cuts = (1..heading.len()).filter_map(|at| split_words(heading, at));
    let is_noun = |rest: &str| NODE_HEADINGS.contains(&&*plain(rest)) || is_network_heading(rest);
    let mut starts = cuts.filter(|(_, rest)| is_noun(rest)).map(|(start, _)| start);
    plain(starts.next().unwrap_or(heading))
}

/// Whether a column with this heading could hold nodes.
fn may_hold_nodes(heading: &str) -> bool {
    !(names_network(heading)
        || is_other_heading(heading)
        || is_attribute_heading(heading)
        || is_group_heading(heading))
}

/// The end that one of [`WORDS`] in `heading` tells, and the plain heading without that word.
fn end_of(heading: &str) -> (Option<usize>, String) {
    let whole = plain(heading);
    let mut found = WORDS.iter().filter(|(word, _)| whole.contains(word));
    // "supports" is in `support_site` too, but ends inside a word there.
    let ends_a_word = |word: &str| {
        let mut starts = (0..=heading.len()).filter_map(|at| split_words(heading, at));
        starts.any(|(start, _)| plain(start).ends_with(word))
    };
    match found.clone().find(|(word, _)| ends_a_word(word)).or_else(|| found.next()) {
        Some(&(word, end)) => (Some(end), whole.replacen(word, "", 1)),
        None => (None, whole),
    }
}

/// Where the supporter and the dependent are in a row.
struct Columns {
    nodes: [usize; 2],
    /// With no such column, a node is written `NETWORK:ID`.
    networks: [Option<usize>; 2],
    group: Option<usize>,
}

impl Columns {
    fn new(header: &Row, nodes: [usize; 2], networks: [Option<usize>; 2]) -> Self {
        let group = header.iter().position(is_group_heading);
        Self { nodes, networks, group }
    }

    /// The columns whose headings have one of [`WORDS`]. Those of one end may have none, as in
    /// `network, node, supporter_network, supporter`.
    fn by_words(header: &Row) -> Option<Self> {
        let headings = Vec::from_iter(header.iter().map(end_of));
        let columns_of = |end: Option<usize>| {
            let own = Vec::from_iter(
                (0..headings.len())
                    .filter(|&at| headings[at].0 == end && !header.get(at).is_empty()),
            );
            let (networks, others): (Vec<_>, Vec<_>) =
                own.iter().partition(|&&at| is_network_heading(&headings[at].1));
            let headed =
                |known: &&str| others.iter().copied().find(|&at: &usize| headings[at].1 == *known);
            let only = others.first().copied().filter(|_| others.len() == 1 && end.is_some());
            // A bare `id` beside a bare `node` numbers the rows.
            let mut known = NODE_HEADINGS
                .iter()
                .cycle()
                .skip(usize::from(end.is_none()))
                .take(NODE_HEADINGS.len());
            let node = known.find_map(headed).or(only)?;
            // It may do so beside a column of any other heading too.
            let has_rival = others.iter().any(|&at| may_hold_nodes(header.get(at)));
            let is_doubtful = end.is_none() && headings[node].1 == "id" && has_rival;
            (!is_doubtful).then_some((node, networks.first().copied()))
        };
        let [supporter, dependent] = match [SUPPORTER, DEPENDENT].map(|end| columns_of(Some(end))) {
            [None, None] => return None,
            ends => ends.map(|end| end.or_else(|| columns_of(None))),
        };
        let (supporter, dependent) = (supporter?, dependent?);
        Some(Self::new(header, [supporter.0, dependent.0], [supporter.1, dependent.1]))
    }

    /// The columns where the user has named the supporter's. They may come in pairs, such as `from` and `to`.
    fn with_supporter(header: &Row, heading: &str, asked: Asked<'_>) -> Option<Self> {
        let named = columns::named(header.iter(), heading)?;
        // The first row of a table with no header must not be lost as one.
        let is_data =
            number::parse(header.get(named)).is_some() || (asked.is_node)(header.get(named));
        if is_data && !columns::are_sure(header.iter()) {
            return None;
        }
        let pairs = columns::pairs(header.iter());
        let (networks, nodes): (Vec<_>, Vec<_>) =
            pairs.iter().map(|pair| pair.columns).partition(|&pair| is_network_pair(header, pair));
        let Some(nodes) = nodes.into_iter().find(|pair| pair.contains(&named)) else {
            return match Self::by_words(header) {
                Some(columns) => Some(columns).filter(|columns| columns.nodes[SUPPORTER] == named),
                None => Self::by_elimination(header, named),
            };
        };
        let turned = |[first, second]: [usize; 2]| {
            if nodes[0] == named { [first, second] } else { [second, first] }
        };
        let networks = networks.first().map_or([None; 2], |&pair| turned(pair).map(Some));
        Some(Self::new(header, turned(nodes), networks))
    }

    /// The columns where only one beside the `supporter`'s could hold nodes, as in `parent, child`.
    fn by_elimination(header: &Row, supporter: usize) -> Option<Self> {
        let others = |test: fn(&str) -> bool| {
            Vec::from_iter((0..header.len()).filter(|&at| at != supporter && test(header.get(at))))
        };
        let (&[dependent], networks) = (&others(may_hold_nodes)[..], others(names_network)) else {
            return None;
        };
        let network_of = |node: usize| {
            let is_own = |&at: &usize| owner(header.get(at)) == owner(header.get(node));
            networks.iter().copied().find(is_own)
        };
        let found = [supporter, dependent].map(network_of);
        let are_placed = found.iter().flatten().count() == networks.len();
        (are_placed && !is_other_heading(header.get(supporter)))
            .then(|| Self::new(header, [supporter, dependent], found))
    }

    /// The node at one `end` of `row`. Its column may be `headed` with the network at some position.
    fn node(
        &self,
        row: &Row,
        end: usize,
        headed: Option<usize>,
        directory: &Directory<'_>,
    ) -> Result<Node, Refusal> {
        let (id, network) = (row.get(self.nodes[end]), self.networks[end].map(|at| row.get(at)));
        let role = ["supporter", "dependent"][end];
        if id.is_empty() || network == Some("") {
            return Err(format!(
                "the row {} lacks its {role} or that node's network; complete it or delete it",
                quoted(row.written())
            ));
        }
        let found = match network {
            Some(network) => {
                directory.network(network).and_then(|network| directory.within(network, id))
            }
            None => directory.find(id).or_else(|why| directory.within(headed.ok_or(why)?, id)),
        };
        found.map_err(|why| format!("the {role}: {why}"))
    }
}
