//! Wind turbine blades from windIO files, in both versions of the format.

use std::f64::consts::{PI, TAU};

use loftwind::analysis::{Measures, Prober, SpanRow};
use loftwind::geometry::{HermiteFunction, Point, Uv};
use loftwind::mesh::{self, ExportScope};
use loftwind::model::Units;

use crate::profiles::naca;
use crate::reference::reference;
use crate::support::*;

/// One entry of a windIO file's list of airfoils. `key` is the version's name for the relative thickness.
fn airfoil(name: &str, key: &str, thickness: f64, points: impl Iterator<Item = Point>) -> String {
    let (x, y): (Vec<f64>, Vec<f64>) = points.map(|point| (point.x, point.y)).unzip();
    format!("  - name: {name}\n    {key}: {thickness}\n    coordinates:\n      x: {x:?}\n      y: {y:?}\n")
}

/// A windIO file of this version. Its blade is 40 long, with a circle of diameter 2 at the root, and from the middle a
/// cambered airfoil of chord 3 that is twisted by 10 degrees.
pub fn turbine(version: u8) -> String {
    let axis = "reference_axis: {x: {grid: &all [0, 0.5, 1], values: [0, 0, 0]}, y: {grid: *all, values: [0, 0, 0]}, z: {grid: [0., 1.], values: [0, 4.e+1]}}";
    let blade = match version {
        1 => format!(
            "outer_shape_bem:\n      {axis}\n      twist: {{grid: *all, values: [0, {0}, {0}]}}\n      pitch_axis: {{grid: *all, values: [0.5, 0.25, 0.25]}}\n      airfoil_position: {{grid: *all, labels: [round, foil, foil]}}",
            10f64.to_radians()
        ),
        _ => format!(
            "{axis}\n    outer_shape:\n      twist: {{grid: *all, values: [0, 10, 10]}}\n      section_offset_y: {{grid: *all, values: [1, 0.75, 0.75]}}\n      rthick: {{grid: *all, values: [1, 0.2, 0.2]}}\n      airfoils: [{{name: round}}, {{name: foil}}]"
        ),
    };
    let key = if version == 1 { "relative_thickness" } else { "rthick" };
    let round = airfoil(
        "round",
        key,
        1.0,
        steps(101).map(|t| Point::new(0.5 + 0.5 * (TAU * t).cos(), 0.5 * (TAU * t).sin(), 0.0)),
    );
    let foil = airfoil("foil", key, 0.2, naca(0.04, 0.4, 0.2, 51).into_iter().map(|point| point / 100.0));
    format!(
        "name: test\ncomponents:\n  blade:\n    {blade}\n      chord:\n        grid: *all\n        values: [2, 3, 3]\nairfoils:\n{round}{foil}"
    )
}

#[test]
fn both_versions_place_their_sections_as_windio_says() {
    for version in [1, 2] {
        let model = open_text(turbine(version));
        let part = &model.parts[0];
        assert_eq!((model.units, findings(&model).as_str()), (Units::Metre, ""));
        // The suction side faces +x, the trailing edge +y, and twist turns the leading edge upwind, toward -x.
        let (sin, cos) = 10f64.to_radians().sin_cos();
        let in_section = |point: &Point| (point.x * 0.03 - 0.75, point.y * 0.03);
        let expected: Vec<Point> = naca(0.04, 0.4, 0.2, 37)
            .iter()
            .map(in_section)
            .map(|(along, up)| Point::new(up * cos + along * sin, along * cos - up * sin, 31.0))
            .collect();
        assert_near(farthest(part, &expected), 0.0, 5e-4);
        let rows = SpanRow::all(part).unwrap();
        [(rows[0].area, PI), (rows[0].thickness, 2.0), (rows[rows.len() - 1].thickness, 0.6)]
            .into_iter()
            .for_each(|(found, exact)| assert_near(found / exact, 1.0, 3e-3));
        assert_near(rows[rows.len() - 1].twist_deg, 10.0, 0.5);
        assert!(Measures::of(part).volume.unwrap() > 0.0);
        assert_watertight(&mesh::for_export(part, 0.005, &ExportScope::default()));
    }
}

#[test]
fn faults_in_a_turbine_name_their_line() {
    for (from, to, line, words) in [
        ("values: [2, 3, 3]", "values: [2, 3]", 11, "3 places in its grid and 2 values"),
        ("values: [2, 3, 3]", "values: [2, 0, 3]", 11, "`chord` is 0"),
        ("values: [2, 3, 3]", "values: [2, wide, 3]", 11, ""),
        ("[round, foil, foil]", "[round, foil, foill]", 8, "Did you mean \"foil\"?"),
        ("y: [0.0, ", "y: [", 13, "are no airfoil"),
    ] {
        let error = try_text(turbine(1).replacen(from, to, 1)).unwrap_err();
        assert_holds(&error.to_string(), words);
        assert_eq!(error.place.unwrap().line, Some(line), "{}", error.cause);
    }
    let doubling: String = (1..30).map(|k| format!("a{k}: &a{k} [*a{0}, *a{0}, *a{0}]\n", k - 1)).collect();
    assert!(try_text(format!("a0: &a0 [1]\n{doubling}{}", turbine(1))).is_err());
}

/// The values are those of SciPy's PchipInterpolator.
#[test]
fn monotone_interpolation_is_pchip() {
    let function =
        HermiteFunction::monotone(&[0.0, 0.02, 0.15, 0.25, 0.6, 1.0], &[1.0, 1.0, 0.5, 0.36, 0.24, 0.3]).unwrap();
    [(0.01, 1.0), (0.1, 0.7030947088), (0.4, 0.2823768710), (0.9, 0.2674017857)]
        .into_iter()
        .for_each(|(x, value)| assert_near(function.at(x), value, 1e-9));
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_iea_15_mw_blade_is_the_same_in_both_versions() {
    let parts = [1, 2]
        .map(|version| open(reference(&format!("data/wind/IEA-15-240-RWT_windio{version}.yaml"))).parts.remove(0));
    for (part, other) in [(0, 1), (1, 0)].map(|(a, b)| (&parts[a], Prober::new(parts[b].clone()))) {
        let bounds = Measures::of(part).bounds;
        let rows = SpanRow::all(part).unwrap();
        let surface = &part.faces[0].surface;
        assert_eq!(part.findings, []);
        assert_near(bounds.max.z - bounds.min.z, 117.0, 0.01);
        assert_near(rows[0].chord, 5.2, 0.005);
        assert_near(rows[0].twist_deg, 15.59, 0.05);
        let uvs = steps(60)
            .flat_map(|s| steps(150).map(move |t| Uv::new(surface.u().at_fraction(s), surface.v().at_fraction(t))));
        let apart = uvs.map(|uv| other.nearest(surface.point(uv)).1.distance).fold(0.0, f64::max);
        println!("{apart} m apart");
        assert!(apart < 0.01);
    }
}
