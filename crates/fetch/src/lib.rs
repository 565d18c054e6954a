//! Downloading the catalogue's files.
//!
//! The files are a few megabytes each, so one is held in memory until its checksum is right, and
//! only then takes its name on disk. No failure can leave half of one.
//!
//! This crate is internal to plexcut. Use it through `plexcut datasets fetch`.

mod connection;

use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use rustls::CertificateError;
use sha2::{Digest, Sha256};
use ureq::Agent;

/// A file to download.
#[derive(Clone, Copy, Debug)]
pub struct Remote<'a> {
    /// Its path within a data folder, and within a mirror of one.
    pub path: &'a str,
    /// Where it comes from.
    pub url: &'a str,
    /// Its length.
    pub bytes: u64,
    /// Its checksum, in hexadecimal.
    pub sha256: &'a str,
}

/// Why a file was not fetched, with the cure where there is one.
#[derive(Debug, thiserror::Error)]
#[error("cannot fetch {url}: {reason}")]
pub struct Error {
    url: String,
    reason: String,
}

/// How a download is going.
#[derive(Clone, Copy, Debug)]
pub enum Download<'a> {
    /// This many bytes have come in the present attempt.
    Received(u64),
    /// An attempt failed for this reason, and another follows.
    Retrying(&'a str),
}

/// How to download.
#[derive(Clone, Debug)]
pub struct Fetcher {
    /// The address of a copy of the data folder, to ask in place of the catalogue's URLs.
    pub mirror: Option<String>,
    /// The wait before the second attempt. It doubles for each later one.
    pub pause: Duration,
}

const ATTEMPTS: u32 = 4;

struct Failure {
    reason: String,
    /// Whether asking again could help.
    passing: bool,
}

impl Fetcher {
    /// Downloads `file` to its place under `folder`, following redirects. Linear in its length.
    pub fn fetch(
        &self,
        file: &Remote,
        folder: &Path,
        observe: &dyn Fn(Download),
    ) -> Result<(), Error> {
        let url = match &self.mirror {
            Some(mirror) => format!("{}/{}", mirror.trim_end_matches('/'), file.path),
            None => file.url.to_owned(),
        };
        let error = |reason| Error { url: url.clone(), reason };
        let agent = connection::agent(&url).map_err(error)?;
        let mut attempt = 1;
        loop {
            match download(&agent, &url, file, observe) {
                Ok(content) => return save(&folder.join(file.path), &content).map_err(error),
                Err(Failure { reason, passing: true }) if attempt < ATTEMPTS => {
                    observe(Download::Retrying(&reason));
                    thread::sleep(self.pause * 2u32.pow(attempt - 1));
                    attempt += 1;
                }
                Err(Failure { reason, .. }) => return Err(error(reason)),
            }
        }
    }
}

fn save(path: &Path, content: &[u8]) -> Result<(), String> {
    if let Some(folder) = path.parent() {
        let cannot = |cause| format!("cannot make the folder {}: {cause}", folder.display());
        fs::create_dir_all(folder).map_err(cannot)?;
    }
    plexcut_formats::output::write_bytes(path, content).map_err(|error| error.to_string())
}

fn download(
    agent: &Agent,
    url: &str,
    file: &Remote,
    observe: &dyn Fn(Download),
) -> Result<Vec<u8>, Failure> {
    let response = agent.get(url).call()?;
    // One byte more than expected shows that the file is wrong, however long it goes on.
    let mut body = response.into_body().into_reader().take(file.bytes + 1);
    let mut content = Vec::new();
    while body.by_ref().take(1 << 16).read_to_end(&mut content)? > 0 {
        observe(Download::Received(content.len() as u64));
    }
    let checksum =
        String::from_iter(Sha256::digest(&content).iter().map(|byte| format!("{byte:02x}")));
    if checksum == file.sha256 {
        return Ok(content);
    }
    let reason = format!(
        "what came is not the catalogue's file ({} bytes, SHA-256 checksum {}), so nothing was kept",
        file.bytes, file.sha256
    );
    Err(Failure { reason, passing: (content.len() as u64) < file.bytes })
}

impl From<ureq::Error> for Failure {
    fn from(error: ureq::Error) -> Self {
        let tls = match &error {
            ureq::Error::Rustls(error) => Some(error),
            ureq::Error::Io(error) => error.get_ref().and_then(|cause| cause.downcast_ref()),
            _ => None,
        };
        if let Some(rustls::Error::InvalidCertificate(fault)) = tls {
            let reason =
                format!("the server's certificate is not trusted ({fault}); {}", cure(fault));
            return Self { reason, passing: false };
        }
        let passing = match error {
            ureq::Error::StatusCode(status) => matches!(status, 408 | 429 | 500..),
            ureq::Error::BadUri(_) | ureq::Error::Http(_) | ureq::Error::TooManyRedirects => false,
            _ => true,
        };
        Self { reason: error.to_string(), passing }
    }
}

/// What to do about a certificate with this `fault`.
fn cure(fault: &CertificateError) -> String {
    use CertificateError::{
        Expired, ExpiredContext, NotValidForName, NotValidForNameContext, NotValidYet,
        NotValidYetContext,
    };

    let given = connection::given_roots();
    match fault {
        Expired | ExpiredContext { .. } | NotValidYet | NotValidYetContext { .. } => {
            "check this machine's clock, or have the certificate renewed".to_owned()
        }
        NotValidForName | NotValidForNameContext { .. } => {
            "ask for the server by a name or address that is in the certificate's subjectAltName"
                .to_owned()
        }
        // rustls has no variant for this fault, which is that of openssl's default self-signed certificate.
        other if format!("{other:?}").contains("CaUsedAsEndEntity") => format!(
            "it is marked as an authority's, which a server's own may not be; make it again with \
             basicConstraints=CA:FALSE{}",
            if given.is_some() { "" } else { ", and give it in SSL_CERT_FILE" }
        ),
        _ => match given {
            Some(name) => format!(
                "none of the certificates at {name} is its own or that of the authority that signed it; add that one"
            ),
            None => {
                "if your network has an authority of its own, give its certificate in SSL_CERT_FILE"
                    .to_owned()
            }
        },
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self { reason: error.to_string(), passing: true }
    }
}
