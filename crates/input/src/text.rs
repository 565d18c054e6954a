//! A source as UTF-8, by the line or as a stream, whatever its encoding and line ends.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result, Source, foreign, limits::LINE_BYTES};

const CHUNK: u64 = 1 << 16;

/// A source that is being read as text.
pub struct Text {
    source: Source,
    input: Box<dyn Read>,
    /// `None` for UTF-8. A byte that is not UTF-8 brings in the encoding that the user gave, or
    /// else is taken as Windows-1252.
    decoder: Option<Decoder>,
    /// Bytes read but not yet decoded.
    raw: Vec<u8>,
    ended: bool,
    decoded: String,
    /// How much of `decoded` has been used.
    position: usize,
    /// The line ends passed so far.
    line_ends: u64,
    last_line_end: &'static str,
    /// In a stream: whether the last byte was a carriage return, and the bytes since `mark`.
    after_return: bool,
    unmarked: usize,
}

impl Text {
    /// Opens `source`, and tells its encoding from its first bytes.
    pub fn open(source: &Source) -> Result<Self> {
        let mut text = Self {
            source: source.clone(),
            input: source.open()?,
            decoder: None,
            raw: Vec::new(),
            ended: false,
            decoded: String::new(),
            position: 0,
            line_ends: 0,
            last_line_end: "",
            after_return: false,
            unmarked: 0,
        };
        text.read_chunk().map_err(|error| source.failure(&error))?;
        let (encoding, mark) =
            encoding_of(&text.raw, source.encoding()).map_err(|what| source.error(what))?;
        text.raw.drain(..mark);
        text.decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        text.decode();
        Ok(text)
    }

    /// What is being read.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The start of the text, on a `Text` that has not been read yet.
    pub fn start(&self) -> &str {
        &self.decoded
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        self.ended = self.input.by_ref().take(CHUNK).read_to_end(&mut self.raw)? < CHUNK as usize;
        Ok(())
    }

    /// Moves `raw` into `decoded`, but for a character that the chunk cut in two.
    fn decode(&mut self) {
        if let Some(decoder) = &mut self.decoder {
            let room = decoder.max_utf8_buffer_length(self.raw.len());
            self.decoded.reserve(room.expect("a chunk is small"));
            if decoder.decode_to_string(&self.raw, &mut self.decoded, self.ended).2 {
                let encoding = decoder.encoding().name();
                self.source.note(format_args!("some bytes are not {encoding}, and became U+FFFD"));
            }
            return self.raw.clear();
        }
        match (str::from_utf8(&self.raw), self.source.encoding().filter(|&given| given != UTF_8)) {
            (Ok(valid), _) => {
                self.decoded.push_str(valid);
                return self.raw.clear();
            }
            (Err(error), Some(given)) if self.ended || error.error_len().is_some() => {
                self.decoder = Some(given.new_decoder_without_bom_handling());
                return self.decode();
            }
            _ => {}
        }
        let (mut used, mut legacy) = (0, false);
        for chunk in self.raw.utf8_chunks() {
            self.decoded.push_str(chunk.valid());
            used += chunk.valid().len();
            if self.ended || used + chunk.invalid().len() < self.raw.len() {
                self.decoded.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                used += chunk.invalid().len();
                legacy |= !chunk.invalid().is_empty();
            }
        }
        self.raw.drain(..used);
        if legacy {
            self.source.note(
                "it is not UTF-8, and was read as Windows-1252; if names look wrong, give its \
                 code page with --encoding",
            );
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        self.decoded.drain(..self.position);
        self.position = 0;
        self.read_chunk().map(|()| self.decode())
    }

    /// The next line and its number, without its line end.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<(u64, &str)>> {
        let mut searched = 0;
        let (length, line_end) = loop {
            let rest = &self.decoded.as_bytes()[self.position..];
            match memchr::memchr2(b'\n', b'\r', &rest[searched..]).map(|at| searched + at) {
                Some(at) if rest[at] == b'\n' => break (at, "\n"),
                Some(at) if rest.get(at + 1) == Some(&b'\n') => break (at, "\r\n"),
                Some(at) if at + 1 < rest.len() || self.ended => break (at, "\r"),
                None if self.ended && rest.is_empty() => return Ok(None),
                None if self.ended => break (rest.len(), ""),
                _ if rest.len() > LINE_BYTES => return Err(self.error(too_long("the line"))),
                // The last byte may be the first half of a CR LF.
                _ => searched = rest.len().saturating_sub(1),
            }
            self.refill().map_err(|error| self.source.failure(&error))?;
        };
        let start = self.position;
        self.position += length + line_end.len();
        self.line_ends += 1;
        self.last_line_end = line_end;
        Ok(Some((self.line_ends, &self.decoded[start..start + length])))
    }

    /// What is decoded and not yet read, which may end in the middle of a line.
    #[inline]
    pub fn unread(&self) -> &str {
        self.decoded.get(self.position..).unwrap_or_default()
    }

    /// Passes over `count` whole lines, which are the first `length` bytes of [`Self::unread`].
    pub fn skip_lines(&mut self, count: usize, length: usize) {
        self.line_ends += count as u64;
        self.position += length;
    }

    /// What ended the last line.
    pub(crate) fn last_line_end(&self) -> &'static str {
        self.last_line_end
    }

    /// Starts a token of a stream. Reading fails once a token passes the limit on a line's length.
    pub fn mark(&mut self) {
        self.unmarked = 0;
    }

    /// All the rest of the text.
    pub fn into_string(mut self) -> Result<String> {
        while !self.ended {
            self.read_chunk().map_err(|error| self.source.failure(&error))?;
            self.decode();
        }
        self.decoded.drain(..self.position);
        Ok(self.decoded)
    }

    /// The line that reading has reached.
    pub fn line(&self) -> u64 {
        self.line_ends + 1
    }

    /// An error at the line that reading has reached.
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        self.source.error_at(self.line(), message)
    }
}

pub(crate) fn too_long(what: &str) -> String {
    format!("{what} is longer than {} MiB, which is the limit", LINE_BYTES >> 20)
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Text {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.position == self.decoded.len() && !self.ended {
            if self.unmarked > LINE_BYTES {
                let message = format!("line {}: {}", self.line(), too_long("a tag or value"));
                return Err(io::Error::new(io::ErrorKind::InvalidData, message));
            }
            self.refill()?;
        }
        Ok(&self.decoded.as_bytes()[self.position..])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        for &byte in &self.decoded.as_bytes()[self.position..self.position + count] {
            self.line_ends += u64::from(byte == b'\r' || (byte == b'\n' && !self.after_return));
            self.after_return = byte == b'\r';
        }
        self.position += count;
        self.unmarked += count;
    }
}

/// The encoding of a file that starts with `start`, and the length of its byte-order mark.
fn encoding_of(
    start: &[u8],
    given: Option<&'static Encoding>,
) -> Result<(&'static Encoding, usize), String> {
    if let Some(what) = foreign::advice(start) {
        return Err(format!("this is {what}"));
    }
    if let Some(marked) = Encoding::for_bom(start) {
        return Ok(marked);
    }
    let start = &start[..start.len().min(4096)];
    let is_utf8 = str::from_utf8(start).err().is_none_or(|error| error.error_len().is_none());
    // UTF-16 and ISO 2022 can pass for UTF-8, but not without its control codes.
    let is_plain = is_utf8 && !start.contains(&0) && !start.contains(&0x1b);
    if let Some(given) = given.filter(|given| !given.is_ascii_compatible() && !is_plain) {
        return Ok((given, 0));
    }
    // In UTF-16 without a mark, the high byte of most characters is zero.
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if 4 * odd > start.len() => return Ok((UTF_16LE, 0)),
        (even, 0) if 4 * even > start.len() => return Ok((UTF_16BE, 0)),
        _ => {}
    }
    let controls = start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    if !is_utf8 && controls > start.len() / 50 {
        let cure =
            "export it as CSV or GraphML, or load it in Python and pass the graph to plexcut";
        return Err(format!("this is not text, nor any kind of file that plexcut reads; {cure}"));
    }
    Ok((declared_encoding(start).filter(|_| given.is_none()).unwrap_or(UTF_8), 0))
}

/// The encoding in an XML declaration, unless the bytes show that the file was since saved as UTF-8.
fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let value = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = value.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)?;
    let resaved = !start.is_ascii() && str::from_utf8(start).is_ok();
    Encoding::for_label(label).filter(|encoding| encoding.is_ascii_compatible() && !resaved)
}
