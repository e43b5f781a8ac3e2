//! Layers on a mandrel: their measures, their solid, their meshes, and the commands that answer for them.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use loftwind::analysis::{self, Measures, Prober};
use loftwind::geometry::{Point, Triangle, Uv};
use loftwind::mesh::{self, ExportScope, LayerMesh};
use loftwind::model::{FindingKind, LayerSet, Units};
use serde_json::Value;

use crate::support::*;

const TUBE: &str = r#"Layered(mandrel: Tube(radius: 50, length: 200), layers: [
    (name: "core", thickness: 2, material: "glass", density: 2000),
    (thickness: 1, from: 50, to: 150, angle: 30, balanced: true, material: "glass"),
    (thickness: [(0, 0.5), (200, 1.5)], density: 1000)])"#;

fn ring(inner: f64, outer: f64) -> f64 {
    PI * (outer * outer - inner * inner)
}

#[test]
fn volumes_masses_and_thicknesses_match_the_closed_forms() {
    let (measures, layers) = Measures::with_layers(&sound_part(TUBE), Units::Millimetre);
    assert_near(layers[0].volume / (200.0 * ring(50.0, 52.0)), 1.0, 1e-5);
    assert_near(layers[1].volume / (100.0 * ring(52.0, 53.0)), 1.0, 5e-4);
    assert_near(layers[2].volume / (TAU * 200.0 * (52.5 + 0.5 * 13.0 / 12.0)), 1.0, 1e-4);
    assert_near(layers[1].mass_kg.unwrap(), 2000.0 * 1e-9 * layers[1].volume, 1e-12);
    assert_near(layers[0].thickness(), 2.0, 1e-5);
    assert_near(measures.volume.unwrap(), layers.iter().map(|layer| layer.volume).sum(), 1e-6);

    let ball = sound_part("Layered(mandrel: Vessel(radius: 50, length: 0), layers: [(thickness: 10, count: 2)])");
    for (found, inner) in layer_volumes(&ball).into_iter().zip([50f64, 60.0]) {
        assert_near(found / (4.0 / 3.0 * PI * ((inner + 10.0).powi(3) - inner.powi(3))), 1.0, 1e-4);
    }
    // Steiner: a convex section grows by its perimeter times the thickness, and a circle of that radius.
    let rectangle = "(section: Rectangle(width: 80, height: 40, radius: 5), at";
    let spar = sound_part(&format!(
        "Layered(mandrel: Sections(sections: [{rectangle}: 0), {rectangle}: 100)]), layers: [(thickness: 8)])"
    ));
    assert_near(layer_volumes(&spar)[0] / (100.0 * (8.0 * (200.0 + 10.0 * PI) + 64.0 * PI)), 1.0, 2e-4);
}

#[test]
fn random_lay_ups_have_no_negative_jacobian_and_their_surfaces_lie_in_order() {
    let mut random = fastrand::Rng::with_seed(11);
    for shape in [
        "Vessel(radius: 60, length: 100, dome: Elliptical(depth: 30), opening_radius: 10)",
        "Cone(radius: 60, end_radius: 40, length: 100, turnaround: 30)",
        "Revolved(contour: [(0, 30), (30, 60), (100, 60)], straight: true)",
    ] {
        let layer = |_| {
            let ends = if random.bool() {
                format!("from: {}, to: {}", 40.0 * random.f64(), 50.0 + 45.0 * random.f64())
            } else {
                String::new()
            };
            format!("(thickness: {}, {ends})", 0.02 * 200f64.powf(random.f64()))
        };
        let part = sound_part(&format!(
            "Layered(mandrel: {shape}, layers: [{}])",
            (0..6).map(layer).collect::<Vec<_>>().join(",")
        ));
        assert!(least_jacobian(&part) >= -1e-12, "{shape}");
        let volume = &part.layers().unwrap().volume;
        let surfaces: Vec<_> = steps(49).map(|fraction| volume.surface(6.0 * fraction).unwrap()).collect();
        for v in steps(60).map(|fraction| volume.outermost().v().at_fraction(fraction)) {
            let base = surfaces[0].shape(Uv::new(1.0, v));
            let heights =
                surfaces.iter().map(|surface| (surface.point(Uv::new(1.0, v)) - base.point).dot(&base.normal));
            assert_eq!(turning_points(heights, 1e-10), 0);
        }
    }
}

#[test]
fn across_like_layers_the_solid_is_the_c2_cubic() {
    let part = sound_part(
        "Layered(mandrel: Tube(radius: 50, length: 20), layers: [(thickness: 1), (thickness: 1.3), (thickness: 1.1), (thickness: 0.8)])",
    );
    let radius = |w: f64| part.layers().unwrap().volume.surface(w).unwrap().point(Uv::new(0.0, 5.0)).x;
    [50.0, 51.0, 52.3, 53.4, 54.2]
        .into_iter()
        .zip(0..)
        .for_each(|(expected, w)| assert_near(radius(f64::from(w)), expected, 1e-5));
    // These differences are exact for a cubic.
    let bend = |w: f64, step: f64| {
        (2.0 * radius(w) - 5.0 * radius(w + step) + 4.0 * radius(w + 2.0 * step) - radius(w + 3.0 * step))
            / (step * step)
    };
    [1.0, 2.0, 3.0].into_iter().for_each(|w| assert_near(bend(w, 0.25), bend(w, -0.25), 1e-9));
    assert_near((radius(1e-6) - radius(0.0)) / 1e-6, 1.0, 1e-5);
}

#[test]
fn layers_too_thick_for_a_hollow_are_a_finding_with_its_place() {
    let necked = "Revolved(contour: [(0, 20), (50, 20), (100, 50)], straight: true)";
    let part = part_with(
        &format!("Layered(mandrel: {necked}, tolerance: 0.2, layers: [(thickness: 0.5), (thickness: 9)])"),
        &[],
    );
    let [finding] = &part.findings[..] else { panic!("{:?}", part.findings) };
    assert_holds(&finding.text, "layer 2 folds over itself");
    assert_eq!(finding.kind, FindingKind::Defect);
    assert_near(finding.place.unwrap().z, 50.0, 4.0);
    assert!(least_jacobian(&part) < 0.0);
}

#[test]
fn exported_layers_are_closed_and_hold_their_volume() {
    let dome = "Layered(mandrel: Vessel(radius: 200, length: 300), layers: [(thickness: 0.125), (thickness: 0.125, from: -50, to: 200), (thickness: 0.125)])";
    for part in [sound_part(TUBE), sound_part(dome), open("example:spar").parts.remove(0)] {
        for chosen in ["1-3", "2", "3"].map(|text| text.parse::<LayerSet>().unwrap()) {
            let expected: f64 = layer_volumes(&part)
                .into_iter()
                .zip(1..)
                .filter(|(_, number)| chosen.contains(*number))
                .map(|(volume, _)| volume)
                .sum();
            let triangles = mesh::for_export(
                &part,
                1e-4 * part.size(),
                &ExportScope { layers: Some(chosen), ..ExportScope::default() },
            );
            assert_watertight(&triangles);
            assert_near(enclosed_volume(&triangles) / expected, 1.0, 3e-3);
        }
    }
}

#[test]
fn a_slice_fills_each_layer_once() {
    let part = sound_part(TUBE);
    let mesh = LayerMesh::new(part.layers().cloned().unwrap(), 0.005);
    let areas = |height: fn(Point) -> f64, exaggeration: f64| {
        let (slice, mut areas) = (mesh.slice(height, exaggeration), [0.0; 3]);
        for corners in slice.triangles.iter().map(|triangle| triangle.map(|k| slice.corners[k as usize])) {
            areas[corners[0].layer - 1] += Triangle(corners.map(|corner| corner.point)).area_vector().norm();
        }
        areas
    };
    let cases = [
        (areas(|at| at.z - 100.0, 1.0), [ring(50.0, 52.0), ring(52.0, 53.0), ring(53.0, 54.0)]),
        (areas(|at| at.z - 100.0, 5.0), [ring(50.0, 60.0), ring(60.0, 65.0), ring(65.0, 70.0)]),
        (areas(|at| at.z, 1.0), [ring(50.0, 52.0), 0.0, ring(52.0, 52.5)]),
        (areas(|at| at.x, 1.0), [800.0, 200.0, 400.0]),
        (areas(|at| 0.6 * at.x + 0.8 * at.y, 1.0), [800.0, 200.0, 400.0]),
    ];
    for (found, expected) in cases {
        found
            .into_iter()
            .zip(expected)
            .for_each(|(found, expected)| assert_near(found, expected, 2e-3 * expected + 1e-3));
    }
}

#[test]
fn the_depths_along_a_normal_are_the_thicknesses_asked_for() {
    let part = open("example:spar").parts.remove(0);
    let prober = Prober::new(part.clone());
    for (point, spar) in
        [((70.0, 0.0, 300.0), 2.0), ((60.0, 40.0, 200.0), 2.0), ((30.0, -30.0, 80.0), 0.0), ((0.0, 30.0, 0.0), 0.0)]
    {
        let reading = prober.read(Point::new(point.0, point.1, point.2));
        let depths = analysis::depths(part.layers().unwrap(), reading.uv, &reading.shape);
        depths
            .windows(2)
            .zip([1.0, 1.5, 1.5, spar, 1.0])
            .for_each(|(pair, expected)| assert_near(pair[1] - pair[0], expected, 1e-3));
    }
}

#[test]
fn the_commands_answer_for_layers_and_for_surfaces_within() {
    let folder = Folder::new();
    folder.write("tube.ron", scene_of(TUBE));
    let json =
        |arguments: &str| serde_json::from_str::<Value>(&folder.succeed(&format!("{arguments} --json"))).unwrap();
    let number = |value: &Value| value.as_f64().unwrap();
    let info = &json("info tube.ron")["parts"][0];
    assert_eq!(
        (&info["kind"], &info["layers"][0]["name"], &info["layers"][1]["angle"]),
        (&"layered".into(), &"core".into(), &30.0.into())
    );
    assert_near(number(&info["layers"][0]["mass_kg"]), 2e-6 * 200.0 * ring(50.0, 52.0), 1e-5);
    assert!(info["layers"][0].get("angle").is_none() && info.get("fit").is_none());
    assert_holds(&folder.succeed("info tube.ron"), "glass      ±30°");

    let answer = &json("probe tube.ron --points 0,52.5,100 --layers 2-3")[0];
    assert_near(number(&answer["distance"]), 2.5, 1e-4);
    assert_near(number(&answer["thickness"]), 2.0, 1e-4);
    assert_eq!((&answer["layer"], &answer["layers"][1]["number"]), (&2.into(), &3.into()));
    assert_eq!(json("probe tube.ron --points 0,60,20")[0]["layers"].as_array().unwrap().len(), 2);
    let within = &json("probe tube.ron --points 60,0,100 --surface 1.5")[0];
    assert_near(number(&within["distance"]), 7.5, 0.1);
    assert_near(number(&within["k1"]) * (60.0 - number(&within["distance"])), 1.0, 3e-3);

    let mut radii: BTreeMap<String, f64> = BTreeMap::new();
    for row in folder
        .succeed("section tube.ron --z 100 --layers 2-3")
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>())
    {
        radii.insert(row[4].into(), row[1].parse::<f64>().unwrap().hypot(row[2].parse().unwrap()).round());
    }
    assert_eq!(Vec::from_iter(radii), [("1".into(), 52.0), ("2".into(), 53.0), ("3".into(), 54.0)]);

    folder.succeed("export tube.ron --layers 2 -o layer.stl");
    stl_io::read_stl(&mut std::fs::File::open(folder.path("layer.stl")).unwrap()).unwrap().validate().unwrap();
    folder.succeed("export tube.ron --surface 0.5 -o surface.stl");
    let surface = stl_io::read_stl(&mut std::fs::File::open(folder.path("surface.stl")).unwrap()).unwrap();
    surface.vertices.iter().for_each(|vertex| assert_near(vertex[0].hypot(vertex[1]).into(), 51.0, 0.3));
    assert_holds(&folder.fail("export tube.ron --layers 2-4 -o out.stl"), "there is no layer 4");
    assert_holds(&folder.fail("probe tube.ron --surface 3.5 --points 0,0,0"), "to 3, the outermost");
    assert_holds(&folder.fail("section example:torus --layers 1 --z 0"), "has no layers");
}

#[test]
fn mistakes_in_a_lay_up_name_their_layer() {
    let cases = [
        ("[]", "has no layers"),
        ("[(thickness: 1), (angle: 3)]", "layer 2: it has no thickness"),
        ("[(thickness: 0)]", "layer 1: `thickness` cannot be 0"),
        ("[(thickness: 1, count: 2), (thickness: 1, from: 90, to: 40)]", "layer 3: it covers none"),
        ("[(thickness: 1, count: 5000)]", "the limit is 1000"),
        ("[(thicknes: 1)]", "Did you mean `thickness`?"),
    ];
    for (layers, expected) in cases {
        assert_holds(
            &try_part(&format!("Layered(mandrel: Tube(radius: 9, length: 99), layers: {layers})"), &[])
                .unwrap_err()
                .to_string(),
            expected,
        );
    }
    assert_eq!("7, 3-1,9-".parse::<LayerSet>().unwrap().to_string(), "7,1-3,9-");
    assert!(["0", "1-x", "", "-2"].iter().all(|text| text.parse::<LayerSet>().is_err()));
}
