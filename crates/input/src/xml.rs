//! XML as a stream of opening tags and closed elements, within the limits on nesting and length.

use std::{borrow::Cow, fmt::Display};

use quick_xml::{
    Reader, XmlVersion,
    escape::resolve_predefined_entity,
    events::{BytesStart, Event},
};

use crate::{
    Refusal, Result, Source, Text,
    escape::fits_xml,
    limits::{LINE_BYTES, NESTING},
    text::too_long,
};

/// What is done with the elements of a document. Names come without their namespace prefix.
pub trait Visitor {
    /// An element starts.
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Refusal>;

    /// `text` is what stands between this closing tag and the tag before it.
    fn close(&mut self, name: &str, text: &str) -> Result<(), Refusal>;
}

/// An opening tag.
pub struct Tag<'a> {
    start: BytesStart<'a>,
    /// The text between it and the tag before it.
    pub text_before: &'a str,
    /// The line that it ends on.
    pub line: u64,
}

impl Tag<'_> {
    /// The element's name.
    pub fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    /// The value of the attribute `name`.
    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>, Refusal> {
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            if attribute.key.local_name().into_inner() == name {
                return attribute
                    .normalized_value(XmlVersion::Implicit1_0)
                    .map(Some)
                    .map_err(malformed);
            }
        }
        Ok(None)
    }

    /// The value of an attribute that the element must have.
    pub fn required(&self, name: &str) -> Result<Cow<'_, str>, Refusal> {
        let value = self.attribute(name)?.filter(|value| !value.is_empty());
        value.ok_or_else(|| format!("this <{}> has no {name}", self.name()))
    }
}

fn malformed(cause: impl Display) -> Refusal {
    format!("the XML is malformed ({cause})")
}

/// Shows `visitor` every element of `source`. No entity is expanded but XML's own five.
pub fn visit(source: &Source, visitor: &mut impl Visitor) -> Result<()> {
    let mut reader = Reader::from_reader(Text::open(source)?);
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut text, mut depth) = (Vec::new(), String::new(), 0);
    loop {
        buffer.clear();
        reader.get_mut().mark();
        let step = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(_)) if depth == NESTING => {
                Err(format!("elements are nested over {NESTING} deep, which is the limit"))
            }
            Ok(Event::Start(start)) => {
                depth += 1;
                let tag = Tag { start, text_before: &text, line: reader.get_ref().line() };
                visitor.open(&tag).map(|()| text.clear())
            }
            Ok(Event::End(end)) => {
                depth -= 1;
                visitor.close(end.local_name().into_inner(), &text).map(|()| text.clear())
            }
            Ok(Event::Text(part)) => append(&mut text, &part.xml10_content()),
            Ok(Event::CData(part)) => append(&mut text, &part.xml10_content()),
            Ok(Event::GeneralRef(entity)) => {
                match (entity.resolve_char_ref(), resolve_predefined_entity(&entity)) {
                    (Ok(Some(c)), _) => append(&mut text, c.encode_utf8(&mut [0; 4])),
                    (_, Some(known)) => append(&mut text, known),
                    _ => Err(malformed(format_args!("&{}; is not a known entity", &*entity))),
                }
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => Err("the XML ends inside an element; the file is cut short".into()),
            Ok(_) => Ok(()),
            Err(quick_xml::Error::Io(error)) => return Err(source.failure(&error)),
            Err(error) => Err(malformed(error)),
        };
        step.map_err(|refusal| reader.get_ref().error(refusal))?;
    }
}

fn append(text: &mut String, part: &str) -> Result<(), Refusal> {
    text.push_str(part);
    if text.len() > LINE_BYTES { Err(too_long("a value")) } else { Ok(()) }
}

/// Spells each character that XML cannot hold as `_xHHHH_`, the convention of Office files.
pub fn encode_controls(text: &str) -> Cow<'_, str> {
    encode_where(text, |_, c| !fits_xml(c))
}

/// Spells as `_xHHHH_` each character that is `special`, given its position.
pub fn encode_where(text: &str, special: impl Fn(usize, char) -> bool) -> Cow<'_, str> {
    // What follows may itself be encoded and so supply the closing underscore.
    let coded = |(at, c): (usize, char)| special(at, c) || code_at(&text[at..], 4).is_some();
    if !text.char_indices().any(coded) {
        return text.into();
    }
    let spell = |(at, c)| match u32::from(c) {
        _ if !coded((at, c)) => c.into(),
        code @ ..=0xffff => format!("_x{code:04X}_"),
        code => format!("_x{code:08X}_"),
    };
    text.char_indices().map(spell).collect::<String>().into()
}

/// Undoes [`encode_controls`] and [`encode_where`].
pub fn decode_controls(mut text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return text.into();
    }
    let mut out = String::new();
    while let Some(first) = text.chars().next() {
        let code = [4, 8].into_iter().find_map(|digits| {
            let c = code_at(text, digits).filter(|&c| digits == 4 || c > '\u{ffff}')?;
            text[digits + 2..].starts_with('_').then_some((c, digits + 3))
        });
        let (c, length) = code.unwrap_or((first, first.len_utf8()));
        out.push(c);
        text = &text[length..];
    }
    out.into()
}

fn code_at(text: &str, digits: usize) -> Option<char> {
    let digits = text.strip_prefix("_x")?.get(..digits)?;
    let code = digits.chars().try_fold(0, |code, digit| Some(16 * code + digit.to_digit(16)?));
    char::from_u32(code?)
}

/// The names of the characters from U+00A0 to U+00FF, which is how GML's specification spells them.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg \
    macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
    iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
    Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc \
    Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc \
    euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";

/// Replaces entities such as `&quot;` and `&#233;`. A bare ampersand stays.
pub fn unescape(text: &str) -> String {
    let mut parts = text.split('&');
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let resolved = part.split_once(';').and_then(|(name, rest)| {
            let entity = format!("&{name};");
            let latin =
                || LATIN_1.split(' ').zip('\u{a0}'..).find(|at| at.0 == name).map(|at| at.1.into());
            Some(quick_xml::escape::unescape(&entity).map(String::from).ok().or_else(latin)? + rest)
        });
        out.push_str(&resolved.unwrap_or_else(|| format!("&{part}")));
    }
    out
}
