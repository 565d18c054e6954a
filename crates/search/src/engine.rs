//! The one interface between a [`Race`](crate::Race) and its engines.

use plexcut_graph::Random;

use crate::Budget;

/// What is asked of a network: what may be removed, what is fixed, and what is measured.
///
/// A race knows an answer only by its cost, so it serves any question. An engine says that it
/// supports a question by implementing [`Engine`] for it.
pub trait Question: Sync {
    /// A valid answer, such as a structural set.
    type Answer: Clone + PartialEq + Send + Sync;

    /// The number to minimise. It is finite and not negative.
    fn cost(&self, answer: &Self::Answer) -> f64;

    /// The work of one pass over the network.
    fn sweep_work(&self) -> f64;

    /// The share of the cost of `answer` that one step of a search would save. Where that is large, a search
    /// that has gained nothing may yet be about to.
    fn resolution(&self, _answer: &Self::Answer) -> f64 {
        0.01
    }

    /// Whether no answer can be cheaper, which ends the race.
    fn is_optimal(&self, _answer: &Self::Answer) -> bool {
        false
    }

    /// An answer made of the better parts of two, if that takes only a sweep or so. The race
    /// splices every new answer with the best one.
    fn splice(&self, _best: &Self::Answer, _new: &Self::Answer) -> Option<Self::Answer> {
        None
    }
}

/// One way to answer a question.
pub trait Engine<Q: Question>: Sync {
    /// What the trace calls it.
    fn name(&self) -> Name;

    /// What it does with the answers that it is given.
    fn role(&self) -> Role;

    /// The work of its shortest useful run, or `None` if it cannot run on `question` at all.
    fn least_work(&self, question: &Q) -> Option<f64>;

    /// Whether a local search should have a whole batch to itself: because it uses every thread, or
    /// because two of its runs from one answer would find much the same.
    fn runs_alone(&self) -> bool {
        false
    }

    /// Searches for about the work of `budget`, which it must poll in every long loop.
    fn run(
        &self,
        question: &Q,
        start: Start<Q::Answer>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Q::Answer>;
}

/// An engine's name in the trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    /// A word or two, as in the manual's table of engines.
    pub engine: &'static str,
    /// The layer that it works in, if it works in one.
    pub layer: Option<usize>,
}

impl From<&'static str> for Name {
    fn from(engine: &'static str) -> Self {
        Self { engine, layer: None }
    }
}

/// The part that an engine plays in a race.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Builds an answer from nothing. Engines of one heat run side by side, and know the best
    /// answer of the heats before, so that they can give up once they cannot beat it.
    Construction {
        /// Heats run in rising order.
        heat: u8,
    },
    /// Takes an answer to a local optimum. It follows each construction, and ends each round.
    Descent,
    /// Searches on from one answer.
    LocalSearch,
    /// Searches on from what two answers have in common.
    Crossover,
}

/// The answers that an engine is given.
pub struct Start<'a, A> {
    /// The answer to improve. For a construction it is the best so far, which gives the scale of
    /// the costs and the mark to beat.
    pub answer: &'a A,
    /// For a crossover, the second parent. For a construction, the best that it has built before.
    pub other: Option<&'a A>,
    /// The best that each construction has built, and the answers that came from outside the race.
    pub constructed: &'a [&'a A],
}

/// What one run of an engine gave.
pub struct Run<A> {
    /// Its best answer, unless it gave up.
    pub answer: Option<A>,
    /// The work that it did. What it leaves of its budget goes to other engines.
    pub work: f64,
}

impl<A> Run<A> {
    /// A run that did `work`, and found `answer` if there is one.
    pub fn new(answer: impl Into<Option<A>>, work: f64) -> Self {
        Self { answer: answer.into(), work }
    }
}

/// What one engine did in a race.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    /// The engine.
    pub name: Name,
    /// How often it ran.
    pub runs: usize,
    /// The work of those runs.
    pub work: f64,
    /// The least cost that it found, unless it gave up each time.
    pub best: Option<f64>,
    /// How often it improved on the best answer so far.
    pub wins: usize,
}

impl Trace {
    /// The trace of one answer that is made of those of several races, each given by its answer's cost and its
    /// trace. Where an engine found nothing, it counts at that cost.
    pub fn summed(races: impl IntoIterator<Item = (f64, Vec<Self>)>) -> Vec<Self> {
        let (mut sums, mut total_cost) = (Vec::<Self>::new(), 0.0);
        for (cost, traces) in races {
            total_cost += cost;
            for trace in traces {
                let excess = trace.best.map(|best| best - cost);
                let Some(sum) = sums.iter_mut().find(|sum| sum.name == trace.name) else {
                    sums.push(Self { best: excess, ..trace });
                    continue;
                };
                sum.runs += trace.runs;
                sum.work += trace.work;
                sum.wins += trace.wins;
                sum.best = sum.best.into_iter().chain(excess).reduce(|a, b| a + b);
            }
        }
        sums.iter_mut().for_each(|sum| sum.best = sum.best.map(|excess| total_cost + excess));
        sums
    }
}
