//! A figure's runs, read back from the store and checked again.

use plexcut::{Comparison, Control, Dismantling, Method, Options, Replica, View};
use plexcut_plot::Point;
use rayon::prelude::*;

use super::scatter;
use crate::job::{Inputs, Job};
use crate::record::{JobRecord, rounded};
use crate::runner::Runner;
use crate::{Error, Result};

struct Outcome {
    job: Job,
    view: View,
    dismantling: Dismantling,
    record: JobRecord,
}

pub(crate) struct Results<'a> {
    pub inputs: &'a Inputs,
    pub control: &'a Control,
    outcomes: Vec<Outcome>,
}

impl<'a> Results<'a> {
    /// Reads every replica of `jobs`, and passes its set through the library's checker. So a figure
    /// trusts nothing on disk, and takes the same path whether its runs are old or new.
    pub(crate) fn gather(runner: &'a Runner, jobs: &[Job]) -> Result<Self> {
        let mut outcomes = Vec::new();
        for same_source in jobs.chunk_by(|a, b| a.source == b.source) {
            runner.check_not_stopped()?;
            let duplex = runner.inputs.network(&same_source[0].source)?;
            let read = same_source.par_iter().map(|job| Outcome::read(runner, job, &duplex));
            outcomes.extend(read.collect::<Result<Vec<_>>>()?);
        }
        Ok(Self { inputs: &runner.inputs, control: &runner.control, outcomes })
    }

    fn outcome(&self, job: &Job) -> &Outcome {
        self.outcomes
            .iter()
            .find(|outcome| outcome.job == *job)
            .expect("a study reads only the jobs that it listed")
    }

    pub(crate) fn of(&self, job: &Job) -> &Dismantling {
        &self.outcome(job).dismantling
    }

    /// The mean q of `jobs` at `x`, with the standard deviation over all their replicas.
    pub(crate) fn q_at(&self, x: f64, jobs: impl IntoIterator<Item = Job>) -> Point {
        let mut shares = Vec::new();
        for job in jobs {
            let Dismantling { replicas, nodes, .. } = self.of(&job);
            shares.extend(replicas.iter().map(|run| run.removed.len() as f64 / *nodes as f64));
        }
        let variance = scatter(&shares) / (shares.len().max(2) - 1) as f64;
        Point { x, y: shares.iter().sum::<f64>() / shares.len() as f64, error: variance.sqrt() }
    }

    /// Compares `jobs` with the first of them, without the replica `left_out` of each.
    pub(crate) fn compare(&self, jobs: &[Job], left_out: Option<usize>) -> Comparison {
        let view = |job| {
            let Outcome { view, dismantling, .. } = self.outcome(job);
            let mut dismantling = dismantling.clone();
            dismantling.replicas.retain(|replica| Some(replica.number) != left_out);
            (view.clone(), dismantling)
        };
        Comparison::new(jobs.iter().map(view).collect())
    }

    pub(crate) fn into_records(self) -> Vec<JobRecord> {
        self.outcomes.into_iter().map(|outcome| outcome.record).collect()
    }
}

impl Outcome {
    fn read(runner: &Runner, job: &Job, duplex: &plexcut::Network) -> Result<Self> {
        let key = runner.key(job, duplex);
        let load = |replica| {
            let key = key.for_replica(replica);
            runner.store.load(&key).ok_or_else(|| Error::Malformed {
                what: runner.store.path(&key).display().to_string(),
                reason: "it was damaged or deleted just now; the same command makes it again"
                    .to_owned(),
            })
        };
        let runs = (0..job.replicas).map(load).collect::<Result<Vec<_>>>()?;
        let record = JobRecord {
            network: job.source.to_string(),
            fingerprint: key.network,
            view: job.part.name().to_owned(),
            settings: job.solver.to_string(),
            engine: key.engine,
            seed: key.seed,
            replicas: job.replicas,
            repaired: runs.iter().filter(|run| run.repaired).count(),
            cpu_seconds: rounded(runs.iter().map(|run| run.cpu_seconds).sum()),
            peak_memory_bytes: runs.iter().filter_map(|run| run.peak_memory_bytes).max(),
        };
        let view = job.part.view(duplex);
        let network = duplex.view(&view)?;
        let replicas =
            runs.into_iter().enumerate().map(|(number, run)| Replica::new(number, run.removed));
        // Merged as a score's, sets keep their stored order. Finding a better one costs a search,
        // and no figure draws the curve of a set that came without an order.
        let mut options = Options::default();
        (options.method, options.replicas) = (Method::Hd, job.replicas);
        options.remove = job.solver.removal();
        let dismantling = plexcut::merge_replicas(&network, &options, replicas.collect())?;
        Ok(Self { job: job.clone(), view, dismantling, record })
    }
}
