//! The numbers that nodes are given, as people and spreadsheets write them.

use plexcut_input::{Refusal, number, words::quoted};

/// What a number says of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// What it costs to remove it.
    Cost,
    /// What it counts for while it works.
    Demand,
}

impl Quantity {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Cost => "cost",
            Self::Demand => "demand",
        }
    }

    /// How the heading of its column may start, the surest first.
    pub(super) fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Cost => &["cost", "price", "weight", "value"],
            Self::Demand => {
                &["demand", "population", "load", "customers", "people", "weight", "value"]
            }
        }
    }
}

/// What the points and commas in one column of numbers mean.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    /// Whether some number shows that a comma marks decimals, and not thousands.
    decimal_comma: bool,
    /// Whether some number, such as `1,354.87`, shows that the other mark parts thousands.
    has_thousands: bool,
}

impl Notation {
    pub(crate) fn of<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        let shows_comma = |text: &str| {
            text.rfind(',') > text.rfind('.')
                && text.matches(',').count() == 1
                && number::ungrouped(text).is_none()
                && number::amount(text).is_some()
        };
        let decimal_comma = cells.clone().any(shows_comma);
        let other_mark = if decimal_comma { '.' } else { ',' };
        let is_grouped = |text: &str| {
            text.contains(other_mark)
                && number::parse(text).is_none()
                && number::amount(text).is_some()
        };
        Self { decimal_comma, has_thousands: cells.any(is_grouped) }
    }

    /// The number in `text`, which must not be negative.
    pub(crate) fn amount(self, text: &str, quantity: Quantity) -> Result<f64, Refusal> {
        let (noun, other_mark) = (quantity.noun(), if self.decimal_comma { '.' } else { ',' });
        let is_doubtful = text.contains(other_mark)
            && number::ungrouped(text).is_some()
            && number::parse(text).is_some();
        if is_doubtful && self.has_thousands {
            return Ok(number::ungrouped(text)
                .and_then(|digits| digits.parse().ok())
                .unwrap_or_default());
        }
        if is_doubtful {
            let cure = "write it with no thousands separator and a decimal point";
            return Err(format!(
                "the {noun} {} could be in thousands or in thousandths; {cure}",
                quoted(text)
            ));
        }
        match (number::amount(text), quantity) {
            (Some(amount), _) if amount >= 0.0 => Ok(amount.abs()),
            (Some(_), Quantity::Demand) => Err(format!(
                "the demand {} is negative; give what the node uses, such as people or load, as a \
                 number from 0 up, and list the nodes that supply with --sources",
                quoted(text)
            )),
            _ => Err(format!("the {noun} {} is not a number from 0 up, such as 2.5", quoted(text))),
        }
    }
}

/// What to say of a cell that has no number for the node `id`.
pub(crate) fn absent(quantity: Quantity, id: &str) -> Refusal {
    let noun = quantity.noun();
    format!(
        "the {noun} of {} is missing; write a number from 0 up, or give --default-{noun}",
        quoted(id)
    )
}
