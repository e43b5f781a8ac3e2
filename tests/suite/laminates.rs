//! Blades filled with plies, and their flat patterns.

use std::sync::Arc;

use loftwind::analysis::{LayerMeasures, Measures, Prober};
use loftwind::geometry::{Point2, Uv};
use loftwind::mesh::{self, ExportScope};
use loftwind::model::{BladeSide, FlatPattern, Part, Ply, Units};

use crate::reference::reference;
use crate::support::*;

/// The description of a laminated blade whose section is a lens: two arcs, 60 by 6, with edge radii of 0.1.
pub fn lens(span: f64, twist_deg: f64, laminate: &str) -> String {
    let station = |at: f64, stagger: f64| {
        format!("(at: {at}, stagger: {stagger}, chord: 60, thickness: 6, edge_radii: (leading: 0.1, trailing: 0.1))")
    };
    format!(
        "Designed(profile: DoubleCircularArc, stations: [{}, {}], laminate: ({laminate}))",
        station(0.0, 0.0),
        station(span, twist_deg)
    )
}

/// The radius of the arcs of a [`lens`].
const ARC_RADIUS: f64 = (29.9 * 29.9 / 2.9 + 3.1) / 2.0;

/// Half the angle of the lens's arc `depth` under a side, up to where that meets the chord.
fn half_angle(depth: f64) -> f64 {
    ((ARC_RADIUS - 3.0) / (ARC_RADIUS - depth)).acos()
}

/// The area between the chord and the lens's arc at `depth` under a side.
fn segment(depth: f64) -> f64 {
    (ARC_RADIUS - depth).powi(2) * (half_angle(depth) - (2.0 * half_angle(depth)).sin() / 2.0)
}

fn flat_pattern(part: &Part, ply: usize) -> FlatPattern {
    part.laminate().unwrap().ply_surface(Ply { side: BladeSide::Suction, number: ply }).flat_pattern().unwrap()
}

fn flat_area(points: &[Point2]) -> f64 {
    points.iter().zip(points.iter().cycle().skip(1)).map(|(a, b)| a.coords.perp(&b.coords) / 2.0).sum()
}

/// Asserts that the layers add up to the blade, that none is inverted, and that each interface lies at its depth.
fn assert_filled(part: &Arc<Part>) {
    let body = part.layers().unwrap();
    let laminate = part.laminate().unwrap();
    let prober = Prober::new(part.clone());
    let interfaces = body.volume.interfaces();
    let thickness = laminate.ply_thickness;
    let fraction = layer_volumes(part).iter().sum::<f64>() / Measures::of(&part.without_layers()).volume.unwrap();
    let (us, vs) = (interfaces[0].u().subdivided(3, 1), interfaces[0].v().subdivided(1, 1));
    // Plies run out at a blunt edge, and keep no distance from it.
    let edges = part.blade().unwrap().1;
    let is_on_base = |u: f64| {
        [edges.leading, edges.trailing]
            .iter()
            .any(|&[from, to]| if from <= to { from < u && u < to } else { from < u || u < to })
    };
    let (mut max_inversion, mut depth_error): (f64, f64) = Default::default();
    for pair in interfaces.windows(2) {
        let [below, above] = [0, 1].map(|k| pair[k].shapes(&us, &vs));
        max_inversion = below
            .iter()
            .zip(&above)
            .map(|(a, b)| (a.point - b.point).dot(&(a.normal + b.normal)) / 2.0)
            .fold(max_inversion, f64::max);
    }
    for (k, chord) in laminate
        .chords
        .iter()
        .enumerate()
        .step_by(37)
        .filter(|(k, _)| (10..laminate.vs.len() - 10).contains(&(k / laminate.us.len())))
    {
        let uv = Uv::new(laminate.us[k % laminate.us.len()], laminate.vs[k / laminate.us.len()]);
        for ply in (0..=laminate.plies_per_side)
            .step_by(3)
            .filter(|&ply| ply == 0 || (ply as f64 + 1.0) * thickness < chord.depth)
        {
            let projections =
                [ply, interfaces.len() - 1 - ply].map(|index| prober.nearest(interfaces[index].point(uv)).1);
            depth_error = projections
                .iter()
                .filter(|projection| !is_on_base(projection.uv.x))
                .map(|projection| (projection.distance - ply as f64 * thickness).abs())
                .fold(depth_error, f64::max);
        }
    }
    println!("{}: {fraction} of the volume; {max_inversion} backward; {depth_error} off its depth", part.name);
    assert_near(fraction, 1.0, 0.005);
    assert!(max_inversion < 1e-3 * thickness && depth_error < 0.2 * thickness);
}

#[test]
fn the_plies_of_a_lens_have_their_exact_area_volume_and_mass() {
    let part = sound_part(&lens(100.0, 0.0, "ply_thickness: 0.4, angles: [0, 45, -45], density: 1500"));
    let (body, laminate) = (part.layers().unwrap(), part.laminate().unwrap());
    let measures = LayerMeasures::of(body, Units::Millimetre);
    // The half-thickness is 3, which is over 6.5 plies and not over 7.5.
    assert_eq!((laminate.plies_per_side, body.layers.len(), &*body.layers[7].name), (7, 15, "core"));
    for (ply, number) in (2..=7).flat_map(|ply| [(ply, ply), (ply, 16 - ply)]) {
        let layer = measures[number - 1];
        let middle = 0.4 * (ply as f64 - 0.5);
        let tips = 0.2 * 0.2 / half_angle(middle - 0.1 * 2.0 / 3.0).tan();
        assert_near(layer.area / (100.0 * 2.0 * half_angle(middle) * (ARC_RADIUS - middle)), 1.0, 1e-3);
        assert_near(layer.volume / (100.0 * (segment(middle - 0.2) - segment(middle + 0.2) - tips)), 1.0, 5e-3);
        assert_near(layer.mass_kg.unwrap(), layer.volume * 1.5e-6, 1e-12);
        assert_eq!(body.layers[number - 1].fibres.unwrap().angle_deg, [0.0, 45.0, -45.0][(ply - 1) % 3]);
        let outline = laminate.ply_surface(laminate.ply(number).unwrap()).outline();
        let half_width = outline[0].iter().map(|point| point.x).fold(0.0, f64::max);
        assert_eq!(outline.len(), 1);
        assert_near(half_width, half_angle(middle).sin() * (ARC_RADIUS - middle), 0.02);
    }
    assert_filled(&part);
}

#[test]
fn a_limit_on_the_plies_leaves_a_core_with_its_density() {
    let part = sound_part(&lens(100.0, 0.0, "ply_thickness: 0.1, plies: 5, density: 1500, core_density: 80"));
    let measures = LayerMeasures::of(part.layers().unwrap(), Units::Millimetre);
    assert_eq!(measures.len(), 11);
    assert_near(measures[5].volume / (200.0 * segment(0.5)), 1.0, 2e-3);
    assert_near(measures[5].mass_kg.unwrap(), measures[5].volume * 8e-8, 1e-12);
}

#[test]
fn any_blade_is_filled() {
    let thick = r#"Designed(profile: Naca4("0030"), on: Cylinders, stations: [(at: 100, chord: 40, camber: Parabola(angle: 110, peak: 0.4), stagger: -20),
        (at: 160, chord: 30, thickness: 5, camber: Arc(-20), stagger: 30, lean: 15, sweep: 20)], laminate: (ply_thickness: 0.3))"#;
    assert_filled(&sound_part(thick));
    assert_filled(&blade_with(&table(&twisted_sections()), "laminate: (ply_thickness: 0.3)").parts[0]);
    assert_filled(&open("example:laminated-fan").parts[0]);
    for (file, thickness) in [("turbine-row.geomTurbo", 0.4), ("impeller.geomTurbo", 0.2), ("naca4412.dat", 0.005)] {
        let text = std::fs::read_to_string(format!("{}/assets/examples/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert_filled(&part_with(
            &format!(r#"Blade(sections: "{file}", laminate: (ply_thickness: {thickness}))"#),
            &[(file, &text)],
        ));
    }
}

#[test]
fn an_untwisted_ply_is_a_rectangle_with_no_distortion() {
    let flat = flat_pattern(&sound_part(&lens(100.0, 0.0, "ply_thickness: 0.4")), 3);
    let range_of = |of: fn(&Point2) -> f64| {
        flat.loops[0].iter().map(of).fold(f64::MIN, f64::max) - flat.loops[0].iter().map(of).fold(f64::MAX, f64::min)
    };
    let width = 2.0 * half_angle(1.0) * (ARC_RADIUS - 1.0);
    [(range_of(|at| at.x), width), (range_of(|at| at.y), 100.0), (flat_area(&flat.loops[0]), 100.0 * width)]
        .into_iter()
        .for_each(|(found, exact)| assert_near(found / exact, 1.0, 5e-4));
    assert!(flat.strain_max < 1e-6);
}

/// A long strip twisted at the rate τ is strained by τ² (x² - w²/12) / 2 along its length.
#[test]
fn a_twisted_ply_has_the_distortion_of_a_helicoid() {
    let flat = flat_pattern(&sound_part(&lens(600.0, 170.0, "ply_thickness: 0.4")), 5);
    let scale = (170f64.to_radians() / 600.0 * 2.0 * half_angle(1.8) * (ARC_RADIUS - 1.8)).powi(2) / 2.0;
    assert_near(flat.strain_mean / (scale / (9.0 * 3f64.sqrt())), 1.0, 0.1);
    assert_near(flat.strain_max / (scale / 6.0), 1.0, 0.1);
}

#[test]
fn the_ply_book_holds_each_chosen_ply_at_full_size_with_its_fibres() {
    let folder = Folder::new();
    let named = lens(100.0, 20.0, "ply_thickness: 0.4, angles: [30]")
        .replace("Designed(", r#"Designed(name: "<b>\n0\nEOF %%c Лопатка", "#);
    folder.write("lens.ron", scene_of(&named));
    let areas: Vec<f64> =
        LayerMeasures::of(open(folder.path("lens.ron")).parts[0].layers().unwrap(), Units::Millimetre)
            .iter()
            .map(|layer| layer.area)
            .collect();
    ["svg", "dxf"]
        .into_iter()
        .for_each(|kind| drop(folder.succeed(&format!("export lens.ron --layers 2,8,15 -o book.{kind}"))));
    let [svg, dxf] = ["book.svg", "book.dxf"].map(|name| std::fs::read_to_string(folder.path(name)).unwrap());
    let lines = |class: &str| -> Vec<Vec<Point2>> {
        let point = |pair: &str| {
            pair.split_once(',').map(|(x, y)| Point2::new(x.parse().unwrap(), -y.parse::<f64>().unwrap())).unwrap()
        };
        svg.split(&format!(r#"class="{class}" points=""#))
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap().split(' ').map(point).collect())
            .collect()
    };
    let (cuts, arrow) = (lines("cut"), lines("fibre").remove(0));
    assert_eq!((cuts.len(), dxf.matches("POLYLINE\n8\nCUT\n").count()), (2, 2));
    cuts.iter().zip([areas[1], areas[14]]).for_each(|(cut, area)| assert_near(flat_area(cut) / area, 1.0, 2e-3));
    assert_near((arrow[1].x - arrow[0].x).atan2(arrow[1].y - arrow[0].y).to_degrees(), 30.0, 1e-3);
    [&svg, &dxf].into_iter().for_each(|text| assert_holds(text, "distortion 0."));
    assert_holds(&svg, "&lt;b&gt; 0 EOF %%c Лопатка");
    assert!(dxf.is_ascii() && dxf.matches("\nEOF").count() == 1 && !dxf.contains("%%"));
    assert_holds(&folder.fail("export lens.ron --layers 8 -o book.svg"), "no ply");
}

#[test]
fn plies_are_probed_from_either_face_and_exported_closed() {
    let folder = Folder::new();
    let part = lens(100.0, 0.0, "ply_thickness: 0.4");
    folder.write("lens.ron", scene_of(&part));
    for (y, layer) in [(2.5, 14), (-2.5, 2)] {
        let answer: serde_json::Value =
            serde_json::from_str(&folder.succeed(&format!("probe lens.ron --points 0,{y},50 --json"))).unwrap();
        assert_eq!(answer[0]["layer"], layer);
        assert_near(answer[0]["thickness"].as_f64().unwrap(), 6.0, 0.005);
    }
    let part = sound_part(&part);
    for (layers, numbers) in [("1-", 1..=15), ("3", 3..=3), ("9-14", 9..=14)] {
        let triangles =
            mesh::for_export(&part, 0.005, &ExportScope { layers: layers.parse().ok(), ..ExportScope::default() });
        assert_watertight(&triangles);
        assert_near(
            enclosed_volume(&triangles) / numbers.map(|number| layer_volumes(&part)[number - 1]).sum::<f64>(),
            1.0,
            0.005,
        );
    }
}

#[test]
fn impossible_laminates_are_refused() {
    for (laminate, words) in [
        ("ply_thickness: 0", "`ply_thickness` cannot be 0"),
        ("ply_thickness: 7", "only 6 thick"),
        ("ply_thickness: 0.001", "Give `plies`"),
        ("ply_thickness: 1, plies: 0", "`plies` cannot be 0"),
        ("ply_thickness: 1, angles: [inf]", "`angles`"),
    ] {
        assert_holds(&try_part(&lens(100.0, 0.0, laminate), &[]).unwrap_err().to_string(), words);
    }
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn real_blades_are_filled() {
    assert_filled(&open(reference("scenes/laminated-blade.ron")).parts[0]);
    let text = std::fs::read_to_string(reference("data/wind/IEA-15-240-RWT_windio2.yaml")).unwrap();
    assert_filled(&part_with(
        r#"Blade(sections: "iea.yaml", laminate: (ply_thickness: 20, plies: 3))"#,
        &[("iea.yaml", &text)],
    ));
}
