//! The exports of well-known databases and tools, whose many columns are known by heart.

use plexcut_input::words::plain;

/// The headings of one such export, in lower-case letters and digits. Of each list, the first that
/// a file has is taken.
struct Headings {
    /// One that sets it apart from any other table.
    mark: &'static [&'static str],
    ends: &'static [[&'static str; 2]],
    names: &'static [[&'static str; 2]],
    layer: &'static [&'static str],
    /// The column that marks a row as no edge.
    veto: Option<(&'static str, &'static Veto)>,
}

/// How an export marks a row that is no edge.
pub(crate) struct Veto {
    /// The cells that do so, in lower case.
    pub(crate) cells: &'static [&'static str],
    /// What a note calls such rows.
    pub(crate) name: &'static str,
}

pub(crate) const NEGATIVE: Veto = Veto { cells: &["true", "yes"], name: "negative" };
const SKIP: Veto = Veto { cells: &["skip", "0"], name: "Skip" };

const KNOWN: [Headings; 5] = [
    // BioGRID's TAB 3, 2 and 1. Its own ids are the only ones that every interactor has.
    Headings {
        mark: &["experimentalsystem", "experimentalsystemtype"],
        ends: &[
            ["biogrididinteractora", "biogrididinteractorb"],
            ["interactora", "interactorb"],
            ["officialsymbolinteractora", "officialsymbolinteractorb"],
        ],
        names: &[
            ["officialsymbolinteractora", "officialsymbolinteractorb"],
            ["officialsymbola", "officialsymbolb"],
            ["officialsymbolfora", "officialsymbolforb"],
        ],
        layer: &["experimentalsystemtype", "experimentalsystem"],
        veto: None,
    },
    // PSI-MITAB, as IntAct and BioGRID head it.
    Headings {
        mark: &["interactiontypes", "interactiontype"],
        ends: &[
            ["idsinteractora", "idsinteractorb"],
            ["idinteractora", "idinteractorb"],
            ["uniqueidentifierforinteractora", "uniqueidentifierforinteractorb"],
            ["uida", "uidb"],
        ],
        names: &[],
        layer: &["interactiontypes", "interactiontype"],
        veto: Some(("negative", &NEGATIVE)),
    },
    // NodeXL, most of whose columns say how to draw an edge.
    Headings {
        mark: &["opacity", "visibility"],
        ends: &[["vertex1", "vertex2"]],
        names: &[],
        layer: &["relationship", "relation", "type", "edgetype"],
        veto: Some(("visibility", &SKIP)),
    },
    // FlyWire's connections, by their neurotransmitter.
    Headings {
        mark: &["nttype"],
        ends: &[["prerootid", "postrootid"], ["preptrootid", "postptrootid"]],
        names: &[],
        layer: &["nttype"],
        veto: None,
    },
    // STRING's web service.
    Headings {
        mark: &["preferrednamea"],
        ends: &[["stringida", "stringidb"]],
        names: &[["preferrednamea", "preferrednameb"]],
        layer: &[],
        veto: None,
    },
];

/// The columns of a known export.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    pub(super) ends: [usize; 2],
    pub(super) names: Option<[usize; 2]>,
    pub(super) layer: Option<usize>,
    pub(crate) veto: Option<(usize, &'static Veto)>,
    pub(crate) is_mitab: bool,
}

impl Dialect {
    pub(crate) fn of<'a>(headings: impl Iterator<Item = &'a str>) -> Option<Self> {
        let headings = Vec::from_iter(headings.take(super::MOST).map(plain));
        let column = |wanted: &&str| headings.iter().position(|heading| heading == wanted);
        let pair = |[a, b]: &[&str; 2]| Some([column(a)?, column(b)?]);
        KNOWN.iter().find_map(|known| {
            known.mark.iter().find_map(column)?;
            let ends = known.ends.iter().find_map(pair)?;
            let names = known.names.iter().find_map(pair).filter(|&names| names != ends);
            let veto = known.veto.and_then(|(heading, veto)| Some((column(&heading)?, veto)));
            let is_mitab = known.mark.contains(&"interactiontypes");
            Some(Self { ends, names, layer: known.layer.iter().find_map(column), veto, is_mitab })
        })
    }
}

/// The number in PSI-MITAB's confidence values, such as `author score:low|intact-miscore:0.49`:
/// the MIscore, or else the only value. It is empty if there is none.
pub(crate) fn confidence(cell: &str) -> &str {
    let miscore = cell.split('|').find(|value| value.contains("miscore:"));
    let value = miscore.or((!cell.contains('|')).then_some(cell)).unwrap_or_default();
    let number = value.rsplit(':').next().and_then(|rest| rest.split('(').next());
    number.filter(|at| plexcut_input::number::parse(at).is_some()).unwrap_or_default()
}
