//! Something to read, wherever it lies.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    fmt::Display,
    fs::{self, File},
    io::{self, Cursor, Read, Seek},
    path::{Component, Path, PathBuf},
    rc::Rc,
};

use encoding_rs::Encoding;

use crate::{
    Error, Result,
    archive::{self, Archive, Member},
    escape,
    packing::{self, Growth},
    words::{listed, quoted},
    xlsx,
};

/// How much of a source's start is kept. Recognising a format opens a file many times, and each
/// would otherwise unpack it anew.
const KEPT_BYTES: u64 = 1 << 17;

/// What the sources of one reading share, and what it has to tell.
#[derive(Default)]
pub struct Log {
    notes: RefCell<Vec<String>>,
    files: RefCell<Vec<PathBuf>>,
    /// The name of each source that was found in a folder or archive, and whether it was used.
    found: RefCell<BTreeMap<Rc<str>, bool>>,
    /// The encoding of text that is not UTF-8, if the user gave it.
    encoding: Option<&'static Encoding>,
    /// The name and the start of the source that was opened last.
    kept: RefCell<Option<(Rc<str>, Shared)>>,
}

impl Log {
    /// The log of a new reading. `encoding` is a label such as `windows-1251`.
    pub fn new(encoding: Option<&str>) -> Result<Rc<Self>> {
        let find = |label: &str| {
            // Python and Windows spell some labels in their own ways.
            let dashed = label.to_lowercase().replace('_', "-");
            let own = match dashed.as_str() {
                "cp932" => "shift-jis",
                "cp936" => "gbk",
                "cp949" => "euc-kr",
                "cp950" => "big5",
                "cp874" => "windows-874",
                "mac-roman" => "macintosh",
                "utf-8-sig" => "utf-8",
                other => &other.replace("latin-", "latin").replace("iso8859", "iso-8859"),
            };
            let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
            known(label).or(known(own)).ok_or_else(|| {
                Error::input(format!(
                    "--encoding {} is not known; give one such as windows-1250, windows-1251, \
                     macintosh, shift_jis, gbk or euc-kr",
                    quoted(label)
                ))
            })
        };
        Ok(Rc::new(Self { encoding: encoding.map(find).transpose()?, ..Self::default() }))
    }

    /// Adds `note`, once however many passes find it.
    pub fn note(&self, note: &str) {
        let (note, mut notes) = (escape::terminal(note).into_owned(), self.notes.borrow_mut());
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// The notes so far, and one on the sources that were found and not used.
    pub fn take_notes(&self) -> Vec<String> {
        let found = self.found.take();
        // A folder or an archive that was searched is answered for by what it holds.
        let holds = |inside: String| {
            found.range(Rc::from(&*inside)..).next().is_some_and(|at| at.0.starts_with(&inside))
        };
        let is_searched = |name: &str| {
            holds(format!("{name}{}", std::path::MAIN_SEPARATOR)) || holds(format!("{name} ("))
        };
        let unused = found.iter().filter(|&(name, &is_used)| !is_used && !is_searched(name));
        let unused = listed(unused.map(|at| at.0));
        if !unused.is_empty() {
            self.note(&format!("passed over {unused}, as no part of the network"));
        }
        self.notes.take()
    }

    /// The files that were opened.
    pub fn take_files(&self) -> Vec<PathBuf> {
        let mut files = self.files.take();
        files.sort();
        files.dedup();
        files
    }
}

/// Bytes that can be read any number of times.
#[derive(Clone)]
pub(crate) enum Data {
    File(PathBuf),
    Memory(Shared),
    Member(Rc<Member>),
}

#[derive(Clone)]
pub(crate) struct Shared(Rc<Vec<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub(crate) trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

impl Data {
    pub(crate) fn memory(bytes: Vec<u8>) -> Self {
        Self::Memory(Shared(Rc::new(bytes)))
    }

    /// The bytes as they are stored, which for a member of an archive costs a copy.
    pub(crate) fn seekable(&self) -> io::Result<Box<dyn Seekable>> {
        Ok(match self {
            Self::File(path) => Box::new(File::open(path)?),
            Self::Memory(bytes) => Box::new(Cursor::new(bytes.clone())),
            Self::Member(member) => Box::new(Cursor::new(read_all(member.open()?)?)),
        })
    }

    fn unpacked(&self) -> io::Result<Box<dyn Read>> {
        match self {
            Self::Member(member) => member.unpacked(),
            _ => packing::unpack(self.seekable()?),
        }
    }
}

/// What follows the kept start of some data, which is opened only if reading gets so far.
struct Rest(Data, Option<Box<dyn Read>>);

impl Read for Rest {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(input) = &mut self.1 {
            return input.read(buffer);
        }
        let input = self.1.insert(self.0.unpacked()?);
        io::copy(&mut input.take(KEPT_BYTES), &mut io::sink())?;
        input.read(buffer)
    }
}

/// The members of an archive or the sheets of a workbook, by path.
pub(crate) struct Bundle {
    name: String,
    entries: Vec<(PathBuf, Data)>,
}

/// A file, a folder, a pipe's contents, a member of an archive or a sheet of a workbook.
#[derive(Clone)]
pub struct Source {
    /// What messages call it.
    name: Rc<str>,
    /// Its place in the file system, or in `bundle`.
    path: PathBuf,
    data: Data,
    bundle: Option<Rc<Bundle>>,
    log: Rc<Log>,
}

impl Source {
    /// The source at `path`, where `-` is standard input. A pipe is read whole, since recognising
    /// a format takes more than one pass.
    pub fn at(path: &Path, log: &Rc<Log>) -> Result<Self> {
        let file = Self::file(path.into(), log);
        let piped = |bytes| Self { data: Data::memory(bytes), ..file.clone() };
        if path == Path::new("-") {
            let bytes = read_all(io::stdin().lock()).map_err(|error| file.failure(&error))?;
            return Ok(Self { name: "standard input".into(), ..piped(bytes) });
        }
        let found = path.metadata().map_err(|error| file.failure(&error))?;
        if found.is_file() || found.is_dir() {
            return Ok(file);
        }
        File::open(path).and_then(read_all).map(piped).map_err(|error| file.failure(&error))
    }

    /// The file at `path`, which need not exist.
    pub fn file(path: PathBuf, log: &Rc<Log>) -> Self {
        let (name, data) = (path.display().to_string().into(), Data::File(path.clone()));
        Self { name, path, data, bundle: None, log: log.clone() }
    }

    fn entry(&self, bundle: &Rc<Bundle>, (path, data): &(PathBuf, Data)) -> Self {
        Self {
            name: format!("{} ({})", bundle.name, path.display()).into(),
            path: path.clone(),
            data: data.clone(),
            bundle: Some(bundle.clone()),
            log: self.log.clone(),
        }
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its place in the file system, or in its archive.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file's name without its folder, its extension or an ending such as `.gz`.
    pub fn stem(&self) -> String {
        self.name_parts().0
    }

    /// The lower-case extension under any ending such as `.gz`.
    pub fn extension(&self) -> String {
        self.name_parts().1
    }

    fn name_parts(&self) -> (String, String) {
        match self.is_sheet() {
            true => (self.path.to_string_lossy().into_owned(), String::new()),
            false => Self::split_name(&self.path),
        }
    }

    /// The stem and the lower-case extension of `path`, under any ending such as `.gz`.
    pub fn split_name(path: &Path) -> (String, String) {
        let is_packed = path.extension().is_some_and(packing::is_extension);
        let path = if is_packed { path.with_extension("") } else { path.into() };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        (stem, path.extension().unwrap_or_default().to_string_lossy().to_lowercase())
    }

    /// Whether it is a sheet of a workbook.
    pub fn is_sheet(&self) -> bool {
        self.bundle.is_some() && matches!(self.data, Data::Memory(_))
    }

    /// The contents, unpacked if they are compressed.
    pub fn open(&self) -> Result<Box<dyn Read>> {
        let mut kept = self.log.kept.borrow_mut();
        let start = match &*kept {
            Some((name, start)) if Rc::ptr_eq(name, &self.name) => start.clone(),
            _ => {
                if let Data::File(path) = &self.data {
                    self.log.files.borrow_mut().push(path.clone());
                }
                let start = self.data.unpacked().and_then(|input| read_all(input.take(KEPT_BYTES)));
                let start = Shared(Rc::new(start.map_err(|error| self.failure(&error))?));
                kept.insert((self.name.clone(), start)).1.clone()
            }
        };
        Ok(match start.0.len() as u64 {
            KEPT_BYTES => Box::new(Cursor::new(start).chain(Rest(self.data.clone(), None))),
            _ => Box::new(Cursor::new(start)),
        })
    }

    pub(crate) fn encoding(&self) -> Option<&'static Encoding> {
        self.log.encoding
    }

    /// The first `length` bytes of the contents, or all of them.
    pub fn bytes(&self, length: u64) -> Result<Vec<u8>> {
        read_all(self.open()?.take(length)).map_err(|error| self.failure(&error))
    }

    /// The file itself, if it starts with `magic` as it lies on the disk and so can be mapped.
    pub fn plain_file(&self, magic: &[u8]) -> Option<File> {
        let Data::File(path) = &self.data else { return None };
        let file = File::open(path).ok()?;
        (read_all((&file).take(magic.len() as u64)).ok()? == magic).then_some(file)
    }

    /// Whether it is a folder on the disk.
    pub fn is_folder(&self) -> bool {
        matches!(&self.data, Data::File(path) if path.is_dir())
    }

    /// What a folder, an archive or a workbook holds, in order, or `None` for a plain file.
    pub fn contents(&self) -> Result<Option<Vec<Self>>> {
        if self.is_folder() {
            let entries = self.files_in(&self.path, true);
            return entries.map(Some).map_err(|error| self.failure(&error));
        }
        let start = self.bytes(archive::START)?;
        let Some(archive) = Archive::of(&start) else { return Ok(None) };
        let data = match self.plain_file(&start) {
            Some(_) => self.data.clone(),
            None => Data::memory(self.bytes(u64::MAX)?),
        };
        let bundle = |entries| {
            let bundle = Rc::new(Bundle { name: self.name.to_string(), entries });
            bundle.entries.iter().map(|entry| self.entry(&bundle, entry)).collect::<Vec<_>>()
        };
        let fail = |error| self.failure(&error);
        let growth = match &self.data {
            Data::Member(member) => member.growth.clone(),
            file => Growth::new(
                file.seekable().and_then(|mut at| at.seek(io::SeekFrom::End(0))).map_err(fail)?,
            ),
        };
        let (members, lost) = archive.members(&data, &growth).map_err(fail)?;
        if !lost.is_empty() {
            let paths = listed(lost.iter().map(|path| path.display()));
            self.note(format_args!(
                "passed over {paths}, which the archive names but does not hold as a plain file"
            ));
        }
        let members = bundle(members);
        Ok(Some(xlsx::sheets(&members, &growth)?.map_or(members, bundle)))
    }

    /// Where `is_searched`, whatever is neither a file nor a folder, such as a broken link, gets a note.
    fn files_in(&self, folder: &Path, is_searched: bool) -> io::Result<Vec<Self>> {
        let listing = fs::read_dir(if folder == Path::new("") { Path::new(".") } else { folder })?;
        let mut paths: Vec<_> = listing.flatten().map(|at| folder.join(at.file_name())).collect();
        let others = paths.extract_if(.., |path| !path.is_file() && !path.is_dir());
        others.filter(|_| is_searched).for_each(|path| Self::file(path, &self.log).mark_found());
        paths.sort();
        Ok(paths.into_iter().map(|path| Self::file(path, &self.log)).collect())
    }

    /// The archive, if any, and the folder that it lies in.
    pub fn folder(&self) -> (Option<&str>, Option<&Path>) {
        (self.bundle.as_ref().map(|bundle| bundle.name.as_str()), self.path.parent())
    }

    /// The other files of the same folder.
    pub fn siblings(&self) -> Vec<Self> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let mut all = match (&self.bundle, &self.data) {
            (Some(bundle), _) => bundle.entries.iter().map(|at| self.entry(bundle, at)).collect(),
            (None, Data::File(_)) => self.files_in(folder, false).unwrap_or_default(),
            _ => Vec::new(),
        };
        all.retain(|other| other.path != self.path && other.path.parent() == Some(folder));
        all
    }

    /// The file that this one refers to as `written`. Such paths start from some working directory
    /// of their author's, so each tail of the path is tried from this file's folder first.
    pub fn resolve(&self, written: &str) -> Option<Self> {
        let written = PathBuf::from(written.replace('\\', "/"));
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let parts: Vec<_> = written.components().filter(|&at| at != Component::CurDir).collect();
        let longest = parts.len().saturating_sub(16);
        let tails = (longest..parts.len()).map(|skip| PathBuf::from_iter(&parts[skip..]));
        let mut candidates = tails
            .map(|tail| folder.join(tail))
            .chain(folder.ancestors().map(|above| above.join(&written)))
            .chain([written.clone()]);
        candidates.find_map(|path| match &self.bundle {
            Some(bundle) => {
                let found = bundle.entries.iter().find(|entry| entry.0 == path);
                found.map(|entry| self.entry(bundle, entry))
            }
            None => path.is_file().then(|| Self::file(path, &self.log)),
        })
    }

    /// Records that it lies in a folder or archive that was given. It gets a note unless it is used.
    pub fn mark_found(&self) {
        self.log.found.borrow_mut().entry(self.name.clone()).or_default();
    }

    /// Records that it was read as a part of the network.
    pub fn mark_used(&self) {
        self.log.found.borrow_mut().insert(self.name.clone(), true);
    }

    /// Notes `why` it was not used.
    pub fn pass_over(&self, why: &str) {
        self.mark_used();
        self.note(format_args!("passed over, as {why}"));
    }

    /// Notes something about it.
    pub fn note(&self, note: impl Display) {
        self.log.note(&format!("{}: {note}", self.name));
    }

    /// A fault in it.
    pub fn error(&self, message: impl Display) -> Error {
        Error::input(format!("{}: {message}", self.name))
    }

    /// A fault at one of its lines.
    pub fn error_at(&self, line: u64, message: impl Display) -> Error {
        self.error(format_args!("line {line}: {message}"))
    }

    /// A failure to read it.
    pub fn failure(&self, error: &io::Error) -> Error {
        Error::io(&self.name, error)
    }
}

fn read_all(mut input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map(|_| bytes)
}
