//! Settles the layer and the weight among the columns, by the flags or else by the evidence.

use plexcut_input::{
    Refusal, number,
    words::{argument, listed, quoted},
};

use super::{Column, Ends, is_layer_heading, is_other_heading, layers, weight};
use crate::{ReadOptions, read::table::Shape};

/// What the columns beside an edge's ends are for.
#[derive(Clone, Debug, Default)]
pub struct Roles {
    /// The column of each edge's layer.
    pub layer: Option<usize>,
    /// Whether only a heading such as `type` speaks for it, so that its layers must make sense.
    pub is_guessed: bool,
    /// The columns that are one layer each.
    pub scores: Vec<usize>,
    /// The column of each edge's weight.
    pub weight: Option<usize>,
    /// What to tell the user, where one layer was read but there may be more.
    pub note: Option<String>,
}

/// What is known of some columns, besides their headings and values.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// What the user said.
    pub options: &'a ReadOptions,
    /// What a column is called: "column" or "edge attribute".
    pub noun: &'a str,
    /// Whether the columns have an order, so that a flag may give a position.
    pub has_order: bool,
    /// Whether they belong to one of several layers that were given together.
    pub is_one_layer: bool,
}

impl Context<'_> {
    /// Whether nothing but the columns themselves say where the layers are.
    pub(crate) fn guesses_layer(&self) -> bool {
        let ReadOptions { layer_column, layer_columns, .. } = self.options;
        !self.is_one_layer
            && layer_column.is_none()
            && layer_columns.is_empty()
            && self.options.shape() != Some(Shape::Edges)
    }

    /// The column that `flag` gives as `value`: a heading in any case, or a position from 1.
    pub fn find(&self, columns: &[Column<'_>], flag: &str, value: &str) -> Result<usize, Refusal> {
        let names = columns.iter().map(|column| column.name);
        let position = value.parse::<u32>().ok().and_then(|at| (at as usize).checked_sub(1));
        super::named(names.clone(), value).or(position.filter(|_| self.has_order)).ok_or_else(
            || {
                let known = match listed(names.filter(|name| !name.is_empty()).map(quoted)) {
                    none if none.is_empty() && self.has_order => "positions from 1".into(),
                    none if none.is_empty() => "none".into(),
                    names => names,
                };
                format!(
                    "no {} is called {}; for {flag} there are {known}",
                    self.noun,
                    quoted(value)
                )
            },
        )
    }

    /// The roles that the flags give.
    pub(crate) fn flagged(&self, columns: &[Column<'_>]) -> Result<Roles, Refusal> {
        let ReadOptions { layer_column, layer_columns, weight_column, .. } = self.options;
        let find = |flag, value: &String| self.find(columns, flag, value);
        let layer = match layer_column {
            Some(_) if !layer_columns.is_empty() => {
                return Err("give --layer-column or --layer-columns, not both".into());
            }
            Some(none) if none == "none" => find("", none).ok(),
            value => value.as_ref().map(|value| find("--layer-column", value)).transpose()?,
        };
        let mut scores = Vec::new();
        for list in layer_columns {
            // A heading may itself hold a comma.
            match find("", list) {
                Ok(column) => scores.push(column),
                Err(_) => {
                    for name in list.split(',') {
                        scores.push(self.find(columns, "--layer-columns", name.trim())?);
                    }
                }
            }
        }
        let weight = weight_column.as_ref().map(|at| find("--weight-column", at)).transpose()?;
        Ok(Roles { layer, scores, weight, ..Roles::default() })
    }

    /// The columns of an edge's two ends, by the flags or else by the headings, and all the pairs.
    pub fn ends(&self, columns: &[Column<'_>]) -> Result<([usize; 2], Ends), Refusal> {
        let flags = [
            (&self.options.source_column, "--source-column"),
            (&self.options.target_column, "--target-column"),
        ];
        let [source, target] = flags
            .map(|(value, flag)| value.as_ref().map(|at| self.find(columns, flag, at)).transpose());
        let Roles { layer, mut scores, weight, .. } = self.flagged(columns)?;
        scores.extend(layer.into_iter().chain(weight));
        let pairs = super::ends(columns, &scores);
        let ends = match ([source?, target?], pairs.nodes) {
            ([Some(source), Some(target)], _) => [source, target],
            ([source, target], Some([u, v])) => [
                source.unwrap_or(if target == Some(u) { v } else { u }),
                target.unwrap_or(if source == Some(v) { u } else { v }),
            ],
            _ => {
                return Err(format!(
                    "the header ({}) does not say which two columns are an edge's ends; name them with \
                 --source-column and --target-column",
                    listed(columns.iter().map(|column| quoted(column.name)))
                ));
            }
        };
        Ok((ends, pairs))
    }

    /// The roles where the `layer` is known by other means.
    pub(crate) fn with_layer(
        &self,
        columns: &[Column<'_>],
        taken: &[usize],
        layer: Option<usize>,
    ) -> Result<Roles, Refusal> {
        let taken = Vec::from_iter(taken.iter().copied().chain(layer));
        let found = || weight(columns, &taken, self.options.min_weight.is_some());
        Ok(Roles {
            layer,
            weight: self.flagged(columns)?.weight.or_else(found),
            ..Roles::default()
        })
    }

    /// The roles of those of `columns` that are not `taken`. It fails where the layer is in doubt.
    pub fn roles(&self, columns: &[Column<'_>], taken: &[usize]) -> Result<Roles, Refusal> {
        let mut roles = self.flagged(columns)?;
        let taken = Vec::from_iter(taken.iter().copied().chain(roles.weight));
        if self.guesses_layer() {
            roles = Roles { weight: roles.weight, ..self.guess(columns, &taken)? };
        } else if (Self { is_one_layer: false, ..*self }).guesses_layer() {
            let column = layers(columns, &taken).column;
            roles.layer = column.filter(|&at| is_layer_heading(columns[at].name));
        }
        if roles.weight.is_none() && roles.scores.is_empty() {
            let taken = Vec::from_iter(taken.into_iter().chain(roles.layer));
            roles.weight = weight(columns, &taken, self.options.min_weight.is_some());
        }
        Ok(roles)
    }

    fn guess(&self, columns: &[Column<'_>], taken: &[usize]) -> Result<Roles, Refusal> {
        let (mut found, noun) = (layers(columns, taken), self.noun);
        // Only in graph formats does networkx write an edge's key, which may be its layer, as `id`.
        let is_id = |at: &mut usize| self.has_order && columns[*at].name.eq_ignore_ascii_case("id");
        found.doubtful.extend(found.column.take_if(is_id));
        if found.column.is_some() {
            return Ok(Roles {
                layer: found.column,
                is_guessed: !found.is_sure,
                ..Roles::default()
            });
        }
        // A heading that is a number would be taken for a position, and the other way round.
        let name = |&at: &usize| match columns[at].name {
            name if self.has_order && (name.contains(',') || number::is_digits(name)) => {
                (at + 1).to_string()
            }
            name => name.into(),
        };
        let each_a_layer = (!found.scores.is_empty()).then(|| {
            format!(
                "--layer-columns {}",
                argument(&Vec::from_iter(found.scores.iter().map(name)).join(","))
            )
        });
        if let Some(first) = found.doubtful.first() {
            let each = each_a_layer.map(|flag| format!("read one {noun} a layer with {flag}, "));
            return Err(format!(
                "no {noun} is called layer, and {} could be it; {}choose with --layer-column {}, \
                 or read one layer with --layer-column none",
                listed(found.doubtful.iter().map(|&at| quoted(columns[at].name))),
                each.unwrap_or_default(),
                argument(&name(first))
            ));
        }
        let weight = weight(columns, taken, self.options.min_weight.is_some());
        let is_spare =
            |at| !taken.contains(&at) && Some(at) != weight && !is_other_heading(columns[at].name);
        let note = (0..columns.len()).any(is_spare).then(|| {
            let cure = each_a_layer.map_or("--layer-column names one".into(), |flag| {
                format!("for one {noun} a layer, give {flag}")
            });
            format!("no {noun} is called layer, so it was read as one layer; {cure}")
        });
        Ok(Roles { note, ..Roles::default() })
    }
}
