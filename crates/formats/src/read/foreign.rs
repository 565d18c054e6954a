//! Files that are known but not read, each with the shortest way in. Binary ones are known to
//! `plexcut-input`.

use plexcut_input::{Result, Source};

use super::Start;

const GTFS: &str = "a GTFS transit feed, which lists timetables and not edges; in stop_times.txt, \
    pair each stop with the next of its trip, and save source,target,layer with the route's type as the layer";
const EPANET: &str = "an EPANET input file; copy the rows of [PIPES], [PUMPS] and [VALVES] into one file, \
    without their headings, and read that with --source-column 2 --target-column 3";
pub(super) const GEOJSON: &str = "GeoJSON, which holds shapes and not edges; in a GIS, export the lines' \
    attributes as CSV, with the node at each end under source and target";
const EXPORT: &str = "export the network as GraphML, or as CSV with source, target and layer";

/// The extensions of such files, by which a folder that holds nothing else is explained.
const EXTENSIONS: [&str; 14] = [
    "mat", "npy", "npz", "rds", "rda", "rdata", "parquet", "feather", "h5", "pkl", "pickle", "xls",
    "inp", "geojson",
];

pub(super) fn is_extension(extension: &str) -> bool {
    EXTENSIONS.contains(&extension)
}

/// Fails if `contents`, those of the folder or archive `container`, are together one such file.
pub(super) fn refuse_bundle(container: &Source, contents: &[Source]) -> Result<()> {
    let has = |stem| contents.iter().any(|file| file.stem() == stem);
    match has("stop_times") && has("trips") {
        true => Err(container.error(format!("this is {GTFS}"))),
        false => Ok(()),
    }
}

/// Fails for text that would otherwise pass for a table.
pub(super) fn refuse_text(start: &Start<'_>) -> Result<()> {
    let first = start.lines().find(|line| !line.starts_with("/*") && !line.starts_with("//"));
    let first = first.unwrap_or_default().to_lowercase();
    let opens = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    // As Python prints an edge, with the bracket stuck to an id.
    let is_tuple = |line: &str| {
        let word = line.split([' ', '\t', ',']).next().unwrap_or_default();
        word.starts_with(['(', '[']) && !word.contains([')', ']']) && line.contains([')', ']'])
    };
    let name = match () {
        () if first.contains("trip_id") && first.contains("stop_sequence") => {
            return Err(start.source.error(format!("this is part of {GTFS}")));
        }
        () if start.lines().any(|line| line.eq_ignore_ascii_case("[junctions]")) => {
            return Err(start.source.error(format!("this is {EPANET}")));
        }
        () if opens(&["<!doctype html", "<html"]) => "a web page",
        () if opens(&["digraph", "graph", "strict "]) && first.contains('{') => "Graphviz DOT",
        () if opens(&["nodedef>"]) => "GDF",
        () if opens(&["leda.graph"]) => "a LEDA graph",
        () if opens(&["(tlp "]) => "a Tulip graph",
        () if opens(&["*node data", "*tie data"]) => "NetDraw's VNA",
        () if opens(&[">>graph6<<", ">>sparse6<<"]) => "graph6",
        () if opens(&["@prefix", "@base"]) => "RDF",
        () if opens(&["version https://git-lfs"]) => {
            return Err(start
                .source
                .error("this is a Git LFS pointer; get the file with git lfs pull"));
        }
        () if start.uncommented().next().is_some() && start.uncommented().all(is_tuple) => {
            "a list of tuples"
        }
        () => return Ok(()),
    };
    Err(start.source.error(format!("this is {name}, which is not read; {EXPORT}")))
}
