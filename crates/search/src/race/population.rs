//! The few best answers of a race.

/// The most answers that are kept.
const MOST_MEMBERS: usize = 8;

/// Distinct answers with their costs, cheapest first. It is never empty.
pub(super) struct Population<A>(Vec<(f64, A)>);

impl<A: PartialEq> Population<A> {
    pub(super) fn new(cost: f64, first: A) -> Self {
        Self(vec![(cost, first)])
    }

    pub(super) fn get(&self, rank: usize) -> &A {
        &self.0[rank].1
    }

    pub(super) fn best(&self) -> &A {
        self.get(0)
    }

    pub(super) fn best_cost(&self) -> f64 {
        self.0[0].0
    }

    /// The number of members that cost at most `cost`, and at least 1.
    pub(super) fn within(&self, cost: f64) -> usize {
        self.0.partition_point(|member| member.0 <= cost).max(1)
    }

    /// A new answer goes ahead of those of equal cost, which keeps a search moving along a plateau.
    pub(super) fn insert(&mut self, cost: f64, answer: A) {
        self.0.retain(|member| member.1 != answer);
        self.0.insert(self.0.partition_point(|member| member.0 < cost), (cost, answer));
        self.0.truncate(MOST_MEMBERS);
    }

    /// Inserts `answer`, and drops its `parent` unless that is cheaper.
    pub(super) fn replace(&mut self, parent: Option<&A>, cost: f64, answer: A) {
        self.0.retain(|member| member.0 < cost || Some(&member.1) != parent);
        self.insert(cost, answer);
    }
}
