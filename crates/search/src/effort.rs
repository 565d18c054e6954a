//! The one table of what each effort stands for.
//!
//! Each engine has a formula for its work at the default effort, from the size of the network. A
//! preset scales that work, and sets the floor under it. `just bench-quality` measures what they buy.

/// How hard to search. Effort is counted in work, so it does not depend on the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// A good answer in near-linear time.
    Fast,
    /// Close to the best known.
    #[default]
    Default,
    /// About ten times the work of the default.
    Strong,
}

impl Effort {
    /// The numbers that this effort stands for.
    pub fn preset(self) -> &'static Preset {
        match self {
            Self::Fast => &FAST,
            Self::Default => &DEFAULT,
            Self::Strong => &STRONG,
        }
    }
}

/// The work of each engine at one effort.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    /// `auto` on several layers.
    pub multiplex: Sweeps,
    /// The most memory for the messages of belief propagation, in bytes.
    pub message_bytes: f64,
    /// The local searches of a race that run side by side.
    pub chains: usize,
    /// `auto` on one layer.
    pub one_layer: Sweeps,
    /// `auto` on edges.
    pub edges: Sweeps,
    /// The search for a removal order.
    pub ranking: Sweeps,
    /// The search for the worst attack within a budget.
    pub attack: Sweeps,
    /// The most work of trying every attack, or every defence.
    pub exhaustive_work: f64,
    /// The work of a search for a lower bound, whatever the network's size.
    pub proof_work: f64,
    /// The work of finding what sparing each node of a set would save.
    pub sparing_work: f64,
    /// The work of the search for combinations of layers, beside that which grows with the edges.
    pub combination_work: f64,
}

/// An engine's work, in sweeps over the network.
#[derive(Clone, Copy, Debug)]
pub struct Sweeps {
    /// The multiple of the engine's default sweeps.
    pub scale: f64,
    /// The fewest sweeps. Large networks get just these, which keeps time linear in their size.
    pub least: f64,
}

impl Sweeps {
    /// The sweeps for a network that would get `default` at the default effort.
    pub fn of(self, default: f64) -> f64 {
        (self.scale * default).max(self.least)
    }
}

const DEFAULT: Preset = Preset {
    // A large network averages over its own parts, so it needs fewer sweeps than a small one can afford.
    multiplex: Sweeps { scale: 0.8, least: 240.0 },
    one_layer: Sweeps { scale: 1.0, least: 500.0 },
    edges: Sweeps { scale: 1.0, least: 400.0 },
    ranking: Sweeps { scale: 1.0, least: 1000.0 },
    attack: Sweeps { scale: 1.0, least: 300.0 },
    // Enough for every three of 500 nodes.
    exhaustive_work: 2e9,
    // On a duplex of 10⁷ nodes and mean degree 5, a whole run then fits in 16 GB.
    message_bytes: 8e9,
    // The fewest that a crossover can combine. Each one more makes every run shorter.
    chains: 2,
    // Enough to prove half of the real duplexes in the paper's Table 1.
    proof_work: 4e9,
    // About ten seconds.
    sparing_work: 1e9,
    // About two seconds.
    combination_work: 2e8,
};

const FAST: Preset = Preset {
    // The floors leave room for one short construction and a descent, after the pilot runs.
    multiplex: Sweeps { scale: 0.04, least: 66.0 },
    one_layer: Sweeps { scale: 1.0 / 30.0, least: 130.0 },
    edges: Sweeps { scale: 0.04, least: 80.0 },
    ranking: Sweeps { scale: 0.1, least: 300.0 },
    attack: Sweeps { scale: 0.04, least: 40.0 },
    exhaustive_work: DEFAULT.exhaustive_work / 25.0,
    // And here in about 4 GB.
    message_bytes: 1.7e9,
    chains: DEFAULT.chains,
    proof_work: DEFAULT.proof_work / 10.0,
    // A page and the advice on layers use these two, and should go unnoticed.
    sparing_work: 2e7,
    combination_work: 4e7,
};

const STRONG: Preset = Preset {
    multiplex: Sweeps { scale: 10.0, least: 3000.0 },
    one_layer: Sweeps { scale: 10.0, least: 5000.0 },
    edges: Sweeps { scale: 10.0, least: 3000.0 },
    ranking: Sweeps { scale: 10.0, least: 10_000.0 },
    attack: Sweeps { scale: 10.0, least: 3000.0 },
    exhaustive_work: DEFAULT.exhaustive_work * 10.0,
    // One unit more of the bound takes four or five times the work, so ten times would buy little.
    proof_work: DEFAULT.proof_work * 40.0,
    sparing_work: DEFAULT.sparing_work * 10.0,
    combination_work: DEFAULT.combination_work * 10.0,
    ..DEFAULT
};
