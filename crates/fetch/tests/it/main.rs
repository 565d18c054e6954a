//! Downloads, from a server that each test starts on loopback.

use std::cell::{Cell, RefCell};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{fs, thread};

use plexcut_fetch::{Download, Fetcher, Remote};
use tempfile::tempdir;

const FILE: &str = "toy/toy.edges";
const CONTENT: &str = "1 1 2\n1 2 3\n2 1 3\n";

fn remote(url: &str) -> Remote<'_> {
    let sha256 = "a78b8b510406a40502406ba0d28764303a05cc81c42bcbf7cf07d1ead515b60f";
    Remote { path: FILE, url, bytes: CONTENT.len() as u64, sha256 }
}

fn answer(status: &str, length: usize, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}")
}

fn whole(body: &str) -> String {
    answer("200 OK", body.len(), body)
}

/// Gives `answers` in turn and then ends. Returns its address, and the paths that it was asked for.
fn serve(answers: Vec<String>) -> (String, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    let (asked, paths) = mpsc::channel();
    thread::spawn(move || {
        for answer in answers {
            let (mut stream, _) = listener.accept().unwrap();
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            asked.send(request[0].split(' ').nth(1).unwrap().to_owned()).unwrap();
            stream.write_all(answer.as_bytes()).unwrap();
        }
    });
    (address, paths)
}

struct Outcome {
    error: Option<String>,
    paths: Vec<String>,
    retries: usize,
    received: u64,
}

fn fetch(answers: Vec<String>, folder: &Path) -> Outcome {
    let (address, paths) = serve(answers);
    let url = format!("{address}/first");
    let file = remote(&url);
    let (retries, received) = (RefCell::new(Vec::new()), Cell::new(0));
    let result =
        Fetcher { mirror: None, pause: Duration::ZERO }.fetch(&file, folder, &|download| {
            match download {
                Download::Received(bytes) => received.set(bytes),
                Download::Retrying(reason) => retries.borrow_mut().push(reason.to_owned()),
            }
        });
    let error = result.err().map(|error| error.to_string());
    Outcome {
        error,
        paths: paths.try_iter().collect(),
        retries: retries.take().len(),
        received: received.get(),
    }
}

fn is_empty(folder: &Path) -> bool {
    fs::read_dir(folder).unwrap().next().is_none()
}

#[test]
fn a_redirect_is_followed_and_progress_is_told() {
    let folder = tempdir().unwrap();
    let outcome =
        fetch(vec![answer("302 Found\r\nLocation: /second", 0, ""), whole(CONTENT)], folder.path());
    assert_eq!((outcome.error, outcome.received), (None, CONTENT.len() as u64));
    assert_eq!(outcome.paths, ["/first", "/second"]);
    assert_eq!(fs::read_to_string(folder.path().join(FILE)).unwrap(), CONTENT);
}

#[test]
fn a_busy_server_and_a_broken_connection_are_tried_again() {
    let folder = tempdir().unwrap();
    let broken = answer("200 OK", CONTENT.len(), &CONTENT[..7]);
    let outcome = fetch(
        vec![answer("503 Busy", 0, ""), broken, String::new(), whole(CONTENT)],
        folder.path(),
    );
    assert_eq!((outcome.error, outcome.retries), (None, 3));
    assert_eq!(fs::read_to_string(folder.path().join(FILE)).unwrap(), CONTENT);
}

#[test]
fn a_download_that_never_ends_well_leaves_nothing() {
    let folder = tempdir().unwrap();
    let outcome = fetch(vec![answer("200 OK", CONTENT.len(), &CONTENT[..7]); 4], folder.path());
    assert!(outcome.error.unwrap().starts_with("cannot fetch http://127.0.0.1"));
    assert_eq!(outcome.paths.len(), 4);
    assert!(is_empty(folder.path()));
}

#[test]
fn other_content_is_refused() {
    for content in [CONTENT.replace('3', "4"), CONTENT.repeat(2)] {
        let folder = tempdir().unwrap();
        assert!(fetch(vec![whole(&content)], folder.path()).error.unwrap().contains("checksum"));
        assert!(is_empty(folder.path()));
    }
}

#[test]
fn a_file_that_is_gone_is_asked_for_once() {
    let outcome = fetch(vec![answer("404 Not Found", 0, "")], tempdir().unwrap().path());
    assert!(outcome.error.unwrap().contains("404"));
    assert_eq!(outcome.retries, 0);
}

#[test]
fn a_mirror_is_asked_for_the_files_own_path() {
    let (folder, (address, paths)) = (tempdir().unwrap(), serve(vec![whole(CONTENT)]));
    let fetcher = Fetcher { mirror: Some(format!("{address}/copy/")), pause: Duration::ZERO };
    fetcher.fetch(&remote(""), folder.path(), &|_| ()).unwrap();
    assert_eq!(paths.recv().unwrap(), "/copy/toy/toy.edges");
    assert_eq!(fs::read_to_string(folder.path().join(FILE)).unwrap(), CONTENT);
}
