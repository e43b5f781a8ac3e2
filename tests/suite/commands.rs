//! The shipped program, as a user runs it.

use loftwind::geometry::{Point, Triangle};
use serde_json::Value;

use crate::support::*;

fn with_blade() -> Folder {
    let folder = Folder::new();
    folder.write("blade.csv", table(&twisted_sections()));
    folder
}

fn json(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.succeed(arguments)).unwrap()
}

#[test]
fn info_gives_the_promised_keys() {
    let folder = with_blade();
    let info = json(&folder, "info blade.csv --json");
    let part = &info["parts"][0];
    assert_eq!((&info["units"], &part["name"], &part["kind"]), (&"mm".into(), &"blade".into(), &"blade".into()));
    assert_eq!((&part["sections"], &part["fit"]["points"]), (&7.into(), &567.into()));
    assert_holds(info["warnings"][0].as_str().unwrap(), "mm is assumed");
    assert_near(part["volume"].as_f64().unwrap() / TWISTED_VOLUME, 1.0, 1e-4);
    assert_near(part["bounds"]["max"][0].as_f64().unwrap(), 30.0, 5e-3);
    assert!(
        ["max", "mean", "rms"].iter().all(|key| part["fit"][key].as_f64().unwrap() < 0.01) && part["area"].is_f64()
    );
    assert_eq!(json(&folder, "info blade.csv --units in --json")["warnings"], Value::Array(Vec::new()));
    assert!(json(&folder, "info example:torus --json")["parts"][0].get("sections").is_none());
}

#[test]
fn probe_answers_for_each_point_in_order() {
    let folder = Folder::new();
    folder.write("points.csv", "x,y,z\n90,0,0\n0,-80,0\n");
    let answers = json(&folder, "probe example:torus --points points.csv --json");
    assert_eq!(answers[1]["point"], serde_json::json!([0.0, -80.0, 0.0]));
    for (key, expected) in [
        ("/0/distance", 5.0),
        ("/1/distance", -5.0),
        ("/1/normal/1", -1.0),
        ("/0/k1", 0.04),
        ("/0/k2", 1.0 / 85.0),
        ("/0/thickness", 50.0),
    ] {
        assert_near(answers.pointer(key).unwrap().as_f64().unwrap() / expected, 1.0, 5e-3);
    }
    assert_holds(&folder.succeed("probe example:torus --points -90,0,0"), "thickness\n-90,0,0,5,");
}

#[test]
fn computed_sections_read_back_as_the_same_blade() {
    let folder = with_blade();
    folder.succeed("section blade.csv --count 21 -o sections.csv");
    assert!(std::fs::read_to_string(folder.path("sections.csv")).unwrap().starts_with("section,x,y,z\n1,"));
    let model = open(folder.path("sections.csv"));
    assert_eq!(model.parts[0].sections.as_ref().unwrap().given.len(), 21);
    assert_near(volume(&model) / TWISTED_VOLUME, 1.0, 2e-4);
    assert!(
        folder
            .succeed("section blade.csv --radius 123.5")
            .lines()
            .skip(1)
            .all(|row| row.starts_with("1,") && row.ends_with(",123.5"))
    );
    assert_holds(&folder.fail("section blade.csv --z -5"), "from 100 to 180");
}

#[test]
fn the_stl_is_watertight_to_another_reader() {
    let folder = with_blade();
    for (input, expected) in [
        ("blade.csv", TWISTED_VOLUME),
        ("example:turbine-row --row --tolerance 0.003", 31.0 * volume(&open("example:turbine-row"))),
    ] {
        folder.succeed(&format!("export {input} -o out.stl"));
        let mesh = stl_io::read_stl(&mut std::fs::File::open(folder.path("out.stl")).unwrap()).unwrap();
        let corner = |index: usize| Point::from([0, 1, 2].map(|k| f64::from(mesh.vertices[index][k])));
        let triangles: Vec<Triangle> = mesh.faces.iter().map(|face| Triangle(face.vertices.map(corner))).collect();
        assert_watertight(&triangles);
        assert_near(
            triangles.iter().map(|triangle| triangle.area_vector().dot(&triangle.0[0].coords) / 3.0).sum::<f64>()
                / expected,
            1.0,
            2e-3,
        );
    }
}

#[test]
fn new_writes_a_scene_that_opens_as_its_source_did() {
    let folder = with_blade();
    for (source, scene) in [("blade.csv --units cm", "blade.ron"), ("example:impeller", "impeller.ron")] {
        folder.succeed(&format!("new {source} -o {scene}"));
        assert_eq!(json(&folder, &format!("info {scene} --json")), json(&folder, &format!("info {source} --json")));
    }
    assert_holds(&folder.fail("new example:torus -o blade.ron"), "this file exists");
}

#[test]
fn a_missing_empty_or_broken_file_gives_a_remedy_and_harms_no_output() {
    let folder = with_blade();
    folder.write("empty.csv", "");
    folder.write("broken.csv", "x,y,z\n1,2,3\n4,oops,6\n");
    folder.write("binary.dat", (0..=255).collect::<Vec<u8>>());
    let kept = folder.write("kept.stl", "precious");
    let cases = [
        ("gone.csv", "no such file"),
        ("empty.csv", "is empty"),
        ("broken.csv", "broken.csv, line 3"),
        ("binary.dat", "binary"),
        (".", "folder"),
        ("example:tours", "example:torus"),
    ];
    for (file, expected) in cases {
        assert_holds(&folder.fail(&format!("info {file}")), expected);
        assert_holds(&folder.fail(&format!("export {file} -o kept.stl")), expected);
    }
    assert_eq!(std::fs::read_to_string(kept).unwrap(), "precious");
    assert_holds(&folder.fail("export blade.csv -o nowhere/out.stl"), "cannot be written");
    assert_holds(&folder.fail("export blade.csv -o out.stl --tolerance 1e-9"), "--tolerance");
    assert_holds(&folder.fail("section blade.csv --count 3 -o blade.csv"), "is an input");
}

#[test]
fn bad_usage_exits_with_two() {
    let usages = [
        "info",
        "section a.csv",
        "section a.csv --x 1 --y 2",
        "export a.csv -o a.txt",
        "info a.csv --units yd",
        "render a.csv -o a.png --size 0x9",
        "render a.csv -o a.png --range 2,1",
    ];
    usages.iter().for_each(|arguments| {
        assert_eq!(Folder::new().command(arguments).output().unwrap().status.code(), Some(2), "{arguments}")
    });
}

#[test]
fn a_misspelt_flag_value_or_command_gets_a_suggestion() {
    for (arguments, meant) in [
        ("render example:torus --overlya mean -o a.png", "--overlay"),
        ("render example:torus --overlay gausian -o a.png", "gaussian"),
        ("rendr example:torus -o a.png", "render"),
        ("inof example:torus", "info"),
        ("info example:tours", "example:torus"),
    ] {
        let output = Folder::new().command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        let mut tips = message.lines().filter(|line| line.contains("similar") || line.contains("Did you mean"));
        assert!(!output.status.success() && tips.any(|tip| tip.contains(meant)), "{message}");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_commands_and_values() {
    let folder = Folder::new();
    folder.write("script", folder.succeed("completions bash"));
    let completed = |words: &[&str]| {
        let [.., before, last] = words else { unreachable!() };
        let ask = format!(
            ". ./script; COMP_WORDS=({}); COMP_CWORD={}; _loftwind loftwind {last} {before}; echo ${{COMPREPLY[*]}}",
            words.join(" "),
            words.len() - 1
        );
        String::from_utf8(
            std::process::Command::new("bash").args(["-c", &ask]).current_dir(folder.path("")).output().unwrap().stdout,
        )
        .unwrap()
    };
    assert_eq!(completed(&["loftwind", "ren"]), "render\n");
    assert_eq!(completed(&["loftwind", "render", "--overlay", "gau"]), "gaussian\n");
}
