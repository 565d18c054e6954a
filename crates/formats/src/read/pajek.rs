//! Pajek's `.net` and `.paj`, and Infomap's multilayer sections, which extend them.

use hashbrown::HashSet;
use plexcut_input::{
    Refusal, Result, Row, Separator, Source, Text, number,
    words::{plain, quoted},
};

use super::{Session, Start, counted};
use crate::{
    build::{Builder, Key, ONLY_LAYER},
    columns::{self, Context},
};

/// The label of the layer of edges that name no relation. No number can be mistaken for it.
const UNNUMBERED: &str = "unnumbered";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Before any heading, or after `*Network`.
    Start,
    Vertices,
    /// `[relation:] u v [weight]`.
    Pairs,
    /// `[relation:] u v w ...`, all of them neighbours of `u`.
    Lists,
    Matrix,
    /// `layer u v [weight]`.
    Intra,
    /// `layer node layer [weight]`.
    Inter,
    /// `layer u layer v [weight]`.
    Multilayer,
    /// A partition, vector or the like, which runs to the next `*Network`.
    Unused,
}

fn section(heading: &str) -> Option<Section> {
    let name =
        heading.strip_prefix('*')?.trim_start().split(|c: char| !c.is_alphabetic()).next()?;
    Some(match name.to_lowercase().as_str() {
        "network" => Section::Start,
        "vertices" | "nodes" => Section::Vertices,
        "edges" | "arcs" | "links" => Section::Pairs,
        "edgeslist" | "arcslist" => Section::Lists,
        "matrix" => Section::Matrix,
        "intra" => Section::Intra,
        "inter" => Section::Inter,
        "multilayer" | "multiplex" => Section::Multilayer,
        "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => Section::Unused,
        _ => return None,
    })
}

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    start.uncommented().next().and_then(section).is_some()
}

struct Pajek<'a> {
    builder: &'a mut Builder,
    context: Context<'a>,
    section: Section,
    /// The line of a second `*Network`, which may only name the vertices in other ways.
    second_network: Option<u64>,
    /// The edge attribute that held a layer, if one did.
    attribute: Option<String>,
    /// The count after `*Vertices`, and the size of the first mode of a two-mode network.
    declared: Option<u64>,
    first_mode: Option<u64>,
    /// How many vertices are listed, and the vertices that lie outside `1..=declared`.
    listed: u64,
    outliers: HashSet<u64>,

    /// The relation of the last heading, and whether rows have come with and without one.
    relation: Option<String>,
    numbered: bool,
    unnumbered: Option<usize>,
    /// The cells of the current matrix so far.
    cells: u64,
    is_infomap: bool,
    /// The rows that the headings of edges declare, and the rows below those headings.
    declared_rows: u64,
    counted_rows: u64,
    is_counting: bool,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    session.builder.weights.default = Some(1.0);
    let mut pajek = Pajek {
        context: session.of_attributes(),
        builder: &mut session.builder,
        second_network: None,
        attribute: None,
        section: Section::Start,
        declared: None,
        first_mode: None,
        listed: 0,
        outliers: HashSet::new(),

        relation: None,
        numbered: false,
        unnumbered: None,
        cells: 0,
        is_infomap: false,
        declared_rows: 0,
        counted_rows: 0,
        is_counting: false,
    };
    // A label may hold quotes of its own, so no row goes on past its line.
    let (mut text, mut row) = (Text::open(source)?, Row::default());
    while let Some((line, written)) = text.next_line()? {
        row.set(line, written, Separator::Blank);
        let step = match row.get(0).starts_with('*') {
            _ if row.is_empty() || (row.get(0).starts_with(['%', '#']) && !row.is_quoted(0)) => {
                Ok(())
            }
            true => pajek.heading(&row),
            false => pajek.row(&row),
        };
        step.map_err(|why| source.error_at(row.line, why))?;
    }
    pajek.finish().map_err(|why| source.error(why))?;
    counted::note(source, "edges", pajek.declared_rows, pajek.counted_rows);
    pajek.builder.expected = pajek.declared.map(|count| (source.clone(), count));
    Ok(if pajek.is_infomap { "an Infomap file" } else { "a Pajek file" }.into())
}

impl Pajek<'_> {
    fn heading(&mut self, row: &Row) -> Result<(), Refusal> {
        self.close_matrix()?;
        let written = row.written().trim();
        let opened = section(written).ok_or_else(|| {
            format!(
                "the section {} is not read; export the plain vertices and edges",
                quoted(written)
            )
        })?;
        if self.section == Section::Unused && opened != Section::Start {
            return Ok(());
        }
        self.section = opened;
        let count =
            counted::whole(row.get(1)).filter(|_| opened == Section::Pairs && row.len() == 2);
        (self.is_counting, self.declared_rows) =
            (count.is_some(), self.declared_rows.saturating_add(count.unwrap_or(0)));
        match opened {
            Section::Start if self.declared.is_some() => self.second_network = Some(row.line),
            _ if self.second_network.is_some() => {}
            Section::Vertices if self.declared.is_some() => {
                return Err("a second network starts here; keep one network in a file".into());
            }
            Section::Vertices => {
                let mut counts = written.split_whitespace().filter(|word| number::is_digits(word));
                let mut count = || counts.next().map(|digits| digits.parse().unwrap_or(u64::MAX));
                (self.declared, self.first_mode) = (count(), count());
            }
            Section::Pairs | Section::Lists | Section::Matrix => {
                self.builder.is_directed |= written.to_lowercase().starts_with("*arcs");
                let relation = written.split('"').next().filter(|start| start.contains(':'));
                let rest = relation.and_then(|_| written.split_once(':')).map(|(_, rest)| rest);
                let rest = rest.map(|rest| Row::parse(row.line, rest, Separator::Blank));
                self.relation = rest.as_ref().map(|rest| rest.get(0).into());
                if let Some(rest) = rest {
                    let layer = self.layer(Some(rest.get(0)))?;
                    self.builder
                        .name_layer(layer, &rest.iter().skip(1).collect::<Vec<_>>().join(" "));
                }
            }
            Section::Intra | Section::Inter | Section::Multilayer => self.is_infomap = true,
            Section::Start | Section::Unused => {}
        }
        Ok(())
    }

    fn row(&mut self, row: &Row) -> Result<(), Refusal> {
        let needs = |width, shape| {
            (row.len() >= width).then_some(()).ok_or_else(|| {
                format!("the row {} is short; this section takes {shape}", quoted(row.written()))
            })
        };
        match (self.second_network, self.section) {
            (None, _) => {}
            (_, Section::Vertices | Section::Unused) => return Ok(()),
            (Some(line), _) => {
                return Err(format!(
                    "a second network starts on line {line}; keep one in a file, and give several files for several layers"
                ));
            }
        }
        self.counted_rows += u64::from(self.is_counting);
        match self.section {
            Section::Start => return Err("this row is in no section; put *Edges above it".into()),
            Section::Vertices => {
                let vertex = whole(row.get(0), "vertex")?;
                if self.declared.is_none_or(|count| !(1..=count).contains(&vertex)) {
                    self.outliers.insert(vertex);
                }
                self.listed += 1;
                let between_outer_quotes =
                    || row.written().split_once('"')?.1.rsplit_once('"').map(|at| at.0);
                let is_broken = !row.is_quoted(1) && row.get(1).starts_with('"');
                let label = is_broken.then(between_outer_quotes).flatten().unwrap_or(row.get(1));
                let node = self.builder.declare(&vertex.to_string(), label);
                // Pajek's y grows downwards.
                if !is_broken && !self.is_infomap && self.builder.places.have_room() {
                    self.builder.places.add(node, [row.get(2), &format!("-{}", row.get(3))], false);
                }
            }
            Section::Pairs | Section::Lists => {
                let (relation, first) = match row.get(0).split_once(':') {
                    Some((relation, rest)) => (Some(relation), rest),
                    None => (None, row.get(0)),
                };
                // networkx writes an edge's attributes after its weight, as names and values.
                let attribute = (3..row.len()).step_by(2).filter(|&at| {
                    self.section == Section::Pairs && self.is_layer(row.get(at), row.get(at + 1))
                });
                let attribute = attribute.min_by_key(|&at| !columns::is_layer_heading(row.get(at)));
                let layer = match attribute.map(|at| row.get(at + 1)) {
                    Some(label) if relation.is_none() && !label.is_empty() => {
                        self.attribute
                            .get_or_insert_with(|| attribute.map_or("", |at| row.get(at)).into());
                        self.builder.layer(label)?
                    }
                    _ => self.layer(relation)?,
                };
                let rest = row.iter().skip(1);
                let mut fields = [first].into_iter().filter(|first| !first.is_empty()).chain(rest);
                let u = self.vertex(fields.next().unwrap_or_default())?;
                if self.section == Section::Lists {
                    // A minus marks an edge of negative weight.
                    return fields.try_for_each(|field| {
                        self.edge(layer, u, field.trim_start_matches('-'), "")
                    });
                }
                needs(2 + usize::from(first.is_empty()), "u v [weight]")?;
                let v = fields.next().unwrap_or_default();
                self.edge(
                    layer,
                    u,
                    v,
                    fields
                        .next()
                        .filter(|at| !at.starts_with(char::is_alphabetic))
                        .unwrap_or_default(),
                )?;
            }
            Section::Matrix => row.iter().try_for_each(|cell| self.cell(cell))?,
            Section::Intra => {
                needs(3, "layer u v [weight]")?;
                let (layer, u) = (self.layer(Some(row.get(0)))?, self.vertex(row.get(1))?);
                self.edge(layer, u, row.get(2), row.get(3))?;
            }
            Section::Inter | Section::Multilayer => {
                let same_node = self.section == Section::Inter;
                match same_node {
                    true => needs(3, "layer node layer [weight]")?,
                    false => needs(4, "layer u layer v [weight]")?,
                }
                let u = self.vertex(row.get(1))?;
                let v = if same_node { u } else { self.vertex(row.get(3))? };
                let (from, to) = (whole(row.get(0), "layer")?, whole(row.get(2), "layer")?);
                self.builder.extended_edge(
                    (u, &from.to_string()),
                    (v, &to.to_string()),
                    row.get(if same_node { 3 } else { 4 }),
                )?;
                self.numbered = true;
            }
            Section::Unused => {}
        }
        Ok(())
    }

    /// Whether an edge's attribute `name`, which has `value`, is its layer.
    fn is_layer(&self, name: &str, value: &str) -> bool {
        match &self.context.options.layer_column {
            _ if value.is_empty() => false,
            Some(wanted) => plain(wanted) == plain(name),
            None if columns::is_layer_heading(name) => true,
            None => {
                self.context.guesses_layer()
                    && self.relation.is_none()
                    && columns::is_kind_heading(name)
                    && !columns::is_direction(value)
            }
        }
    }

    /// The layer of `relation`, or else that of the heading.
    fn layer(&mut self, relation: Option<&str>) -> Result<usize, Refusal> {
        let Some(relation) = relation.or(self.relation.as_deref()) else {
            return Ok(*self.unnumbered.insert(self.builder.layer(UNNUMBERED)?));
        };
        whole(relation, "layer")?;
        self.numbered = true;
        self.builder.layer(without_zeros(relation))
    }

    fn vertex(&mut self, field: &str) -> Result<Key, Refusal> {
        let vertex = whole(field, "vertex")?;
        // Infomap lets a link name any node. Pajek does not, so there it is a sign of damage.
        if let Some(count) = self.declared
            && !(1..=count).contains(&vertex)
            && self.outliers.insert(vertex)
            && !self.is_infomap
        {
            return Err(format!(
                "vertex {vertex} is not among the {count} of *Vertices, from 1 up"
            ));
        }

        Ok(self.builder.counted_node("", vertex))
    }

    fn edge(&mut self, layer: usize, u: Key, field: &str, weight: &str) -> Result<(), Refusal> {
        self.vertex(field).and_then(|v| self.builder.weighted_edge(layer, [u, v], weight))
    }

    /// The number of rows and columns of a matrix, and the vertices before its first column.
    fn matrix_shape(&self) -> (u64, u64, u64) {
        let count = self.declared.unwrap_or(0);
        self.first_mode
            .map_or((count, count, 0), |first| (first, count.saturating_sub(first), first))
    }

    fn cell(&mut self, cell: &str) -> Result<(), Refusal> {
        let value =
            number::parse(cell).ok_or_else(|| format!("{} is not a number", quoted(cell)))?;
        let (rows, columns, offset) = self.matrix_shape();
        if self.cells >= rows.saturating_mul(columns) {
            return Err("the matrix has more cells than *Vertices allows".into());
        }
        let layer = self.layer(None)?;
        if self.builder.weights.keep_cell(value) {
            let u = self.vertex(&(self.cells / columns + 1).to_string())?;
            let v = self.vertex(&(offset + self.cells % columns + 1).to_string())?;
            self.builder.edge(layer, u, v);
        }
        self.cells += 1;
        Ok(())
    }

    fn close_matrix(&mut self) -> Result<(), Refusal> {
        let ((rows, columns, _), cells) = (self.matrix_shape(), std::mem::take(&mut self.cells));
        if cells > 0 && cells != rows.saturating_mul(columns) {
            return Err(format!("a matrix ends after {cells} of its {rows} by {columns} cells"));
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Refusal> {
        self.close_matrix()?;
        if let Some(layer) = self.unnumbered {
            self.builder.identify_layer(layer, if self.numbered { "0" } else { ONLY_LAYER });
        }
        // In Pajek the vertices 1 to n exist whether or not they are listed.
        let count = self.declared.unwrap_or(0);
        if self.listed < count && self.outliers.is_empty() {
            self.builder.declare_range("", 1..=count)?;
        }
        self.builder.is_renumbered = !self.is_infomap;
        self.builder.identify_by_names(count.max(self.listed) as usize);
        match (&self.attribute, self.context.options.layer_column.as_deref()) {
            (None, Some(wanted)) if wanted != "none" && !self.numbered => Err(format!(
                "no edge attribute is called {}; leave out --layer-column",
                quoted(wanted)
            )),
            (Some(name), None) if !columns::is_layer_heading(name) => {
                self.builder.doubt_layers(name)
            }
            _ => Ok(()),
        }
    }
}

fn whole(field: &str, noun: &str) -> Result<u64, Refusal> {
    counted::whole(field)
        .ok_or_else(|| format!("a {noun} is given by its number here, not as {}", quoted(field)))
}

fn without_zeros(digits: &str) -> &str {
    &digits[(digits.len() - digits.trim_start_matches('0').len()).min(digits.len() - 1)..]
}
