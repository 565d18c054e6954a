//! How large a reproduction is.

use std::fmt;
use std::str::FromStr;

/// A choice of sizes, schedules and replica counts for every figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "`Scale::summary` says what each is")]
pub enum Scale {
    Quick,
    Standard,
    Paper,
    Large,
    Million,
}

impl Scale {
    /// Every scale, in the order that the verdict shows them.
    pub const ALL: [Self; 5] =
        [Self::Standard, Self::Large, Self::Million, Self::Paper, Self::Quick];

    /// The scale as `--scale` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Standard => "standard",
            Self::Paper => "paper",
            Self::Large => "large",
            Self::Million => "million",
        }
    }

    /// What the scale runs, in a line.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Quick => "Small networks and short schedules, for tests",
            Self::Standard => "The paper's sizes, with schedules and replicas cut to take minutes",
            Self::Paper => "The paper's exact settings, however long they take",
            Self::Large => "100,000 nodes, or 1,000,000 where the paper had 100,000",
            Self::Million => "1,000,000 nodes, and the trend of q up to 10,000,000",
        }
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Scale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|scale| scale.name() == text);
        found.ok_or_else(|| format!("the scales are {}", Self::ALL.map(Self::name).join(", ")))
    }
}

/// All that decides a figure's numbers.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// The sizes, schedules and replica counts.
    pub scale: Scale,
    /// The nodes of a synthetic network, in place of the scale's own number.
    pub size: Option<usize>,
    /// The seed of the synthetic networks, from which those of the runs follow.
    pub seed: u64,
}

impl Setting {
    /// The name of the folder for these results, such that unlike results never share one.
    pub fn folder_name(&self) -> String {
        let size = self.size.map(|size| format!("-size{size}"));
        let seed = (self.seed != Self::DEFAULT_SEED).then(|| format!("-seed{}", self.seed));
        format!("{}{}{}", self.scale, size.unwrap_or_default(), seed.unwrap_or_default())
    }

    /// The seed of the committed results.
    pub const DEFAULT_SEED: u64 = 1;

    /// The flags of `plexcut reproduce` that give this setting.
    pub(crate) fn flags(&self) -> String {
        let size = self.size.map(|size| format!(" --size {size}")).unwrap_or_default();
        format!("--scale {}{size} --seed {}", self.scale, self.seed)
    }
}
