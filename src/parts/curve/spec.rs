//! How a scene describes a densified curve.

use serde::{Deserialize, Serialize};

use super::points::PlanePoints;
use super::polyline::{polyline, size};
use crate::error::{Error, Place, Result};
use crate::geometry::densify::{Densified, Polyline, Refinement, Rule};
use crate::parts::common::{Tables, positive};
use crate::read::Contour;
use crate::text::is_default;

/// The tolerance when neither it nor a number of steps is given, as a fraction of the curve's size.
pub(super) const DEFAULT_TOLERANCE: f64 = 1e-5;

/// A plane curve through a few points, made dense by subdivision that adds no oscillation.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CurveSpec {
    /// The part's name. If it is empty, the part is named after its file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The points that the curve passes through, in order.
    pub points: PlanePoints,
    /// Whether the curve returns to its first point. It also does if its last point repeats its first, and when it is a
    /// cross-section.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: bool,
    /// The numbers of the points that stay sharp, counted from 1. They add to those that a file marks.
    #[serde(default, skip_serializing_if = "is_default")]
    pub corners: Vec<usize>,
    /// The rule that places each new point. The default gives the smoothest curve.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rule: Rule,
    /// How many times every segment is halved. It cannot be given together with `tolerance`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub steps: Option<u32>,
    /// Segments are halved until they lie within this distance of the curve. The default is 1e-5 of the curve's size.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
}

impl CurveSpec {
    /// An open curve through `points`, with default settings.
    pub fn new(points: PlanePoints) -> Self {
        Self { points, ..Self::default() }
    }

    /// This description, with the points, corners and closure of `curve` listed in place of its own.
    pub(crate) fn with_listed_points(&self, curve: &Polyline) -> Self {
        let points = PlanePoints::Listed(curve.points.iter().map(|point| (point.x, point.y)).collect());
        Self {
            points,
            closed: curve.is_closed,
            corners: curve.corners.iter().map(|corner| corner + 1).collect(),
            ..self.clone()
        }
    }

    /// The input points as a polyline, with the place of their file. It is always closed if `is_section`.
    #[doc(hidden)]
    pub fn input_polyline(&self, tables: &Tables, is_section: bool) -> Result<(Polyline, Option<Place>)> {
        let (points, marked, place) = self.points.with_corners(tables)?;
        let mut curve = polyline(&Contour { place: Place::default(), points, corners: marked });
        curve.is_closed |= self.closed || is_section;
        curve.corners.extend(self.corners.iter().map(|number| number.wrapping_sub(1)));
        curve.corners.sort_unstable();
        curve.corners.dedup();
        Ok((curve, place))
    }

    /// How far the `input` polyline is to be refined. Fails if both `steps` and `tolerance` are given.
    pub(crate) fn refinement(&self, input: &Polyline) -> Result<Refinement> {
        match (self.steps, self.tolerance) {
            (Some(_), Some(_)) => Err(Error::new("a curve has both `steps` and `tolerance`", "Keep one of them.")),
            (Some(steps), None) => Ok(Refinement::Steps(steps)),
            (None, Some(tolerance)) => positive("tolerance", tolerance).map(Refinement::Tolerance),
            (None, None) => Ok(Refinement::Tolerance(DEFAULT_TOLERANCE * size(&input.points))),
        }
    }

    /// The input polyline, and the dense one that is made from it.
    #[doc(hidden)]
    pub fn densified(&self, tables: &Tables, is_section: bool) -> Result<(Polyline, Densified)> {
        let (input, place) = self.input_polyline(tables, is_section)?;
        let in_file = |error| Error { place: place.map(|place| Place { line: None, ..place }), ..Error::from(error) };
        let dense = input.densified(self.rule, self.refinement(&input)?).map_err(in_file)?;
        Ok((input, dense))
    }
}
