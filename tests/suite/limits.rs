//! Input past a stated limit is refused, by a program whose memory and processor time are capped.

use std::io::{Cursor, Read, Write};
use std::process::Command;

use crate::support::*;

/// Runs the program with 1 GB of memory and 30 s of processor time, and expects an error that holds `words`.
#[track_caller]
fn refused(folder: &Folder, arguments: &str, words: &str) {
    let mut capped = Command::new("sh");
    capped.args(["-c", r#"ulimit -d 1000000; ulimit -t 30; exec "$0" "$@""#, env!("CARGO_BIN_EXE_loftwind")]);
    let output = capped
        .args(arguments.split_whitespace())
        .current_dir(folder.path(""))
        .env("RAYON_NUM_THREADS", "2")
        .output()
        .unwrap();
    assert_holds(&failure(&output), words);
}

/// The tests' workbook, with its first sheet changed.
fn workbook(change: impl Fn(String) -> String) -> Vec<u8> {
    let mut old = zip::ZipArchive::new(Cursor::new(include_bytes!("../data/tube.xlsx"))).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let (mut entry, mut text) = (old.by_index(index).unwrap(), String::new());
        entry.read_to_string(&mut text).unwrap();
        let name = entry.enclosed_name().unwrap();
        new.start_file_from_path(&name, zip::write::SimpleFileOptions::default()).unwrap();
        new.write_all(if name.ends_with("sheet1.xml") { change(text) } else { text }.as_bytes()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

#[test]
fn files_that_are_too_large() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge")).unwrap().set_len(1 << 34).unwrap();
    refused(&folder, "info huge", "larger than 256 MB");
    refused(&folder, "info /dev/zero", "larger than 256 MB");
    for (content, words) in [
        ("1,2,3,".repeat(12_000_000).into_bytes(), "larger than 64 MB"),
        ("1 2 3\n".repeat(2_000_001).into_bytes(), "more than 2 million lines"),
        (
            format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{}", format!("f{}\n", " 1 2 3".repeat(4000)).repeat(900)).into_bytes(),
            "more than 10 million",
        ),
        (workbook(|sheet| sheet + &" ".repeat(130 << 20)), "unpacks to more than 128 MB"),
    ] {
        folder.write("file", content);
        refused(&folder, "info file", words);
    }
    folder.write("file", "1\n".repeat(20_000_001));
    refused(&folder, "compare example:torus --scan file", "more than 20 million lines");
}

#[test]
fn a_lone_cell_in_the_far_corner_of_a_sheet_changes_nothing() {
    let far = r#"<row r="1000000"><c r="XFD1000000" t="inlineStr"><is><t>end</t></is></c></row></sheetData>"#;
    let [plain, with_far_cell] = [workbook(|sheet| sheet), workbook(|sheet| sheet.replace("</sheetData>", far))];
    assert_ne!(plain, with_far_cell);
    assert_eq!(open_text(plain).parts[0].faces, open_text(with_far_cell).parts[0].faces);
}

#[test]
fn counts_that_a_file_only_claims_and_nesting_without_end() {
    let (folder, deep) = (Folder::new(), "[".repeat(200_000));
    let aliases: String = (1..30).map(|k| format!("a{k}: &a{k} [{}]\n", format!("*a{},", k - 1).repeat(9))).collect();
    let turbine = "components:\n  blade:\n    outer_shape_bem:\n      chord: {grid: [0], values: [1]}\nairfoils: []\n";
    for content in [
        "1\n90000 90000 1\n0 0 0\n".to_owned(),
        "ply\nformat ascii 1.0\nelement vertex 4000000000\nproperty float x\nproperty float y\nproperty float z\nend_header\n1 2 3\n".into(),
        "GEOMETRY TURBO\nsuction\nSECTIONAL\n900000000\nXYZ\n900000000\n1 2 3\n".into(),
        format!("Scene(version: 1, parts: [Layered(layers: [(thickness: {deep}"),
        format!("{{\"layers\": [{{\"a\": {deep}"),
        format!("other: {deep}\n{turbine}"),
        format!("a0: &a0 [1]\n{aliases}{turbine}"),
    ] {
        folder.write("file", content);
        refused(&folder, "info file", "error: file");
    }
}

#[test]
fn parts_and_outputs_that_are_too_large() {
    let (folder, tube) = (Folder::new(), "mandrel: Tube(radius: 500, length: 900)");
    let row = |count: usize| {
        format!(
            "Designed(profile: C4, count: {count}, stations: [(at: 900, chord: 5), (at: 910, chord: 5, stagger: 50)])"
        )
    };
    for (part, words) in [
        (format!("Layered({tube}, layers: [(thickness: 0.01, count: 1001)])"), "1000"),
        (
            format!(
                "Wound({tube}, tape: (width: 0.2, thickness: 0.01), layers: [Helical(angle: 45, circuits: 20001)])"
            ),
            "1 to 20000",
        ),
        (format!("Wound({tube}, tape: (width: 0.001, thickness: 0.001), layers: [Hoop()])"), "`width` cannot be"),
        (format!("Laid({tube}, tape: (width: 0.001, thickness: 0.001), plies: [(angle: 45)])"), "`width` cannot be"),
        ("Curve(points: [(0, 0), (1, 1), (2, 0)], steps: 40)".into(), "steps"),
        (row(1001), "1000"),
        ("Mandrel(shape: Tube(radius: 1, length: 1)),".repeat(501), "more than 500 parts"),
    ] {
        folder.write("scene.ron", scene_of(&part));
        refused(&folder, "info scene.ron", words);
    }
    folder.write("scene.ron", scene_of(&row(1000)));
    refused(&folder, "export scene.ron --row --tolerance 0.0001 -o row.stl", "the limit is 20000000");
    refused(&folder, "render scene.ron --width 5000 -o figure.svg", "16384");
}
