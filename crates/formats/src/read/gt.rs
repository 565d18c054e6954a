//! graph-tool's binary `.gt`: a header, each vertex's out-neighbours, and then the property maps.
//!
//! No count in the file is trusted with memory. Every list grows only as its items arrive.

use std::io::{self, BufReader, Read};

use plexcut_input::{Result, Source};

use super::{
    Session, Start,
    attributed::{Attributes, Elements},
};
use crate::limits;

const MAGIC: &[u8] = "⛾ gt".as_bytes();

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    start.opens_with(MAGIC)
}

/// The type of a property's values. Each is followed in the file's numbering by its vector.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scalar {
    Integer(u64),
    Double,
    LongDouble,
    Text,
}

const SCALARS: [Scalar; 7] = [
    Scalar::Integer(1),
    Scalar::Integer(2),
    Scalar::Integer(4),
    Scalar::Integer(8),
    Scalar::Double,
    Scalar::LongDouble,
    Scalar::Text,
];

/// What parts the items of a vector, once it is text.
const ITEMS: &str = "\x1f";

/// The values of one property, as text.
struct Property {
    name: String,
    values: plexcut_graph::Labels,
}

#[derive(Default)]
struct Graph {
    is_directed: bool,
    vertex_count: u64,
    edges: Vec<[u32; 2]>,
    of_graph: Vec<Property>,
    of_vertices: Vec<Property>,
    of_edges: Vec<Property>,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let mut input = Input { bytes: BufReader::new(source.open()?), is_big_endian: false };
    let graph = input.graph().map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => source.error("the file is cut short; copy it again"),
        _ => source.failure(&error),
    })?;
    let attributes = |properties: &[Property], at: usize| -> Attributes {
        let items = |map: &Property| {
            Vec::from_iter(
                map.values.get(at).split(ITEMS).map(|item| (map.name.clone(), item.into())),
            )
        };
        properties.iter().flat_map(items).collect()
    };
    session.builder.is_directed |= graph.is_directed;
    let mut elements = Elements::new(session);
    graph.of_graph.iter().for_each(|map| elements.graph_attribute(&map.name, map.values.get(0)));
    for vertex in 0..graph.vertex_count as usize {
        elements.node(&vertex.to_string(), &attributes(&graph.of_vertices, vertex));
    }
    for (at, ends) in graph.edges.iter().enumerate() {
        let ends = ends.map(|end| elements.session.builder.numbered_node(end));
        elements
            .edge(ends, &attributes(&graph.of_edges, at), 0)
            .map_err(|why| source.error(why))?;
    }
    elements.finish(source, "a graph-tool file")
}

struct Input<R> {
    bytes: R,
    is_big_endian: bool,
}

fn damaged(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("{what}; save it again from graph-tool"))
}

impl<R: Read> Input<R> {
    fn graph(&mut self) -> io::Result<Graph> {
        if self.take(MAGIC.len() as u64)? != MAGIC || self.unsigned(1)? != 1 {
            return Err(damaged("this is not version 1 of graph-tool's format"));
        }
        self.is_big_endian = self.unsigned(1)? == 1;
        let _comment = self.scalar(Scalar::Text)?;
        let (is_directed, vertex_count) = (self.unsigned(1)? == 1, self.unsigned(8)?);
        let mut graph = Graph { is_directed, vertex_count, ..Graph::default() };
        if vertex_count > limits::NODES as u64 {
            return Err(damaged(&format!("it has over {} nodes, the limit", limits::NODES)));
        }
        let width = [1, 2].into_iter().find(|width| vertex_count < 1 << (8 * width)).unwrap_or(4);
        for vertex in 0..vertex_count {
            for _ in 0..self.unsigned(8)? {
                let neighbour = self.unsigned(width)?;
                if neighbour >= vertex_count {
                    return Err(damaged("an edge leads to a vertex that is not there"));
                }
                graph.edges.push([vertex as u32, neighbour as u32]);
            }
        }
        for _ in 0..self.unsigned(8)? {
            let (count, owner, keeps_vectors) = match self.unsigned(1)? {
                0 => (1, &mut graph.of_graph, false),
                1 => (vertex_count, &mut graph.of_vertices, false),
                2 => (graph.edges.len() as u64, &mut graph.of_edges, true),
                _ => return Err(damaged("a property belongs to no graph, vertex or edge")),
            };
            owner.extend(self.property(count, keeps_vectors)?);
        }
        // A compressed file checks its checksum only at its end.
        io::copy(&mut self.bytes, &mut io::sink()).map(|_| graph)
    }

    /// The next property, or `None` if it holds Python objects, or vectors that are not kept.
    fn property(&mut self, count: u64, keeps_vectors: bool) -> io::Result<Option<Property>> {
        let (name, kind) = (self.scalar(Scalar::Text)?, self.unsigned(1)? as usize);
        if let Some(&scalar) = SCALARS.get(kind) {
            let values = (0..count).map(|_| self.scalar(scalar)).collect::<io::Result<_>>()?;
            return Ok(Some(Property { name, values }));
        }
        // A pickled object is stored as a vector of bytes.
        let item = SCALARS.iter().chain(&SCALARS[..1]).nth(kind - SCALARS.len());
        let &item = item.ok_or_else(|| damaged("a property is of no known type"))?;
        let is_kept = keeps_vectors && kind < 2 * SCALARS.len();
        let mut values = Vec::new();
        for _ in 0..count {
            let items = (0..self.unsigned(8)?).map(|_| match item {
                Scalar::Integer(width) if !is_kept => self.unsigned(width).map(|_| None),
                Scalar::Double if !is_kept => self.unsigned(8).map(|_| None),
                _ => self.scalar(item).map(Some),
            });
            let items = items.filter_map(Result::transpose).collect::<io::Result<Vec<_>>>()?;
            values.extend(is_kept.then(|| items.join(ITEMS)));
        }
        Ok(is_kept.then(|| Property { name, values: values.iter().collect() }))
    }

    fn scalar(&mut self, scalar: Scalar) -> io::Result<String> {
        Ok(match scalar {
            Scalar::Integer(width) => {
                let spare = 64 - 8 * width;
                ((self.unsigned(width)? << spare).cast_signed() >> spare).to_string()
            }
            Scalar::Double => format!("{:?}", f64::from_bits(self.unsigned(8)?)),
            Scalar::LongDouble => {
                // The 80 bits of x86: a significand with its leading 1, then sign and exponent.
                let (significand, rest) = (self.unsigned(8)?, self.unsigned(8)?);
                let size = significand as f64 * 2f64.powi((rest & 0x7fff) as i32 - 16383 - 63);
                format!("{:?}", if rest & 0x8000 == 0 { size } else { -size })
            }
            Scalar::Text => {
                let length = self.unsigned(8)?;
                String::from_utf8_lossy(&self.take(length)?).trim().into()
            }
        })
    }

    fn take(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match self.bytes.by_ref().take(length).read_to_end(&mut bytes)? as u64 == length {
            true => Ok(bytes),
            false => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }

    #[inline]
    fn unsigned(&mut self, width: u64) -> io::Result<u64> {
        let mut word = [0; 8];
        let bytes = &mut word[..width as usize];
        self.bytes.read_exact(bytes)?;
        if self.is_big_endian {
            bytes.reverse();
        }
        Ok(u64::from_le_bytes(word))
    }
}
