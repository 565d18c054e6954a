//! Adjacency matrices, Matrix Market and UCINET's DL.

use plexcut_graph::{generate, stream};

use crate::common::{
    OUTLINE, assert_all_read, assert_all_refused, load, load_with, shown, workbook,
};

/// Files of the network in [`OUTLINE`].
pub(crate) const FILES: &[(&str, &str)] = &[
    (
        "titled.csv",
        "home\n,ann,bob,cy\nann,0,0,1\nbob,0,0,0\ncy,1,0,0\n\nwork\n,ann,bob,cy\nann,0,1,0\nbob,1,0,1\ncy,0,1,0\n",
    ),
    (
        "corners.csv",
        "home,ann,bob,cy\nann,,,x\nbob,,,\ncy,,,\nwork,cy,bob,ann\nann,,2,\nbob,1,,\ncy,,,\n",
    ),
    (
        "comments.txt",
        "# home\nann 0 0 1\nbob 0 0 0\ncy 1 0 0\n# work\nann 0 1 0\nbob 1 0 1\ncy 0 1 0\n",
    ),
    (
        "full.dl",
        "DL\nN=3 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\nann\nbob\ncy\nCOLUMN LABELS:\nann\nbob\ncy\nLEVEL LABELS:\nhome\nwork\nDATA:\n0 0 1\n0 0 0\n1 0 0\n0 1 0 1 0\n1 0 1 0\n",
    ),
    (
        "lower.dat",
        "dl n=3 nm=2 format=lowerhalf diagonal=absent\nlabels: ann,bob,cy\nmatrix labels: home,work\ndata:\n0\n1 0\n1\n0 1\n",
    ),
    (
        "upper.dat",
        "dl n=3 nm=2 format=upperhalf diagonal=absent\nlabels: ann,bob,cy\nmatrix labels: home,work\ndata:\n0 1\n0\n1 0\n1\n",
    ),
    (
        "hollow.dat",
        "dl n=3 nm=2 diagonal=absent\nlabels: ann,bob,cy\nmatrix labels: home,work\ndata:\n0 1\n0 0\n1 0\n1 0\n1 1\n0 1\n",
    ),
    (
        "embedded.txt",
        "dl n=3, nm=2\nlabels embedded\nmatrix labels:\nhome work\ndata:\nann bob cy\nann 0 0 1\nbob 0 0 0\ncy 1 0 0\nann bob cy\nann 0 1 0\nbob 1 0 1\ncy 0 1 0\n",
    ),
    (
        "edges.txt",
        "dl n=3 nm=2 format=edgelist1\nlabels embedded:\nmatrix labels:\nhome,work\ndata:\nann cy\n!\nann bob 2\n\"bob\" cy\nann cy 0\n",
    ),
    (
        "nodes.txt",
        "dl n = 3 nm = 2 format = nodelist1\nlabels:\nann,bob,cy\nmatrix labels:\nhome,work\ndata:\n1 3\n!\n2 1 3\n",
    ),
];

#[test]
fn stacked_matrices_and_dl_have_layers() {
    assert_all_read(OUTLINE, FILES);
    let home = ",ann,bob,cy\nann,0,0,1\nbob,0,0,0\ncy,1,0,0";
    let work = "Who,ann,bob,cy\nann,,1,\nbob,1,,1\ncy,,1,";
    assert_all_read(OUTLINE, &[("sheets.xlsx", workbook(&[("home", home), ("work", work)]))]);
}

#[test]
fn a_matrix_is_its_edge_list_however_it_is_labelled() {
    for (seed, size) in (0..).zip([5, 6, 9, 40, 150, 1100]) {
        let graph = generate::erdos_renyi(size, 3.0, &mut stream(seed, 0));
        let mut cells = vec![vec!["0"; size]; size];
        let mut list = String::from_iter((1..=size).map(|node| format!("{node},{node}\n")));
        for (u, v) in graph.layer(0).edges() {
            (cells[u as usize][v as usize], cells[v as usize][u as usize]) = ("2", "2");
            list += &format!("{},{}\n", u + 1, v + 1);
        }
        let matrix = |gap: &str, corner: Option<&str>, prefix: &str, has_row_labels: bool| {
            let labels = Vec::from_iter((1..=size).map(|node| format!("{prefix}{node}")));
            let header = corner.map(|corner| format!("{corner}{}\n", labels.join(gap)));
            let label =
                |at: usize| if has_row_labels { format!("{}{gap}", at + 1) } else { String::new() };
            let rows = cells.iter().enumerate().map(|(at, row)| label(at) + &row.join(gap) + "\n");
            String::from_iter(header.into_iter().chain(rows))
        };
        assert_all_read(
            &shown(load("list.csv", format!("source,target\n{list}"))),
            &[
                ("bare.txt", matrix(" ", None, "", false)),
                ("both.csv", matrix(",", Some(","), "", true)),
                ("corner.tsv", matrix("\t", Some("id\t"), "", true)),
                ("r.txt", matrix(" ", Some(""), "X", true)),
                ("above.csv", matrix(";", Some(""), "", false)),
                ("gaps.tsv", matrix("\t", Some("\t"), "V", true).replace("\t0", "\t")),
                ("left.csv", matrix(",", None, "", true)),
            ],
        );
    }
}

#[test]
fn labels_from_0_are_no_cells() {
    let pandas = ",0,1,2,3\n0,0,1,0,0\n1,1,0,1,0\n2,0,1,0,1\n3,0,0,1,0\n";
    let no_index = "0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n";
    assert_all_read("1: 0-1 1-2 2-3", &[("both.csv", pandas), ("above.csv", no_index)]);
}

#[test]
fn scores_need_a_least_weight() {
    let scores = "1 .9 .1 .2 .1\n.9 1 .8 .3 .1\n.1 .8 1 .1 .1\n.2 .3 .1 1 .7\n.1 .1 .1 .7 1\n";
    assert!(load("r.txt", scores).unwrap().notes.concat().contains("--min-weight"));
    assert_eq!(shown(load_with("r.txt", scores, "--min-weight 0.7")), "1: 1-2 2-3 4-5");
}

#[test]
fn two_kinds_of_node_stay_apart() {
    let labelled = ",x,y\nann,1,0\nbob,1,1\ncy,0,1\n";
    assert_eq!(shown(load_with("a.csv", labelled, "--format matrix")), "1: ann-x bob-x bob-y cy-y");
    assert_all_read(
        "1: column1-row1 column3-row2; alone: column2",
        &[
            ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n2 3\n"),
            ("a.dl", "dl nr=2 nc=3\ndata:\n1 0 0\n0 0 1\n"),
        ],
    );
}

#[test]
fn what_is_cut_short_or_uneven_is_refused() {
    let path = ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\nd,0,0,1,0\n";
    assert_all_refused(&[
        ("typo.csv", path.replace("\nb", "\ne"), "the column \"b\" has no row"),
        ("cell.csv", path.replace("c,0", "c,#REF!"), "line 4"),
    ]);
    assert_all_refused(&[
        (
            "short.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n",
            "declares 2 entries and has 1",
        ),
        ("range.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 4\n", "line 3"),
        (
            "uneven.txt",
            &"0 1 0 0 0 0 0 1 0\n1 0 0 0 1 0 0 0 0\n0 0 1 0 0 0 0 0 1\n".repeat(2),
            "looks like a matrix",
        ),
        ("short.dl", "dl n=2 nm=2\ndata:\n0 1\n1 0\n0 1\n", "declares 2 matrices and has 1"),
        ("long.dl", "dl n=2\ndata:\n0 1\n1 0\n1\n", "line 5"),
        (
            "second.csv",
            ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n,a,b,c\na,0,1,1\n",
            "1 row and 3 columns",
        ),
    ]);
}
