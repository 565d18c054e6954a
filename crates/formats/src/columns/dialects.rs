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
}

const KNOWN: [Headings; 4] = [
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
    },
    // NodeXL, most of whose columns say how to draw an edge.
    Headings {
        mark: &["opacity", "visibility"],
        ends: &[["vertex1", "vertex2"]],
        names: &[],
        layer: &["relationship", "relation", "type", "edgetype"],
    },
    // FlyWire's connections, by their neurotransmitter.
    Headings {
        mark: &["nttype"],
        ends: &[["prerootid", "postrootid"], ["preptrootid", "postptrootid"]],
        names: &[],
        layer: &["nttype"],
    },
];

/// The columns of a known export.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) ends: [usize; 2],
    pub(super) names: Option<[usize; 2]>,
    pub(super) layer: Option<usize>,
}

impl Dialect {
    pub(super) fn of<'a>(headings: impl Iterator<Item = &'a str>) -> Option<Self> {
        let headings = Vec::from_iter(headings.take(super::MOST).map(plain));
        let column = |wanted: &&str| headings.iter().position(|heading| heading == wanted);
        let pair = |[a, b]: &[&str; 2]| Some([column(a)?, column(b)?]);
        KNOWN.iter().find_map(|known| {
            known.mark.iter().find_map(column)?;
            let ends = known.ends.iter().find_map(pair)?;
            let names = known.names.iter().find_map(pair).filter(|&names| names != ends);
            Some(Self { ends, names, layer: known.layer.iter().find_map(column) })
        })
    }
}
