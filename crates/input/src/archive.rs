//! The members of zip and tar archives, read as streams.

use std::{
    cell::Cell,
    collections::BTreeMap,
    io::{self, Read, Seek, SeekFrom},
    path::{Component, Path, PathBuf},
    rc::Rc,
};

use flate2::{CrcReader, read::DeflateDecoder};
use zip::{CompressionMethod, ZipArchive};

use crate::{
    packing::{self, Growth, damaged, invalid},
    source::Data,
};

/// How many symbolic links in a row are followed.
const LINKS: usize = 8;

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

    /// The files of `archive` in order, and the paths of its entries that hold no file, such as
    /// links that lead out of it.
    pub(crate) fn members(
        self,
        archive: &Data,
        growth: &Rc<Growth>,
    ) -> io::Result<(Members, Vec<PathBuf>)> {
        let (places, lost) = match self {
            Self::Zip => (zip_places(archive)?, Vec::new()),
            Self::Tar => tar_places(archive).map_err(|error| damaged("tar", error))?,
        };
        let size = |place: &Place| place.zipped.map_or(place.packed, |zipped| zipped.size);
        growth.check(places.values().map(size).fold(0, u64::saturating_add))?;
        let member = |(path, place)| {
            let (archive, growth, counted) = (archive.clone(), growth.clone(), Cell::new(0));
            (path, Data::Member(Rc::new(Member { archive, place, growth, counted })))
        };
        Ok((places.into_iter().map(member).collect(), lost))
    }
}

/// One file of an archive. It holds its own way in, so that several can be open at once.
pub(crate) struct Member {
    archive: Data,
    place: Place,
    pub(crate) growth: Rc<Growth>,
    /// How much of it `growth` has counted, since a member is read several times.
    counted: Cell<u64>,
}

/// Where each file of an archive lies. Of two entries with one path, the later counts.
type Places = BTreeMap<PathBuf, Place>;

#[derive(Clone, Copy)]
struct Place {
    start: u64,
    packed: u64,
    /// `None` in a tar archive, which stores its files as they are.
    zipped: Option<Zipped>,
}

#[derive(Clone, Copy)]
struct Zipped {
    size: u64,
    checksum: u32,
    method: CompressionMethod,
    encrypted: bool,
}

fn zip_places(archive: &Data) -> io::Result<Places> {
    let mut zip = ZipArchive::new(archive.seekable()?).map_err(|error| damaged("zip", error))?;
    let mut places = Places::new();
    for index in 0..zip.len() {
        let file = zip.by_index_raw(index).map_err(|error| damaged("zip", error))?;
        if file.is_dir() {
            continue;
        }
        let place = Place {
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
        places.insert(path.into(), place);
    }
    Ok(places)
}

/// `path` without its `.` and `..`.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components().filter(|&part| part != Component::CurDir) {
        if part != Component::ParentDir || normal.file_name().is_none() || !normal.pop() {
            normal.push(part);
        }
    }
    normal
}

fn tar_places(archive: &Data) -> io::Result<(Places, Vec<PathBuf>)> {
    let size = archive.seekable()?.seek(SeekFrom::End(0))?;
    let (mut tar, mut places) = (tar::Archive::new(archive.seekable()?), Places::new());
    // The entries that are neither a file nor a folder, each with its target if it is a link.
    let mut others = BTreeMap::new();
    for entry in tar.entries_with_seek()? {
        let entry = entry?;
        let (start, packed) = (entry.raw_file_position(), entry.size());
        // An archive closes with empty blocks, so one that stops at a member's end has lost some.
        if start.saturating_add(packed).div_ceil(START) >= size / START {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let (kind, path) = (entry.header().entry_type(), normal(&entry.path()?));
        let target = entry.link_name()?.unwrap_or_default();
        let place = match kind.is_file() || kind.is_contiguous() {
            true => Some(Place { start, packed, zipped: None }),
            false => places.get(&normal(&target)).copied().filter(|_| kind.is_hard_link()),
        };
        if let Some(place) = place {
            others.remove(&path);
            places.insert(path, place);
        } else if !kind.is_dir() && !kind.is_pax_global_extensions() {
            places.remove(&path);
            let target = kind.is_symlink().then(|| normal(&path.with_file_name(&*target)));
            others.insert(path, target);
        }
    }
    let mut lost = Vec::new();
    for path in others.keys() {
        let chain = std::iter::successors(Some(path), |&link| others.get(link)?.as_ref());
        match chain.take(LINKS).find_map(|target| places.get(target)) {
            Some(&place) => drop(places.insert(path.clone(), place)),
            None => lost.push(path.clone()),
        }
    }
    Ok((places, lost))
}

impl Member {
    /// The contents, unpacked if they are themselves compressed.
    pub(crate) fn unpacked(self: &Rc<Self>) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(Metered {
            member: self.clone(),
            input: packing::unpack(self.open()?)?,
            size: 0,
        }))
    }

    pub(crate) fn open(&self) -> io::Result<Box<dyn Read>> {
        let mut input = self.archive.seekable()?;
        input.seek(SeekFrom::Start(self.place.start))?;
        let packed = input.take(self.place.packed);
        let Some(Zipped { size, checksum, method, encrypted }) = self.place.zipped else {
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

/// A member's contents, which count towards its archive's limit on unpacked size.
struct Metered {
    member: Rc<Member>,
    input: Box<dyn Read>,
    size: u64,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, counted) = (self.input.read(buffer)?, self.member.counted.get());
        self.size += count as u64;
        self.member.counted.set(counted.max(self.size));
        self.member.growth.add(self.size.saturating_sub(counted)).map(|()| count)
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
