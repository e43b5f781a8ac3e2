//! A plane curve of a few points, to be densified: a part of its own, or a section of another.

mod builder;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::common::{Tables, positive};
use super::mandrel::PlanePoints;
use crate::error::{Error, Place, Result};
use crate::geometry::densify::{Densified, Polyline, Refinement, Rule};
use crate::geometry::{Bounds, Interpolation, Point, Point2, Scheme, Vector, fair, polygon};
use crate::model::{Axis, Details, Face, Finding, Part, Placement, Radial};
use crate::read::Contour;
use crate::text::{is_default, numbered};

/// With neither steps nor a tolerance, the tolerance is this share of the curve's size.
const DEFAULT_TOLERANCE: f64 = 1e-5;
/// The wall that shows a curve passes through about so many of its points, and is this share of its size high.
const WALL_POINTS: usize = 600;
const WALL_HEIGHT: f64 = 0.12;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CurveSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub points: PlanePoints,
    /// It is closed too if its last point repeats its first, and as a section.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: bool,
    /// Counted from 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub corners: Vec<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub rule: Rule,
    #[serde(default, skip_serializing_if = "is_default")]
    pub steps: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
}

impl CurveSpec {
    pub fn new(points: PlanePoints) -> Self {
        Self {
            name: String::new(),
            points,
            closed: false,
            corners: Vec::new(),
            rule: Rule::default(),
            steps: None,
            tolerance: None,
        }
    }

    /// The same with these points listed in the scene.
    pub fn listing(&self, curve: &Polyline) -> Self {
        let points = PlanePoints::Listed(curve.points.iter().map(|point| (point.x, point.y)).collect());
        Self {
            points,
            closed: curve.is_closed,
            corners: curve.corners.iter().map(|corner| corner + 1).collect(),
            ..self.clone()
        }
    }

    /// The points as they are given, with the place of their file.
    pub fn given(&self, tables: &Tables, is_section: bool) -> Result<(Polyline, Option<Place>)> {
        let (points, marked, place) = self.points.as_given(tables)?;
        let mut curve = polyline(&Contour { place: Place::default(), points, corners: marked });
        curve.is_closed |= self.closed || is_section;
        curve.corners.extend(self.corners.iter().map(|number| number.wrapping_sub(1)));
        curve.corners.sort_unstable();
        curve.corners.dedup();
        Ok((curve, place))
    }

    pub fn refinement(&self, given: &Polyline) -> Result<Refinement> {
        match (self.steps, self.tolerance) {
            (Some(_), Some(_)) => Err(Error::new("a curve has both `steps` and `tolerance`", "Keep one of them.")),
            (Some(steps), None) => Ok(Refinement::Steps(steps)),
            (None, Some(tolerance)) => positive("tolerance", tolerance).map(Refinement::Tolerance),
            (None, None) => Ok(Refinement::Tolerance(DEFAULT_TOLERANCE * size(&given.points))),
        }
    }

    /// The given curve, and the dense one.
    pub fn densified(&self, tables: &Tables, is_section: bool) -> Result<(Polyline, Densified)> {
        let (given, place) = self.given(tables, is_section)?;
        let in_file = |error| Error { place: place.map(|place| Place { line: None, ..place }), ..Error::from(error) };
        let dense = given.densified(self.rule, self.refinement(&given)?).map_err(in_file)?;
        Ok((given, dense))
    }
}

/// It is closed if its last point repeats its first.
pub fn polyline(contour: &Contour) -> Polyline {
    let mut points: Vec<Point2> = contour.points.iter().map(|point| point.xy()).collect();
    let is_closed = points.len() > 3 && (points[0] - points[points.len() - 1]).norm() <= 1e-12 * size(&points);
    points.truncate(points.len() - usize::from(is_closed));
    Polyline { corners: contour.corners.iter().map(|corner| corner % points.len()).collect(), points, is_closed }
}

pub fn in_space(point: Point2) -> Point {
    Point::new(point.x, point.y, 0.0)
}

pub fn size(points: &[Point2]) -> f64 {
    points.iter().copied().map(in_space).collect::<Bounds>().diagonal()
}

/// Names the given points that turn against both their neighbours, and those after which the curve swings far out.
pub fn findings(given: &Polyline, dense: &Densified) -> Vec<Finding> {
    let (points, count) = (&dense.curve.points, dense.curve.points.len());
    let swings = |&i: &usize| {
        let (from, to) = (dense.given[i], dense.given.get(i + 1).copied().unwrap_or(count));
        let length: f64 = (from..to).map(|k| (points[(k + 1) % count] - points[k]).norm()).sum();
        // A half circle is 1.57 times as long as its chord.
        length > 1.6 * (points[to % count] - points[from]).norm()
    };
    let found = [
        (given.analysis().oscillations, "the given points oscillate at", "densifying keeps that"),
        (
            (0..given.segment_count()).filter(swings).collect(),
            "the curve swings far out after",
            "add points there, or mark a corner",
        ),
    ];
    let finding = |(indices, cause, remedy): (Vec<usize>, &str, &str)| {
        let numbers: Vec<usize> = indices.iter().map(|i| i + 1).collect();
        (!numbers.is_empty()).then(|| Finding::repair(format!("{cause} {}; {remedy}", numbered("point", &numbers))))
    };
    found.into_iter().filter_map(finding).collect()
}

/// The curve, shown as the top of a low wall.
pub fn build(name: &str, curve_spec: &CurveSpec, tables: &Tables) -> Result<Part> {
    let (given, whole) = curve_spec.densified(tables, false)?;
    let size = size(&given.points);
    let dense = match whole.curve.points.len() {
        ..=WALL_POINTS => whole.clone(),
        _ => given.densified(curve_spec.rule, Refinement::Tolerance(3.0 * DEFAULT_TOLERANCE * size))?,
    };
    let Polyline { points, is_closed, corners } = &dense.curve;
    let start = corners.first().copied().filter(|_| *is_closed).unwrap_or(0);
    let path: Vec<Point> =
        (0..=dense.curve.segment_count()).map(|k| in_space(points[(start + k) % points.len()])).collect();
    let mut inner: Vec<usize> = corners.iter().map(|corner| corner - start).chain(fair::corners(&path)).collect();
    inner.retain(|k| (1..path.len() - 1).contains(k));
    let mut base = fair::through(&path, &inner, *is_closed && corners.is_empty() && inner.is_empty())?;
    if *is_closed && polygon::area_vector(&path).z < 0.0 {
        base = base.reversed();
    }
    let foot = base.mapped(|point| point - Vector::z() * (WALL_HEIGHT * size));
    let surface = Interpolation::open(Scheme::Cubic, vec![0.0, WALL_HEIGHT * size]).loft(&[foot, base])?;
    let is_solid = *is_closed && polygon::area_vector(&path).norm() > 1e-9 * size * size;
    Ok(Part {
        is_solid,
        points: given.points.iter().copied().map(in_space).collect(),
        placement: Placement { radial: Radial::Along(Axis::Z), ..Placement::default() },
        findings: findings(&given, &whole),
        ..Part::new(
            name,
            Details::Curve(Arc::new(whole.curve)),
            vec![Arc::new(Face { capped: is_solid, ..surface.into() })],
        )
    })
}
