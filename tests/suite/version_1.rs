//! Scenes of version 1, which every later release must open whole. Never edit their files; a new version gets a new folder.

use std::f64::consts::PI;
use std::path::{Path, PathBuf};

use loftwind::parts::PartBuilder;
use loftwind::scene::Loader;
use loftwind::{Measures, Model};

use crate::support::*;

pub const SCENES: [&str; 13] = [
    "blade", "net", "mesh", "fitted", "profile", "designed", "mandrel", "layered", "wound", "laid", "curve", "duct",
    "volute",
];

pub fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/version-1")
}

fn fixture(name: &str) -> PathBuf {
    fixtures().join(name).with_extension("ron")
}

fn first_volume(model: &Model) -> f64 {
    Measures::of(&model.parts[0]).volume.unwrap()
}

#[test]
fn each_kind_opens_as_what_it_describes() {
    let kinds = "blade net mesh fitted_blade profile blade mandrel layered wound laid curve duct volute";
    let models = SCENES.map(|name| open(fixture(name)));
    let model = |name: &str| &models[SCENES.iter().position(|own| *own == name).unwrap()];
    assert_eq!(models.each_ref().map(|model| model.parts[0].details.kind_name()).join(" "), kinds);
    assert_eq!(models.each_ref().map(|model| model.parts.len()), [2, 1, 1, 1, 1, 2, 4, 3, 3, 1, 2, 2, 1]);
    for (name, exact) in [
        ("blade", PI * 30.0 * 4.0 * 80.0),
        ("mesh", 36.0),
        // The area of a NACA 4-digit section is 0.685 of its chord times its thickness.
        ("designed", 0.685 * 50.0 * 5.0 * 60.0),
        ("mandrel", PI * 100.0 / 3.0 * (900.0 + 600.0 + 400.0)),
        ("layered", PI * (52.0 * 52.0 - 50.0 * 50.0) * 100.0),
        ("laid", 3.0 * 0.2 * 100.0 * 80.0),
        ("duct", PI * 400.0 * 100.0),
    ] {
        assert_near(first_volume(model(name)) / exact, 1.0, 0.01);
    }
    assert_near(Measures::of(&model("net").parts[0]).area, 8000.0, 1e-6);
    assert_near(model("blade").parts[0].comparison().unwrap().summary.max, 0.0, 0.02);
    assert_near(model("profile").parts[0].details.profile().unwrap().chord(), 100.0, 0.1);
    assert_eq!([model("wound").layer_count(), model("laid").layer_count()], [3, 3]);
    assert_eq!(model("curve").parts[0].details.curve().unwrap().points.len(), 4 << 6);
}

#[test]
fn saving_one_again_keeps_every_field_and_value() {
    let (folder, words) = (Folder::new(), |text: &str| -> Vec<String> {
        text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .filter(|word| word.starts_with(char::is_alphabetic))
            .map(str::to_owned)
            .collect()
    });
    // What is the usual value is not written.
    let usual = ["on", "Planes", "optimiser", "GaussNewton", "upper", "lower"];
    for name in SCENES {
        let mut document = Loader::new(None).open(&[fixture(name)]).unwrap();
        document.scene.parts[0].name_mut().push_str(" again");
        let (path, before) = (folder.path(name).with_extension("ron"), std::fs::read_to_string(fixture(name)).unwrap());
        let saved = document.saved_as(&path).unwrap();
        assert_eq!(Loader::new(None).open(std::slice::from_ref(&path)).unwrap().scene, saved.scene);
        let after = words(&std::fs::read_to_string(&path).unwrap());
        let lost: Vec<String> = words(&before)
            .into_iter()
            .filter(|word| !after.contains(word) && !usual.contains(&word.as_str()))
            .collect();
        assert_eq!(lost, [""; 0], "{name}");
    }
}
