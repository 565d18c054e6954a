//! Finding the data sets on this machine.

use std::path::PathBuf;
use std::{env, fs};

use plexcut_harness::{Catalogue, Library, Presence};
use tempfile::tempdir;

use crate::support::entry;

const FILE: &str = "toy/toy.edges";
const CONTENT: &str = "1 1 2\n1 2 3\n2 1 3\n";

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

    fs::create_dir(cache.path().join("toy")).unwrap();
    fs::write(cache.path().join(FILE), CONTENT).unwrap();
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
