//! What the files of one command hold, and what no command may do to a file.

use std::f64::consts::{PI, TAU};

use loftwind::figure::Palette;
use serde_json::{Value, json};

use crate::readers::*;
use crate::support::*;

const TUBE: &str =
    "Layered(mandrel: Tube(radius: 50, length: 120), layers: [(thickness: 2, angle: 30), (thickness: 3, angle: 90)])";

/// As RON, and as it reads on one line.
pub const ODD_NAME: [&str; 2] = [r#"='a' \"b\" \\ <script>&\n(лопатка)"#, r#"='a' "b" \ <script>& (лопатка)"#];

fn written(folder: &Folder, command: &str, name: &str, script: &str) -> Value {
    folder.succeed(&format!("{command} -o {name}"));
    read(script, folder.path(name))
}

#[test]
fn step_has_names_colours_units_rows_and_sections_and_an_open_part_is_no_solid() {
    let folder = Folder::new();
    folder.write("blade.csv", table(&twisted_sections()));
    folder.write("sheet.xyz", plot3d(&[net(5, 5, |u, v| sphere(0.3 * u, 0.3 + 0.3 * v))]));
    let blade = format!(r#"Blade(name: "{}", sections: "blade.csv", axis: X, count: 3)"#, ODD_NAME[0]);
    folder.write("scene.ron", format!(r#"Scene(version: 1, units: "in", parts: [{blade}, Net(points: "sheet.xyz")])"#));
    let found = written(&folder, "export scene.ron --row", "out.step", "step.py");
    let [blade, sections, sheet] = [0, 1, 2].map(|k| &found["products"][k]);
    assert_eq!(
        [&blade["name"], &found["solids"], &sections["edges"]],
        [json!(ODD_NAME[1]), json!(3), json!(7)].each_ref()
    );
    assert_eq!([&blade["colour"], &sheet["colour"]], [0, 1].map(|k| Value::from(Palette::part(k).0)).each_ref());
    assert_near(number(&blade["volumes"][0]) / (TWISTED_VOLUME * 25.4f64.powi(3)), 1.0, 1e-3);
    assert_eq!([&sheet["volumes"], &sheet["faces"]], [json!([]), json!(1)].each_ref());
}

#[test]
fn cells_have_their_layer_s_thickness_and_fibres() {
    let folder = Folder::new();
    folder.write("scene.ron", scene_of(TUBE));
    for (layer, thickness, angle) in [(1, 2.0, 30.0), (2, 3.0, 90f64)] {
        let found = written(&folder, &format!("export scene.ron --layers {layer}"), "out.vtu", "grid.py");
        let fibres = &found["at_cells"]["fibre_direction"];
        let axis = (0..3).find(|&k| number(&found["bounds"][1][k]) - number(&found["bounds"][0][k]) > 119.0).unwrap();
        for end in 0..2 {
            assert_eq!(found["at_cells"]["layer"][end][0], layer);
            assert_near(number(&found["at_cells"]["thickness"][end][0]), thickness, 0.01);
            assert_near(number(&fibres[end][axis]).abs(), angle.to_radians().cos(), 1e-5);
        }
        assert_near(number(&fibres[1][(axis + 1) % 3]), angle.to_radians().sin(), 5e-3);
    }
}

#[test]
fn the_fields_of_a_torus_have_their_known_ranges_and_colour_its_gltf() {
    let folder = Folder::new();
    let fields = written(&folder, "export example:torus", "out.vtu", "grid.py")["at_points"].take();
    for (name, range) in [("k1", [0.04; 2]), ("k2", [-1.0 / 35.0, 1.0 / 85.0]), ("thickness", [50.0; 2])] {
        (0..2).for_each(|end| assert_near(number(&fields[name][end][0]) / range[end], 1.0, 0.02));
    }
    let [plain, mapped] = ["none", "k2"]
        .map(|own| written(&folder, &format!("export example:torus --overlay {own}"), "out.glb", "meshes.py"));
    assert!(plain[0]["colours"] == 0 && number(&mapped[0]["colours"]) > 10.0, "{plain} {mapped}");
    assert_eq!(read("gltf.cjs", folder.path("out.glb")), json!([]));
}

#[test]
fn a_cut_is_drawn_flat_with_its_true_lengths() {
    let folder = Folder::new();
    folder.write("scene.ron", scene_of(TUBE).replace("mm", "cm"));
    let axis = open(folder.path("scene.ron")).parts[0].placement.radial.axis().letter();
    let command = format!("section scene.ron --{axis} 40");
    let [dxf, svg] = [("out.dxf", "drawing.py"), ("out.svg", "markup.py")]
        .map(|(name, script)| written(&folder, &command, name, script));
    let in_dxf = list(&dxf["lines"])
        .iter()
        .map(|line| list(&line["points"]).iter().map(|at| [0, 1].map(|k| number(&at[k]))).collect());
    let loops: Vec<Vec<[f64; 2]>> = in_dxf.chain(tagged(&svg, "polygon").map(corners)).collect();
    assert_eq!((loops.len(), &dxf["units"]), (6, &json!(5)));
    for (points, radius) in loops.iter().zip([50.0, 52.0, 55.0].repeat(2)) {
        let links = || points.iter().zip(points.iter().cycle().skip(1));
        assert_near(links().map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])).sum::<f64>() / (TAU * radius), 1.0, 1e-4);
        assert_near(
            links().map(|(a, b)| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum::<f64>().abs() / (PI * radius * radius),
            1.0,
            2e-4,
        );
    }
    assert_eq!(written(&folder, &command, "out.step", "step.py")["products"][2]["edges"], 1);
}

#[test]
fn odd_names_stay_text() {
    let (folder, [name, plain]) = (Folder::new(), ODD_NAME);
    folder.write("blade.csv", table(&twisted_sections()));
    let blade =
        format!(r#"Blade(name: "{name}", sections: "blade.csv", laminate: (ply_thickness: 2, material: "{name}"))"#);
    folder.write(
        "blade.ron",
        format!(
            r#"Scene(version: 1, units: "mm", parts: [{blade}], view: (title: "{name}"), views: [(name: "{name}")])"#
        ),
    );
    let layers = format!(r#"[Hoop(name: "{name}"), Helical(angle: 60)]"#);
    folder.write("tube.ron", scene_of(&format!(r#"Wound(name: "{name}", mandrel: Tube(radius: 20, length: 60, turnaround: 40), tape: (width: 8, thickness: 0.2), layers: {layers})"#)));
    let pages = [
        ("export blade.ron", "book.svg"),
        ("section blade.ron --count 3", "sections.svg"),
        ("render blade.ron", "drawing.svg"),
        ("report blade.ron", "blade.html"),
        ("report tube.ron", "tube.html"),
    ];
    for (command, file) in pages {
        let found = written(&folder, command, file, "markup.py");
        assert!(tagged(&found, "script").next().is_none(), "{file}");
        assert!(list(&found).iter().any(|element| element["text"].as_str().unwrap().contains(plain)), "{file}");
    }
    let book = written(&folder, "export blade.ron", "book.dxf", "drawing.py");
    assert!(book["faults"] == json!([]) && book["texts"][0].as_str().unwrap().starts_with(plain), "{}", book["texts"]);
    assert_eq!(written(&folder, "export tube.ron", "out.step", "step.py")["products"][0]["name"], plain);
    assert_holds(
        written(&folder, "export tube.ron", "out.vtu", "grid.py")["part_names"][0].as_str().unwrap(),
        "(лопатка)",
    );
    assert_eq!(list(&written(&folder, "export tube.ron", "out.obj", "meshes.py")).len(), 1);
    assert_eq!(written(&folder, "export tube.ron", "out.glb", "gltf.cjs"), json!([]));
    let text = |command: &str, name: &str| {
        folder.succeed(&format!("{command} -o {name}"));
        std::fs::read_to_string(folder.path(name)).unwrap()
    };
    for table in [
        text("export tube.ron", "layers.csv"),
        text("export blade.ron", "span.csv"),
        text("section tube.ron --count 3", "sections.csv"),
    ] {
        let is_plain = |cell: &str| !cell.starts_with(['=', '+', '@', '"']) && !cell.contains('<');
        assert!(table.lines().all(|row| row.split(',').all(is_plain)
            && row.matches(',').count() == table.lines().next().unwrap().matches(',').count()));
    }
    let program = text("export tube.ron", "out.gcode");
    let is_sound = |line: &str| match line.strip_prefix('(') {
        Some(comment) => comment.find(['(', ')']) == Some(comment.len() - 1),
        None => line.starts_with(['G', 'M']),
    };
    assert!(program.is_ascii() && program.lines().all(is_sound) && program.contains("script"));
    assert_eq!(text("export blade.ron", "out.curve").lines().next(), Some(&*format!("## {plain}")));
}

/// Every command that writes, with the extension of its file. Each reads `in`.
const WRITERS: [(&str, &str); 13] = [
    ("export", "step"),
    ("export", "stl"),
    ("export", "obj"),
    ("export", "glb"),
    ("export", "vtu"),
    ("export", "dxf"),
    ("export", "curve"),
    ("export", "csv"),
    ("section --count 3", "svg"),
    ("render", "svg"),
    ("render --size 200x150", "png"),
    ("report", "html"),
    ("new --force", "ron"),
];

fn writers() -> impl Iterator<Item = (&'static str, &'static str)> {
    WRITERS.into_iter().filter(|(_, extension)| cfg!(feature = "viewer") || *extension != "png")
}

#[test]
fn no_command_writes_over_its_input() {
    let (folder, blade) = (Folder::new(), table(&twisted_sections()));
    let outline = rows(&twisted_sections()[0], "", ",").replace(",100\n", "\n");
    let others =
        [("densify", "csv", &outline), ("fit-profile", "csv", &outline), ("compare --scan in.csv", "csv", &blade)];
    for (command, extension, content) in
        writers().map(|(command, extension)| (command, extension, &blade)).chain(others)
    {
        let scene = scene_of("Mandrel(shape: Tube(radius: 5, length: 9))");
        let (command, content) = if extension == "ron" { ("new --force", &scene) } else { (command, content) };
        let input = folder.write(&format!("in.{extension}"), content);
        assert_holds(&folder.fail(&format!("{command} in.{extension} -o ./in.{extension}")), "is an input");
        assert_eq!(&std::fs::read_to_string(input).unwrap(), content);
    }
    folder.write("scene.ron", scene_of(r#"Blade(sections: "in.csv")"#));
    assert_holds(&folder.fail("export scene.ron -o in.csv"), "is an input");
}

#[test]
#[cfg(unix)]
fn a_file_that_cannot_be_written_stays_whole() {
    let folder = Folder::new();
    folder.write("blade.csv", table(&twisted_sections()));
    for (command, extension) in writers() {
        let (old, arguments) =
            (folder.write(&format!("old.{extension}"), "precious"), format!("{command} blade.csv -o old.{extension}"));
        assert_holds(&folder.fail(&arguments.replace("old", "nowhere/old")), "its folder does not exist");
        // A limit of no bytes on every file stands in for a full disk. The graphics driver needs files of its own.
        if !["png", "html"].contains(&extension) {
            let limited = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {arguments}");
            let output = std::process::Command::new("sh")
                .args(["-c", &limited, env!("CARGO_BIN_EXE_loftwind")])
                .current_dir(folder.path(""))
                .output();
            assert_holds(&failure(&output.unwrap()), "no room");
        }
        std::fs::set_permissions(&old, std::os::unix::fs::PermissionsExt::from_mode(0o444)).unwrap();
        assert_holds(&folder.fail(&arguments), "read-only");
        assert_eq!(std::fs::read_to_string(&old).unwrap(), "precious");
        std::fs::remove_file(old).unwrap();
        assert_eq!(folder.path("").read_dir().unwrap().count(), 1, "{arguments} left a file behind");
    }
}
