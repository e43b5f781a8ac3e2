//! Ducts and volutes, against their laws and closed forms.

use std::f64::consts::{FRAC_1_SQRT_2, PI};
use std::sync::Arc;

use loftwind::analysis::{self, Cut, Measures, PassageRow, Prober};
use loftwind::geometry::{Point, Point2, polygon};
use loftwind::mesh::{self, ExportScope, PartMesh, Quality};
use loftwind::model::{Axis, Part};
use loftwind::parts::mandrel::Conic;

use crate::reference::reference;
use crate::support::*;

/// Asserts that the part's mesh is closed and has the part's volume, and that the part has no findings.
#[track_caller]
fn assert_solid(part: &Part) {
    let triangles = mesh::for_export(part, 1e-4 * part.size(), &ExportScope::default());
    assert_watertight(&triangles);
    assert_near(enclosed_volume(&triangles) / Measures::of(part).volume.unwrap(), 1.0, 5e-3);
    assert!(enclosed_volume(&triangles) > 0.0 && part.findings.is_empty(), "{:?}", part.findings);
}

#[track_caller]
fn volute(fields: &str) -> Arc<Part> {
    let part = sound_part(&format!("Volute(base_radius: 50, {fields})"));
    assert_solid(&part);
    part
}

/// The loop nearest to the axis on the half plane at this angle, as a cut gives it.
fn cut(part: &Part, mesh: &PartMesh, angle_deg: f64) -> Vec<Point> {
    let outward = Axis::Z.cylindrical(0.0, 1.0, angle_deg.to_radians()).coords;
    let loops = analysis::section(part, mesh, Cut::Angle(angle_deg).surface(part))
        .into_iter()
        .filter(|curve| curve.is_closed)
        .map(|curve| curve.polyline());
    let radius_of = |points: &Vec<Point>| polygon::centroid(points).coords.dot(&outward);
    loops.filter(|curve| radius_of(curve) > 0.0).min_by(|a, b| radius_of(a).total_cmp(&radius_of(b))).unwrap()
}

/// The largest fraction by which `measure` misses `law`, at every 15° from `from` to 345.
fn max_relative_error(part: &Part, from: u32, measure: impl Fn(&[Point]) -> f64, law: impl Fn(f64) -> f64) -> f64 {
    let mesh = PartMesh::new(part, Quality::within(1e-5 * part.size()));
    (from..360)
        .step_by(15)
        .map(f64::from)
        .map(|angle| (measure(&cut(part, &mesh, angle)) / law(angle) - 1.0).abs())
        .fold(0.0, f64::max)
}

fn area(points: &[Point]) -> f64 {
    polygon::area_vector(points).norm()
}

#[test]
fn a_scroll_follows_each_law() {
    let constant_speed = volute("throat_area: 800");
    assert_near(max_relative_error(&constant_speed, 45, area, |angle| 800.0 * angle / 360.0), 0.0, 2e-3);
    // A circle of radius a that stands on the base circle.
    let (throat, a) = (PassageRow::all(&constant_speed).unwrap().pop().unwrap(), (800.0 / PI).sqrt());
    assert_near(throat.wrap.unwrap()[0], 800.0 / (50.0 + a), 2e-3);

    let area_over_radius = |a: f64| 50.0 + a - (50.0 * (50.0 + 2.0 * a)).sqrt();
    let free_vortex = volute("throat_area: 800, law: ConstantAngularMomentum");
    assert_near(
        max_relative_error(
            &free_vortex,
            45,
            |points| area_over_radius((area(points) / PI).sqrt()),
            |angle| area_over_radius(a) * angle / 360.0,
        ),
        0.0,
        2e-3,
    );

    let tabled = PassageRow::all(&volute(
        "law: Table([(90, 150), (200, 600), (360, 700)]), section: Ellipse(width: 2, height: 3)",
    ))
    .unwrap();
    [(90.0, 150.0), (200.0, 600.0), (360.0, 700.0)]
        .into_iter()
        .for_each(|(angle, wanted)| assert_near(tabled.iter().find(|row| row.at == angle).unwrap().area, wanted, 0.3));
}

#[test]
fn a_scroll_passes_through_given_sections() {
    let part = volute(
        "sections: [(at: 120, section: Circle(radius: 8)), (at: 240, section: Ellipse(width: 20, height: 30)), (at: 360, section: Rectangle(width: 26, height: 34, radius: 6))]",
    );
    let mesh = PartMesh::new(&part, Quality::within(1e-3));
    for (angle, wanted) in [(60.0, 32.0 * PI), (120.0, 64.0 * PI), (240.0, 150.0 * PI)] {
        let points = cut(&part, &mesh, angle);
        assert_near(area(&points) / wanted, 1.0, 2e-3);
        assert_near(points.iter().map(|&point| Axis::Z.radius(point)).fold(f64::INFINITY, f64::min), 50.0, 0.02);
    }
}

#[test]
fn with_a_slot_it_is_one_ring_whose_slot_is_counted_apart() {
    let fields = "throat_area: 900, section: Contour(upper: 0.3, lower: 1), slot: (width: 6, radius: 30), outlet: (length: 90, section: Circle(radius: 22))";
    let part = volute(fields);
    assert_near(
        max_relative_error(&part, 45, |points| area(points) - 6.0 * 20.0, |angle| 900.0 * angle / 360.0),
        0.0,
        3e-3,
    );
    let prober = Prober::new(part.clone());
    let is_inside = |radius: f64, angle_deg: f64| {
        prober.read(Axis::Z.cylindrical(0.0, radius, angle_deg.to_radians())).distance < 0.0
    };
    assert!((0..72).all(|k| is_inside(40.0, 5.0 * f64::from(k) + 0.1)));
    // These three points lie in the scroll, in the tongue and in the pipe.
    let tangent = 50.0 / 25f64.to_radians().cos();
    assert_eq!(
        [tangent - 2.0, tangent - 0.2, tangent + 2.0].map(|radius| is_inside(radius, 25.0)),
        [true, false, true]
    );
    let mirrored = Measures::of(&volute(&format!("{fields}, clockwise: true")));
    assert_near(mirrored.volume.unwrap() / Measures::of(&part).volume.unwrap(), 1.0, 1e-9);
    assert_near(mirrored.bounds.min.y, -90.0, 1e-9);
}

#[test]
fn any_volute_is_solid_and_clear_of_itself() {
    let mut random = fastrand::Rng::with_seed(1);
    let drawn = "Densified(points: [(0, 0), (4, -5), (12, -4), (14, 3), (6, 9)])";
    for case in 0..8 {
        let contour = format!(
            "Contour(width: {}, height: 1, upper: {}, lower: {})",
            0.6 + random.f64(),
            random.f64(),
            random.f64() - 0.5
        );
        let slot = if case % 2 == 0 {
            format!("slot: (width: {}, radius: 35),", 2.0 + 10.0 * random.f64())
        } else {
            String::new()
        };
        let (throat, pipe) = (200.0 + 2500.0 * random.f64(), 20.0 + 150.0 * random.f64());
        volute(&format!(
            "throat_area: {throat}, {slot} section: {}, outlet: (length: {pipe})",
            if case < 6 { &contour } else { drawn }
        ));
    }
}

#[test]
fn a_duct_runs_from_a_circle_to_a_square_and_has_the_volume_of_its_sections() {
    let part = open("example:duct").parts.remove(0);
    assert_solid(&part);
    let rows = PassageRow::all(&part).unwrap();
    assert_near(rows[0].area / (3600.0 * PI), 1.0, 1e-4);
    assert_near(rows[rows.len() - 1].area / 14400.0, 1.0, 1e-4);
    assert!(rows.is_sorted_by(|a, b| a.area <= b.area + 0.01));
    // Pappus's theorem holds, since each section's centroid is on the spine.
    let swept: f64 = rows.windows(2).map(|pair| (pair[0].area + pair[1].area) / 2.0 * (pair[1].at - pair[0].at)).sum();
    assert_near(Measures::of(&part).volume.unwrap() / swept, 1.0, 1e-4);
}

#[test]
fn each_family_of_sections_has_its_closed_form() {
    let prism = |section: &str| {
        sound_part(&format!("Duct(sections: [(at: 0, section: {section}), (at: 1, section: {section})])"))
    };
    let volume = |section: &str| Measures::of(&prism(section)).volume.unwrap();
    let shoulder = 10.0 * FRAC_1_SQRT_2;
    let quarter = format!(
        "Conics(nodes: [(at: (10, 0), direction: 90, shoulder: ({shoulder}, {shoulder})), (at: (0, 10), direction: 180), (at: (0, 0), direction: 0)])"
    );
    assert_near(volume(&quarter), 25.0 * PI, 0.01);
    assert_near(volume("Densified(points: [(10, 0), (6, 8), (-8, 6), (0, -10)])"), 100.0 * PI, 0.02);
    assert_near(volume("Contour(width: 20, height: 20, upper: 1, lower: 0)"), 200.0 + 50.0 * PI, 0.03);
    for (y, m) in [(1.0, 0.6), (-1.0, -2.0)] {
        let Point { coords: at } = Prober::new(prism("Contour(width: 2, height: 2, upper: 0.6, lower: -2)"))
            .read(Point::new(0.8, y, 0.5))
            .shape
            .point;
        assert_near(at.x * at.x + at.y * at.y - m * (at.x * at.y).powi(2), 1.0, 3e-4);
    }
    let parabola = Conic::new(
        [Point2::new(-1.0, 1.0), Point2::new(2.0, 4.0)],
        [-2.0f64, 4.0].map(|slope| slope.atan().to_degrees()),
        Point2::origin(),
    )
    .unwrap();
    steps(9).map(|t| parabola.point(t)).for_each(|point| assert_near(point.y, point.x * point.x, 1e-12));
}

#[test]
fn what_cannot_be_built_says_why() {
    let round = "sections: [(at: 0, section: Circle(radius: 30)), (at: 40, section: Circle(radius: 30))]";
    let dented = "Conics(nodes: [(at: (1, 0), direction: 90, shoulder: (2, 2)), (at: (0, 1), direction: 180), (at: (0, 0), direction: 0)])";
    for (part, message) in [
        (format!("Duct(spine: Bend(radius: 25), {round})"), "bends more tightly than the section allows"),
        (
            format!("Duct(spine: Through([(0, 0, 0), (0, 0, 20), (20, 0, 30), (40, 0, 20)]), {round})"),
            "bends more tightly",
        ),
        (format!("Volute(base_radius: 50, throat_area: 900, section: {dented})"), "no conic runs from node 1"),
        ("Volute(base_radius: 50)".into(), "no area at 360°"),
        ("Volute(base_radius: 5, throat_area: 900)".into(), "Give a larger base radius"),
        ("Volute(base_radius: 50, throat_area: 900, slot: (width: 5, radius: 60))".into(), "below `base_radius`"),
        ("Volute(base_radius: 50, law: Table([(90, -1), (360, 5)]))".into(), "`area` cannot be -1"),
        (format!("Volute(base_radius: 50, {round})"), "The last section is the throat"),
        ("Curve(points: [(0, 0), (1, 0), (1, 0), (2, 2)])".into(), "points 2 and 3 are the same"),
        ("Curve(points: [])".into(), "at least 3 points"),
    ] {
        assert_holds(&try_part(&part, &[]).unwrap_err().to_string(), message);
    }
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_reference_volute_has_its_areas() {
    let part = open(reference("scenes/volute.ron")).parts.remove(0);
    let worst = max_relative_error(&part, 45, area, |angle| 900.0 * angle / 360.0);
    println!("the volute's areas are within {:.3} % of its law", 100.0 * worst);
    assert_near(worst, 0.0, 0.01);
    assert_solid(&part);
}
