//! Which column holds what, and the orders of columns that have names.

use plexcut_input::Refusal;

use crate::{Format, columns::Veto};

/// The position of each thing in a row.
#[derive(Clone, Copy, Default)]
pub(super) struct Columns {
    pub(super) ends: [usize; 2],
    pub(super) layer: Option<usize>,
    /// The layer of the second end, where each end has one.
    pub(super) second_layer: Option<usize>,
    pub(super) weight: Option<usize>,
    pub(super) names: Option<[usize; 2]>,
    pub(super) layer_name: Option<usize>,
    /// The column that marks a row as no edge.
    pub(super) veto: Option<(usize, &'static Veto)>,
    /// Whether it is PSI-MITAB, where an end of `-` is none and a weight follows the name of its method.
    pub(super) is_mitab: bool,
}

impl Columns {
    /// The columns that no row can do without.
    pub(super) fn needed(&self) -> impl Iterator<Item = usize> + Clone {
        self.ends.into_iter().chain(self.layer).chain(self.second_layer)
    }

    pub(super) fn used(&self) -> impl Iterator<Item = usize> + Clone {
        self.needed()
            .chain(self.weight)
            .chain(self.names.into_iter().flatten())
            .chain(self.layer_name)
            .chain(self.veto.map(|veto| veto.0))
    }

    /// Fails if the flags gave one column two parts.
    pub(super) fn distinct(self) -> Result<Self, Refusal> {
        match self.needed().find(|&at| self.needed().filter(|&other| other == at).count() > 1) {
            Some(at) => {
                Err(format!("column {} cannot be two things; check the --*-column flags", at + 1))
            }
            None => Ok(self),
        }
    }
}

/// An order of columns that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Layered,
    Edges,
    LayerLast,
    Triples,
    Muxviz,
    Infomap,
}

impl Shape {
    /// Its columns, where `filled` are those that hold anything.
    pub(super) fn columns(self, filled: &[usize]) -> Columns {
        let beyond = filled.last().map_or(0, |last| last + 1);
        let at = |position: usize| {
            filled.get(position).copied().unwrap_or(beyond + position.saturating_sub(filled.len()))
        };
        let (ends, layer, second_layer, weight) = match self {
            Self::Layered => ([1, 2], Some(0), None, 3),
            Self::Edges => ([0, 1], None, None, 2),
            Self::LayerLast => ([0, 1], Some(2), None, 3),
            Self::Triples => ([0, 2], Some(1), None, 3),
            Self::Muxviz => ([0, 2], Some(1), Some(3), 4),
            Self::Infomap => ([1, 3], Some(0), Some(2), 4),
        };
        let (layer, second_layer) = (layer.map(at), second_layer.map(at));
        Columns {
            ends: ends.map(at),
            layer,
            second_layer,
            weight: Some(at(weight)),
            ..Columns::default()
        }
    }

    pub(super) fn row(self) -> &'static str {
        match self {
            Self::Layered => "layer u v",
            Self::Edges => "u v",
            Self::LayerLast => "u v layer",
            Self::Triples => "u layer v",
            Self::Muxviz => "u layer v layer",
            Self::Infomap => "layer u layer v",
        }
    }

    pub(super) fn format(self) -> Format {
        Format::all().find(|format| format.shape() == Some(self)).expect("each shape has a format")
    }
}
