//! `report.html`: one file that shows a result, works offline and fetches nothing.
//!
//! This crate is internal to plexcut, and its interface may change in any release.
//!
//! A [`Page`] is plain data: sentences, tables, and a picture or a [`Playback`]. All of it is text,
//! never markup. Each part limits its own size, which keeps any page under 5 MB. The style and the
//! scripts are the files of `page/`, which are inlined as they are.
//!
//! ```
//! use plexcut_report::{Column, Page, Table};
//!
//! let columns = vec![Column::text("view"), Column::number("threshold", 3)];
//! let rows = [vec!["<multiplex>".into(), 0.491.into()]];
//! let page = Page {
//!     headline: "The network collapses when half of its nodes fail".into(),
//!     tables: vec![Table::new("Thresholds", "One row a view.", columns, rows)],
//!     ..Page::default()
//! };
//! assert!(page.html().contains("half of its nodes") && !page.html().contains("<multiplex>"));
//! ```

mod drawing;
mod html;
mod layout;
mod playback;
mod splits;
mod table;
mod text;

pub use drawing::{Drawing, DrawnLayer, DrawnNode};
pub use playback::{Frame, Phase, Playback};
pub use splits::Split;
pub use table::{Cell, Column, Table};
pub use text::short_name;

/// What a page says and shows, from top to bottom. A part that is empty is left out.
#[derive(Clone, Debug, Default)]
pub struct Page {
    /// Which network it is about.
    pub subject: String,
    /// The finding, in one short sentence without a full stop.
    pub headline: String,
    /// What keeps the result from being complete, such as a time limit. It stands under the headline.
    pub warning: String,
    /// What was asked, for a reader who is new to mutual clusters.
    pub question: String,
    /// What was found.
    pub answer: String,
    /// How it was checked.
    pub check: String,
    /// A command to try next, where this one was a dead end.
    pub next_command: String,
    /// The removals and the cascade, step by step.
    pub playback: Option<Playback>,
    /// A chart.
    pub picture: Option<plexcut_plot::Picture>,
    /// Tables that can be sorted and searched. There should be two at most.
    pub tables: Vec<Table>,
    /// What else the reader should know, a sentence each.
    pub notes: Vec<String>,
    /// The command that makes the result again.
    pub command: String,
    /// What goes with the command, such as the version.
    pub provenance: String,
}

impl Page {
    /// The text of the file. Linear in its size.
    pub fn html(&self) -> String {
        html::write(self)
    }
}
