//! One call of `plexcut reproduce`: plan, run, draw, record.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Instant, SystemTime};

use plexcut::Control;

use crate::job::{Inputs, Job};
use crate::record::{self, Record, rounded};
use crate::runner::{self, Block, Runner};
use crate::store::{Store, write_file};
use crate::study::{Exhibit, Report, Results, Study};
use crate::verdict::{self, distinct};
use crate::{Error, Figure, Library, Result, Scale, Setting, Shard, usage};

/// What to reproduce, and where.
#[derive(Clone)]
pub struct Request {
    /// The figures, or None for all that the scale has and whose data is at hand.
    pub figures: Option<Vec<&'static Figure>>,
    /// The scale, size and seed.
    pub setting: Setting,
    /// Make only this share of the runs, and draw nothing.
    pub shard: Option<Shard>,
    /// The folder for the figures.
    pub out: PathBuf,
    /// The folder of stored runs.
    pub store: PathBuf,
    /// The folder for the verdict, which is `out` or the one above it.
    pub verdict: PathBuf,
    /// Stops the work. Finished runs stay in the store.
    pub control: Control,
}

/// The work that is left.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The runs that the figures, or this shard of them, need.
    pub runs: usize,
    /// Those of them that the store lacks.
    pub missing: usize,
    /// The processor time that those, and the work that is not stored, should take. It can be wrong by a factor of three.
    pub cpu_seconds: f64,
    /// The part of it that no number of threads or shards can split.
    pub longest_seconds: f64,
}

/// What happens during a reproduction.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the variants explain their fields")]
pub enum Event<'a> {
    /// Work on a figure has begun.
    Started { figure: &'static str },
    /// Some runs were stored, which stand for this much of the estimate's `cpu_seconds`.
    Stored { estimated_seconds: f64 },
    /// A figure is written. Of its `judged` numbers, `misses` are beyond their tolerance.
    Drawn { path: &'a Path, judged: usize, misses: usize },
    /// The verdict was not written, because this folder has a README that is not ours.
    VerdictWithheld { folder: &'a Path },
}

type Declared = (&'static Figure, Box<dyn Study>);

/// A planned reproduction.
pub struct Reproduction {
    request: Request,
    runner: Runner,
    studies: Vec<Declared>,
    skipped: Vec<Error>,
    runs: usize,
    missing: Vec<Block>,
}

impl Reproduction {
    /// Finds the data and the stored runs. Costs one load of each network, and writes nothing.
    pub fn plan(request: Request, library: &Library) -> Result<Self> {
        let declared = declare(&request)?;
        // Shards are dealt before the data is looked for, so that they agree even where it is missing.
        let jobs = distinct(declared.iter().flat_map(|(_, study)| study.jobs()));
        let mut blocks = runner::deal(&jobs, request.shard);
        let names = distinct(jobs.iter().filter_map(|job| job.source.dataset()));
        let data: HashMap<_, _> = names
            .into_iter()
            .filter_map(|name| Some((name.to_owned(), library.locate(name)?)))
            .collect();

        let (mut studies, mut skipped) = (Vec::new(), Vec::new());
        for (figure, study) in declared {
            let jobs = study.jobs();
            let absent = distinct(
                jobs.iter()
                    .filter_map(|job| job.source.dataset())
                    .filter(|name| !data.contains_key(*name)),
            );
            if absent.is_empty() {
                studies.push((figure, study));
                continue;
            }
            let error = Error::MissingData {
                what: figure.id,
                names: absent.join(" "),
                committed: Some(figure.committed()),
            };
            if request.figures.is_some() {
                return Err(error);
            }
            skipped.push(error);
        }
        let wanted: Vec<Job> = studies.iter().flat_map(|(_, study)| study.jobs()).collect();
        blocks.retain(|block| wanted.contains(&block.job));

        let runner = Runner {
            inputs: Inputs { seed: request.setting.seed, data },
            store: Store(request.store.clone()),
            control: request.control.clone(),
        };
        let runs = count_runs(&blocks);
        let missing = runner.missing(blocks)?;
        Ok(Self { request, runner, studies, skipped, runs, missing })
    }

    /// Why some of all the figures will not be made.
    pub fn skipped(&self) -> &[Error] {
        &self.skipped
    }

    /// The store's folders from older engines of the methods that have runs to make. They are left in
    /// place, and not used.
    pub fn outdated_folders(&self) -> Vec<PathBuf> {
        let methods = distinct(self.missing.iter().map(|block| block.job.solver.method()));
        let older = |method: plexcut::Method| {
            self.runner.store.older_folders(method, method.engine_version())
        };
        methods.into_iter().flat_map(older).collect()
    }

    /// The work that [`run`](Self::run) has before it. Linear in the missing runs.
    pub fn estimate(&self) -> Estimate {
        let seconds = || self.missing.iter().map(Block::seconds);
        // A shard draws nothing.
        let drawn = self.studies.iter().filter(|_| self.request.shard.is_none());
        let unstored = drawn.fold(0.0, |sum, (_, study)| sum + study.unstored_seconds());
        Estimate {
            runs: self.runs,
            missing: count_runs(&self.missing),
            cpu_seconds: seconds().fold(unstored, |sum, seconds| sum + seconds),
            longest_seconds: seconds().fold(0.0, f64::max),
        }
    }

    /// Makes the missing runs, on as many threads as rayon's pool has, and writes each figure as
    /// soon as it has all of its own.
    pub fn run(mut self, observe: &(dyn Fn(Event) + Sync)) -> Result<()> {
        let stored = |block: &Block| observe(Event::Stored { estimated_seconds: block.seconds() });
        // A folder that cannot be made should fail now, not after an hour's run.
        for folder in [&self.request.out, &self.request.store] {
            plexcut_formats::output::prepare_folder(folder)?;
        }
        if self.request.shard.is_some() {
            return self.runner.make(self.missing, &stored);
        }
        let mut verdict_written = true;
        for (figure, study) in &self.studies {
            observe(Event::Started { figure: figure.id });
            let (start, jobs) = (Instant::now(), distinct(study.jobs()));
            let blocks = self.missing.extract_if(.., |block| jobs.contains(&block.job)).collect();
            self.runner.make(blocks, &stored)?;
            let results = Results::gather(&self.runner, &jobs)?;
            let before = usage::process_seconds();
            let report = study.report(&results)?;
            let unstored =
                (study.unstored_seconds() > 0.0).then(|| usage::process_seconds() - before);
            self.write(figure, report, results, start, unstored, observe)?;
            verdict_written = verdict::write(&self.request.verdict)?;
        }
        if !verdict_written {
            observe(Event::VerdictWithheld { folder: &self.request.verdict });
        }
        Ok(())
    }

    fn write(
        &self,
        figure: &Figure,
        mut report: Report,
        results: Results,
        start: Instant,
        unstored_seconds: Option<f64>,
        observe: &dyn Fn(Event),
    ) -> Result<()> {
        let Request { setting, out, .. } = &self.request;
        let jobs = results.into_records();
        let repaired: usize = jobs.iter().map(|job| job.repaired).sum();
        if repaired > 0 {
            report.caption +=
                &format!(" Runs of sa that ended above the cap, and were repaired: {repaired}.");
        }
        // JSON has no way to write the ratio of two empty sets.
        report.checks.retain(|check| check.ours.is_finite());
        if setting.scale == Scale::Quick {
            // Such short runs test the harness, not the paper.
            report.checks.iter_mut().for_each(|check| check.tolerance = None);
        }
        let path = |extension| out.join(figure.id).with_extension(extension);
        write_file(&path("csv"), &report.sheet.csv())?;
        let shown = match report.exhibit {
            Exhibit::Panels(panels) => {
                let picture =
                    plexcut_plot::Picture::new(figure.title, panels).with_caption(&report.caption);
                write_file(&path("svg"), picture.svg().as_bytes())?;
                write_file(&path("png"), &picture.png())?;
                path("png")
            }
            Exhibit::Markdown(tables) => {
                write_file(
                    &path("md"),
                    format!("# {}\n\n{}\n{tables}", figure.title, report.caption).as_bytes(),
                )?;
                path("md")
            }
        };
        let record = Record {
            format: record::FORMAT,
            figure: figure.id.to_owned(),
            title: figure.title.to_owned(),
            caption: report.caption,
            command: format!("plexcut reproduce {} {}", figure.id, figure.own(setting).flags()),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            seed: setting.seed,
            unix_time: SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()),
            wall_seconds: rounded(start.elapsed().as_secs_f64()),
            cpu_seconds: rounded(
                jobs.iter().map(|job| job.cpu_seconds).chain(unstored_seconds).sum(),
            ),
            peak_memory_bytes: jobs
                .iter()
                .filter_map(|job| job.peak_memory_bytes)
                .chain(unstored_seconds.and(usage::peak_memory_bytes()))
                .max(),
            jobs,
            checks: report.checks,
        };
        let json = serde_json::to_string_pretty(&record).expect("plain data has a JSON form");
        write_file(&path("json"), (json + "\n").as_bytes())?;
        let judged = record.checks.iter().filter(|check| check.tolerance.is_some()).count();
        let misses = record.checks.iter().filter(|check| check.misses()).count();
        observe(Event::Drawn { path: &shown, judged, misses });
        Ok(())
    }
}

fn declare(Request { figures, setting, .. }: &Request) -> Result<Vec<Declared>> {
    let declare = |figure: &'static Figure| Some((figure, figure.study(setting)?));
    let Some(figures) = figures else {
        return Ok(Figure::ALL.iter().filter_map(declare).collect());
    };
    let declare_named = |&figure: &&'static Figure| {
        if setting.size != figure.own(setting).size {
            return Err(Error::FixedSize { figure: figure.id });
        }
        declare(figure).ok_or_else(|| {
            let has = |&scale: &Scale| figure.study(&Setting { scale, ..*setting }).is_some();
            let available = Vec::from_iter(Scale::ALL.into_iter().filter(has).map(Scale::name));
            let available = available.join(", ");
            Error::NoSuchForm { figure: figure.id, scale: setting.scale, available }
        })
    };
    figures.iter().map(declare_named).collect()
}

fn count_runs(blocks: &[Block]) -> usize {
    blocks.iter().map(|block| block.replicas.len()).sum()
}
