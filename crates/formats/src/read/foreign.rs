//! Files that are known but not read, each with the shortest way in.

use plexcut_input::{Result, Source};

use super::Start;

const MATLAB: &str = "a MATLAB file; in Python, pass a matrix from scipy.io.loadmat to plexcut.read \
    as scipy.sparse.csr_array(A), or in MATLAB save it with writematrix(full(A), 'A.csv')";
const NUMPY: &str = "a numpy file; in Python, pass scipy.sparse.load_npz(path) or an array of edges \
    from numpy.load(path) to plexcut.read, or save a matrix with numpy.savetxt";
const R: &str = "an R data file; in R, save a graph with igraph::write_graph(g, 'g.graphml', \
    'graphml'), or a table or matrix with write.csv";
const GTFS: &str = "a GTFS transit feed, which lists timetables and not edges; in stop_times.txt, \
    pair each stop with the next of its trip, and save source,target,layer with the route's type as the layer";
const EXPORT: &str = "export the network as GraphML, or as CSV with source, target and layer";

const BY_MAGIC: [(&[u8], &str); 14] = [
    (b"MATLAB ", MATLAB),
    (b"\x93NUMPY", NUMPY),
    (b"RDX2\n", R),
    (b"RDX3\n", R),
    (b"RDA2\n", R),
    (b"RDA3\n", R),
    (b"X\n\0\0\0", R),
    (b"PAR1\x15", "a Parquet file; in Python, pass pandas.read_parquet(path) to plexcut.read"),
    (b"ARROW1\0", "a Feather file; in Python, pass pandas.read_feather(path) to plexcut.read"),
    (
        b"\x89HDF\r\n",
        "an HDF5 file; in Python, load its edges with h5py and pass them to plexcut.read",
    ),
    (b"SQLite format 3", "an SQLite database; export its table of edges as CSV"),
    (b"\x80\x03c", PICKLE),
    (b"\x80\x04\x95", PICKLE),
    (b"\x80\x05\x95", PICKLE),
];
const PICKLE: &str = "a Python pickle; if you trust it, load it and pass the graph to plexcut.read";

/// The extensions of such files, by which a folder that holds nothing else is explained.
const EXTENSIONS: [&str; 12] = [
    "mat", "npy", "npz", "rds", "rda", "rdata", "parquet", "feather", "h5", "pkl", "pickle", "xls",
];

pub(super) fn is_extension(extension: &str) -> bool {
    EXTENSIONS.contains(&extension)
}

pub(super) fn refuse_bytes(start: &Start<'_>) -> Result<()> {
    let found = BY_MAGIC.iter().find(|(magic, _)| start.opens_with(magic));
    found.map_or(Ok(()), |(_, what)| Err(start.source.error(format!("this is {what}"))))
}

/// Fails if `contents`, those of the folder or archive `container`, are together one such file.
pub(super) fn refuse_bundle(container: &Source, contents: &[Source]) -> Result<()> {
    let has = |stem| contents.iter().any(|file| file.stem() == stem);
    let what = match contents {
        _ if has("stop_times") && has("trips") => GTFS,
        [_, ..] if contents.iter().all(|file| file.extension() == "npy") => NUMPY,
        _ => return Ok(()),
    };
    Err(container.error(format!("this is {what}")))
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
