//! Scenes: what they accept, what they refuse, and saving them.

use loftwind::analysis::{FitError, Prober};
use loftwind::model::Units;
use loftwind::parts::PartBuilder;
use loftwind::scene::examples::{EXAMPLES, STARTERS};
use loftwind::scene::{Document, Loader, Overlay, View};

use crate::support::*;

fn document(path: std::path::PathBuf) -> Document {
    Loader::new(None).open(&[path]).unwrap()
}

#[test]
fn every_example_is_sound() {
    for example in EXAMPLES {
        let model = open(example.argument());
        let meant: &[&str] = match example.name {
            "wing" => &["one section"],
            "profile-fit" => &["upper half"],
            "slip-and-bridge" => &["layer 1 slips", "layer 1 bridges"],
            "runner" | "runner-blade" => &["6 outliers"],
            "runner-scan" => &["6 outliers", "from m to mm"],
            _ => &[],
        };
        assert_eq!(model.all_findings().len(), meant.len(), "{}", findings(&model));
        meant.iter().for_each(|words| assert_holds(&findings(&model), words));
        // A designed blade has no points to be near, and what is fitted has its own tolerance.
        for part in model.parts.iter().filter(|part| {
            part.details.profile().is_none()
                && part.details.blade_fit().is_none()
                && part.details.kind_name() != "volute"
                && (part.blade().is_none() || !part.points.is_empty())
        }) {
            let fit = FitError::of_input(&Prober::new(part.clone())).map(|fit| fit.max);
            assert_near(fit.or(part.deviation).unwrap(), 0.0, 1e-4 * part.size());
        }
    }
}

#[test]
fn mistakes_name_their_line_and_remedy() {
    let error = |body: &str| try_text(format!("// a blade\nScene(\n{body}\n)")).unwrap_err().to_string();
    let misspelt = error("version: 1,\nparts: [Blade(sections: \"a.csv\",\nedge_radius: (leading: 1))]");
    assert_holds(&misspelt, "line 5");
    assert_holds(&misspelt, "Did you mean `edge_radii`?");
    assert_holds(&error("version: 2, parts: [Novelty()]"), "Update Loftwind");
    assert_holds(&error("version: 1, units: \"furlong\", parts: []"), "mm, cm, m, in and ft");
    assert_holds(&error("version: 1, parts: []"), "no parts");
    assert_holds(&error("version: 1, parts: [Blade(sections: \"gone.csv\")]"), "gone.csv: there is no such file");
}

#[test]
fn data_in_other_units_are_converted_and_it_is_said() {
    let model = blade_with(&table(&twisted_sections()).replacen("x,y,z", "x [cm],y [cm],z [cm]", 1), "");
    assert_eq!((model.units, findings(&model).as_str()), (Units::Millimetre, "converted from cm to mm\n"));
    assert_near(volume(&model) / TWISTED_VOLUME, 1e3, 0.1);
}

#[test]
fn saving_elsewhere_keeps_comments_text_view_and_the_way_to_the_data() {
    let folder = Folder::new();
    folder.write("data/blade.csv", table(&twisted_sections()));
    folder.write("scenes/empty", "");
    let text = "// first\nScene(version: 1, /* second /* nested */ */ parts: [Blade(name: \"a // b\", sections: \"data/blade.csv\")]) // third";
    let mut edited = document(folder.write("first.ron", text));
    *edited.scene.parts[0].name_mut() = "Лопатка \"1\"), \\ <b>".into();
    let (from, cut) = ("-20.5,15,x".parse().unwrap(), "plane=1,2,3,400".parse().ok());
    edited.scene.view = view! {
        from,
        cut,
        overlay: Overlay::K2,
        range: "-1e-7,0.25".parse().ok(),
        focus: "1,2,3,4".parse().ok(),
        hide: vec![2],
        ..View::default()
    };
    let saved = edited.saved_as(&folder.path("scenes/second.ron")).unwrap();
    assert_eq!(document(folder.path("scenes/second.ron")).scene, saved.scene);
    assert_eq!(saved.scene.view, edited.scene.view);
    let written = std::fs::read_to_string(folder.path("scenes/second.ron")).unwrap();
    assert!(written.starts_with("// first\n/* second /* nested */ */\n// third\nScene("), "{written}");
    assert_holds(&written, "\"../data/blade.csv\"");
    assert_eq!(open(folder.path("scenes/second.ron")).parts[0].name, "Лопатка \"1\"), \\ <b>");
}

#[test]
fn every_field_of_a_layered_scene_survives_saving() {
    let folder = Folder::new();
    folder.write("dome.txt", "0 50\n10 49\n20 45.8\n30 40\n40 30\n");
    folder.write("saved/empty", "");
    let text = r#"Scene(version: 1, parts: [
        Layered(name: "a", tolerance: 0.01, mandrel: Vessel(length: 80, dome: Contour("dome.txt"), end_dome: Elliptical(depth: 20), end_opening_radius: 9),
            layers: [(name: "b", thickness: [(0, 1), (50, 2.5)], from: 5, to: 70, taper: 4, angle: [30, -30], balanced: true, count: 3, material: "c", density: 1500), (thickness: 1, angle: 0)]),
        Mandrel(shape: Sections(axis: Through([(0, 0, 0), (0, 5, 60)]), sections: [(at: 0, section: Points(points: [(0, 0), (9, 0), (0, 9)]), centre: (1, 2)), (at: 50, section: Contour(width: 9, height: 8, upper: 0.5, lower: 0))])),
        Mandrel(shape: Revolved(contour: "dome.txt", straight: true)),
    ], view: (layers: "1,3-", peel: 1, select: "1", steps: true, explode: 0.5, exaggerate: 3, mandrel: Ghost, no_fibres: true, surface: 1.5, cut: "quarter", overlay: Angle))"#;
    let mut edited = document(folder.write("first.ron", text));
    *edited.scene.parts[0].name_mut() = "renamed".into();
    let saved = edited.saved_as(&folder.path("saved/second.ron")).unwrap();
    assert_eq!(document(folder.path("saved/second.ron")).scene, saved.scene);
    assert_eq!(saved.scene.view, edited.scene.view);
    let [first, second] = ["first.ron", "saved/second.ron"].map(|name| open(folder.path(name)));
    assert!(first.parts.iter().zip(&second.parts).all(|(a, b)| a.faces == b.faces && a.layers() == b.layers()));
}

#[test]
fn every_new_part_starts_with_nothing_to_warn_of() {
    for starter in STARTERS {
        assert_eq!(findings(&open(starter.argument())), "", "{}", starter.name);
    }
}

#[test]
fn saving_never_overwrites_what_another_program_wrote_meanwhile() {
    let folder = Folder::new();
    let path = folder.write("scene.ron", scene_of("Mandrel(shape: Tube(radius: 5, length: 9))").replace(", ", ",\r\n"));
    let saved = document(path.clone()).saved_as(&path).unwrap().saved_as(&path).unwrap();
    folder.write("scene.ron", "Scene(version: 1, // half written");
    assert_holds(&saved.saved_as(&path).unwrap_err().cause, "another program");
    assert_holds(&std::fs::read_to_string(path).unwrap(), "half written");
}

#[test]
fn a_panic_in_a_rebuild_becomes_an_error() {
    let outcome: loftwind::error::Result<()> = loftwind::error::guarded(|| panic!("index {} is too great", 7));
    assert_holds(&outcome.unwrap_err().cause, "index 7 is too great");
}

#[test]
fn a_scan_of_a_part_that_is_not_there_names_the_scene() {
    let scene =
        r#"Scene(version: 1, parts: [Mandrel(shape: Tube(radius: 5, length: 9))], scan: (points: "a", part: 0))"#;
    assert_holds(&try_text(scene).unwrap_err().to_string(), "data: the scan is of a part");
}
