//! The members of zip and tar archives, read as streams.

use std::{
    io::{self, Read, Seek, SeekFrom},
    path::PathBuf,
    rc::Rc,
};

use flate2::{CrcReader, read::DeflateDecoder};
use zip::{CompressionMethod, ZipArchive};

use crate::{
    packing::{check_growth, damaged, invalid},
    source::Data,
};

/// How many bytes tell an archive.
pub(crate) const START: u64 = 512;

/// The members of an archive, by path.
pub(crate) type Members = Vec<(PathBuf, Data)>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Archive {
    Zip,
    Tar,
}

impl Archive {
    /// The kind of archive that begins with `start`.
    pub(crate) fn of(start: &[u8]) -> Option<Self> {
        match (start.get(..4), start.get(257..263)) {
            (Some(b"PK\x03\x04" | b"PK\x05\x06"), _) => Some(Self::Zip),
            (_, Some(b"ustar\0" | b"ustar ")) => Some(Self::Tar),
            _ => None,
        }
    }

    /// The files of `archive` in order, and its size.
    pub(crate) fn members(self, archive: &Data) -> io::Result<(Members, u64)> {
        let size = archive.seekable()?.seek(SeekFrom::End(0))?;
        let mut members = match self {
            Self::Zip => zip_members(archive, size)?,
            Self::Tar => tar_members(archive, size).map_err(|error| damaged("tar", error))?,
        };
        members.sort_by(|a, b| a.0.cmp(&b.0));
        Ok((members, size))
    }
}

/// One file of an archive. It holds its own way in, so that several can be open at once.
pub(crate) struct Member {
    archive: Data,
    start: u64,
    packed: u64,
    /// `None` in a tar archive, which stores its files as they are.
    zipped: Option<Zipped>,
}

struct Zipped {
    size: u64,
    checksum: u32,
    method: CompressionMethod,
    encrypted: bool,
}

fn zip_members(archive: &Data, packed: u64) -> io::Result<Members> {
    let mut zip = ZipArchive::new(archive.seekable()?).map_err(|error| damaged("zip", error))?;
    let (mut members, mut unpacked) = (Vec::new(), 0u64);
    for index in 0..zip.len() {
        let file = zip.by_index_raw(index).map_err(|error| damaged("zip", error))?;
        if file.is_dir() {
            continue;
        }
        unpacked = unpacked.saturating_add(file.size());
        let member = Member {
            archive: archive.clone(),
            start: file.data_start().ok_or_else(|| damaged("zip", "a member has no start"))?,
            packed: file.compressed_size(),
            zipped: Some(Zipped {
                size: file.size(),
                checksum: file.crc32(),
                method: file.compression(),
                encrypted: file.encrypted(),
            }),
        };
        let path = file.name().map_err(|error| damaged("zip", error))?.replace('\\', "/");
        members.push((PathBuf::from(path), Data::Member(Rc::new(member))));
    }
    check_growth(packed, unpacked).map(|()| members)
}

fn tar_members(archive: &Data, size: u64) -> io::Result<Members> {
    let (mut tar, mut members) = (tar::Archive::new(archive.seekable()?), Vec::new());
    for entry in tar.entries_with_seek()? {
        let entry = entry?;
        let (start, packed) = (entry.raw_file_position(), entry.size());
        // An archive closes with empty blocks, so one that stops at a member's end has lost some.
        if start.saturating_add(packed).div_ceil(START) >= size / START {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        if entry.header().entry_type().is_file() {
            let (member, path) =
                (Member { archive: archive.clone(), start, packed, zipped: None }, entry.path()?);
            let path = path.strip_prefix(".").unwrap_or(&path);
            members.push((path.into(), Data::Member(Rc::new(member))));
        }
    }
    Ok(members)
}

impl Member {
    pub(crate) fn open(&self) -> io::Result<Box<dyn Read>> {
        let mut input = self.archive.seekable()?;
        input.seek(SeekFrom::Start(self.start))?;
        let packed = input.take(self.packed);
        let Some(Zipped { size, checksum, method, encrypted }) = self.zipped else {
            return Ok(Box::new(packed));
        };
        let unpacked: Box<dyn Read> = match method {
            CompressionMethod::STORE if !encrypted => Box::new(packed),
            CompressionMethod::DEFLATE if !encrypted => Box::new(DeflateDecoder::new(packed)),
            _ => {
                let cause = "it is encrypted, or packed by a method other than deflate";
                return Err(invalid(format!("{cause}; unpack it first")));
            }
        };
        Ok(Box::new(Checked { input: CrcReader::new(unpacked.take(size)), checksum }))
    }
}

/// A member's contents, which fail at their end if the checksum differs.
struct Checked<R> {
    input: CrcReader<R>,
    checksum: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer).map_err(|error| damaged("zip", error))?;
        if count == 0 && !buffer.is_empty() && self.input.crc().sum() != self.checksum {
            return Err(damaged("zip", "a checksum does not match"));
        }
        Ok(count)
    }
}
