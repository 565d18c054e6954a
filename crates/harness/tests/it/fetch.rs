//! Downloads, from a server that each test starts on loopback.

use std::cell::{Cell, RefCell};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, fs, thread};

use plexcut_harness::{Catalogue, Download, Fetcher, Library, Presence};
use tempfile::tempdir;

use crate::support::entry;

const FILE: &str = "toy/toy.edges";
const CONTENT: &str = "1 1 2\n1 2 3\n2 1 3\n";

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
    let file = entry(FILE, "edges", CONTENT.as_bytes(), &format!("{address}/first"));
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
fn a_sound_copy_in_the_cache_stands_in_for_a_changed_one() {
    let (own, cache) = (tempdir().unwrap(), tempdir().unwrap());
    let catalogue = Catalogue::new([entry(FILE, "edges", CONTENT.as_bytes(), "")]);
    let library =
        Library { catalogue, own: Some(own.path().into()), cache: Some(cache.path().into()) };
    let set = library.catalogue.find("toy").unwrap();
    assert_eq!(library.presence(set), Presence::Missing);

    fs::create_dir(own.path().join("toy")).unwrap();
    fs::write(own.path().join(FILE), "1 1 2\n").unwrap();
    assert_eq!(library.presence(set), Presence::Differs(own.path().join(FILE)));

    let (address, paths) = serve(vec![whole(CONTENT)]);
    let fetcher = Fetcher { mirror: Some(format!("{address}/copy/")), pause: Duration::ZERO };
    fetcher.fetch(&set.files[0], cache.path(), &|_| ()).unwrap();
    assert_eq!(paths.recv().unwrap(), "/copy/toy/toy.edges");
    assert_eq!(library.presence(set), Presence::In(cache.path().into()));
}

#[test]
#[ignore = "needs PLEXCUT_DATA"]
fn the_catalogue_describes_the_real_files() {
    let folder = PathBuf::from(env::var_os("PLEXCUT_DATA").expect("PLEXCUT_DATA is set"));
    for file in Catalogue::built_in().sets().iter().flat_map(|set| &set.files) {
        assert!(file.is_in(&folder), "{}", file.file);
        assert_eq!(fs::metadata(folder.join(&file.file)).unwrap().len(), file.bytes);
    }
}
