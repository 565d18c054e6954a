//! Binary files that are known but not read, each with the shortest way in.

const MATLAB: &str = "a MATLAB file; in Python, pass a matrix from scipy.io.loadmat to plexcut.read \
    as scipy.sparse.csr_array(A), or in MATLAB save it with writematrix(full(A), 'A.csv')";
const NUMPY: &str = "a numpy file; in Python, pass scipy.sparse.load_npz(path) or an array of edges \
    from numpy.load(path) to plexcut.read, or save a matrix with numpy.savetxt";
const R: &str = "an R data file; in R, save a graph with igraph::write_graph(g, 'g.graphml', \
    'graphml'), or a table or matrix with write.csv";

const BY_MAGIC: [(&[u8], &str); 21] = [
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook; save it as .xlsx or CSV"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"Rar!\x1a", "a RAR archive; unpack it first"),
    (b"%PDF-", "a PDF document; give the network's data file"),
    (b"{\\rtf", "rich text; save it as plain text"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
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

/// What a file that begins with `start` is, and what to do, if it is one of these.
pub(crate) fn advice(start: &[u8]) -> Option<&'static str> {
    BY_MAGIC.iter().find(|(magic, _)| start.starts_with(magic)).map(|&(_, what)| what)
}
