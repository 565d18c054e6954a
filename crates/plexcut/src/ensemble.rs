//! Random multiplexes beyond [`Model`]: layers that differ, given degrees, and layers that are alike.

use plexcut_ensemble::{self as ensemble, NoGraph, Ranks};
use plexcut_graph::{Graph, Layer, MAX_LAYER_EDGES, MAX_NODES, Multiplex, Random};

use crate::error::listing;
use crate::settings::{MODELS, Settings};
use crate::{Error, Model, Network, Result};

/// By how much an overlap or a correlation may miss the one that was asked for.
const TOLERANCE: f64 = 0.02;

/// A distribution of multiplexes: a [`Model`] or given degrees, and how alike the layers are.
///
/// ```
/// use plexcut::{Ensemble, Model};
///
/// let ensemble = Ensemble::from(Model::er(2000, 5.0)).with_overlap(0.25).with_correlation(0.5);
/// let pair = ensemble.draw(1)?.layer_pairs(&[[0, 1]])[0];
/// assert!((pair.overlap.unwrap() - 0.25).abs() < 0.01);
/// assert!((pair.correlation.unwrap() - 0.5).abs() < 0.01);
/// # Ok::<(), plexcut::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ensemble {
    base: Base,
    overlap: Option<f64>,
    correlation: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Base {
    /// With each layer's mean degree, if they are not all the model's.
    Model(Model, Option<Vec<f64>>),
    Degrees(Vec<Vec<usize>>),
}

impl From<Model> for Ensemble {
    fn from(model: Model) -> Self {
        Self { base: Base::Model(model, None), overlap: None, correlation: None }
    }
}

impl Ensemble {
    /// `model` with one layer for each of `mean_degrees`, in place of its own layers.
    pub fn of_mean_degrees(model: Model, mean_degrees: Vec<f64>) -> Self {
        Self { base: Base::Model(model, Some(mean_degrees)), overlap: None, correlation: None }
    }

    /// The configuration model, without loops or repeated edges: independent layers, each uniform among
    /// those in which node i has the degree `degrees[layer][i]`.
    pub fn configuration(degrees: Vec<Vec<usize>>) -> Self {
        Self { base: Base::Degrees(degrees), overlap: None, correlation: None }
    }

    /// Gives each later layer this [overlap](crate::LayerPair::overlap) with the first, from 0 to 1.
    /// Unless [`Self::with_correlation`] says otherwise, a model's layers then have a correlation of 1,
    /// at which every overlap is possible, and given degrees stay with their nodes.
    pub fn with_overlap(self, overlap: f64) -> Self {
        Self { overlap: Some(overlap), ..self }
    }

    /// Gives each later layer this [correlation](crate::LayerPair::correlation) with the first. -1 and
    /// 1 stand for the lowest and the highest that its degrees allow.
    pub fn with_correlation(self, correlation: f64) -> Self {
        Self { correlation: Some(correlation), ..self }
    }

    /// Draws a network whose nodes and layers have the ids 1, 2, and so on. It fails where the layers
    /// that were drawn cannot be made as alike as was asked. Costs about O(N L log N + E).
    pub fn draw(&self, seed: u64) -> Result<Network> {
        self.check()?;
        let random = &mut plexcut_graph::stream(seed, u64::MAX - 1);
        let (nodes, mut layers) = self.base.draw(seed, random)?;
        if layers.len() == 1 && self.is_coupled() {
            return Err(Error::input("--overlap and --correlation need two layers or more"));
        }
        let (first, later) = layers.split_first_mut().expect("there is a layer");
        for (at, layer) in (1..).zip(later) {
            // Two draws differ a little in their degrees, and so could never overlap in full.
            if self.overlap.is_some() && self.base.is_like_first(at) {
                *layer = first.clone();
            }
            let coupled = self.couple(nodes, first, layer, random);
            coupled.map_err(|error| error.within(format!("layer {}", at + 1)))?;
        }
        Ok(Network::new(Multiplex::numbered(Graph::new(nodes, layers))))
    }

    fn is_coupled(&self) -> bool {
        self.overlap.is_some() || self.correlation.is_some()
    }

    fn check(&self) -> Result<()> {
        Err(Error::input(match (self.overlap, self.correlation, &self.base) {
            (Some(overlap), ..) if !(0.0..=1.0).contains(&overlap) => {
                format!("the overlap is a share of the edges, from 0 to 1, not {overlap}")
            }
            (_, Some(correlation), _) if !(-1.0..=1.0).contains(&correlation) => {
                format!("the correlation must be from -1 to 1, not {correlation}")
            }
            (.., Base::Model(model, degrees))
                if model.is_relabelled() && (self.is_coupled() || degrees.is_some()) =>
            {
                "the layers of relabel are copies, so it takes one mean degree, and neither --overlap \
                 nor --correlation; use er"
                    .to_owned()
            }
            _ => return Ok(()),
        }))
    }

    /// Gives `layer` its correlation with `first` by relabelling, and then its overlap by rewiring.
    fn couple(
        &self,
        nodes: usize,
        first: &Layer,
        layer: &mut Layer,
        random: &mut Random,
    ) -> Result<()> {
        let implied = self.overlap.filter(|_| matches!(self.base, Base::Model(..))).map(|_| 1.0);
        match (self.correlation.or(implied), Ranks::new(nodes, layer).zip(Ranks::new(nodes, first)))
        {
            (Some(wanted), Some((own, other))) => {
                let (relabelled, [lowest, highest]) =
                    ensemble::correlated(nodes, &own, &other, wanted, random);
                if wanted.abs() < 1.0
                    && !(lowest - TOLERANCE..highest + TOLERANCE).contains(&wanted)
                {
                    return Err(Error::input(format!(
                        "its degrees allow a correlation from {lowest:.3} to {highest:.3}, not \
                         {wanted}; -1 and 1 give these ends"
                    )));
                }
                *layer = relabelled;
            }
            (_, None) if self.correlation.is_some() => {
                return Err(Error::input(
                    "there is no correlation where all nodes of a layer have one degree; leave \
                     --correlation out",
                ));
            }
            _ => {}
        }
        let Some(wanted) = self.overlap else { return Ok(()) };
        let edges = (first.edge_count() + layer.edge_count()) as f64 / 2.0;
        *layer =
            ensemble::overlapping(nodes, layer, first, (wanted * edges).round() as usize, random);
        match ensemble::overlap(first, layer) {
            Some(found) if (found - wanted).abs() > TOLERANCE + 1.0 / edges => {
                Err(Error::input(format!(
                    "with its degrees, the nearest overlap to {wanted} that was found is {found:.3}; {}",
                    match found < wanted {
                        true => "lower --overlap, or make the degrees of the layers more alike",
                        false => "raise --overlap, or make the layers sparser",
                    }
                )))
            }
            _ => Ok(()),
        }
    }
}

impl Base {
    /// The number of nodes, and at least one layer.
    fn draw(&self, seed: u64, random: &mut Random) -> Result<(usize, Vec<Layer>)> {
        let (nodes, layers) = match self {
            Self::Model(model, None) => {
                let network = Network::generate(model, seed)?;
                (network.node_count(), network.graph().layers().to_vec())
            }
            Self::Model(model, Some(degrees)) => {
                // Each layer is the one that the model has in that place, so shared hubs stay shared.
                let layer = |(at, &degree)| {
                    let model = model.with_mean_degree(degree).with_layers(at + 1);
                    Ok(Network::generate(&model, seed)?.graph().layer(at).clone())
                };
                (model.node_count(), degrees.iter().enumerate().map(layer).collect::<Result<_>>()?)
            }
            Self::Degrees(layers) => {
                let nodes = layers.first().map_or(0, Vec::len);
                let layer = |(number, degrees): (usize, &Vec<usize>)| {
                    configuration(nodes, degrees, random)
                        .map_err(|fault| Error::input(format!("layer {number}: {fault}")))
                };
                (nodes, (1..).zip(layers).map(layer).collect::<Result<_>>()?)
            }
        };
        match Vec::is_empty(&layers) {
            true => Err(Error::input("there is no layer; give the degrees of at least one")),
            false => Ok((nodes, layers)),
        }
    }

    fn is_like_first(&self, layer: usize) -> bool {
        match self {
            Self::Model(_, degrees) => degrees.as_ref().is_none_or(|each| each[layer] == each[0]),
            Self::Degrees(layers) => layers[layer] == layers[0],
        }
    }
}

fn configuration(nodes: usize, degrees: &[usize], random: &mut Random) -> Result<Layer, String> {
    if degrees.len() != nodes || !(1..=MAX_NODES).contains(&nodes) {
        return Err(format!(
            "it has {} degrees; give one for each node, and the same nodes in each layer",
            degrees.len()
        ));
    } else if let Some(degree) = degrees.iter().find(|&&degree| degree >= nodes) {
        return Err(format!("no graph of {nodes} nodes has a degree of {degree}"));
    } else if degrees.iter().sum::<usize>() / 2 > MAX_LAYER_EDGES {
        return Err(format!("a layer holds at most {MAX_LAYER_EDGES} edges"));
    }
    ensemble::configuration(degrees, random).map_err(|why| {
        let why = match why {
            NoGraph::OddSum => "their sum is odd, and an edge has two ends; change one by 1",
            NoGraph::TooFewNeighbours => {
                "the hubs need more neighbours than the other nodes have edges for; lower the largest"
            }
        };
        format!("no graph has these degrees: {why}")
    })
}

/// How users describe an [`Ensemble`].
#[allow(missing_docs, reason = "each row holds its own help")]
pub(crate) mod rows {
    use crate::settings::{Kind, Repeat, Setting};

    const HEADING: &str = "The model";

    /// The models' names. Only the last is given its degrees.
    pub const MODELS: [&str; 4] = ["er", "relabel", "scale-free", "configuration"];

    /// What the models take beyond their name.
    pub const MODEL_SETTINGS: &[Setting] = &[
        Setting::new("size", Kind::Whole(0, usize::MAX as u64), "N", "The number of nodes").under(HEADING),
        Setting::new("mean_degree", Kind::Number, "K", "The mean degree in each layer, or one for each, as in 4,8").repeated(Repeat::Commas).under(HEADING),
        Setting::new("alpha", Kind::Number, "A", "relabel: the probability that a node swaps its label in a later layer").under(HEADING),
        Setting::new("exponent", Kind::Number, "GAMMA", "scale-free: the exponent of the degrees, above 2 [default: 2.5]").under(HEADING),
        Setting::switch("same_hubs", "scale-free: give all layers the same hubs").under(HEADING),
        Setting::new("overlap", Kind::Number, "X", "The share of edges that each later layer has in common with the first, from 0 to 1").under(HEADING),
        Setting::new("correlation", Kind::Number, "R", "The rank correlation of each later layer's degrees with the first's, from -1 to 1 [default: 1 with --overlap]").under(HEADING),
    ];
}

impl Settings {
    /// The ensemble of the `model` with this name, by [`MODEL_SETTINGS`](rows::MODEL_SETTINGS). The
    /// configuration model has `degrees` for each layer. One list of them, or one mean degree, serves
    /// for all `layers`.
    pub fn ensemble(
        &self,
        model: &str,
        layers: Option<usize>,
        degrees: Option<Vec<Vec<usize>>>,
    ) -> Result<Ensemble> {
        let (models, drawn) = (MODELS, &MODELS[..3]);
        if !models.contains(&model) {
            let models = listing(models.iter());
            return Err(Error::input(format!(
                "there is no model {model:?}; choose one of {models}"
            )));
        }
        for (flag, is_given, users, is_needed) in [
            ("--size", self.is_given("size"), drawn, true),
            ("--mean-degree", self.is_given("mean_degree"), drawn, true),
            ("--alpha", self.is_given("alpha"), &["relabel"], true),
            ("--exponent", self.is_given("exponent"), &["scale-free"], false),
            ("--same-hubs", self.is_given("same_hubs"), &["scale-free"], false),
            ("--degrees", degrees.is_some(), &["configuration"], true),
        ] {
            if is_given && !users.contains(&model) {
                return Err(Error::input(format!("{flag} is only for {}", listing(users.iter()))));
            } else if is_needed && !is_given && users.contains(&model) {
                return Err(Error::input(format!("{model} needs {flag}")));
            }
        }
        let mean_degrees: Vec<f64> = self.get("mean_degree");
        let listed = degrees.as_ref().map_or(mean_degrees.len(), Vec::len);
        let layers = layers.unwrap_or(if listed == 1 { 2 } else { listed });
        if listed != 1 && listed != layers {
            return Err(Error::input(format!(
                "--layers is {layers}, but degrees are given for {listed}; leave --layers out"
            )));
        }
        let base = match degrees {
            Some(degrees) => {
                Model::check_layers(layers)?;
                Base::Degrees(degrees.into_iter().cycle().take(layers).collect())
            }
            None => {
                let (size, mean_degree) = (self.get("size"), mean_degrees[0]);
                let model = match model {
                    "er" => Model::er(size, mean_degree),
                    "relabel" => Model::relabel(size, mean_degree, self.get("alpha")),
                    _ => {
                        let exponent = self.get::<Option<f64>>("exponent").unwrap_or(2.5);
                        Model::scale_free(size, mean_degree, exponent, self.get("same_hubs"))
                    }
                };
                Base::Model(model.with_layers(layers), (listed > 1).then_some(mean_degrees))
            }
        };
        Ok(Ensemble { base, overlap: self.get("overlap"), correlation: self.get("correlation") })
    }
}
