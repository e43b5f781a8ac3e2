//! Offsets of a surface: its unit normal as a spline on its own knots, so that every offset has those knots too.

use crate::error::Result;
use crate::geometry::spacing::insert;
use crate::geometry::{Curve, Point, Shape, Surface, Vector};

/// The normal turns by at most about this angle between two nodes of an offset.
const MAX_TURN_RAD: f64 = 0.15;
/// The number of corrections that bring the spline of normals to unit length.
const LENGTH_CORRECTIONS: usize = 6;

/// The nodes of v that an offset needs: the surface's own, and more where a corner fans its normals out.
pub fn offset_nodes(surface: &Surface) -> Vec<f64> {
    let mut nodes = surface.v().breaks();
    let shapes = surface.shapes(&[surface.u().start()], &nodes);
    let extra = nodes.windows(2).zip(shapes.windows(2)).flat_map(|(span, ends)| {
        let count = (ends[0].normal.angle(&ends[1].normal) / MAX_TURN_RAD).ceil();
        (1..count as usize).map(move |k| span[0] + (span[1] - span[0]) * k as f64 / count)
    });
    let extra: Vec<f64> = extra.collect();
    insert(&mut nodes, extra, 0.0);
    nodes
}

/// The directions along which a surface is offset.
///
/// Each control vector points along the true normal at its Greville abscissa, as in Schoenberg's variation-diminishing
/// approximation, and only its length is fitted. An interpolant would overshoot beside a corner, and fold the layers
/// there.
#[derive(Debug)]
pub struct NormalField {
    /// The surface that is offset.
    pub base: Surface,
    /// The u of each control vector of a row. A closed surface has one for each node but the last.
    pub us: Vec<f64>,
    /// The field as a spline. Each direction is the vector from the origin to a point of this surface.
    pub spline: Surface,
    /// The control vectors, row by row.
    control: Vec<Vector>,
    is_closed: bool,
}

impl NormalField {
    /// The normals of a cubic surface, which is periodic in u if `is_closed`.
    pub fn new(base: Surface, is_closed: bool) -> Result<Self> {
        let us =
            if is_closed { periodic_greville_abscissae(&base.u().breaks()) } else { base.u().greville_abscissae() };
        let period = base.u().end() - base.u().start();
        let wrapped_us: Vec<f64> = us.iter().map(|&u| if u < base.u().start() { u + period } else { u }).collect();
        let vs = base.v().greville_abscissae();
        let count = us.len();
        let mut shapes = base.shapes(&wrapped_us, &vs);
        let poles = merge_pole_normals(&mut shapes, count, 1e-9 * base.hull().diagonal());

        let control = shapes.iter().map(|shape| shape.normal).collect();
        let mut field = Self { spline: base.clone(), base, us, control, is_closed };
        for _ in 0..LENGTH_CORRECTIONS {
            let mut k = 0;
            field.scaled(|_| 1.0)?.for_each_jet(&wrapped_us, &vs, |_, jet| {
                field.control[k] /= jet.point.coords.dot(&shapes[k].normal).max(0.5);
                k += 1;
            });
        }
        for (row, next_row) in poles {
            // The layers over a round pole must be round there too.
            let tip = field.control[row * count];
            field.control[next_row * count..][..count]
                .iter_mut()
                .for_each(|vector| *vector -= tip * ((*vector - tip).dot(&tip) / tip.norm_squared()));
        }
        field.tilted(|_, _| Vector::zeros())
    }

    /// Adds to each control vector what `change` returns for its row and its present value.
    pub fn tilted(mut self, change: impl Fn(usize, Vector) -> Vector) -> Result<Self> {
        let count = self.us.len();
        self.control.iter_mut().enumerate().for_each(|(k, vector)| *vector += change(k / count, *vector));
        Ok(Self { spline: self.scaled(|_| 1.0)?, ..self })
    }

    /// The field as a spline, with each control vector multiplied by the `factor` for its index.
    fn scaled(&self, factor: impl Fn(usize) -> f64) -> Result<Surface> {
        let control: Vec<Point> =
            self.control.iter().enumerate().map(|(k, vector)| (vector * factor(k)).into()).collect();
        if !self.is_closed {
            return Ok(self.base.with_control(control)?);
        }
        let nodes = self.base.u().breaks();
        let rows = control
            .chunks(self.us.len())
            .map(|row| Curve::closed(&nodes, row))
            .collect::<std::result::Result<Vec<_>, _>>()?;
        Ok(self.base.with_control(rows.iter().flat_map(Curve::control).copied().collect())?)
    }

    /// The base, offset along the field. `heights` has one value for each row, or one for each control vector.
    pub fn offset(&self, heights: &[f64]) -> Result<Surface> {
        let width = self.base.u().control_count();
        let base = self.base.control().iter();
        let control = if heights.len() == self.base.v().control_count() {
            base.zip(self.spline.control())
                .enumerate()
                .map(|(k, (point, normal))| point + normal.coords * heights[k / width])
                .collect()
        } else {
            base.zip(self.scaled(|k| heights[k])?.control()).map(|(point, rise)| point + rise.coords).collect()
        };
        Ok(self.base.with_control(control)?)
    }
}

/// The Greville abscissae of a periodic cubic, one for each node but the last. The first may lie before the first node.
fn periodic_greville_abscissae(nodes: &[f64]) -> Vec<f64> {
    let last = nodes.len() - 1;
    let before = |i: usize| if i == 0 { nodes[last - 1] - (nodes[last] - nodes[0]) } else { nodes[i - 1] };
    (0..last).map(|i| (before(i) + nodes[i] + nodes[i + 1]) / 3.0).collect()
}

/// Gives one normal to each end row of `shapes` that collapses to a pole. Rows have `count` shapes each.
///
/// Returns the index of each such row, with that of the row next to it.
fn merge_pole_normals(shapes: &mut [Shape], count: usize, tolerance: f64) -> Vec<(usize, usize)> {
    let last = shapes.len() / count - 1;
    let mut poles = Vec::new();
    for (row, next_row) in [(0, 1), (last, last - 1)] {
        let end = &mut shapes[row * count..][..count];
        if end.iter().all(|shape| (shape.point - end[0].point).norm() < tolerance) {
            let sum: Vector = end.iter().map(|shape| shape.normal).sum();
            let mean = sum.try_normalize(0.0).unwrap_or_else(Vector::z);
            end.iter_mut().for_each(|shape| shape.normal = mean);
            poles.push((row, next_row));
        }
    }
    poles
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Axis;
    use crate::parts::common::revolve;

    #[test]
    fn the_offset_of_a_sphere_is_a_sphere_up_to_its_poles() {
        let angles: Vec<f64> = (0..=32).map(|k| std::f64::consts::PI * f64::from(k) / 32.0).collect();
        let points: Vec<Point> = angles.iter().map(|angle| Point::new(-angle.cos(), angle.sin(), 0.0)).collect();
        let meridian = crate::geometry::Interpolation::open(crate::geometry::Scheme::Cubic, angles).curve(&points);
        let normals = NormalField::new(revolve(&meridian.unwrap(), Axis::Z).unwrap(), true).unwrap();
        for count in [normals.base.v().control_count(), normals.control.len()] {
            let offset = normals.offset(&vec![0.5; count]).unwrap();
            let shapes = offset.shapes(&[0.0, 1.0, 4.0], &offset.v().subdivided(2, 1));
            assert!(shapes.iter().all(|shape| (shape.point.coords.norm() - 1.5).abs() < 1e-3));
        }
    }
}
