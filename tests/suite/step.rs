//! STEP files, read back by OpenCASCADE. `LOFTWIND_PYTHON` names a Python that has it; scripts/test makes one.

use std::path::Path;

use loftwind::colour::Palette;
use loftwind::inspect::Measures;
use loftwind::model::Part;
use loftwind::scene::examples::EXAMPLES;
use serde_json::Value;

use crate::reference::reference;
use crate::support::*;

/// What it finds in the file that `export` writes with these arguments.
fn read_back(folder: &Folder, arguments: &str) -> Value {
    folder.succeed(&format!("export {arguments} -o out.step"));
    let python = std::env::var_os("LOFTWIND_PYTHON").expect("LOFTWIND_PYTHON is not set; scripts/test sets it");
    let reader = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/readers/step.py");
    let output = std::process::Command::new(python).arg(reader).arg(folder.path("out.step")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_str::<Value>(String::from_utf8_lossy(&output.stdout).lines().last().unwrap()).unwrap()[0].take()
}

/// Each solid that the file should hold, with its volume if it is closed.
fn expected(part: &Part) -> Vec<(String, Option<f64>)> {
    match part.body.as_ref().filter(|body| body.laminate.is_none()) {
        Some(body) => {
            body.layers.iter().map(|layer| layer.name.clone()).zip(layer_volumes(part).into_iter().map(Some)).collect()
        }
        None => vec![(part.name.clone(), Measures::of(part).volume)],
    }
}

#[track_caller]
fn assert_same_solids(file: &Path) {
    let (model, found) = (open(file), read_back(&Folder::new(), &file.display().to_string()));
    let products: Vec<&Value> = found["products"].as_array().unwrap().iter().filter(|own| own["faces"] != 0).collect();
    let wanted: Vec<_> = model.parts.iter().flat_map(|part| expected(part)).collect();
    assert_eq!(products.len(), wanted.len(), "{}", file.display());
    for (product, (name, volume)) in products.into_iter().zip(wanted) {
        assert_eq!(
            (product["name"].as_str(), product["valid"].as_bool()),
            (Some(&*name), Some(true)),
            "{}",
            file.display()
        );
        let found: f64 = product["volumes"].as_array().unwrap().iter().map(|own| own.as_f64().unwrap()).sum();
        let wanted = volume.unwrap_or(0.0) * (1e3 * model.units.in_metres()).powi(3);
        assert!((found - wanted).abs() <= 2e-3 * wanted, "{}, {name}: {found} for {wanted}", file.display());
    }
}

#[test]
fn the_examples_are_valid_solids_of_the_right_volume() {
    let same_parts = ["compressor-blade-21", "runner", "runner-scan", "vessel-layers", "spar-layers"];
    EXAMPLES
        .iter()
        .filter(|example| !same_parts.contains(&example.name))
        .for_each(|example| assert_same_solids(&example.argument()));
}

#[test]
fn names_colours_units_and_rows_arrive_and_an_open_part_is_no_solid() {
    let folder = Folder::new();
    folder.write("blade.csv", table(&twisted_sections()));
    folder.write("sheet.xyz", plot3d(&[net(5, 5, |u, v| sphere(0.3 * u, 0.3 + 0.3 * v))]));
    let blade = r#"Blade(name: "='a' \\ <script>\nлопатка", sections: "blade.csv", axis: X, count: 3)"#;
    folder.write("scene.ron", format!(r#"Scene(version: 1, units: "in", parts: [{blade}, Net(points: "sheet.xyz")])"#));
    let found = read_back(&folder, "scene.ron --row");
    let [blade, sheet] = [0, 1].map(|k| &found["products"][k]);
    assert_eq!((blade["name"].as_str(), &found["solids"]), (Some("='a' \\ <script> лопатка"), &Value::from(3)));
    assert_eq!([&blade["colour"], &sheet["colour"]], [0, 1].map(|k| Value::from(Palette::part(k).0)).each_ref());
    assert_near(blade["volumes"][0].as_f64().unwrap() / (TWISTED_VOLUME * 25.4f64.powi(3)), 1.0, 1e-3);
    assert_eq!((sheet["volumes"].to_string(), &sheet["faces"]), ("[]".into(), &Value::from(1)));
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn real_blades_are_valid_solids_of_the_right_volume() {
    [
        "data/blades/rotor37_turbogrid/BladeGen.inf",
        "scenes/drawing-blade.ron",
        "scenes/runner-blade.ron",
        "scenes/shell.ron",
        "scenes/volute.ron",
    ]
    .map(reference)
    .iter()
    .for_each(|file| assert_same_solids(file));
}
