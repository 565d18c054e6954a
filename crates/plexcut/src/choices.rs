//! The settings that are chosen by a word. Each parses from, and displays as, its flag's value.

use std::{fmt, str::FromStr};

use crate::{Error, Result, error::listing};

/// Has a type take the form of its flag's value in JSON.
macro_rules! serde_as_text {
    ($name:ty) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(
                &self,
                to: S,
            ) -> std::result::Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(
                from: D,
            ) -> std::result::Result<Self, D::Error> {
                let text: String = serde::Deserialize::deserialize(from)?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

serde_as_text!(View);
serde_as_text!(Combine);
serde_as_text!(MaxCluster);

/// Declares an enum whose variants are each spelled as one word.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident, $noun:literal { $($(#[$meta:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$meta])* $variant,)+
        }

        impl $name {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The kind of a setting that takes one of these.
            #[doc(hidden)]
            pub const KIND: $crate::settings::Kind = $crate::settings::Kind::Word($noun, &[$($word),+]);

            /// The word that stands for this value.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        $crate::choices::serde_as_text!($name);

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                let found = Self::ALL.iter().find(|value| value.name().eq_ignore_ascii_case(text));
                found.copied().ok_or_else(|| {
                    let known = $crate::error::listing(Self::ALL.iter());
                    $crate::Error::input(format!("there is no {} {text:?}; choose one of {known}", $noun))
                })
            }
        }
    };
}

pub(crate) use {serde_as_text, words};

words! {
    /// How hard to search. Effort is counted in work, so it does not depend on the machine.
    Effort, "effort" {
        /// A good answer in near-linear time.
        Fast = "fast",
        /// Close to the best known.
        #[default]
        Default = "default",
        /// About ten times the work of the default.
        Strong = "strong",
    }
}

words! {
    /// Which nodes count as part of a network.
    NodeRule, "node rule" {
        /// Every node that the files name, with or without edges.
        #[default]
        All = "all",
        /// Nodes with an edge in some chosen layer.
        Active = "active",
        /// Nodes with an edge in each chosen layer.
        Shared = "shared",
    }
}

words! {
    /// What an attack removes.
    Removal, "kind of removal" {
        /// Nodes, from all layers at once.
        #[default]
        Nodes = "nodes",
        /// Edges, each from its one layer.
        Edges = "edges",
    }
}

words! {
    /// What fails at random.
    Failure, "kind of failure" {
        /// Each node, in all layers at once.
        #[default]
        Nodes = "nodes",
        /// Each edge of each layer, on its own.
        Edges = "edges",
    }
}

/// A way of looking at a network. Every view has the same nodes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// All the layers, as they are: `multiplex`.
    #[default]
    Multiplex,
    /// One layer that is the union of the layers: `aggregate`.
    Aggregate,
    /// One layer alone, by its name or the file's own number: `layer:NAME`.
    Layer(String),
}

impl fmt::Display for View {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Multiplex => formatter.write_str("multiplex"),
            Self::Aggregate => formatter.write_str("aggregate"),
            Self::Layer(name) => write!(formatter, "layer:{name}"),
        }
    }
}

impl FromStr for View {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        layer_or(text, "view", Self::Layer, [Self::Multiplex, Self::Aggregate])
    }
}

/// How a node's scores in the layers make one score.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combine {
    /// Their product: `product`.
    #[default]
    Product,
    /// Their sum: `sum`.
    Sum,
    /// The score in one layer, by its name or the file's own number: `layer:NAME`.
    Layer(String),
}

impl fmt::Display for Combine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Product => formatter.write_str("product"),
            Self::Sum => formatter.write_str("sum"),
            Self::Layer(name) => write!(formatter, "layer:{name}"),
        }
    }
}

impl FromStr for Combine {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        layer_or(text, "way to combine scores", Self::Layer, [Self::Product, Self::Sum])
    }
}

/// Parses `layer:NAME`, or the spelling of one of the `others`.
fn layer_or<T: fmt::Display>(
    text: &str,
    noun: &str,
    layer: fn(String) -> T,
    others: [T; 2],
) -> Result<T> {
    if let Some(name) = text.strip_prefix("layer:").filter(|name| !name.is_empty()) {
        return Ok(layer(name.to_owned()));
    }
    let known = listing(others.iter());
    let found = others.into_iter().find(|other| other.to_string().eq_ignore_ascii_case(text));
    found.ok_or_else(|| {
        Error::input(format!("there is no {noun} {text:?}; choose {known} or layer:NAME"))
    })
}

/// The cap: the most nodes that a mutual cluster may keep.
///
/// ```
/// use plexcut::MaxCluster;
///
/// assert_eq!(MaxCluster::SquareRoot.resolve(1000)?, 31);
/// assert_eq!("2.5%".parse::<MaxCluster>()?.resolve(1000)?, 25);
/// # Ok::<(), plexcut::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum MaxCluster {
    /// The square root of the number of nodes, rounded down: `sqrt`.
    #[default]
    SquareRoot,
    /// This many nodes, at least 1.
    Count(usize),
    /// This share of the nodes, above 0 and up to 1, rounded down to no less than one node.
    /// It is spelled as a percentage, such as `1%`.
    Share(f64),
}

impl MaxCluster {
    /// The cap for a network of `nodes` nodes. Costs O(1).
    pub fn resolve(self, nodes: usize) -> Result<usize> {
        match self {
            Self::SquareRoot => Ok(plexcut_search::default_cap(nodes)),
            Self::Count(count @ 1..) => Ok(count),
            // The nudge keeps 29% of 100 nodes from rounding down to 28.
            Self::Share(share) if share > 0.0 && share <= 1.0 => {
                Ok(((share * nodes as f64 * (1.0 + 1e-12)) as usize).max(1))
            }
            _ => Err(not_a_cap(&self.to_string())),
        }
    }
}

fn not_a_cap(text: &str) -> Error {
    Error::input(format!(
        "{text:?} is no cap; give a count of 1 or more, or a share above 0% and up to 100%, such as 1%"
    ))
}

impl fmt::Display for MaxCluster {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SquareRoot => formatter.write_str("sqrt"),
            Self::Count(count) => write!(formatter, "{count}"),
            Self::Share(share) => write!(formatter, "{}%", (share * 1e14).round() / 1e12),
        }
    }
}

impl FromStr for MaxCluster {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let cap = match text.trim().strip_suffix('%') {
            Some(percent) => {
                percent.trim().parse().ok().map(|percent: f64| Self::Share(percent / 100.0))
            }
            None if text == "sqrt" => Some(Self::SquareRoot),
            None => text.trim().parse().ok().map(Self::Count),
        };
        cap.filter(|cap| cap.resolve(1).is_ok()).ok_or_else(|| not_a_cap(text))
    }
}
