//! GML: nested lists of keys and values, `graph [ node [ id 1 ] edge [ source 1 target 2 ] ]`.

use std::io::BufRead;

use plexcut_input::{Refusal, Result, Source, Text, words::quoted, xml::unescape};

use super::{
    Session, Start,
    attributed::{Attributes, Elements, value},
};
use crate::limits::NESTING;

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    let preamble = |line: &&str| ["#", "Creator", "Version"].iter().any(|at| line.starts_with(at));
    let start: String =
        start.lines().skip_while(preamble).take(2).flat_map(|at| at.chars().take(40)).collect();
    start.strip_prefix("graph").is_some_and(|rest| rest.trim_start().starts_with('['))
}

enum Token {
    Open,
    Close,
    Word(String),
    Quoted(String),
}

struct Tokens(Text);

impl Tokens {
    /// Takes bytes while `wanted`, and returns the byte that stopped it without taking that.
    fn take(&mut self, wanted: impl Fn(u8) -> bool, taken: &mut Vec<u8>) -> Result<Option<u8>> {
        loop {
            let available = match self.0.fill_buf() {
                Ok(available) => available,
                Err(error) => return Err(self.0.source().failure(&error)),
            };
            let count = available.iter().take_while(|&&byte| wanted(byte)).count();
            let stop = available.get(count).copied();
            taken.extend(&available[..count]);
            self.0.consume(count);
            if stop.is_some() || count == 0 {
                return Ok(stop);
            }
        }
    }

    fn next(&mut self) -> Result<Option<Token>> {
        let mut bytes = Vec::new();
        let first = loop {
            self.0.mark();
            match self.take(|byte| byte.is_ascii_whitespace(), &mut bytes)? {
                Some(b'#') => self.take(|byte| byte != b'\n' && byte != b'\r', &mut bytes)?,
                Some(first) => break first,
                None => return Ok(None),
            };
            bytes.clear();
        };
        bytes.clear();
        if !b"[]\"".contains(&first) {
            self.take(|byte| !byte.is_ascii_whitespace() && !b"[]\"".contains(&byte), &mut bytes)?;
            return Ok(Some(Token::Word(String::from_utf8_lossy(&bytes).into())));
        }
        self.0.consume(1);
        if first != b'"' {
            return Ok(Some(if first == b'[' { Token::Open } else { Token::Close }));
        }
        let line = self.0.line();
        if self.take(|byte| byte != b'"', &mut bytes)?.is_none() {
            return Err(self.0.source().error_at(line, "a quote opens here and does not close"));
        }
        self.0.consume(1);
        Ok(Some(Token::Quoted(unescape(&String::from_utf8_lossy(&bytes)))))
    }
}

/// A list that is open: its key, its line and its plain values.
struct List {
    key: String,
    line: u64,
    attributes: Attributes,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let (mut tokens, mut elements) = (Tokens(Text::open(source)?), Elements::new(session));
    let (mut open, mut has_graph) = (Vec::<List>::new(), false);
    while let Some(token) = tokens.next()? {
        let step = match token {
            Token::Close => match open.pop() {
                Some(list) => close(list, &mut open, &mut elements),
                None => Err("this ] closes nothing".into()),
            },
            Token::Word(key) => match tokens.next()? {
                Some(Token::Open) if open.len() == NESTING => {
                    Err(format!("lists are nested over {NESTING} deep, which is the limit"))
                }
                Some(Token::Open) if open.is_empty() && key == "graph" && has_graph => {
                    Err("a second graph starts here; keep one in a file".into())
                }
                Some(Token::Open) => {
                    has_graph |= open.is_empty() && key == "graph";
                    open.push(List { key, line: tokens.0.line(), attributes: Vec::new() });
                    Ok(())
                }
                Some(Token::Word(value) | Token::Quoted(value)) => {
                    // networkx marks a list of one item by a first item of its own.
                    if let Some(list) = open.last_mut().filter(|_| value != "_networkx_list_start")
                    {
                        list.attributes.push((key, value.trim().into()));
                    }
                    Ok(())
                }
                _ => Err(format!("the key {} has no value", quoted(&key))),
            },
            _ => Err("a key is missing here; write a quote inside a string as &quot;".into()),
        };
        step.map_err(|why| tokens.0.error(why))?;
    }
    match open.last() {
        Some(list) => {
            Err(source.error_at(list.line, "this [ does not close; the file is cut short"))
        }
        None if has_graph => elements.finish(source, "GML"),
        None => Err(source.error("there is no graph [ ... ] in it, so it is not GML")),
    }
}

fn close(list: List, around: &mut [List], elements: &mut Elements<'_, '_>) -> Result<(), Refusal> {
    let List { key, line, mut attributes } = list;
    let in_graph = matches!(around, [graph] if graph.key == "graph");
    let required = |name| {
        let found = value(&attributes, name).filter(|id| !id.is_empty());
        found.ok_or_else(|| format!("the {key} on line {line} has no {name}"))
    };
    let builder = &mut elements.session.builder;
    match key.as_str() {
        "graph" => builder.is_directed |= value(&attributes, "directed") == Some("1"),
        "node" if in_graph => {
            let id = required("id")?.to_owned();
            attributes.retain(|(name, _)| name != "id");
            elements.node(&id, &attributes);
        }
        "graphics" => {
            let point = attributes.into_iter().filter(|(name, _)| name == "x" || name == "y");
            around
                .last_mut()
                .filter(|node| node.key == "node")
                .into_iter()
                .zip([point])
                .for_each(|(node, point)| node.attributes.extend(point));
        }
        "edge" if in_graph => {
            let ends = [required("source")?, required("target")?].map(|id| builder.node(id));
            attributes.retain(|(name, _)| name != "source" && name != "target");
            elements.edge(ends, &attributes, line)?;
        }
        _ => {}
    }
    Ok(())
}
