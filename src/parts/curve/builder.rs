//! Which file the description of a densified curve reads, and how the curve is shown as the top of a low wall.

use std::sync::Arc;

use super::polyline::{findings, in_space, size};
use super::spec::{CurveSpec, DEFAULT_TOLERANCE};
use crate::error::Result;
use crate::geometry::densify::{Polyline, Refinement};
use crate::geometry::{CornerDetector, Curve, Interpolation, Point, Scheme, Vector, fair, polygon};
use crate::model::{Axis, Details, Face, Part, Placement, Radial};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};

/// A curve with more points than this is densified again, more coarsely, for its wall.
const MAX_WALL_POINTS: usize = 600;
/// The height of the wall, as a fraction of the curve's size.
const WALL_HEIGHT: f64 = 0.12;

impl PartBuilder for CurveSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.points.file_mut().map(|file| (file, ReadAs::AsContour)).into_iter().collect()
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("curve")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        let (input, dense) = self.densified(&inputs.tables, false)?;
        let size = size(&input.points);
        let shown = match dense.curve.points.len() {
            ..=MAX_WALL_POINTS => dense.curve.clone(),
            _ => input.densified(self.rule, Refinement::Tolerance(3.0 * DEFAULT_TOLERANCE * size))?.curve,
        };
        let (top, area) = spline_through(&shown)?;
        let bottom = top.mapped(|point| point - Vector::z() * (WALL_HEIGHT * size));
        let surface = Interpolation::open(Scheme::Cubic, vec![0.0, WALL_HEIGHT * size]).loft(&[bottom, top])?;
        let is_solid = shown.is_closed && area > 1e-9 * size * size;
        let faces = vec![Arc::new(Face { capped: is_solid, ..surface.into() })];
        Ok(Part {
            is_solid,
            points: input.points.iter().copied().map(in_space).collect(),
            placement: Placement { radial: Radial::Along(Axis::Z), ..Placement::default() },
            findings: findings(&input, &dense),
            ..Part::new(name, Details::Curve(Arc::new(dense.curve)), faces)
        })
    }
}

/// The spline through a dense polyline, and the area that the polyline encloses.
///
/// A closed spline runs anticlockwise, so that the wall faces outward, and starts at a corner if it has one.
fn spline_through(polyline: &Polyline) -> Result<(Curve, f64)> {
    let Polyline { points, is_closed, corners } = polyline;
    let start = corners.first().copied().filter(|_| *is_closed).unwrap_or(0);
    let path: Vec<Point> =
        (0..=polyline.segment_count()).map(|k| in_space(points[(start + k) % points.len()])).collect();
    let mut inner_corners: Vec<usize> =
        corners.iter().map(|corner| corner - start).chain(CornerDetector::OPEN_POLYLINE.find(&path)).collect();
    inner_corners.retain(|k| (1..path.len() - 1).contains(k));
    let spline = fair::through(&path, &inner_corners, *is_closed && corners.is_empty() && inner_corners.is_empty())?;
    let area = polygon::area_vector(&path).z;
    Ok((if *is_closed && area < 0.0 { spline.reversed() } else { spline }, area.abs()))
}
