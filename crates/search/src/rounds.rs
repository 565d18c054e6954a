//! The rounds of a search, and the one place where a deadline becomes work.

use crate::{Budget, Effort};

/// Under a deadline a search still ends after this many times the work of strong effort.
const MOST_STRONG_EFFORTS: f64 = 10.0;

/// Under a deadline a round is planned for this share of the time left, as its speed is a guess.
const PLANNED_TIME: f64 = 0.9;

/// A round of an effort's size runs only if this many such rounds would fit before the deadline.
/// Otherwise one round gets all the time, since a long run finds more than two short ones.
const ROOM_FOR_LONGER_ROUND: f64 = 3.0;

/// A round is not begun with less than this share of the work of fast effort.
const SMALLEST_ROUND: f64 = 0.1;

impl<'a> Budget<'a> {
    /// Calls `round` with ever larger budgets, until it tells that the answer is optimal. `work_of`
    /// gives the whole work of each effort.
    ///
    /// The first round is all of fast effort, and each higher effort adds one. So a higher effort
    /// never gives a worse answer for a seed. Under a deadline the speed of the last round turns the
    /// time that is left into work.
    pub fn in_rounds(self, work_of: impl Fn(Effort) -> f64, mut round: impl FnMut(Self) -> bool) {
        let asked = work_of(self.effort());
        let most = match self.has_deadline() {
            true => {
                (self.work_ceiling() * asked).min(MOST_STRONG_EFFORTS * work_of(Effort::Strong))
            }
            false => asked,
        };
        let efforts = [Effort::Fast, Effort::Default, Effort::Strong];
        let (mut done, mut work_per_second) = (0.0, None);
        while done < most && !self.is_cut_short() {
            let effort = efforts.into_iter().find(|&effort| work_of(effort) > done);
            let mut goal = effort.map_or(most, &work_of).min(most);
            let mut time = 1.0;
            if let Some((left, speed)) = self.time_left().zip(work_per_second) {
                let affordable: f64 = PLANNED_TIME * left.as_secs_f64() * speed;
                if affordable < SMALLEST_ROUND * work_of(Effort::Fast) {
                    return self.record_timeout();
                }
                if affordable < ROOM_FOR_LONGER_ROUND * (goal - done) {
                    goal = most.min(done + affordable);
                }
                time = (goal - done) / affordable;
            }
            let span = match self.has_deadline() {
                true => self.time_used()..self.time_used() + time * (1.0 - self.time_used()),
                false => done / most..goal / most,
            };
            let part = self.with_effort(effort.unwrap_or(Effort::Strong)).with_work(goal - done);
            let (is_optimal, time) = self.timed(|| round(part.reporting(span)));
            if is_optimal {
                return;
            }
            (done, work_per_second) = (goal, Some((goal - done) / time.as_secs_f64()));
        }
    }
}
