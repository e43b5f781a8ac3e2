//! Other people's real files. `LOFTWIND_REFERENCE` names the folder that holds `data`, `faults` and `scenes`.

use std::path::{Path, PathBuf};

use loftwind::analysis::{Measures, Prober};
use loftwind::geometry::Point;
use loftwind::mesh::{self, Quality, tessellate};
use loftwind::model::{FindingKind, Units};
use loftwind::read::{Files, read_points};

use crate::formats::{assert_the_order_of_the_formats_does_not_matter, frusta_volume};
use crate::support::*;
use crate::tapes::*;

/// The path of a file in the reference folder, which must exist.
pub fn reference(path: &str) -> PathBuf {
    let path = Path::new(&std::env::var_os("LOFTWIND_REFERENCE").expect("LOFTWIND_REFERENCE is not set")).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// Every file in the folder and its subfolders.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

fn points(path: &Path) -> Vec<Point> {
    read_points(path, &mut Files::default()).unwrap().0
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn everything_opens_near_its_points_and_meshes_closed_within_the_tolerance() {
    let alone = ["blades", "airfoils", "grids"]
        .into_iter()
        .flat_map(|folder| files_under(&reference(&format!("data/{folder}"))))
        .map(|path| vec![path]);
    let together = ["hecc", "rotor37_csv"].map(|folder| files_under(&reference(&format!("data/blades/{folder}"))));
    let (mut worst_fit, mut worst_mesh, mut count): (f64, f64, usize) = Default::default();
    for paths in alone.chain(together) {
        println!("{}", paths[0].display());
        let model = loftwind::scene::load(&paths, None).unwrap_or_else(|error| panic!("{error}"));
        assert!(model.all_findings().iter().all(|finding| finding.kind != FindingKind::Defect), "{}", findings(&model));
        for part in &model.parts {
            let size = Measures::of(part).bounds.diagonal();
            worst_fit = worst_fit.max(farthest(part, &part.points) / size);
            worst_mesh = part
                .faces
                .iter()
                .map(|face| mesh_error(face, &tessellate(face, Quality::within(1e-4 * size))) / (1e-4 * size))
                .fold(worst_mesh, f64::max);
            assert!(worst_fit <= 1e-4 && worst_mesh <= 1.0, "fit {worst_fit}, mesh {worst_mesh}");
            if part.is_solid {
                assert_watertight(&mesh::for_export(part, 1e-4 * size, &Default::default()));
            }
        }
        count += 1;
    }
    println!(
        "{count} inputs; worst fit {worst_fit:.2e} of the size; worst mesh error {worst_mesh:.2} of the tolerance"
    );
    assert!(count >= 55);
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn every_file_is_read_the_same_whatever_the_order_of_the_formats() {
    let paths = ["data", "faults", "scenes"].map(|folder| files_under(&reference(folder))).concat();
    let read = assert_the_order_of_the_formats_does_not_matter(&paths);
    assert!(read >= 150, "{read}");
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn known_facts_hold() {
    for (path, units, sections, count) in [
        ("rotor37_turbogrid/BladeGen.inf", Units::Centimetre, 6, 36),
        ("stac/R1.inf", Units::Metre, 21, 39),
        ("geomturbo/cc_autoblade.geomTurbo", Units::Metre, 2, 12),
    ] {
        let model = open(reference(&format!("data/blades/{path}")));
        let (stack, row) = (model.parts[0].sections.as_ref().unwrap(), model.parts[0].placement.row.as_ref().unwrap());
        assert_eq!(
            (model.units, stack.given.len(), row.count, row.hub.is_some() && row.shroud.is_some()),
            (units, sections, count, true)
        );
    }
    assert_near(
        Measures::of(&open(reference("data/blades/rotor37_turbogrid/BladeGen.inf")).parts[0]).area,
        75.06,
        0.01,
    );
    assert_holds(&findings(&open(reference("data/airfoils/mh112.dat"))), "cut short at x = 0.862");
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_single_section_gets_its_edges() {
    let prober = Prober::new(open(reference("data/blades/rotor37_table/hub.csv")).parts[0].clone());
    for (x, radius) in [(0.0, 0.0099), (2.1518, 0.0118)] {
        let reading = prober.read(Point::new(x, radius, 0.1));
        assert_near(reading.distance, 0.0, 2e-5);
        assert_near(reading.shape.k1 * radius, 1.0, 0.03);
    }
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn rotor_37_predicts_its_third_section() {
    let text = std::fs::read_to_string(reference("data/blades/rotor37_turbogrid/profile.curve")).unwrap();
    let mut sections: Vec<String> = text.split('#').skip(1).map(|section| format!("#{section}")).collect();
    let third = points(&Folder::new().write("third", sections.remove(2)));
    let millimetres = 10.0 * farthest(&open_text(sections.concat()).parts[0], &third);
    println!("the third section is {millimetres:.4} mm from the surface");
    assert_near(millimetres, 0.0, 0.045);
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_drawing_blade_is_true_however_its_sections_come() {
    let text = std::fs::read_to_string(reference("scenes/drawing-blade.csv")).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    let in_order: Vec<Vec<&str>> =
        lines[1..].chunk_by(|a, b| a.split(',').next() == b.split(',').next()).map(<[&str]>::to_vec).collect();
    let (mut shuffled, mut reversed) = (in_order.clone(), in_order.clone());
    fastrand::Rng::with_seed(10).shuffle(&mut shuffled);
    reversed[4].reverse();
    let mut models = vec![open(reference("scenes/drawing-blade.ron"))];
    for (sections, spline) in [&in_order, &shuffled, &reversed]
        .into_iter()
        .flat_map(|sections| [(sections, "Cubic"), (sections, "Quadratic")])
    {
        let table = format!("{}\n{}", lines[0], sections.concat().join("\n"));
        models.push(blade_with(&table, &format!("edge_radii: (leading: 0.26, trailing: 0.26), spline: {spline}")));
    }
    for model in models {
        let [sides, edges] = ["truth", "edges-truth"]
            .map(|name| farthest(&model.parts[0], &points(&reference(&format!("scenes/drawing-blade-{name}.csv")))));
        println!("sides {sides:.4} mm, edges {edges:.4} mm, volume {:.1}", volume(&model));
        assert!(sides <= 0.02 && edges <= 0.04);
        assert_near(volume(&model) / 36137.0, 1.0, 2e-3);
    }
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_shell_has_its_true_volumes_and_no_negative_jacobian() {
    for path in ["scenes/shell.ron", "scenes/shell.csv"] {
        let part = open(reference(path)).parts.remove(0);
        let fractions: Vec<f64> = layer_volumes(&part)
            .iter()
            .zip([25_190.0, 390_819.0, 26_920.0, 205_343.0])
            .map(|(found, truth)| found / truth - 1.0)
            .collect();
        println!("volumes off by {fractions:?}; the least Jacobian is {:.4} of the greatest", least_jacobian(&part));
        assert!(fractions.len() == 4 && fractions.iter().all(|fraction| fraction.abs() < 5e-3));
        assert!(least_jacobian(&part) > 0.0 && part.findings.is_empty());
    }
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn both_domes_are_followed_without_a_ripple() {
    // The measured dome does bend more again near its opening.
    for (name, turns) in [("2020-09-16", 0), ("measured", 1)] {
        let path = reference(&format!("data/winding/Dome_contour_NGT-BIT-{name}.txt"));
        let vessel = sound_part(&format!("Mandrel(shape: Vessel(length: 1000, dome: Contour({path:?})))"));
        for (part, label) in [(vessel, "on a vessel"), (open(&path).parts.remove(0), "alone")] {
            let (distance, mut curvatures) = (farthest(&part, &part.points), meridian_curvatures(&part));
            curvatures.retain(|(at, _)| label == "alone" || at.z < -3.0);
            let found = turning_points(curvatures.iter().map(|(_, curvature)| *curvature), 5e-5);
            println!("{name} {label}: within {distance:.4} mm, and its curvature turns {found} times");
            assert!(distance <= 0.05 && part.points.len() >= 238 && found <= turns);
        }
    }
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_vessel_has_its_angle_thickness_volumes_and_curvature() {
    let part = open(reference("scenes/vessel.ron")).parts.remove(0);
    assert_first_layer_of_the_vessel(&part);
    println!("the vessel's volumes are within {:.3} % of their tape's", 100.0 * assert_tape_volumes(&part, 0.02));
    assert_eq!(part.findings, []);
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_hydrogen_tank_has_the_angles_and_the_wall_of_its_table() {
    let part = open(reference("scenes/hydrogen-tank.ron")).parts.remove(0);
    let table = std::fs::read_to_string(reference("data/winding/Winding_NGT-BIT-2020-09-16.txt")).unwrap();
    let rows: Vec<Vec<f64>> =
        table.lines().map(|line| line.split_whitespace().map(|cell| cell.parse().unwrap()).collect()).collect();
    assert_eq!((rows.len(), part.layers().unwrap().layers.len()), (48, 48));
    let (mut angle_errors, mut walls) = (Vec::new(), [0.0; 2]);
    for (row, number) in rows.iter().zip(1..) {
        let (layer_tape, thickness) = (tape(&part, number), thickness_at(&part, number, Point::new(200.0, 0.0, 500.0)));
        let from_middle =
            |point: &loftwind::model::TapePoint| -(layer_tape.surface.jet(point.heading.uv).point.z - 500.0).abs();
        let middle = layer_tape.max_of(from_middle).1;
        let overlap = if row[0] < 90.0 { layer_tape.width / middle.spacing } else { 1.0 };
        angle_errors.extend((row[0] < 90.0).then(|| (middle.fibre_angle_deg() - row[0]).abs()));
        walls = [walls[0] + thickness, walls[1] + thickness / overlap];
    }
    let (worst, volumes) = (angle_errors.iter().copied().fold(0.0, f64::max), 100.0 * assert_tape_volumes(&part, 0.02));
    println!(
        "angles within {worst:.4}°, volumes within {volumes:.2} %; wall {:.3} mm, and {:.3} with no overlap",
        walls[0], walls[1]
    );
    assert!(angle_errors.len() == 16 && worst <= 0.1 && least_jacobian(&part) > -1e-9);
    assert_near(walls[1], 12.05, 0.03);
    assert!(
        part.findings.iter().all(|finding| !finding.text.contains("slips") && !finding.text.contains("fold")),
        "{:?}",
        part.findings
    );
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_cadfil_mandrel_has_the_volume_of_its_table() {
    let path = reference("data/tables/test_mandrel.mnd");
    let text = std::fs::read_to_string(&path).unwrap();
    let point = |row: &str| {
        let [x, radius] = [0, 1].map(|column| row.split_whitespace().nth(column).unwrap().parse().unwrap());
        (x, radius)
    };
    let frusta = frusta_volume(&text.lines().skip(3).take(50).map(point).collect::<Vec<_>>());
    let [smooth, straight] = [false, true].map(|straight| {
        volume(&try_part(&format!("Mandrel(shape: Revolved(contour: {path:?}, straight: {straight}))"), &[]).unwrap())
    });
    println!("against the frusta: smooth {:.6}, straight {:.6}", smooth / frusta, straight / frusta);
    assert_eq!(volume(&open(&path)), smooth);
    // The smooth domes bulge a little beyond the chords between their points.
    assert_near(smooth / frusta, 1.0, 5e-4);
    assert_near(straight / frusta, 1.0, 1e-4);
}
