//! Lay-up tables and .wind files in, and the table of layers out.

use std::f64::consts::PI;

use loftwind::model::{Controller, Model};

use crate::support::*;
use crate::tapes::*;

/// A .wind file with every kind of layer.
pub const WIND: &str = r#"{
    "layers": [
        {"windType": "helical", "windAngle": 55, "patternNumber": 2, "skipIndex": 1, "lockDegrees": 360,
         "leadInMM": 30, "leadOutDegrees": 90, "skipInitialNearLock": true},
        {"windType": "skip", "mandrelRotation": 90},
        {"windType": "hoop", "terminal": false},
        {"windType": "hoop", "terminal": true}
    ],
    "mandrelParameters": {"diameter": 72, "windLength": 400},
    "towParameters": {"width": 7, "thickness": 0.5},
    "defaultFeedRate": 9000,
    "author": "ignored"
}"#;

/// A lay-up table whose angles are those of geodesics. Its columns are the angle, the turning diameter, the ply's
/// thickness, the surface's diameter and the shift of a hoop layer.
const TABLE: &str = "90 50 0.125 400\n7.173 50 0.125 400.5\n90 50 0.2 401 10\n14.414 100 0.125 401.8\n";

fn angles(model: &Model) -> Vec<f64> {
    model.parts[0].layers().unwrap().layers.iter().map(|layer| layer.fibres.unwrap().angle_deg).collect()
}

#[test]
fn a_wind_file_opens_as_its_tools_wind_it() {
    let model = open_text(WIND);
    let (part, helical) = (&model.parts[0], tape(&model.parts[0], 1));
    angles(&model).into_iter().zip([55.0, 90.0, 90.0]).for_each(|(found, asked)| assert_near(found, asked, 1e-6));
    assert_eq!(
        (helical.count(), helical.patterns[0].number),
        ((PI * 72.0 * 55f64.to_radians().cos() / 7.0).ceil() as usize, 2)
    );
    for (number, plies) in [(1, 2.0 * 19.0 / 18.53), (2, 2.0), (3, 1.0)] {
        assert_near(thickness_at(part, number, [36.0, 0.0, 200.0].into()) / 0.5, plies, 0.04);
    }
    assert_eq!(part.layers().unwrap().machine.as_ref().unwrap().controller, Controller::Marlin);
    assert_eq!(model.all_findings().len(), 2, "{}", findings(&model));
    assert_holds(&findings(&model), "ended the hoop layers up to");
    assert_holds(&findings(&model), "left out a skip of 90°");

    let windows = format!("\u{feff}{}", WIND.replace('\n', "\r\n"));
    assert_eq!(layer_volumes(&open_text(windows).parts[0]), layer_volumes(part));
    let cone = open_text(WIND.replace("72,", "72, \"endDiameter\": 60,"));
    assert_near(farthest(&cone.parts[0], &[[36.0, 0.0, 0.0].into(), [30.0, 0.0, 400.0].into()]), 0.0, 0.01);
    let folder = Folder::new();
    folder.write("tube.wind", WIND);
    folder.succeed("export tube.wind -o tube.gcode");
}

#[test]
fn a_broken_lay_up_file_names_its_line_or_layer() {
    for (text, words) in [
        (WIND.replace("\"windAngle\": 55,", "\"windAngle\": 55,,"), "line 3"),
        (WIND.replace("\"skip\"", "\"skp\""), "`skip`"),
        (WIND.replace("\"windLength\"", "\"length\""), "`windLength`"),
        (WIND.replace("\"windAngle\": 55", "\"windAngle\": 0"), "layer 1"),
        (WIND.replace("\"width\": 7", "\"width\": 0"), "width"),
        (WIND.replace("\"diameter\": 72", "\"diameter\": -72"), "radius"),
    ] {
        assert_holds(&try_text(text).unwrap_err().to_string(), words);
    }
    let part = r#"Wound(mandrel: Tube(radius: 200, length: 900), tape: (width: 5), layup: "t.txt")"#;
    for (row, words) in [("90 50 0.125", "line 5"), ("95 50 0.125 402", "line 5"), ("10 500 0.125 402", "line 5")] {
        assert_holds(&try_part(part, &[("t.txt", &format!("{TABLE}{row}\n"))]).unwrap_err().to_string(), words);
    }
}

#[test]
fn a_table_gives_each_layer_its_turning_circle_thickness_and_shift_however_it_was_saved() {
    let part = r#"Wound(mandrel: Vessel(radius: 200, length: 300, opening_radius: 20), tape: (width: 6), layup: "t.txt", layers: [Helical(angle: 50, tape: (thickness: 0.1))])"#;
    let model = try_part(part, &[("t.txt", TABLE)]).unwrap();
    angles(&model)
        .into_iter()
        .zip([90.0, 7.173, 90.0, 14.414, 50.0])
        .for_each(|(found, asked)| assert_near(found, asked, 0.01));
    let shifted = tape(&model.parts[0], 3);
    assert_near(shifted.surface.jet(shifted.courses[0].0[0].heading.uv).point.z, -10.0 + 3.0, 0.1);
    assert_near(thickness_at(&model.parts[0], 3, [200.0, 0.0, 150.0].into()), 0.4, 0.002);
    let spreadsheet = format!(
        "Lay-up 7\r\n\r\nangle;turn;ply;surface;shift\r\n{}",
        TABLE.replace(' ', ";").replace('.', ",").replace('\n', "\r\n")
    );
    assert_eq!(
        layer_volumes(&try_part(part, &[("t.txt", &spreadsheet)]).unwrap().parts[0]),
        layer_volumes(&model.parts[0])
    );

    let alone = open_text(TABLE);
    assert_eq!(angles(&alone).len(), 4);
    ["gives no width of tape", "gives no mandrel"].iter().for_each(|words| assert_holds(&findings(&alone), words));
}

#[test]
fn the_table_for_finite_elements_has_clairauts_angle_and_sums_to_the_volume() {
    let folder = Folder::new();
    let scene =
        folder.write("part.ron", scene_of(&wound_spec(VESSEL, "Helical(turn_radius: 23, close_by: Angle), Hoop()")));
    folder.succeed("export part.ron -o layers.csv");
    let text = std::fs::read_to_string(folder.path("layers.csv")).unwrap();
    assert_eq!(text.lines().next(), Some("layer,z,meridian,mandrel_radius,radius,angle,thickness"));
    let rows: Vec<Vec<f64>> =
        text.lines().skip(1).map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    let part = open(scene).parts.remove(0);
    let turn_radius = radius_of(tape(&part, 1), &tape(&part, 1).courses[0].0[0]);
    for (layer, volume) in rows.chunk_by(|a, b| a[0] == b[0]).zip(layer_volumes(&part)) {
        // On a sphere of 100 a shell is wider than its inner side by the square of its middle's growth.
        let shell_area =
            |row: &[f64]| 2.0 * PI * row[4] * row[6] * (1.0 + row[6] / 200.0).powi(if row[3] < 99.9 { 2 } else { 1 });
        let sum: f64 = layer
            .windows(2)
            .map(|pair| (shell_area(&pair[0]) + shell_area(&pair[1])) / 2.0 * (pair[1][2] - pair[0][2]))
            .sum();
        assert_near(sum / volume, 1.0, 0.01);
    }
    for row in rows.iter().filter(|row| row[4] > 30.0) {
        assert_near(row[5], if row[0] == 1.0 { (turn_radius / row[4]).asin().to_degrees() } else { 89.7 }, 0.4);
    }
}

#[test]
fn info_gives_the_figures_of_each_layer() {
    let folder = Folder::new();
    let part = wound_spec("Tube(radius: 50, length: 300)", "Helical(angle: 60, pins: true, tape: (density: 1500))");
    folder.write("part.ron", scene_of(&part));
    let json: serde_json::Value = serde_json::from_str(&folder.succeed("info part.ron --json")).unwrap();
    let (layer, kind) = (&json["parts"][0]["layers"][0], &json["parts"][0]["kind"]);
    let value = |key: &str| layer[key].as_f64().unwrap_or_else(|| panic!("no {key} in {layer}"));
    assert_eq!(
        (kind.as_str(), value("circuits"), value("slippage_max"), value("bridged_fraction")),
        (Some("wound"), 27.0, 0.0, 0.0)
    );
    assert_near(value("angle"), 60.0, 1e-6);
    // The dwell that closes the pattern comes on top.
    assert!((1.0..1.1).contains(&(value("tape_length") / (27.0 * 2.0 * 294.0 / 0.5))));
    assert_near(value("mass_kg") / (value("tape_length") * 6.0 * 0.25 * 1500e-9), 1.0, 2e-3);
    assert_near(value("minutes"), value("tape_length") / 20_000.0, 1e-6);
    assert_holds(&folder.succeed("info part.ron"), "Circuits");
}
