//! Scans against their models: known poses, known deviations and known units.

use std::sync::Arc;

use fastrand::Rng;
use loftwind::analysis::compare::{CompareOptions, compare};
use loftwind::geometry::cloud::quantile;
use loftwind::geometry::{Point, Shape, Uv, Vector};
use loftwind::model::{Comparison, Part, Units};
use loftwind::read::Scan;
use nalgebra::{Isometry3, Matrix4};

use crate::reference::reference;
use crate::support::*;

const ALIGNED: CompareOptions =
    CompareOptions { align: true, tolerance: None, scan_units: None, units: Units::Millimetre };
const AS_GIVEN: CompareOptions = CompareOptions { align: false, ..ALIGNED };

fn example(name: &str) -> Arc<Part> {
    open(format!("example:{name}")).parts.remove(0)
}

/// Random points of the part's first face, with their normals.
fn scattered(part: &Part, count: usize, random: &mut Rng) -> Vec<Shape> {
    let surface = &part.faces[0].surface;
    (0..count)
        .map(|_| surface.shape(Uv::new(surface.u().at_fraction(random.f64()), surface.v().at_fraction(random.f64()))))
        .collect()
}

/// The comparison of these points with the part, and the text of all its findings.
fn compared(part: &Arc<Part>, points: Vec<Point>, options: CompareOptions) -> (Comparison, String) {
    let (comparison, findings) = compare(part, &Scan { points, ..Scan::default() }, options, |_| Ok(())).unwrap();
    (comparison, findings.into_iter().map(|finding| finding.text).collect())
}

fn random_pose(random: &mut Rng) -> Isometry3<f64> {
    Isometry3::new(noise(random, 500.0), noise(random, 2.0))
}

#[test]
fn a_moved_copy_is_aligned_whole_or_with_a_third_missing() {
    let mut random = Rng::with_seed(1);
    let mut worst = [0.0f64; 2];
    for part in ["compressor-blade", "turbine-row", "runner-blade"].map(example) {
        for direction in [Vector::zeros(), Vector::z(), -Vector::z(), Vector::x(), noise(&mut random, 1.0)] {
            let mut points: Vec<Point> = scattered(&part, 4000, &mut random).iter().map(|shape| shape.point).collect();
            let limit = quantile(points.iter().map(|point| point.coords.dot(&direction)), 2.0 / 3.0);
            points.retain(|point| point.coords.dot(&direction) <= limit);
            let pose = random_pose(&mut random);
            let (found, findings) =
                compared(&part, points.iter().map(|point| pose * point + noise(&mut random, 0.01)).collect(), ALIGNED);
            let squared_error =
                points.iter().map(|point| (found.placement * (pose * point) - point).norm_squared()).sum::<f64>()
                    / points.len() as f64;
            worst = [worst[0].max(found.summary.rms), worst[1].max(squared_error.sqrt())];
            assert_eq!(findings, "");
        }
    }
    println!("aligned to {:.4} rms, and {:.4} from the true pose", worst[0], worst[1]);
    assert!(worst.iter().all(|&rms| rms < 0.02), "{worst:?}");
}

#[test]
fn one_side_alone_and_outliers_do_not_mislead() {
    let part = example("turbine-row");
    let mut random = Rng::with_seed(2);
    let shapes = scattered(&part, 5000, &mut random);
    let pose = random_pose(&mut random);
    let mut points: Vec<Point> =
        shapes.iter().filter(|shape| shape.k1 + shape.k2 > 0.0).map(|shape| shape.point).collect();
    points.iter_mut().step_by(25).for_each(|point| *point += noise(&mut random, 0.1 * part.size()));
    points[1].x += 1e6;
    let (found, _) = compared(&part, points.iter().map(|point| pose * point).collect(), ALIGNED);
    assert_near((found.placement * (pose * points[2]) - points[2]).norm(), 0.0, 1e-3);
}

#[test]
fn deviations_have_their_sign_and_their_statistics() {
    let part = example("torus");
    let mut random = Rng::with_seed(3);
    let heights = [0.3, 0.3, -0.1, 0.05];
    let points = scattered(&part, 400, &mut random)
        .iter()
        .zip(heights.iter().cycle())
        .map(|(at, by)| at.point + at.normal * *by)
        .collect();
    let (found, _) = compared(&part, points, CompareOptions { tolerance: Some(0.2), ..AS_GIVEN });
    assert_eq!(found.transform(), Matrix4::identity());
    found
        .deviations
        .iter()
        .zip(heights.iter().cycle())
        .for_each(|(deviation, height)| assert_near(*deviation, *height, 1e-9));
    let summary = &found.summary;
    let expected = [0.3, 0.1875, 0.1375, (0.1925f64 / 4.0).sqrt(), 0.5];
    [summary.max, summary.mean, summary.bias, summary.rms, summary.within]
        .into_iter()
        .zip(expected)
        .for_each(|(statistic, expected)| assert_near(statistic, expected, 1e-9));
    let (edges, counts) = (&summary.histogram.edges, &summary.histogram.counts);
    assert_eq!(
        (counts.iter().sum::<usize>(), edges[counts.len() / 2], counts[..counts.len() / 2].iter().sum::<usize>()),
        (400, 0.0, 100)
    );
}

#[test]
fn caps_count_and_what_is_beyond_an_edge_is_outside() {
    let part = open_text(table(&twisted_sections())).parts.remove(0);
    let points = [[0.0, 0.0, 99.5], [0.0, 0.0, 100.25], [33.0, 0.0, 96.0], [0.0, 0.0, 140.0]].map(Point::from);
    let (found, _) = compared(&part, points.to_vec(), AS_GIVEN);
    found
        .deviations
        .iter()
        .zip([0.5, -0.25, 5.0, -4.0])
        .for_each(|(deviation, expected)| assert_near(*deviation, expected, 0.02));
}

#[test]
fn the_map_keeps_a_thin_wall_s_sides_apart_and_leaves_out_what_was_not_scanned() {
    let part = example("compressor-blade");
    let mut random = Rng::with_seed(4);
    let (surface, edges) = part.blade().unwrap();
    let side = |fraction: f64, v: f64| surface.shape(Uv::new(edges.leading[0] * fraction, surface.v().at_fraction(v)));
    let direction = side(0.5, 0.8).normal;
    let lifted = |at: &Shape| at.point + at.normal * 0.1f64.copysign(at.normal.dot(&direction));
    let points = scattered(&part, 8000, &mut random).iter().filter(|at| at.point.z > 260.0).map(lifted).collect();
    let map = compared(&part, points, AS_GIVEN).0.map;
    assert_near(map.at(&side(0.5, 0.8)).unwrap(), 0.1, 1e-6);
    assert_near(map.at(&side(1.5, 0.8)).unwrap(), -0.1, 1e-6);
    assert_eq!(map.at(&side(0.5, 0.1)), None);
}

#[test]
fn other_units_are_noticed_and_a_small_piece_is_not_taken_for_them() {
    let part = example("turbine-row");
    let mut random = Rng::with_seed(5);
    let points = scattered(&part, 1500, &mut random).iter().map(|shape| shape.point).collect::<Vec<_>>();
    let pose = random_pose(&mut random);
    for (scale, symbol) in [(1000.0, "m"), (25.4, "in"), (10.0, "cm")] {
        let (found, findings) = compared(&part, points.iter().map(|point| pose * point / scale).collect(), ALIGNED);
        assert_near(found.placement.scaling(), scale, 1e-9);
        assert_near(found.summary.max, 0.0, 1e-5);
        assert_holds(&findings, &format!("converted from {symbol} to mm"));
    }
    let near = points.iter().filter(|point| (*point - points[0]).norm() < 0.12 * part.size()).copied().collect();
    let (found, findings) = compared(&part, near, ALIGNED);
    assert_eq!((found.placement.scaling(), &*findings), (1.0, ""));
    assert_near(found.summary.max, 0.0, 1e-5);
    let stated = CompareOptions { scan_units: Some(Units::Millimetre), ..ALIGNED };
    let (found, findings) = compared(&part, points.iter().map(|point| point * 25.4).collect(), stated);
    assert_eq!(found.placement.scaling(), 1.0);
    assert_holds(&findings, "may be of another part");
}

#[test]
fn the_command_gives_the_transform_and_a_scene_keeps_the_scan() {
    let folder = Folder::new();
    let mut random = Rng::with_seed(6);
    let shapes = scattered(&example("compressor-blade"), 800, &mut random);
    let pose = random_pose(&mut random);
    let points: Vec<Point> = shapes.iter().map(|shape| pose * shape.point / 1000.0).collect();
    folder.write("scan.csv", format!("x [m],y [m],z [m]\n{}", rows(&points, "", ",")));
    std::fs::create_dir(folder.path("scenes")).unwrap();
    folder.succeed("new example:compressor-blade --scan scan.csv --tolerance 0.05 -o scenes/blade.ron");
    let report: serde_json::Value =
        serde_json::from_str(&folder.succeed("compare scenes/blade.ron --json -o out.csv")).unwrap();
    let transform = Matrix4::from_fn(|row, column| report["transform"][row][column].as_f64().unwrap());
    assert_near((transform.transform_point(&points[7]) - shapes[7].point).norm(), 0.0, 1e-3);
    assert_eq!(
        (report["points"].as_u64(), report["tolerance"].as_f64(), report["within"].as_f64()),
        (Some(800), Some(0.05), Some(1.0))
    );
    assert_eq!(std::fs::read_to_string(folder.path("out.csv")).unwrap().lines().count(), 801);
    assert_holds(&folder.succeed("compare scenes/blade.ron --no-align"), "as given");
    assert_holds(&folder.fail("compare scenes/blade.ron -o scan.csv"), "is an input");
    assert_holds(&folder.fail("compare example:torus"), "no scan is named");
    assert_holds(&folder.fail("compare scenes/blade.ron --part 2"), "Count the parts from 1");
    folder.write("few.xyz", "1 2 3\n4 5 6\n7 8 10\n");
    assert_holds(
        &folder.fail("compare example:torus --scan few.xyz"),
        "few.xyz: the scan has 3 points, and aligning it needs 10",
    );
}

#[test]
fn a_layered_part_is_compared_by_its_outside() {
    let folder = Folder::new();
    let part = example("nozzle").surface_at(3.0).unwrap();
    let points: Vec<Point> = scattered(&part, 500, &mut Rng::with_seed(7)).iter().map(|shape| shape.point).collect();
    folder.write("scan.xyz", rows(&points, "", " "));
    let report: serde_json::Value =
        serde_json::from_str(&folder.succeed("compare example:nozzle --scan scan.xyz --json")).unwrap();
    assert_near(report["max"].as_f64().unwrap(), 0.0, 1e-4);
    // The scan is not turned, though any turn about the part's axis would fit as well.
    assert_near(report["transform"][0][0].as_f64().unwrap(), 1.0, 1e-6);
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn a_cloud_of_rotor_37_fits_to_its_own_rounding() {
    let mut loader = loftwind::scene::Loader::new(None);
    for align in [true, false] {
        let mut document = loader.open(&[reference("data/blades/rotor37_turbogrid/BladeGen.inf")]).unwrap();
        document.scan_with(&reference("data/clouds/R37_mode1_1p.csv")).align = align;
        let model = loader.sources(&document).unwrap().build().unwrap();
        let found = model.parts[0].comparison().unwrap();
        let in_mm = 1e3 * model.units.in_metres();
        println!(
            "Rotor 37's cloud, aligned {align}: {:.3} mm rms, {:.3} at worst",
            found.summary.rms * in_mm,
            found.summary.max * in_mm
        );
        // Three digits of a radius of 0.2 m are steps of 1 mm.
        assert_eq!(found.deviations.len(), 840);
        assert!(found.summary.rms * in_mm < 1.0 / 12f64.sqrt() && found.summary.max * in_mm < 0.87);
    }
}
