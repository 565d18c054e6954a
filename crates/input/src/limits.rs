//! The limits on bytes and text. Each is far above real use, and `docs/input.md` states them.

/// The most bytes in a line, an XML tag or a GML value.
pub const LINE_BYTES: usize = 16 << 20;

/// The most lines that one quoted field may span.
pub const FIELD_LINES: usize = 1000;

/// The deepest nesting of XML elements or GML lists.
pub const NESTING: usize = 256;

/// What any compressed file may unpack to, before [`UNPACKED_RATIO`] applies.
pub const UNPACKED_BYTES: u64 = 64 << 20;

/// How many times its packed size a compressed file may add to [`UNPACKED_BYTES`].
pub const UNPACKED_RATIO: u64 = 200;
