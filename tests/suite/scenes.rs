//! Scenes: what they accept, what they refuse, and saving them.

use loftwind::model::Units;
use loftwind::scene::examples::EXAMPLES;
use loftwind::scene::{Document, Loader, Overlay, View};

use crate::support::*;

fn document(path: std::path::PathBuf) -> Document {
    Loader::new(None).open(&[path]).unwrap()
}

#[test]
fn every_example_is_sound() {
    for example in EXAMPLES {
        let model = open(example.argument());
        assert!(
            model.all_findings().iter().all(|finding| finding.text.contains("one section")),
            "{}",
            findings(&model)
        );
        model.parts.iter().for_each(|part| assert_near(farthest(part, &part.points), 0.0, 1e-4 * part.size()));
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
    edited.scene.view = View {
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
