//! `plexcut reproduce`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use plexcut_harness::{
    Estimate, Event, Figure, Library, Reproduction, Request, Scale, Setting, Shard,
};

use crate::console::{self, count};
use crate::{Exit, session};

const EXAMPLES: &str = "\
Examples:
  plexcut reproduce fig2
  plexcut reproduce fig3 fig4 --size 5000 --out overlap
  plexcut reproduce all --scale paper --estimate
  plexcut reproduce all --scale paper --shard 3/16

Each finished run is stored at once, so a command that was killed goes on where it stopped.";

const ALL: &str = "all";

/// Make the paper's figures again, and set our numbers beside the published ones
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// The figures to make
    #[arg(value_name = "ID", required = true, value_parser = ids(), ignore_case = true)]
    ids: Vec<String>,
    /// The sizes, schedules and replica counts
    #[arg(long, default_value_t = Scale::Standard, value_parser = scales())]
    scale: Scale,
    /// The nodes of each synthetic network, in place of the scale's own number
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(20..))]
    size: Option<u32>,
    /// The same seed gives the same figure
    #[arg(long, value_name = "S", default_value_t = Setting::DEFAULT_SEED)]
    seed: u64,
    /// The folder for the figures and the verdict [default: results/SCALE, with the verdict in results]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The folder of finished runs [default: runs, beside the verdict]
    #[arg(long, value_name = "DIR")]
    store: Option<PathBuf>,
    /// Make share I of N of the runs, and draw nothing. Without it, the same command combines them
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Say how much work is left, and do none
    #[arg(long)]
    estimate: bool,
}

fn ids() -> PossibleValuesParser {
    let figures = Figure::ALL.iter().map(|figure| PossibleValue::new(figure.id).help(figure.title));
    let all = PossibleValue::new(ALL).help("Every figure that the scale has, if its data is here");
    PossibleValuesParser::new(figures.chain([all]))
}

fn scales() -> impl TypedValueParser<Value = Scale> {
    let scales = Scale::ALL.map(|scale| PossibleValue::new(scale.name()).help(scale.summary()));
    PossibleValuesParser::new(scales).try_map(|name| name.parse::<Scale>())
}

impl Args {
    fn request(&self) -> Request {
        let size = self.size.map(|size| size as usize);
        let setting = Setting { scale: self.scale, size, seed: self.seed };
        let named = |id: &str| self.ids.iter().any(|given| given.eq_ignore_ascii_case(id));
        let verdict = self.out.clone().unwrap_or_else(|| "results".into());
        Request {
            figures: (!named(ALL))
                .then(|| Figure::ALL.iter().filter(|figure| named(figure.id)).collect()),
            setting,
            shard: self.shard,
            out: self.out.clone().unwrap_or_else(|| verdict.join(setting.folder_name())),
            store: self.store.clone().unwrap_or_else(|| verdict.join("runs")),
            verdict,
            control: session::control(),
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let reproduction = Reproduction::plan(args.request(), &Library::from_environment())?;
    reproduction.skipped().iter().for_each(|why| console::note(format_args!("skipped: {why}")));
    for folder in reproduction.outdated_folders() {
        console::note(format_args!(
            "the runs in {} are from an older engine, so they are not reused; they are left in place",
            folder.display()
        ));
    }
    let estimate = reproduction.estimate();
    console::line(describe(estimate))?;
    if args.estimate {
        return Ok(Exit::Done);
    }

    let milliseconds = |seconds: f64| (seconds * 1e3) as u64;
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}");
    let bar = ProgressBar::new(milliseconds(estimate.cpu_seconds))
        .with_style(style.expect("a sound template"));
    bar.enable_steady_tick(Duration::from_millis(500));
    let outcome = reproduction.run(&|event| match event {
        Event::Started { figure } => bar.set_message(figure),
        Event::Stored { estimated_seconds } => bar.inc(milliseconds(estimated_seconds)),
        Event::Drawn { path, judged, misses } => {
            let verdict = match judged {
                0 => String::new(),
                _ => format!(": {} of {judged} numbers are within tolerance", judged - misses),
            };
            // The figure is on disk, and a report that cannot be shown must not cost the next one.
            let _ = bar.suspend(|| console::line(format!("Wrote {}{verdict}", path.display())));
        }
        Event::VerdictWithheld { folder } => bar.suspend(|| {
            console::note(format_args!(
                "no verdict was written, as {} has a README.md of its own; choose another --out",
                folder.display()
            ));
        }),
    });
    bar.finish_and_clear();
    outcome?;
    if args.shard.is_some() {
        console::line("This shard is stored. When all are, run the command without --shard.")?;
    }
    Ok(Exit::Done)
}

fn describe(Estimate { runs, missing, cpu_seconds, longest_seconds }: Estimate) -> String {
    if missing == 0 {
        let stored = format!("No run is left to make; the store holds {}.", count(runs, "run"));
        let samples =
            format!("The samples take roughly {} of processor time.", duration(cpu_seconds));
        return match (runs, cpu_seconds) {
            (_, 0.0) => stored,
            (0, _) => samples,
            _ => format!("{stored} {samples}"),
        };
    }
    format!(
        "To make: {} of {}, in roughly {} of processor time. The longest piece takes {}.",
        HumanCount(missing as u64),
        count(runs, "run"),
        duration(cpu_seconds),
        duration(longest_seconds)
    )
}

/// In the largest unit of which there are two.
fn duration(seconds: f64) -> String {
    let units = [(86_400.0, "day"), (3600.0, "hour"), (60.0, "minute")];
    let (length, unit) =
        units.into_iter().find(|(length, _)| seconds >= 2.0 * length).unwrap_or((1.0, "second"));
    count((seconds / length).round().max(1.0) as usize, unit)
}
