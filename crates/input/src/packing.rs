//! gzip, bzip2, xz and zstd, unpacked as streams and within the limit on unpacked size.
//!
//! Each allows several streams in one file, as parallel packers and `cat` write them, and a tape or
//! a download may leave zeros after the last.

use std::{
    cell::Cell,
    ffi::OsStr,
    fmt::Display,
    io::{self, BufRead, BufReader, Cursor, Read},
    rc::Rc,
};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::{
    BlockDecodingStrategy, FrameDecoder,
    errors::{FrameDecoderError, ReadFrameHeaderError},
};

use crate::limits::{UNPACKED_BYTES, UNPACKED_RATIO};

/// The most memory that an xz stream may ask for. `xz -9` asks for 65 MiB.
const XZ_KIB: u32 = 1 << 20;

/// Fails if `packed` bytes may not grow to `unpacked`.
fn check_growth(packed: u64, unpacked: u64) -> io::Result<()> {
    if unpacked <= packed.saturating_mul(UNPACKED_RATIO).saturating_add(UNPACKED_BYTES) {
        return Ok(());
    }
    Err(invalid(format!(
        "it unpacks to over {UNPACKED_RATIO} times its size, which is the limit; if that is \
         right, unpack it first"
    )))
}

/// What has been unpacked from an archive. All its members share the limit, at any depth.
pub(crate) struct Growth {
    packed: u64,
    unpacked: Cell<u64>,
}

impl Growth {
    pub(crate) fn new(packed: u64) -> Rc<Self> {
        Rc::new(Self { packed, unpacked: Cell::new(0) })
    }

    /// Fails if `bytes` more would pass the limit.
    pub(crate) fn check(&self, bytes: u64) -> io::Result<()> {
        check_growth(self.packed, self.unpacked.get().saturating_add(bytes))
    }

    pub(crate) fn add(&self, bytes: u64) -> io::Result<()> {
        self.unpacked.set(self.unpacked.get().saturating_add(bytes));
        self.check(0)
    }
}

pub(crate) fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

pub(crate) fn damaged(kind: &str, cause: impl Display) -> io::Error {
    invalid(format!("the {kind} data is damaged or cut short ({cause}); copy or fetch it again"))
}

/// Whether a file's name ends in `extension` only to say that it is compressed.
pub(crate) fn is_extension(extension: &OsStr) -> bool {
    ["gz", "bz2", "xz", "zst", "zstd"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// `input`, unpacked if its first bytes say that it is compressed.
pub(crate) fn unpack(mut input: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let mut start = Vec::new();
    input.by_ref().take(10).read_to_end(&mut start)?;
    let packing = Packing::of(&start);
    let whole = Box::new(Cursor::new(start).chain(input));
    let Some(packing) = packing else { return Ok(whole) };
    let stream = packing.start(counted(whole)).map_err(|error| packing.damaged(error))?;
    Ok(Box::new(Unpacked { packing, stream, size: 0 }))
}

/// Packed bytes. The `Take` counts them.
type Packed = BufReader<io::Take<Box<dyn Read>>>;

fn counted(input: Box<dyn Read>) -> Packed {
    BufReader::new(input.take(u64::MAX))
}

#[derive(Clone, Copy)]
enum Packing {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Packing {
    fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // The digits of pi open a block, and those of its root end an empty stream.
            [b'B', b'Z', b'h', _, 0x31, 0x41, 0x59, 0x26, ..]
            | [b'B', b'Z', b'h', _, 0x17, 0x72, 0x45, 0x38, ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    fn damaged(self, cause: io::Error) -> io::Error {
        let kind = ["gzip", "bzip2", "xz", "zstd"][self as usize];
        match cause.kind() {
            io::ErrorKind::OutOfMemory => invalid(format!(
                "it was packed with a window above the limit for {kind}; unpack it first, with {}",
                if matches!(self, Self::Xz) { "xz -d" } else { "zstd -d --long=31" }
            )),
            _ => damaged(kind, cause),
        }
    }

    fn start(self, mut packed: Packed) -> io::Result<Box<dyn Stream>> {
        Ok(match self {
            Self::Gzip => Box::new(GzDecoder::new(packed)),
            Self::Bzip2 => Box::new(BzDecoder::new(packed)),
            Self::Xz => Box::new(XzReader::new_mem_limit(packed, false, XZ_KIB)),
            Self::Zstd => {
                let mut frame = FrameDecoder::new();
                match frame.init(&mut packed) {
                    Ok(()) => {}
                    Err(FrameDecoderError::ReadFrameHeaderError(
                        ReadFrameHeaderError::SkipFrame { length, .. },
                    )) => {
                        io::copy(&mut packed.by_ref().take(length.into()), &mut io::sink())?;
                    }
                    // The decoder holds a whole window before it gives a byte, so the limit on
                    // unpacked size could not bound the memory of a larger one.
                    Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                        return Err(io::ErrorKind::OutOfMemory.into());
                    }
                    Err(error) => return Err(io::Error::other(error)),
                }
                Box::new(ZstdFrame { packed, frame })
            }
        })
    }
}

/// The decoder of one stream, which leaves what follows that stream unread.
trait Stream: Read {
    fn packed(&mut self) -> &mut Packed;
}

impl Stream for GzDecoder<Packed> {
    fn packed(&mut self) -> &mut Packed {
        self.get_mut()
    }
}

impl Stream for BzDecoder<Packed> {
    fn packed(&mut self) -> &mut Packed {
        self.get_mut()
    }
}

impl Stream for XzReader<Packed> {
    fn packed(&mut self) -> &mut Packed {
        self.inner_mut()
    }
}

impl Stream for ZstdFrame {
    fn packed(&mut self) -> &mut Packed {
        &mut self.packed
    }
}

/// A zstd frame that checks its checksum, which the library leaves to its caller.
struct ZstdFrame {
    packed: Packed,
    frame: FrameDecoder,
}

impl Read for ZstdFrame {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self { packed, frame } = self;
        while frame.can_collect() == 0 && !frame.is_finished() {
            let block = BlockDecodingStrategy::UptoBlocks(1);
            frame.decode_blocks(&mut *packed, block).map_err(io::Error::other)?;
        }
        let count = frame.read(buffer)?;
        let stated = frame.get_checksum_from_data();
        if count == 0 && stated.is_some() && stated != frame.get_calculated_checksum() {
            return Err(io::Error::other("a checksum does not match"));
        }
        Ok(count)
    }
}

struct Unpacked {
    packing: Packing,
    stream: Box<dyn Stream>,
    size: u64,
}

impl Unpacked {
    fn read_across_streams(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.stream.read(buffer)?;
            if count > 0 || buffer.is_empty() || !skip_zeros(self.stream.packed())? {
                return Ok(count);
            }
            let rest = std::mem::replace(self.stream.packed(), counted(Box::new(io::empty())));
            self.stream = self.packing.start(rest)?;
        }
    }
}

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.read_across_streams(buffer).map_err(|why| self.packing.damaged(why))?;
        self.size += count as u64;
        check_growth(u64::MAX - self.stream.packed().get_ref().limit(), self.size).map(|()| count)
    }
}

/// Returns whether anything follows the zeros.
fn skip_zeros(packed: &mut Packed) -> io::Result<bool> {
    loop {
        let available = packed.fill_buf()?;
        let zeros = available.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!available.is_empty());
        }
        packed.consume(zeros);
    }
}
