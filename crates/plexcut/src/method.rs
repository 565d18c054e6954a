//! The table of methods: each one's name, engine, version and settings.

use plexcut_score as score;

use Family::{Annealing, Auto, Score};

/// The engine that runs a method.
#[derive(Clone, Copy)]
pub(crate) enum Family {
    Auto,
    Annealing,
    Score(score::Method),
}

/// What the table says of one method.
pub(crate) struct Row {
    pub(crate) family: Family,
    version: u32,
    /// The version in the keys of its checkpoints. It stays behind where only the rule for ties has changed,
    /// since a stored replica is then as good as a new one.
    pub(crate) stored_version: u32,
    /// Those settings that it uses, of the ones that not every method does.
    pub(crate) settings: &'static [&'static str],
}

macro_rules! methods {
    ($($(#[$meta:meta])* $variant:ident = $word:literal, version $version:literal $(stored as $stored:literal)?, $family:expr, $settings:expr;)+) => {
        crate::choices::words! {
            /// How to choose the nodes to remove.
            Method, "method" { $($(#[$meta])* $variant = $word,)+ }
        }

        impl Method {
            pub(crate) fn row(self) -> Row {
                match self {
                    $(Self::$variant => Row {
                        family: $family,
                        version: $version,
                        stored_version: [$($stored,)? $version][0],
                        settings: &$settings,
                    },)+
                }
            }
        }
    };
}

methods! {
    /// The best method that plexcut has, and the only one that weighs costs.
    #[default]
    Auto = "auto", version 6, Auto, ["effort", "start"];
    /// High degree, taken once.
    Hd = "hd", version 1, Score(score::Method::Hd), ["combine"];
    /// High degree inside the largest mutual cluster, taken again at each step.
    Hda = "hda", version 2 stored as 1, Score(score::Method::Hda), ["combine", "batch"];
    /// Collective influence.
    Ci = "ci", version 2 stored as 1, Score(score::Method::Ci), ["combine", "batch", "radius"];
    /// Explosive immunization.
    Ei = "ei", version 1, Score(score::Method::Ei), ["candidates", "minus_one"];
    /// The simulated annealing of Osat, Faqeeh and Radicchi.
    Sa = "sa", version 1, Annealing, ["beta_step"];
    /// Effective multiplex degree (Baxter, Timár and Mendes).
    Emd = "emd", version 1, Score(score::Method::Emd), ["batch"];
    /// Duplex collective influence (Santoro and Nicosia). Two layers only.
    Dci = "dci", version 1, Score(score::Method::Dci), ["batch"];
    /// The form of [`Method::Dci`] that counts each degree one higher. Two layers only.
    Dciz = "dciz", version 1, Score(score::Method::Dciz), ["batch"];
    /// The Pareto-efficient node nearest to the ideal (Santoro and Nicosia).
    Pareto = "pareto", version 1, Score(score::Method::Pareto), ["batch"];
    /// Betweenness, from a sample of sources on a large network.
    Betweenness = "betweenness", version 1, Score(score::Method::Betweenness), ["combine", "batch"];
    /// PageRank, with a damping of 0.85.
    PageRank = "pagerank", version 1, Score(score::Method::PageRank), ["combine", "batch"];
    /// Core number.
    Core = "core", version 1, Score(score::Method::Core), ["combine", "batch"];
    /// CoreHD (Zdeborová, Zhang and Zhou): high degree within the 2-core, and then tree breaking.
    CoreHd = "corehd", version 1, Score(score::Method::CoreHd), ["combine", "batch"];
    /// A uniformly random order, as the reference.
    Random = "random", version 1, Score(score::Method::Random), [];
}

impl Method {
    /// A number that rises whenever this method's answer for a given seed changes. Anything that
    /// stores answers should key them by it.
    pub fn engine_version(self) -> u32 {
        self.row().version
    }

    /// Whether the method is defined for a network of this many layers.
    pub fn suits(self, layer_count: usize) -> bool {
        match self.row().family {
            Score(method) => score::Options::default().check(method, layer_count).is_ok(),
            Auto | Annealing => true,
        }
    }

    /// Whether the method fits its work to a time limit. Any other has no answer until it ends.
    pub fn fits_time_limit(self) -> bool {
        !matches!(self.row().family, Score(_))
    }
}
