//! Base profiles: a thickness distribution along a camber line of length 1, from a table, a formula or a file.

use std::sync::{Mutex, PoisonError};

use nalgebra::{DMatrix, DVector};

use super::camber::{Camber, to_camber_coordinates};
use super::spec::BaseSpec;
use super::thickness::BaseSide;
use crate::error::{Error, Result};
use crate::geometry::spacing::{cosine_spaced, look_up};
use crate::geometry::{Curve, Interpolation, Point, Scheme};
use crate::model::{Finding, Profile, ProfileCurves};
use crate::parts::blade::EdgeRadii;
use crate::parts::common::Tables;
use crate::parts::profile::{self, ProfileSpec};
use crate::read::Section;
use crate::text::excerpt;

/// Pairs of a position and the half-thickness there, both in per cent of the chord, for a profile that is 10 % thick.
type Table = &'static [(f64, f64)];

/// The tolerance of the fit to a table, in per cent of the chord. The tables themselves are no smoother than this.
const TABLE_TOLERANCE: f64 = 0.016;

#[rustfmt::skip]
const C4: Table = &[
    (0.0, 0.0), (1.25, 1.65), (2.5, 2.27), (5.0, 3.08), (7.5, 3.62), (10.0, 4.02), (15.0, 4.55), (20.0, 4.83),
    (30.0, 5.0), (40.0, 4.89), (50.0, 4.57), (60.0, 4.05), (70.0, 3.37), (80.0, 2.54), (90.0, 1.6), (95.0, 1.06),
    (100.0, 0.0),
];

/// From NACA RM L51G31.
#[rustfmt::skip]
const NACA_65: Table = &[
    (0.0, 0.0), (0.5, 0.772), (0.75, 0.932), (1.25, 1.169), (2.5, 1.574), (5.0, 2.177), (7.5, 2.647), (10.0, 3.04),
    (15.0, 3.666), (20.0, 4.143), (25.0, 4.503), (30.0, 4.76), (35.0, 4.924), (40.0, 4.996), (45.0, 4.963),
    (50.0, 4.812), (55.0, 4.53), (60.0, 4.146), (65.0, 3.682), (70.0, 3.156), (75.0, 2.584), (80.0, 1.987),
    (85.0, 1.385), (90.0, 0.81), (95.0, 0.306), (100.0, 0.0),
];

/// A profile, separated into thickness and camber. All its lengths are fractions of the length of its camber line.
#[derive(Debug, Clone)]
pub struct BaseProfile {
    /// The upper and the lower side. A double circular arc has none, since its sides follow from its edges.
    pub sides: Option<[BaseSide; 2]>,
    /// The largest thickness.
    pub thickness: f64,
    /// The radii of the leading and the trailing edge.
    pub radii: [f64; 2],
    pub camber: Camber,
    /// The distance between the ends of the camber line.
    pub chord: f64,
    /// What the fit of the profile assumed or repaired.
    pub findings: Vec<Finding>,
}

impl BaseProfile {
    /// The profile that `spec` names. Fails if its digits or its file are no profile.
    pub fn new(spec: &BaseSpec, tables: &Tables) -> Result<Self> {
        let of_table = |table: Table, [leading, trailing]: [f64; 2]| {
            let section = Section {
                curves: vec![table.iter().map(|&(x, y)| Point::new(x, y, 0.0)).collect()],
                ..Section::default()
            };
            fitted(
                &section,
                &ProfileSpec {
                    edge_radii: EdgeRadii { leading: Some(leading), trailing: Some(trailing) },
                    tolerance: Some(TABLE_TOLERANCE),
                    ..ProfileSpec::default()
                },
            )
        };
        match spec {
            BaseSpec::C4 => of_table(C4, [1.2, 0.6]),
            BaseSpec::Naca65 => of_table(NACA_65, [0.687, 0.0]),
            BaseSpec::Naca4(digits) => naca_4_digit(digits),
            BaseSpec::DoubleCircularArc => Ok(BaseProfile {
                sides: None,
                thickness: 0.06,
                radii: [0.004; 2],
                camber: Camber::straight(),
                chord: 1.0,
                findings: Vec::new(),
            }),
            BaseSpec::Airfoil(file) => fitted(profile::section_of(file, tables)?, &ProfileSpec::default()),
            BaseSpec::Fitted(spec) => fitted(profile::section_of(&spec.points, tables)?, spec),
        }
    }
}

/// A NACA 4-digit airfoil, by the formulas of Jacobs, Ward and Pinkerton.
fn naca_4_digit(name: &str) -> Result<BaseProfile> {
    let digits: Option<Vec<f64>> = name
        .to_uppercase()
        .trim_start_matches("NACA")
        .trim()
        .chars()
        .map(|digit| digit.to_digit(10).map(f64::from))
        .collect();
    let (height, peak, thickness) = match digits.as_deref() {
        Some(&[height, peak, tens, ones]) if tens + ones > 0.0 && (height == 0.0 || peak > 0.0) => {
            (height / 100.0, peak / 10.0, tens / 10.0 + ones / 100.0)
        }
        _ => {
            return Err(Error::new(
                format!("\"{}\" is no NACA 4-digit profile", excerpt(name)),
                "Give camber, its place and thickness, such as \"2412\" or \"0010\".",
            ));
        }
    };
    let camber = Camber::of_heights([0.0, 1.0], |x| {
        if height == 0.0 {
            0.0
        } else {
            height * (1.0 - ((x - peak) / if x < peak { peak } else { 1.0 - peak }).powi(2))
        }
    });
    let line = camber.line(1.0)?;
    let length = line.knots().end();
    // The thickness grows like √x from the leading edge, so it is a smooth function of that root.
    let roots = cosine_spaced(48, 0.0);
    let lengths = line.knots().subdivided(1, 200);
    let xs: Vec<f64> = lengths.iter().map(|&along| line.point(along).x).collect();
    let point = |root: f64| {
        let x = root * root;
        let half = 5.0 * thickness * (0.2969 * root + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1015 * x))));
        Point::new(look_up(&xs, &lengths, x), half, 0.0) / length
    };
    let half = BaseSide::new(
        Interpolation::open(Scheme::Cubic, roots.clone())
            .curve(&roots.iter().map(|&root| point(root)).collect::<Vec<_>>())?,
    );
    let radii = [1.1019 * thickness * thickness / length, half.blunt_radius()];
    Ok(BaseProfile {
        thickness: 2.0 * half.height(),
        sides: Some([half.clone(), half]),
        radii,
        camber,
        chord: 1.0 / length,
        findings: Vec::new(),
    })
}

/// The base profile that is fitted to the points of `section`. The latest result is cached, since it is asked for again
/// at every step while a value is dragged in the window.
fn fitted(section: &Section, spec: &ProfileSpec) -> Result<BaseProfile> {
    static LAST: Mutex<Option<(Section, ProfileSpec, BaseProfile)>> = Mutex::new(None);
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((.., base)) = last.as_ref().filter(|(known, known_spec, _)| known == section && known_spec == spec) {
        return Ok(base.clone());
    }
    let mut findings = Vec::new();
    let profile = profile::fit(section, spec, &mut findings)?;
    let findings = findings
        .into_iter()
        .map(|finding| Finding { text: format!("base profile: {}", finding.text), place: None, ..finding })
        .collect();
    let base = BaseProfile { findings, ..from_fitted_profile(&profile)? };
    *last = Some((section.clone(), spec.clone(), base.clone()));
    Ok(base)
}

/// Separates a fitted profile into a camber line and the heights of its sides over that.
///
/// The camber line passes through the centres of the edges' circles. It need not lie exactly midway between the sides,
/// since each is measured from it separately, and so is reproduced when it is laid on it again.
fn from_fitted_profile(profile: &Profile) -> Result<BaseProfile> {
    let tips = profile.tips();
    let centres = [0, 1].map(|end| profile.curves.circles[end].map_or(tips[end], |circle| circle.centre));
    let direction = (centres[1] - centres[0]).normalize();
    let along_centres =
        |point: Point| Point::new((point - centres[0]).dot(&direction), direction.cross(&(point - centres[0])).z, 0.0);
    let sides = [profile.curves.sides[0].clone(), profile.lower()].map(|side| side.mapped(along_centres));
    let distance = along_centres(centres[1]).x;
    let radii = profile.curves.circles.map(|circle| circle.map_or(0.0, |circle| circle.radius));
    let height = mean_line(&sides, distance);
    // The camber line continues from each centre for one radius, to the edge itself.
    let x_of_radius =
        |x: f64, radius: f64| radius / 1f64.hypot((height(x + 1e-6 * distance) - height(x)) / (1e-6 * distance));
    let range = [-x_of_radius(0.0, radii[0]), distance + x_of_radius(distance, radii[1])];
    let camber = Camber::of_heights(range, &height);
    let [leading, trailing] = range.map(|x| Point::new(x, height(x), 0.0));
    let line = camber.line((trailing - leading).norm())?;
    let length = line.knots().end();
    let along = (trailing - leading).normalize();
    let half = |side: usize| -> Result<BaseSide> {
        let ts = sides[side].knots().subdivided(6, 96);
        let point = |&t: &f64| {
            let offset = sides[side].point(t) - leading;
            let at = to_camber_coordinates(&line, Point::new(offset.dot(&along), along.cross(&offset).z, 0.0));
            Point::new(at.x, at.y * ProfileCurves::sign(side), 0.0) / length
        };
        Ok(BaseSide::new(
            Interpolation::open(Scheme::Cubic, ts.clone()).curve(&ts.iter().map(point).collect::<Vec<_>>())?,
        ))
    };
    let halves = [half(0)?, half(1)?];
    // A blunt trailing edge is rounded within the chord.
    let blunt = halves.iter().map(BaseSide::blunt_radius).sum::<f64>() / 2.0;
    let radii = [radii[0] / length, if profile.curves.circles[1].is_some() { radii[1] / length } else { blunt }];
    Ok(BaseProfile {
        thickness: BaseSide::thickness(&halves),
        sides: Some(halves),
        radii,
        camber,
        chord: (trailing - leading).norm() / length,
        findings: Vec::new(),
    })
}

/// The polynomial that is zero at x = 0 and at `distance`, and in the least-squares sense midway between the `sides`.
fn mean_line(sides: &[Curve; 2], distance: f64) -> impl Fn(f64) -> f64 + use<> {
    const TERMS: usize = 6;
    let term = move |x: f64, k: usize| x / distance * (1.0 - x / distance) * (2.0 * x / distance - 1.0).powi(k as i32);
    let tables = sides.each_ref().map(|side| {
        cosine_spaced(200, 0.5)
            .into_iter()
            .map(|t| side.point(t))
            .map(|point| (point.x, point.y))
            .unzip::<_, _, Vec<_>, Vec<_>>()
    });
    let xs: Vec<f64> = (1..50).map(|k| distance * f64::from(k) / 50.0).collect();
    let means = DVector::from_iterator(
        xs.len(),
        xs.iter().map(|&x| tables.iter().map(|(xs, ys)| look_up(xs, ys, x) / 2.0).sum()),
    );
    let weights = DMatrix::from_fn(xs.len(), TERMS, |i, k| term(xs[i], k))
        .svd(true, true)
        .solve(&means, 1e-12)
        .unwrap_or_else(|_| DVector::zeros(TERMS));
    move |x| (0..TERMS).map(|k| weights[k] * term(x, k)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn naca_0012_has_its_textbook_thickness_and_leading_edge_radius() {
        let base = naca_4_digit("NACA 0012").unwrap();
        assert!((base.thickness - 0.12).abs() < 1e-4 && (base.radii[0] - 0.015_867).abs() < 1e-6);
        assert!(["001", "2012", "0000", "24x2"].iter().all(|name| naca_4_digit(name).is_err()));
    }

    #[test]
    fn the_mean_line_of_two_parabolas_is_their_mean() {
        let parabola =
            |apex: f64| Curve::bezier(vec![Point::origin(), Point::new(1.0, apex, 0.0), Point::new(2.0, 0.0, 0.0)]);
        let height = mean_line(&[parabola(0.6).unwrap(), parabola(-0.2).unwrap()], 2.0);
        assert!([0.0, 0.3, 1.0, 2.0].iter().all(|&x| (height(x) - 0.1 * x * (2.0 - x)).abs() < 1e-4));
    }
}
