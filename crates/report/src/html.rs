//! The markup. Text enters it through [`text`] or [`json`] alone.

use plexcut_plot::Picture;
use serde::Serialize;

use crate::text::{clip, escape, visible};
use crate::{Drawing, Page, Playback, Table};

const STYLE: &str = include_str!("../page/page.css");

/// Modules that share no code. They keep in step by listening to the slider.
const PLAYBACK_SCRIPTS: [&str; 2] =
    [include_str!("../page/playback.js"), include_str!("../page/curves.js")];
/// Modules that import from those before them. In the page they are one.
const DRAWING_SCRIPTS: [&str; 5] = [
    include_str!("../page/states.js"),
    include_str!("../page/pens.js"),
    include_str!("../page/panel.js"),
    include_str!("../page/needs.js"),
    include_str!("../page/drawing.js"),
];
const TABLE_SCRIPT: &str = include_str!("../page/table.js");

/// The browser itself refuses any request.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

const MOST_NOTES: usize = 50;

/// The most bytes of a picture. Only hundreds of long curves make more.
const LARGEST_PICTURE: usize = 2_500_000;

/// The most characters of a paragraph. Only a monstrous name makes one so long.
const LONGEST_TEXT: usize = 2000;

/// The most characters of a command, which a shell would take no more of.
const LONGEST_COMMAND: usize = 50_000;

pub(crate) fn write(page: &Page) -> String {
    let (subject, headline) = (text(&page.subject), text(&page.headline));
    let warning = paragraph("warning", &page.warning);
    let summary = [
        ("The question", &page.question),
        ("The answer", &page.answer),
        ("The check", &page.check),
    ]
    .map(|(title, words)| section("", title, &paragraph("", words)))
    .concat();
    let notes = page.notes.iter().take(MOST_NOTES).map(|note| paragraph("", &sentence(note)));
    let body = [
        section("next", "Try this next", &command(&page.next_command)),
        page.playback.as_ref().map(playback).unwrap_or_default(),
        section("", "The curves", &page.picture.as_ref().map(picture).unwrap_or_default()),
        page.tables.iter().map(table).collect(),
        section("notes", "Notes", &String::from_iter(notes)),
        section(
            "",
            "To make this again",
            &(command(&page.command) + &paragraph("caption", &page.provenance)),
        ),
    ]
    .concat();
    let tables = if page.tables.is_empty() { String::new() } else { script(TABLE_SCRIPT) };
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{headline} · {subject}</title>
<style>
{STYLE}</style>
</head>
<body>
<main>
<header><p class="subject">{subject}</p><h1>{headline}</h1>{warning}</header>
<div class="summary">
{summary}</div>
<noscript><p>The drawing and the tables need JavaScript.</p></noscript>
{body}</main>
{tables}</body>
</html>
"#
    )
}

fn picture(picture: &Picture) -> String {
    // The style shows one of the two, by the width of the screen.
    match picture.svg() + &picture.narrow_svg() {
        svg if svg.len() > LARGEST_PICTURE => paragraph(
            "caption",
            "The picture is too large for this page. It is in the same folder.",
        ),
        svg => format!(
            r#"<div class="picture" role="img" aria-label="A chart of the result">{svg}</div>"#
        ),
    }
}

fn playback(playback: &Playback) -> String {
    let content = format!(
        r#"<div class="controls">
<button type="button" id="play">Play</button>
<input type="range" id="slider" min="0" max="0" value="0" autocomplete="off" aria-label="Step">
<p class="readout"><span id="readout-label">largest cluster</span> <b id="largest"></b></p>
<p id="story"></p>
</div>
{}<div id="curves"></div>
{}<script type="application/json" id="playback-data">{}</script>
{}"#,
        playback.drawing.as_ref().map(layers).unwrap_or_default(),
        paragraph("caption", &playback.caption),
        json(playback),
        PLAYBACK_SCRIPTS.map(script).concat(),
    );
    section("playback", "How it comes apart", &content)
}

fn layers(drawing: &Drawing) -> String {
    let panels = String::from_iter(drawing.layers.iter().map(|layer| {
        let name = text(&layer.name);
        format!(
            r#"<figure><figcaption><bdi title="{name}">{name}</bdi> <span></span></figcaption><div role="img" tabindex="0" aria-label="The layer {name}"><canvas></canvas><canvas></canvas></div></figure>"#
        )
    }));
    let removed = match drawing.removes_edges() {
        true => "<li>black lines: removed edges</li>",
        false => r#"<li data-state="1"><i class="removed"></i>removed</li>"#,
    };
    let [largest, falling, outside] = match drawing.needs {
        Some(_) => ["works", "fails at this step", "has failed"],
        None => ["in the largest cluster", "cut off at this step", "in no large cluster"],
    };
    let source = if drawing.has_sources() {
        r#"<li data-ring><i class="source"></i>source</li>"#
    } else {
        ""
    };
    let (arrows, all_arrows) = match drawing.needs.as_deref() {
        None | Some([]) => ("", ""),
        Some(_) => (
            r#"<canvas id="arrows" aria-hidden="true"></canvas>"#,
            r#"<label><input type="checkbox" id="needs" autocomplete="off" checked> Dependencies</label>"#,
        ),
    };
    let unless_split = if drawing.has_splits() { "" } else { " hidden" };
    format!(
        r#"<div class="drawing"><div id="layers">{panels}</div>{arrows}</div>
<div class="key">
<ul>
<li data-state="4"><i class="largest"></i>{largest}</li>
<li data-state="3"{unless_split}><i class="large"></i>in another large cluster</li>
<li data-state="2"><i class="falling"></i>{falling}</li>
<li data-state="0"><i class="outside"></i>{outside}</li>
{removed}{source}
</ul>
<div class="tools">
<input type="search" id="find" list="names" autocomplete="off" placeholder="Point at a node, or find it" aria-label="Find a node in the drawing">
<label><input type="checkbox" id="naming" autocomplete="off" checked> Names</label>{all_arrows}
<button type="button" id="zoom-in" aria-label="Zoom in" title="Or double-click. Then drag to move.">Zoom +</button>
<button type="button" id="zoom-out" aria-label="Zoom out">−</button>
<button type="button" id="save">Save as SVG</button>
</div>
<datalist id="names"></datalist>
</div>
<p id="pointed" aria-live="polite"></p>
<script type="application/json" id="drawing-data">{}</script>
{}"#,
        json(drawing),
        script(&without_imports(&DRAWING_SCRIPTS.concat())),
    )
}

fn table(table: &Table) -> String {
    let content = format!(
        r#"{}<input type="search" autocomplete="off" placeholder="Search" aria-label="Search the table">
<div class="scroller"><table><thead><tr></tr></thead><tbody></tbody></table></div>
<p class="caption"><span role="status"></span> <button type="button" class="more">Show more</button></p>
<script type="application/json">{}</script>
"#,
        paragraph("caption", &table.caption),
        json(table)
    );
    section("table", &table.title, &content)
}

/// `content` is markup. With none there is no section.
fn section(class: &str, title: &str, content: &str) -> String {
    unless_empty(content, || {
        format!("<section class=\"{class}\">\n<h2>{}</h2>\n{content}</section>\n", text(title))
    })
}

fn paragraph(class: &str, words: &str) -> String {
    unless_empty(words, || format!("<p class=\"{class}\">{}</p>\n", text(words)))
}

fn command(line: &str) -> String {
    unless_empty(line, || format!("<pre>{}</pre>\n", escape(&clip(line, LONGEST_COMMAND))))
}

fn unless_empty(content: &str, markup: impl FnOnce() -> String) -> String {
    if content.is_empty() { String::new() } else { markup() }
}

fn script(code: &str) -> String {
    format!("<script type=\"module\">\n{code}</script>\n")
}

/// `code` without its import statements, each of which is one line.
fn without_imports(code: &str) -> String {
    code.split_inclusive('\n').filter(|line| !line.starts_with("import ")).collect()
}

/// A note, which starts in lower case and has no full stop, as a sentence.
fn sentence(note: &str) -> String {
    let (first, rest) = note.split_at_checked(1).unwrap_or(("", note));
    format!("{}{rest}.", first.to_uppercase())
}

/// `words` as the text of an element or an attribute.
fn text(words: &str) -> String {
    escape(&visible(&clip(words, LONGEST_TEXT)))
}

/// `value` as the content of a script element, which only a `<` could end.
pub(crate) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a page is plain data").replace('<', "\\u003c")
}

#[cfg(test)]
mod tests {
    use plexcut_plot::{Curve, curves};

    use crate::{Column, Page, Table};

    #[test]
    fn a_crowd_of_curves_and_long_tables_stay_under_five_megabytes() {
        let largest = Vec::from_iter((0..2000).rev());
        let rows = (0..100_000).map(|_| vec!["<".repeat(200).into()]);
        let table = Table::new("Nodes", "", vec![Column::text("node")], rows);
        let page = Page {
            picture: Some(curves("", 2000, None, &[Curve { label: "", largest: &largest }; 400])),
            tables: vec![table; 2],
            ..Page::default()
        };
        let html = page.html();
        assert!(html.len() < 5_000_000 && html.contains("too large for this page"));
    }
}
