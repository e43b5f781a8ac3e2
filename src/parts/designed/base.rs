//! Base profiles: a thickness distribution along a camber line of length 1.

use std::sync::{Mutex, PoisonError};

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::camber::{Camber, lifted};
use super::thickness::Half;
use crate::error::{Error, Result};
use crate::geometry::spacing::{crowded, look_up};
use crate::geometry::{Curve, Interpolation, Point, Scheme};
use crate::model::{Finding, Profile, ProfileCurves};
use crate::parts::blade::EdgeRadii;
use crate::parts::common::Tables;
use crate::parts::profile::{self, ProfileSpec};
use crate::read::Section;
use crate::text::excerpt;

/// Half-thickness by place, both in per cent of the chord, at 10 % thickness.
type Table = &'static [(f64, f64)];

/// The tables themselves are no smoother than this.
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

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub enum BaseSpec {
    #[default]
    C4,
    Naca65,
    /// Its four digits, such as "2412".
    Naca4(String),
    DoubleCircularArc,
    /// An airfoil file, or the upper half of a symmetric profile.
    Airfoil(String),
    /// The same, with a say in how it is fitted.
    Fitted(Box<ProfileSpec>),
}

#[derive(Debug, Clone)]
pub struct Base {
    /// The upper and the lower. Circular arcs have none, since they follow from the edges.
    pub halves: Option<[Half; 2]>,
    pub thickness: f64,
    pub radii: [f64; 2],
    pub camber: Camber,
    /// Its chord.
    pub chord: f64,
    pub findings: Vec<Finding>,
}

impl BaseSpec {
    pub fn file_mut(&mut self) -> Option<&mut String> {
        match self {
            Self::Airfoil(file) => Some(file),
            Self::Fitted(spec) => Some(&mut spec.points),
            _ => None,
        }
    }

    pub fn base(&self, tables: &Tables) -> Result<Base> {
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
        match self {
            Self::C4 => of_table(C4, [1.2, 0.6]),
            Self::Naca65 => of_table(NACA_65, [0.687, 0.0]),
            Self::Naca4(digits) => four_digit(digits),
            Self::DoubleCircularArc => Ok(Base {
                halves: None,
                thickness: 0.06,
                radii: [0.004; 2],
                camber: Camber::straight(),
                chord: 1.0,
                findings: Vec::new(),
            }),
            Self::Airfoil(file) => fitted(profile::section_of(file, tables)?, &ProfileSpec::default()),
            Self::Fitted(spec) => fitted(profile::section_of(&spec.points, tables)?, spec),
        }
    }
}

/// After Jacobs, Ward and Pinkerton.
fn four_digit(name: &str) -> Result<Base> {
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
    let (length, roots) = (line.knots().end(), crowded(48, 0.0));
    let places = line.knots().subdivided(1, 200);
    let xs: Vec<f64> = places.iter().map(|&along| line.point(along).x).collect();
    let point = |root: f64| {
        let x = root * root;
        let half = 5.0 * thickness * (0.2969 * root + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1015 * x))));
        Point::new(look_up(&xs, &places, x), half, 0.0) / length
    };
    let half = Half::new(
        Interpolation::open(Scheme::Cubic, roots.clone())
            .curve(&roots.iter().map(|&root| point(root)).collect::<Vec<_>>())?,
    );
    let radii = [1.1019 * thickness * thickness / length, half.blunt_radius()];
    Ok(Base {
        thickness: 2.0 * half.height(),
        halves: Some([half.clone(), half]),
        radii,
        camber,
        chord: 1.0 / length,
        findings: Vec::new(),
    })
}

/// The last one is kept, since every step of a dragged value asks for it again.
fn fitted(section: &Section, spec: &ProfileSpec) -> Result<Base> {
    static LAST: Mutex<Option<(Section, ProfileSpec, Base)>> = Mutex::new(None);
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((.., base)) = last.as_ref().filter(|(known, own, _)| known == section && own == spec) {
        return Ok(base.clone());
    }
    let mut findings = Vec::new();
    let profile = profile::fit(section, spec, &mut findings)?;
    let findings = findings
        .into_iter()
        .map(|own| Finding { text: format!("base profile: {}", own.text), place: None, ..own })
        .collect();
    let base = Base { findings, ..of_profile(&profile)? };
    *last = Some((section.clone(), spec.clone(), base.clone()));
    Ok(base)
}

/// Each side is measured from a mean line through the centres of the edges, so laying it on that line gives it back.
fn of_profile(profile: &Profile) -> Result<Base> {
    let (sides, tips) = ([profile.curves.sides[0].clone(), profile.lower()], profile.tips());
    let ends = [0, 1].map(|end| profile.curves.circles[end].map_or(tips[end], |circle| circle.centre));
    let way = (ends[1] - ends[0]).normalize();
    let level = |point: Point| Point::new((point - ends[0]).dot(&way), way.cross(&(point - ends[0])).z, 0.0);
    let (sides, reach) = (sides.map(|side| side.mapped(level)), level(ends[1]).x);
    let radii = profile.curves.circles.map(|circle| circle.map_or(0.0, |own| own.radius));
    let height = mean_line(&sides, reach);
    let inside = |x: f64, radius: f64| radius / 1f64.hypot((height(x + 1e-6 * reach) - height(x)) / (1e-6 * reach));
    let range = [-inside(0.0, radii[0]), reach + inside(reach, radii[1])];
    let camber = Camber::of_heights(range, &height);
    let [nose, tail] = range.map(|x| Point::new(x, height(x), 0.0));
    let line = camber.line((tail - nose).norm())?;
    let (length, along) = (line.knots().end(), (tail - nose).normalize());
    let half = |side: usize| -> Result<Half> {
        let ts = sides[side].knots().subdivided(6, 96);
        let point = |&t: &f64| {
            let offset = sides[side].point(t) - nose;
            let at = lifted(&line, Point::new(offset.dot(&along), along.cross(&offset).z, 0.0));
            Point::new(at.x, at.y * ProfileCurves::sign(side), 0.0) / length
        };
        Ok(Half::new(Interpolation::open(Scheme::Cubic, ts.clone()).curve(&ts.iter().map(point).collect::<Vec<_>>())?))
    };
    let halves = [half(0)?, half(1)?];
    // A blunt edge is rounded within the chord.
    let blunt = halves.iter().map(Half::blunt_radius).sum::<f64>() / 2.0;
    let radii = [radii[0] / length, if profile.curves.circles[1].is_some() { radii[1] / length } else { blunt }];
    Ok(Base {
        thickness: Half::thickness(&halves),
        halves: Some(halves),
        radii,
        camber,
        chord: (tail - nose).norm() / length,
        findings: Vec::new(),
    })
}

/// The polynomial that is zero at 0 and at `reach`, and nearest to halfway between the sides.
fn mean_line(sides: &[Curve; 2], reach: f64) -> impl Fn(f64) -> f64 + use<> {
    const TERMS: usize = 6;
    let term = move |x: f64, k: usize| x / reach * (1.0 - x / reach) * (2.0 * x / reach - 1.0).powi(k as i32);
    let tables = sides.each_ref().map(|side| {
        crowded(200, 0.5)
            .into_iter()
            .map(|t| side.point(t))
            .map(|point| (point.x, point.y))
            .unzip::<_, _, Vec<_>, Vec<_>>()
    });
    let xs: Vec<f64> = (1..50).map(|k| reach * f64::from(k) / 50.0).collect();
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
