//! Downloading the catalogue's files.
//!
//! The files are a few megabytes each, so one is held in memory until its checksum is right, and
//! only then takes its name on disk. No failure can leave half of one.

use std::io::{self, Read};
use std::path::Path;
use std::thread;
use std::time::Duration;

use ureq::Agent;

use crate::connection;
use crate::store::write_file;
use crate::{DataFile, Error, Result};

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
    pub fn fetch(&self, file: &DataFile, folder: &Path, observe: &dyn Fn(Download)) -> Result<()> {
        let url = match &self.mirror {
            Some(mirror) => format!("{}/{}", mirror.trim_end_matches('/'), file.file),
            None => file.url.clone(),
        };
        let agent = connection::agent(&url)
            .map_err(|reason| Error::Download { url: url.clone(), reason })?;
        let mut attempt = 1;
        loop {
            match download(&agent, &url, file, observe) {
                Ok(content) => return write_file(&folder.join(&file.file), &content),
                Err(Failure { reason, passing: true }) if attempt < ATTEMPTS => {
                    observe(Download::Retrying(&reason));
                    thread::sleep(self.pause * 2u32.pow(attempt - 1));
                    attempt += 1;
                }
                Err(Failure { reason, .. }) => return Err(Error::Download { url, reason }),
            }
        }
    }
}

fn download(
    agent: &Agent,
    url: &str,
    file: &DataFile,
    observe: &dyn Fn(Download),
) -> std::result::Result<Vec<u8>, Failure> {
    let response = agent.get(url).call()?;
    // One byte more than expected shows that the file is wrong, however long it goes on.
    let mut body = response.into_body().into_reader().take(file.bytes + 1);
    let mut content = Vec::new();
    while body.by_ref().take(1 << 16).read_to_end(&mut content)? > 0 {
        observe(Download::Received(content.len() as u64));
    }
    if file.matches(&content) {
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
            let reason = format!(
                "the server's certificate is not trusted ({fault}); if your network has an authority of its own, give its certificate in SSL_CERT_FILE"
            );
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

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self { reason: error.to_string(), passing: true }
    }
}
