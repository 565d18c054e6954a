//! A table reads the same however a person or a spreadsheet saved it.

use crate::common::{
    CSV, OUTLINE, assert_all_read, assert_all_refused, load, load_with, shown, utf16,
};

#[test]
fn any_encoding() {
    let text = CSV.replace("ann", "Åsa €");
    let expected = "home: cy-Åsa €; work: bob-cy bob-Åsa €";
    let marked = format!("\u{feff}{text}");
    let legacy = CSV.split("ann").map(str::as_bytes).collect::<Vec<_>>().join(&b"\xc5sa \x80"[..]);
    assert_all_read(
        expected,
        &[
            ("utf-8.csv", text.clone().into_bytes()),
            ("marked.csv", marked.clone().into_bytes()),
            ("little.csv", utf16(&marked, u16::to_le_bytes)),
            ("big.csv", utf16(&marked, u16::to_be_bytes)),
            ("unmarked little.csv", utf16(&text, u16::to_le_bytes)),
            ("unmarked big.csv", utf16(&text, u16::to_be_bytes)),
            ("windows-1252.csv", legacy),
            ("decomposed.csv", text.replacen('Å', "A\u{30a}", 1).into_bytes()),
        ],
    );
}

#[test]
fn any_line_end_separator_or_quoting() {
    let quoted = CSV.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\"")));
    assert_all_read(
        OUTLINE,
        &[
            ("windows.csv", CSV.replace('\n', "\r\n")),
            ("old mac.csv", CSV.replace('\n', "\r")),
            ("doubled.csv", CSV.replace('\n', "\r\r\n")),
            ("unended.csv", CSV.trim_end().into()),
            ("dos.csv", format!("{CSV}\u{1a}")),
            ("semicolons.csv", CSV.replace(',', ";")),
            ("declared.csv", format!("sep=;\n{}", CSV.replace(',', ";"))),
            ("tabs.csv", CSV.replace(',', "\t")),
            ("bars.txt", CSV.replace(',', " | ")),
            ("spaces.txt", CSV.replace(',', "   ")),
            ("padded.csv", CSV.replace(',', " ,\u{a0}")),
            ("trailing.csv", CSV.replace('\n', ",,\n")),
            ("quoted.csv", quoted.collect()),
        ],
    );
}

#[test]
fn any_surroundings() {
    let (header, rows) = CSV.split_once('\n').unwrap();
    let barred = |text: &str| {
        text.lines().map(|line| format!("|{}|\n", line.replace(',', "|"))).collect::<String>()
    };
    assert_all_read(
        OUTLINE,
        &[
            ("title.csv", format!("Ties in the office,,\nMay 2020\n\n{CSV}")),
            ("comments.csv", format!("# it's \"open\n{header}\n% note\n{rows}// end\n")),
            ("empty rows.csv", CSV.replace('\n', "\n,,\n\n")),
            ("wrapped heading.csv", format!("{header},\"Seen\n(year)\"\n{}", rows.replace('\n', ",2020\n"))),
("joined.csv", format!("{CSV}\u{feff}{CSV}")),
            ("markdown.txt", format!("{}|:--|---|--:|\n{}", barred(header), barred(rows))),
            ("ruled.txt", format!("{header}\n---+---+---\n{rows}")),
            ("decimal commas.csv", "Layer;TARGET;Weight;Source\nwork;bob;0,5;ann\nwork;cy;1,5;bob\nhome;cy;2;ann".into()),
            ("bare commas.txt", "work ann bob 0,5\nwork bob cy 1,5\nhome ann cy 2,0\n".into()),
            ("note.csv", "from,note,to,layer\nann,\"two\nlines, \"\"x\"\"\",bob,work\nbob,,cy,work\nann,,cy,home".into()),
        ],
    );
}

#[test]
fn nothing_is_lost_where_chunks_meet() {
    // The first row shifts every later character and line end across the ends of the chunks.
    let rows: String = (0..6000).map(|at| format!("é{at},東{at}\r\n")).collect();
    for shift in 1..18 {
        let text = format!("\u{feff}source,target\r\n{},b\r\n{rows}", "a".repeat(shift));
        let loaded = load("utf-8.csv", &text).unwrap();
        assert_eq!((loaded.multiplex.graph().node_count(), loaded.notes), (12_002, vec![]));
        assert_eq!(
            load("utf-16.csv", utf16(&text, u16::to_le_bytes)).unwrap().multiplex,
            loaded.multiplex
        );
        assert_all_refused(&[("short.csv", text + "x\r\n", "line 6003")]);
    }
}

#[test]
fn a_row_that_could_be_misread_is_refused() {
    assert_all_refused(&[
        ("total.csv", format!("{CSV}Total,,\n"), "line 5: the row \"Total,,\" is short"),
        ("merged cells.csv", format!("{CSV}bob,di,\n"), "line 5"),
        ("comma in name.csv", format!("{CSV}Lee, Ann,bob,work\n"), "line 5"),
        ("space in name.txt", format!("{}Ann Lee bob work\n", CSV.replace(',', " ")), "put quotes"),
        ("open quote.csv", format!("{CSV}\"di,bob,work\nann,di,home\n"), "line 5: a quote opens"),
        ("no target.csv", "source,layer,weight\na,x,1\n".into(), "--target-column"),
    ]);
}

#[test]
fn a_code_page_can_be_named() {
    let text = b"source,target\n\xc0\xed\xff,bob\n";
    assert_eq!(shown(load_with("net.csv", text, "--encoding cp1251")), "1: bob-Аня");
    assert!(shown(load_with("net.csv", text, "--encoding runic")).contains("is not known"));
}
