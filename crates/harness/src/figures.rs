//! Every figure, declared: which study it is, and with what settings at each scale.
//!
//! Figures share runs simply by asking for the same ones.

use plexcut::Effort::{self, Fast};
use plexcut::Method::{self, Ci, Hd, Hda};

use crate::Scale::{Large, Million, Paper, Quick, Standard};
use crate::Setting;
use crate::job::{Blend, PAPER_BETA_STEP, Recipe, Reinsertion, Solver};
use crate::study::{
    Agreement, Airports, Correlation, Curves, Degrees, Edges, Hubs, Overlap, RandomFailure,
    RealNetworks, Scaling, Study,
};

/// A figure or table that can be reproduced.
#[derive(Debug)]
pub struct Figure {
    /// Its name on the command line, and that of its files.
    pub id: &'static str,
    /// What it shows.
    pub title: &'static str,
    declare: fn(&Setting) -> Declared,
}

/// None where a figure has no form at a scale.
type Declared = Option<Box<dyn Study>>;

impl Figure {
    /// Every figure, in the order in which `all` makes them.
    #[rustfmt::skip]
    pub const ALL: &[Self] = &[
        Self { id: "fig1", title: "The methods compared", declare: figure_1 },
        Self { id: "fig2", title: "The size of the structural set in four views", declare: figure_2 },
        Self { id: "fig3", title: "The size of the structural set as edge overlap falls", declare: figure_3 },
        Self { id: "fig4", title: "The agreement of the sets as edge overlap falls", declare: |s| boxed(Agreement(overlap(s))) },
        Self { id: "fig5", title: "The structural airports of American Airlines and Delta", declare: figure_5 },
        Self { id: "table1", title: "The structural sets of real duplexes", declare: table_1 },
        Self { id: "figS1", title: "High degree (hd), with four ways to combine the layers", declare: |s| blends(s, Hd) },
        Self { id: "figS2", title: "Adaptive high degree (hda), with four ways to combine the layers", declare: |s| blends(s, Hda) },
        Self { id: "figS3", title: "Collective influence (ci), with four ways to combine the layers", declare: |s| blends(s, Ci) },
        Self { id: "figS4", title: "Explosive immunization (ei), with and without leaves", declare: figure_s4 },
        Self { id: "figS5", title: "Explosive immunization (ei), with several numbers of candidates", declare: figure_s5 },
        Self { id: "figS6", title: "The size of the set that hd finds in four views", declare: |s| score_degrees(s, Hd) },
        Self { id: "figS7", title: "The size of the set that hda finds in four views", declare: |s| score_degrees(s, Hda) },
        Self { id: "figS8", title: "The size of hda's set as edge overlap falls", declare: |s| boxed(score_overlap(s)) },
        Self { id: "figS9", title: "The agreement of hda's sets as edge overlap falls", declare: |s| boxed(Agreement(score_overlap(s))) },
        Self { id: "scaling", title: "The size of the structural set as the network grows", declare: scaling },
        Self { id: "hubs", title: "The size of the structural set in four views of scale-free duplexes", declare: hubs },
        Self { id: "correlation", title: "The size of the structural set as overlap falls, and then degree correlation", declare: correlation },
        Self { id: "edges", title: "The share of edges that must go in four views, beside random failure", declare: edges },
        Self { id: "percolation", title: "Random failure, simulated and in theory", declare: percolation },
    ];

    /// Where the repository has this figure, if it is of real networks.
    pub(crate) fn committed(&self) -> String {
        let extension = if self.id.starts_with("table") { "md" } else { "png" };
        format!("results/{Standard}/{}.{extension}", self.id)
    }

    pub(crate) fn study(&self, setting: &Setting) -> Declared {
        (self.declare)(setting)
    }

    /// `setting` without a size, if this figure's networks are real and so have one of their own.
    pub(crate) fn own(&self, setting: &Setting) -> Setting {
        let jobs = self.study(setting).map(|study| study.jobs()).unwrap_or_default();
        let real = jobs.iter().any(|job| job.source.dataset().is_some());
        Setting { size: setting.size.filter(|_| !real), ..*setting }
    }
}

const MEAN_DEGREES: &[f64] = &[3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0];
const ALPHAS: &[f64] = &[0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0];
const FEWER_ALPHAS: &[f64] = &[0.0, 0.05, 0.1, 0.2, 0.5, 0.7, 1.0];
const FEWEST_ALPHAS: &[f64] = &[0.0, 0.05, 0.2, 0.5, 1.0];
/// The graphs behind a point of figures 2 and 3 at the scale `large`.
const LARGE_GRAPHS: u64 = 3;

fn figure_1(setting: &Setting) -> Declared {
    let variants =
        [Solver::score(Hd), Solver::score(Hda), Solver::score(Ci), immunization(1000, false)];
    let crosses = match setting.scale {
        Quick => vec![auto(Fast, 1)],
        Paper => vec![paper_annealing(1), auto(Effort::Default, 1)],
        _ => vec![auto(Effort::Default, 1)],
    };
    let variants = variants.map(|solver| (solver.method().to_string(), solver)).to_vec();
    boxed(curves(setting, variants, crosses))
}

fn figure_2(setting: &Setting) -> Declared {
    let (nodes, mean_degrees, recipes) = match setting.scale {
        Quick => (200, &[3.0, 5.0, 8.0, 12.0][..], vec![annealing(2e-3, 1e-3, 2), auto(Fast, 2)]),
        Standard => (1000, MEAN_DEGREES, vec![annealing(5e-5, 2e-6, 3), auto(Effort::Default, 3)]),
        Paper => (1000, MEAN_DEGREES, vec![paper_annealing(1), auto(Effort::Default, 3)]),
        Large => (100_000, MEAN_DEGREES, vec![auto(Effort::Default, 1)]),
        Million => (1_000_000, MEAN_DEGREES, vec![auto(Effort::Default, 1)]),
    };
    let (nodes, recipes) = resize(setting, nodes, recipes);
    let graphs = if setting.scale == Large { LARGE_GRAPHS } else { 1 };
    boxed(Degrees { nodes, mean_degrees, graphs, recipes })
}

fn figure_3(setting: &Setting) -> Declared {
    let shared = overlap(setting);
    boxed(match setting.scale {
        Large => {
            Overlap { graphs: LARGE_GRAPHS, recipes: vec![auto(Effort::Default, 1)], ..shared }
        }
        _ => shared,
    })
}

/// The runs of figure 4, and at most scales those of figure 3.
fn overlap(setting: &Setting) -> Overlap {
    let (nodes, alphas, recipes) = match setting.scale {
        Quick => (200, &[0.0, 0.2, 0.5, 1.0][..], vec![annealing(2e-3, 1e-3, 3), auto(Fast, 3)]),
        Standard => (1000, ALPHAS, vec![annealing(1e-5, 2e-6, 3), auto(Effort::Default, 6)]),
        Paper => (1000, ALPHAS, vec![paper_annealing(100), auto(Effort::Default, 100)]),
        Large => (100_000, FEWER_ALPHAS, vec![auto(Effort::Default, 4)]),
        Million => (1_000_000, FEWEST_ALPHAS, vec![auto(Fast, 3)]),
    };
    let (nodes, recipes) = resize(setting, nodes, recipes);
    Overlap { nodes, alphas, graphs: 1, recipes }
}

fn figure_5(setting: &Setting) -> Declared {
    let recipes = match setting.scale {
        Quick => vec![annealing(1e-3, 1e-3, 4), auto(Fast, 4)],
        Standard => vec![annealing(1e-5, 1e-5, 100), auto(Fast, 100)],
        Paper => vec![paper_annealing(100), auto(Effort::Default, 100)],
        Large | Million => return None,
    };
    boxed(Airports { recipes })
}

fn table_1(setting: &Setting) -> Declared {
    let (most_nodes, extended, recipes) = match setting.scale {
        Quick => (300, false, vec![annealing(2e-3, 1e-3, 2), auto(Fast, 2)]),
        Standard => (usize::MAX, false, vec![annealing(1e-5, 1e-5, 16), auto(Fast, 16)]),
        Paper => (usize::MAX, false, vec![paper_annealing(100), auto(Effort::Default, 100)]),
        Large => (usize::MAX, true, vec![auto(Effort::Default, 4)]),
        Million => return None,
    };
    let most_replicas_if_large = (setting.scale == Standard).then_some(3);
    boxed(RealNetworks { most_nodes, extended, recipes, most_replicas_if_large })
}

/// Figures S1 to S3.
fn blends(setting: &Setting, method: Method) -> Declared {
    let blends = [
        ("layer A", Blend::LayerA),
        ("layer B", Blend::LayerB),
        ("sum", Blend::Sum),
        ("product", Blend::Product),
    ];
    variants(
        setting,
        blends.map(|(label, blend)| {
            (label.to_owned(), Solver::Score { method, blend, reinsertion: None })
        }),
    )
}

fn figure_s4(setting: &Setting) -> Declared {
    let kernels = [("√M (Eq. S.3)", false), ("√M − 1 (leaves left out)", true)];
    variants(
        setting,
        kernels.map(|(label, minus_one)| (label.to_owned(), immunization(1000, minus_one))),
    )
}

fn figure_s5(setting: &Setting) -> Declared {
    variants(
        setting,
        [100, 500, 1000, 2000]
            .map(|count| (format!("{count} candidates"), immunization(count, false))),
    )
}

/// Figures S6 and S7.
fn score_degrees(setting: &Setting, method: Method) -> Declared {
    let (nodes, mean_degrees, replicas) = match setting.scale {
        Quick => (1000, &[3.0, 5.0, 8.0, 12.0][..], 2),
        Standard | Paper => (100_000, MEAN_DEGREES, 1),
        Large => (1_000_000, &[3.0, 5.0, 7.0, 9.0, 11.0][..], 1),
        Million => (1_000_000, MEAN_DEGREES, 1),
    };
    let recipes = vec![Recipe::new(Solver::score(method), replicas)];
    boxed(Degrees { nodes: setting.size.unwrap_or(nodes), mean_degrees, graphs: 1, recipes })
}

/// The runs of figures S8 and S9.
fn score_overlap(setting: &Setting) -> Overlap {
    let (nodes, alphas, replicas) = match setting.scale {
        Quick => (200, &[0.0, 0.2, 0.5, 1.0][..], 3),
        Standard | Paper => (1000, ALPHAS, 100),
        Large => (100_000, FEWER_ALPHAS, 4),
        Million => (1_000_000, FEWEST_ALPHAS, 3),
    };
    let with = |reinsertion| Solver::score(Hda).with_reinsertion(reinsertion);
    // On one layer the exact reinsertion is near-linear.
    let (multiplex, one_layer) = (with(reinsertion(setting)), with(Reinsertion::Exact));
    let recipes = vec![Recipe { multiplex, one_layer, replicas }];
    Overlap { nodes: setting.size.unwrap_or(nodes), alphas, graphs: 1, recipes }
}

/// Not in the paper. Two efforts tell an effect of size from one of effort.
fn scaling(setting: &Setting) -> Declared {
    let (smallest, largest, largest_if_fast) = match setting.scale {
        Quick => (20, 200, 200),
        Million => (1000, 1_000_000, 10_000_000),
        Standard | Paper | Large => return None,
    };
    let up_to = |largest, effort| {
        let largest = setting.size.unwrap_or(largest);
        let tenfold = std::iter::successors(Some(smallest), |size: &usize| size.checked_mul(10));
        let sizes = tenfold.take_while(move |&size| size < largest).chain([largest]);
        sizes.map(move |nodes| (nodes, effort))
    };
    let points = up_to(largest, Effort::Default).chain(up_to(largest_if_fast, Fast)).collect();
    boxed(Scaling { points })
}

/// Not in the paper.
fn hubs(setting: &Setting) -> Declared {
    let (nodes, mean_degrees, recipe) = match setting.scale {
        Quick => (200, &[5.0, 12.0][..], auto(Fast, 2)),
        Large => (100_000, &[4.0, 5.0, 6.0, 8.0, 10.0, 12.0][..], auto(Effort::Default, 1)),
        Standard | Paper | Million => return None,
    };
    boxed(Hubs { nodes: setting.size.unwrap_or(nodes), mean_degrees, recipe })
}

/// Not in the paper.
fn correlation(setting: &Setting) -> Declared {
    let (nodes, graphs, recipe) = match setting.scale {
        Quick => (500, 1, auto(Fast, 1)),
        Large => (100_000, 1, auto(Effort::Default, 1)),
        Standard | Paper | Million => return None,
    };
    boxed(Correlation { nodes: setting.size.unwrap_or(nodes), graphs, recipe })
}

/// Not in the paper.
fn edges(setting: &Setting) -> Declared {
    let (nodes, mean_degrees) = match setting.scale {
        Quick => (200, &[5.0, 8.0][..]),
        Large => (100_000, &[3.0, 5.0, 9.0, 12.0][..]),
        Standard | Paper | Million => return None,
    };
    let recipe = Recipe::new(Solver::AutoForEdges { effort: Fast }, 1);
    boxed(Edges { nodes: setting.size.unwrap_or(nodes), mean_degrees, recipe, samples: 2 })
}

/// Not in the paper.
fn percolation(setting: &Setting) -> Declared {
    let (nodes, samples) = match setting.scale {
        Quick => (1000, 4),
        Standard => (10_000, 20),
        Million => (1_000_000, 2),
        Paper | Large => return None,
    };
    boxed(RandomFailure { nodes: setting.size.unwrap_or(nodes), samples })
}

fn variants(setting: &Setting, variants: impl Into<Vec<(String, Solver)>>) -> Declared {
    boxed(curves(setting, variants.into(), Vec::new()))
}

fn curves(setting: &Setting, variants: Vec<(String, Solver)>, crosses: Vec<Recipe>) -> Curves {
    let nodes = match setting.scale {
        Quick => 500,
        Standard | Paper => 10_000,
        Large => 100_000,
        Million => 1_000_000,
    };
    let nodes = setting.size.unwrap_or(nodes);
    Curves { nodes, variants, reinsertion: reinsertion(setting), crosses }
}

fn reinsertion(setting: &Setting) -> Reinsertion {
    if setting.scale == Million { Reinsertion::Bounded } else { Reinsertion::Exact }
}

/// Applies `--size`. A schedule of fixed length means little on a much larger network, and costs
/// far more, so there `auto` stands in for `sa` unless the paper's own settings are asked for.
fn resize(setting: &Setting, nodes: usize, mut recipes: Vec<Recipe>) -> (usize, Vec<Recipe>) {
    const MOST_NODES_TO_ANNEAL: usize = 2000;
    let nodes = setting.size.unwrap_or(nodes);
    if nodes > MOST_NODES_TO_ANNEAL && setting.scale != Paper {
        recipes.retain(|recipe| recipe.method() != Method::Sa);
    }
    (nodes, recipes)
}

fn annealing(multiplex_step: f64, one_layer_step: f64, replicas: usize) -> Recipe {
    let solver = |beta_step| Solver::Annealing { beta_step };
    Recipe { multiplex: solver(multiplex_step), one_layer: solver(one_layer_step), replicas }
}

fn paper_annealing(replicas: usize) -> Recipe {
    annealing(PAPER_BETA_STEP, PAPER_BETA_STEP, replicas)
}

fn auto(effort: Effort, replicas: usize) -> Recipe {
    Recipe::new(Solver::Auto { effort }, replicas)
}

fn immunization(candidates: usize, minus_one: bool) -> Solver {
    Solver::Immunization { candidates, minus_one, reinsertion: None }
}

fn boxed(study: impl Study + 'static) -> Declared {
    Some(Box::new(study))
}
