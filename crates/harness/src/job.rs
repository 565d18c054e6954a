//! What to run: a solver, on a view of a network, some number of times.

use std::collections::HashMap;
use std::fmt;

use plexcut::{Combine, Effort, Ensemble, Method, Model, Network, Options, Removal};

use crate::Result;
use crate::catalogue::Located;

/// A duplex. `graph` numbers the draws of a model, where a point has several.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    /// Two independent Erdős–Rényi layers.
    Independent { nodes: usize, mean_degree: f64, graph: u64 },
    /// Two copies of one such layer, the second with a share of its labels swapped.
    Relabelled { nodes: usize, mean_degree: f64, alpha: f64, graph: u64 },
    /// Two independent Chung–Lu layers.
    ScaleFree { nodes: usize, mean_degree: f64, exponent: f64, same_hubs: bool },
    /// Two Erdős–Rényi layers or, with an exponent, Chung–Lu layers, that are as alike as this.
    Coupled {
        nodes: usize,
        mean_degree: f64,
        exponent: Option<f64>,
        overlap: f64,
        correlation: f64,
        graph: u64,
    },
    /// Two layers of a data set. `nodes` is what the node rule is known to leave.
    Real { dataset: String, layers: [String; 2], node_rule: String, nodes: usize },
}

impl Source {
    pub(crate) fn nodes(&self) -> usize {
        let (Self::Independent { nodes, .. }
        | Self::Relabelled { nodes, .. }
        | Self::ScaleFree { nodes, .. }
        | Self::Coupled { nodes, .. }
        | Self::Real { nodes, .. }) = self;
        *nodes
    }

    /// What the seed of this graph adds to the figure's.
    pub(crate) fn graph(&self) -> u64 {
        match *self {
            Self::Independent { graph, .. }
            | Self::Relabelled { graph, .. }
            | Self::Coupled { graph, .. } => graph,
            _ => 0,
        }
    }

    pub(crate) fn dataset(&self) -> Option<&str> {
        match self {
            Self::Real { dataset, .. } => Some(dataset),
            _ => None,
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Independent { nodes, mean_degree, .. } => {
                write!(formatter, "er --size {nodes} --mean-degree {mean_degree}")
            }
            Self::Relabelled { nodes, mean_degree, alpha, .. } => {
                write!(
                    formatter,
                    "relabel --size {nodes} --mean-degree {mean_degree} --alpha {alpha}"
                )
            }
            Self::ScaleFree { nodes, mean_degree, exponent, same_hubs } => {
                let hubs = if *same_hubs { " --same-hubs" } else { "" };
                write!(
                    formatter,
                    "scale-free --size {nodes} --mean-degree {mean_degree} --exponent {exponent}{hubs}"
                )
            }
            Self::Coupled { nodes, mean_degree, exponent, overlap, correlation, .. } => {
                let model = exponent
                    .map_or("er".to_owned(), |gamma| format!("scale-free --exponent {gamma}"));
                write!(
                    formatter,
                    "{model} --size {nodes} --mean-degree {mean_degree} --overlap {overlap} --correlation {correlation}"
                )
            }
            Self::Real { dataset, layers: [first, second], node_rule, .. } => {
                write!(formatter, "{dataset} --layers {first},{second} --nodes {node_rule}")
            }
        }?;
        match self.graph() {
            0 => Ok(()),
            graph => write!(formatter, ", with the figure's seed + {graph}"),
        }
    }
}

/// What networks are made from: a seed, and the data set of every real source.
pub(crate) struct Inputs {
    pub seed: u64,
    pub data: HashMap<String, Located>,
}

impl Inputs {
    pub(crate) fn network(&self, source: &Source) -> Result<Network> {
        let seed = self.seed.wrapping_add(source.graph());
        let model = match *source {
            Source::Independent { nodes, mean_degree, .. } => Model::er(nodes, mean_degree),
            Source::Relabelled { nodes, mean_degree, alpha, .. } => {
                Model::relabel(nodes, mean_degree, alpha)
            }
            Source::ScaleFree { nodes, mean_degree, exponent, same_hubs } => {
                Model::scale_free(nodes, mean_degree, exponent, same_hubs)
            }
            Source::Coupled { nodes, mean_degree, exponent, overlap, correlation, .. } => {
                let model = exponent.map_or(Model::er(nodes, mean_degree), |exponent| {
                    Model::scale_free(nodes, mean_degree, exponent, false)
                });
                return Ok(Ensemble::from(model)
                    .with_overlap(overlap)
                    .with_correlation(correlation)
                    .draw(seed)?);
            }
            Source::Real { ref dataset, ref layers, ref node_rule, .. } => {
                return self.data[dataset].read(layers, node_rule);
            }
        };
        Ok(Network::generate(&model, seed)?)
    }

    /// The seed of the runs on a view. Each view has its own, or the sets of two views that happen
    /// to be the same graph would agree more than independent runs do.
    pub(crate) fn seed_for(&self, part: Part) -> u64 {
        self.seed.wrapping_add(1 + part as u64)
    }
}

/// A view of a duplex, in the order of [`Network::views`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Multiplex,
    LayerA,
    LayerB,
    Aggregate,
}

impl Part {
    pub(crate) const ALL: [Self; 4] =
        [Self::Multiplex, Self::LayerA, Self::LayerB, Self::Aggregate];

    /// The name in CSV files and in the keys of stored runs.
    pub(crate) fn name(self) -> &'static str {
        ["multiplex", "layer_a", "layer_b", "aggregate"][self as usize]
    }

    pub(crate) fn view(self, duplex: &Network) -> plexcut::View {
        duplex.views().swap_remove(self as usize)
    }
}

/// How a score method makes one score of a node's two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blend {
    LayerA,
    LayerB,
    Sum,
    Product,
}

/// How the nodes that a score removed in vain go back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reinsertion {
    Exact,
    /// In near-linear time, where the exact one would take hours.
    Bounded,
}

/// A method with all of its settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Solver {
    Auto {
        effort: Effort,
    },
    AutoForEdges {
        effort: Effort,
    },
    Annealing {
        beta_step: f64,
    },
    /// `hd`, `hda` or `ci`.
    Score {
        method: Method,
        blend: Blend,
        reinsertion: Option<Reinsertion>,
    },
    Immunization {
        candidates: usize,
        minus_one: bool,
        reinsertion: Option<Reinsertion>,
    },
}

impl Solver {
    /// A score method as the paper's main text runs it.
    pub(crate) fn score(method: Method) -> Self {
        Self::Score { method, blend: Blend::Product, reinsertion: None }
    }

    pub(crate) fn with_reinsertion(mut self, kind: impl Into<Option<Reinsertion>>) -> Self {
        if let Self::Score { reinsertion, .. } | Self::Immunization { reinsertion, .. } = &mut self
        {
            *reinsertion = kind.into();
        }
        self
    }

    pub(crate) fn reinsertion(self) -> Option<Reinsertion> {
        match self {
            Self::Score { reinsertion, .. } | Self::Immunization { reinsertion, .. } => reinsertion,
            _ => None,
        }
    }

    pub(crate) fn removal(self) -> Removal {
        if matches!(self, Self::AutoForEdges { .. }) { Removal::Edges } else { Removal::Nodes }
    }

    pub(crate) fn is_bounded(self) -> bool {
        self.reinsertion() == Some(Reinsertion::Bounded)
    }

    pub(crate) fn method(self) -> Method {
        match self {
            Self::Auto { .. } | Self::AutoForEdges { .. } => Method::Auto,
            Self::Annealing { .. } => Method::Sa,
            Self::Score { method, .. } => method,
            Self::Immunization { .. } => Method::Ei,
        }
    }
}

/// Spells out every setting, since this text keys the stored runs.
impl fmt::Display for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let settings = match *self {
            Self::Auto { effort } => format!("{effort} effort"),
            Self::AutoForEdges { effort } => format!("{effort} effort, removing edges"),
            Self::Annealing { beta_step } => format!("beta step {beta_step:e}"),
            Self::Score { blend, .. } => {
                format!("{} score", ["layer A's", "layer B's", "summed", "product"][blend as usize])
            }
            Self::Immunization { candidates, minus_one, .. } => {
                format!("{candidates} candidates{}", if minus_one { ", minus one" } else { "" })
            }
        };
        let reinsertion = match self.reinsertion() {
            None => "",
            Some(Reinsertion::Exact) => ", reinsertion",
            Some(Reinsertion::Bounded) => ", bounded reinsertion",
        };
        write!(formatter, "{}, {settings}{reinsertion}", self.method())
    }
}

/// The first `replicas` runs of `solver` on one view of `source`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Job {
    pub source: Source,
    pub part: Part,
    pub solver: Solver,
    pub replicas: usize,
}

impl Job {
    /// The library's options for these runs, where `view` is their view of the source.
    pub(crate) fn options(&self, view: &Network, seed: u64) -> Options {
        let mut options = Options::default();
        options.method = self.solver.method();
        options.replicas = self.replicas;
        options.seed = seed;
        options.remove = self.solver.removal();
        options.reinsert = self.solver.reinsertion() == Some(Reinsertion::Exact);
        match self.solver {
            Solver::Auto { effort } | Solver::AutoForEdges { effort } => options.effort = effort,
            Solver::Annealing { beta_step } => options.beta_step = Some(beta_step),
            Solver::Score { blend, .. } => {
                options.combine = Some(match blend {
                    Blend::LayerA => Combine::Layer(view.layer_id(0).to_owned()),
                    Blend::LayerB => Combine::Layer(view.layer_id(1).to_owned()),
                    Blend::Sum => Combine::Sum,
                    Blend::Product => Combine::Product,
                });
            }
            Solver::Immunization { candidates, minus_one, .. } => {
                options.candidates = Some(candidates);
                options.minus_one = Some(minus_one);
            }
        }
        options
    }
}

/// The paper's `sa` raises beta by this much at each proposal.
pub(crate) const PAPER_BETA_STEP: f64 = 1e-6;

/// One method's runs in a figure. The multiplex may have a solver of its own, since annealing it
/// costs far more than annealing one layer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recipe {
    pub multiplex: Solver,
    pub one_layer: Solver,
    pub replicas: usize,
}

impl Recipe {
    pub(crate) fn new(solver: Solver, replicas: usize) -> Self {
        Self { multiplex: solver, one_layer: solver, replicas }
    }

    pub(crate) fn method(&self) -> Method {
        self.multiplex.method()
    }

    pub(crate) fn job(&self, source: &Source, part: Part) -> Job {
        let solver = if part == Part::Multiplex { self.multiplex } else { self.one_layer };
        Job { source: source.clone(), part, solver, replicas: self.replicas }
    }

    /// A sentence for a caption, which owns up to each setting that falls short of the paper's.
    pub(crate) fn describe(&self, paper_replicas: usize) -> String {
        let mut text = self.multiplex.to_string();
        if let Solver::Annealing { beta_step } = self.one_layer
            && self.one_layer != self.multiplex
        {
            text += &format!(" on the multiplex and {beta_step:e} on the other views");
        }
        if self.multiplex.is_bounded() {
            text += " on the multiplex (the paper's is exact)";
        }
        let shortened = |solver| matches!(solver, Solver::Annealing { beta_step } if beta_step > PAPER_BETA_STEP);
        if shortened(self.multiplex) || shortened(self.one_layer) {
            text += &format!(" (a shorter schedule than the paper's {PAPER_BETA_STEP:e})");
        }
        text +=
            &format!(", {} replica{}", self.replicas, if self.replicas == 1 { "" } else { "s" });
        if self.replicas < paper_replicas {
            text += &format!(" (the paper has {paper_replicas})");
        }
        text + "."
    }
}
