//! Finding out which runs are missing, and making them.
//!
//! Jobs are cut into *blocks* of replicas, by a rule that looks at neither the machine nor the
//! store. Shards deal the same blocks out in the same way wherever they run, so together they make
//! every run once.

use std::ops::Range;
use std::str::FromStr;
use std::sync::Mutex;
use std::thread;

use plexcut::{Control, Network, Replica};

use crate::job::{Inputs, Job, Part, Solver};
use crate::store::{Key, Run, Store};
use crate::{Error, Result, bounded, cost, usage};

/// One of several equal shares of the runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 1 to `count`.
    number: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let parse = |(number, count): (&str, &str)| {
            Some(Self { number: number.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text.split_once('/').and_then(parse);
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("write I/N with I from 1 to N, such as 2/8")
    }
}

/// Replicas of one job that one thread makes.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub job: Job,
    pub replicas: Range<usize>,
}

impl Block {
    pub(crate) fn seconds(&self) -> f64 {
        cost::seconds(&self.job, self.replicas.len())
    }
}

/// The blocks of `jobs` that fall to `shard`.
pub(crate) fn deal(jobs: &[Job], shard: Option<Shard>) -> Vec<Block> {
    let mut blocks = Vec::new();
    for job in jobs {
        // `sa` runs the replicas of a multiplex side by side, for little more than the cost of one.
        let together =
            matches!(job.solver, Solver::Annealing { .. }) && job.part == Part::Multiplex;
        let length = if together { job.replicas } else { 1 };
        let starts = (0..job.replicas).step_by(length);
        blocks.extend(
            starts.map(|start| Block { job: job.clone(), replicas: start..start + length }),
        );
    }
    let Some(Shard { number, count }) = shard else { return blocks };
    // Longest first, each to the shard with the least so far. Whole milliseconds keep the deal the
    // same on machines whose arithmetic differs in the last place.
    let milliseconds = |block: &Block| (block.seconds() * 1e3) as u64 + 1;
    blocks.sort_by_cached_key(|block| std::cmp::Reverse(milliseconds(block)));
    let mut loads = vec![0; count.min(blocks.len())];
    blocks.retain(|block| {
        let lightest = (0..loads.len()).min_by_key(|&index| loads[index]).unwrap_or_default();
        loads[lightest] += milliseconds(block);
        lightest + 1 == number
    });
    blocks
}

/// A store, and what is needed to fill it.
pub(crate) struct Runner {
    pub inputs: Inputs,
    pub store: Store,
    pub control: Control,
}

impl Runner {
    /// The key of the first replica of `job`, whose source is `duplex`.
    pub(crate) fn key(&self, job: &Job, duplex: &Network) -> Key {
        Key::new(job, duplex.fingerprint(), self.inputs.seed_for(job.part))
    }

    /// The parts of `blocks` that the store lacks. This loads every network, so a fault in one
    /// shows before any long run starts.
    pub(crate) fn missing(&self, mut blocks: Vec<Block>) -> Result<Vec<Block>> {
        blocks.sort_by_cached_key(|block| block.job.source.to_string());
        let mut missing = Vec::new();
        for same_source in blocks.chunk_by(|a, b| a.job.source == b.job.source) {
            self.check_not_stopped()?;
            let duplex = self.inputs.network(&same_source[0].job.source)?;
            for same_job in same_source.chunk_by(|a, b| a.job == b.job) {
                let key = self.key(&same_job[0].job, &duplex);
                for Block { job, replicas } in same_job {
                    let absent = replicas
                        .clone()
                        .filter(|&replica| self.store.load(&key.for_replica(replica)).is_none());
                    for stretch in absent.collect::<Vec<_>>().chunk_by(|a, b| a + 1 == *b) {
                        missing.push(Block {
                            job: job.clone(),
                            replicas: stretch[0]..stretch[0] + stretch.len(),
                        });
                    }
                }
            }
        }
        Ok(missing)
    }

    /// Makes and stores `blocks`, longest first, on as many threads as rayon's pool has.
    ///
    /// Each worker has a pool of one thread. On a shared pool a run that waits would take up other
    /// runs, so that neither its time nor the number of networks in memory would be known.
    pub(crate) fn make(
        &self,
        mut blocks: Vec<Block>,
        finished: &(dyn Fn(&Block) + Sync),
    ) -> Result<()> {
        blocks.sort_by(|a, b| a.seconds().total_cmp(&b.seconds()));
        // A bounded reinsertion waits, so as to find the run that it starts from in the store.
        blocks.sort_by_key(|block| !block.job.solver.is_bounded());
        let workers = rayon::current_num_threads().min(blocks.len());
        let queue = Mutex::new(blocks);
        let locked = || queue.lock().expect("no thread panics while it holds the queue");
        let next = || locked().pop();
        let work = || {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
            let pool = pool.expect("a pool of only this new thread starts no other");
            while let Some(block) = next() {
                pool.install(|| self.make_block(&block)).inspect_err(|_| locked().clear())?;
                finished(&block);
            }
            Ok(())
        };
        thread::scope(|scope| {
            let workers: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
            workers.into_iter().try_for_each(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })
    }

    fn make_block(&self, Block { job, replicas }: &Block) -> Result<()> {
        self.check_not_stopped()?;
        let duplex = self.inputs.network(&job.source)?;
        let key = self.key(job, &duplex);
        let plain = Job { solver: job.solver.with_reinsertion(None), ..job.clone() };
        let earlier = job.solver.is_bounded().then(|| self.key(&plain, &duplex));
        let view = duplex.view(&job.part.view(&duplex))?;
        drop(duplex);
        let mut options = job.options(&view, key.seed);
        options.control = self.control.clone();

        let start = usage::thread_seconds();
        let stored = |number| {
            let run = self.store.load(&earlier.as_ref()?.for_replica(number))?;
            Some(Replica::new(number, run.removed))
        };
        let stored: Option<Vec<_>> = replicas.clone().map(stored).collect();
        let mut made =
            stored.map_or_else(|| plexcut::run_replicas(&view, &options, replicas.clone()), Ok);
        if let (true, Ok(made)) = (job.solver.is_bounded(), &mut made) {
            bounded::reinsert(&view, made, &self.control);
        }
        let cpu_seconds = (usage::thread_seconds() - start) / replicas.len() as f64;
        // A run that was cut short is not the run that its key names.
        self.check_not_stopped()?;
        for replica in made? {
            let run = Run {
                version: env!("CARGO_PKG_VERSION").to_owned(),
                cpu_seconds,
                peak_memory_bytes: usage::peak_memory_bytes(),
                repaired: replica.repaired,
                removed: replica.removed,
            };
            self.store.save(&key.for_replica(replica.number), run)?;
        }
        Ok(())
    }

    pub(crate) fn check_not_stopped(&self) -> Result<()> {
        if self.control.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
    }
}
