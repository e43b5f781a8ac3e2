//! Curves and surfaces through given points.

use serde::{Deserialize, Serialize};

use super::cubic::{self, Ends};
use super::quadratic::{Grid, StartSlope};
use crate::geometry::nurbs::{Curve, Knots, Surface};
use crate::geometry::primitives::{Point, SplineError, Vector, check_count, check_nodes};

/// The kind of spline that is laid through points.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scheme {
    /// V. P. Pavlov's quadratic spline, which is C1 and has its knots at the nodes.
    Quadratic,
    /// The C2 cubic spline, with not-a-knot ends unless it is periodic.
    #[default]
    Cubic,
}

impl Scheme {
    /// The polynomial degree: 2 or 3.
    pub fn degree(self) -> usize {
        match self {
            Self::Quadratic => 2,
            Self::Cubic => 3,
        }
    }
}

/// How a spline is laid through points along one direction.
///
/// ```
/// use loftwind::{Interpolation, Point, Scheme};
///
/// let nodes = vec![0.0, 1.0, 2.0, 4.0];
/// let points: Vec<Point> = nodes.iter().map(|&x| Point::new(x, x * x, 0.0)).collect();
/// let curve = Interpolation::open(Scheme::Cubic, nodes).curve(&points)?;
/// assert!((curve.point(3.0).y - 9.0).abs() < 1e-12);
/// # Ok::<(), loftwind::SplineError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Interpolation {
    /// The kind of spline.
    pub scheme: Scheme,
    /// The parameter of each point, in increasing order.
    pub nodes: Vec<f64>,
    /// Whether the last point repeats the first, and the spline runs smoothly through it. A spline with corners, or a
    /// quadratic one on an even number of cells, has a seam there instead.
    pub periodic: bool,
    /// The indices of the inner nodes at which the spline may have a corner.
    pub corners: Vec<usize>,
}

/// The distance along a polyline to each of its points.
pub fn chord_lengths(points: &[Point]) -> Vec<f64> {
    let mut length = 0.0;
    let later = points.windows(2).map(|segment| {
        length += (segment[1] - segment[0]).norm();
        length
    });
    points.first().map(|_| 0.0).into_iter().chain(later).collect()
}

impl Interpolation {
    /// An interpolation with two free ends and no corners.
    pub fn open(scheme: Scheme, nodes: Vec<f64>) -> Self {
        Self { scheme, nodes, periodic: false, corners: Vec::new() }
    }

    /// An interpolation that closes smoothly. The last point must repeat the first.
    pub fn periodic(scheme: Scheme, nodes: Vec<f64>) -> Self {
        Self { periodic: true, ..Self::open(scheme, nodes) }
    }

    /// The knots of the resulting spline. Fails unless there are two or more nodes, in increasing order.
    pub fn knots(&self) -> Result<Knots, SplineError> {
        check_nodes(&self.nodes)?;
        Knots::at_nodes(self.scheme.degree(), &self.nodes, &self.corners)
    }

    /// The curve that passes through each point at its node.
    ///
    /// Fails unless there are two or more increasing nodes, and a finite point for each.
    pub fn curve(&self, points: &[Point]) -> Result<Curve, SplineError> {
        Curve::new(self.knots()?, self.control(points)?)
    }

    /// The surface that passes through each curve of `rows` at its node in v.
    ///
    /// Fails unless there is a row for each node, and all rows share their knots.
    pub fn loft(&self, rows: &[Curve]) -> Result<Surface, SplineError> {
        let across = self.knots()?;
        check_count(self.nodes.len(), rows.len())?;
        let along = rows[0].knots();
        if rows.iter().any(|row| row.knots() != along) {
            return Err(SplineError::Knots);
        }
        let column = |i: usize| self.control(&rows.iter().map(|row| row.control()[i]).collect::<Vec<_>>());
        let columns = (0..along.control_count()).map(column).collect::<Result<Vec<_>, _>>()?;
        let control = (0..across.control_count()).flat_map(|j| columns.iter().map(move |column| column[j])).collect();
        Surface::new(along.clone(), across, control)
    }

    /// The surface through a grid of points. Each row is interpolated along u by `self`, and the rows along v by
    /// `across`.
    pub fn surface(&self, across: &Self, rows: &[Vec<Point>]) -> Result<Surface, SplineError> {
        across.loft(&rows.iter().map(|row| self.curve(row)).collect::<Result<Vec<_>, _>>()?)
    }

    /// The first and last node of each run between corners, and whether it closes smoothly.
    pub(crate) fn runs(&self) -> Vec<(usize, usize, bool)> {
        let last = self.nodes.len() - 1;
        let stops: Vec<usize> = (0..=last).filter(|i| *i == 0 || *i == last || self.corners.contains(i)).collect();
        stops.windows(2).map(|run| (run[0], run[1], self.periodic && stops.len() == 2)).collect()
    }

    /// The control points of the spline through `points`.
    fn control(&self, points: &[Point]) -> Result<Vec<Point>, SplineError> {
        check_count(self.nodes.len(), points.len())?;
        let values: Vec<Vector> = points.iter().map(|point| point.coords).collect();
        let mut control = vec![points[0]];
        for (from, to, periodic) in self.runs() {
            let (nodes, values) = (&self.nodes[from..=to], &values[from..=to]);
            let piece = match self.scheme {
                Scheme::Cubic => cubic::control(nodes, values, if periodic { Ends::Periodic } else { Ends::NotAKnot })?,
                Scheme::Quadratic => {
                    let start = if periodic && to % 2 == 1 { StartSlope::Periodic } else { StartSlope::Smoothest };
                    Grid::new(nodes.to_vec())?.control(values, start)?
                }
            };
            control.extend(piece.into_iter().skip(1).map(Point::from));
        }
        Ok(control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, ellipse};

    #[test]
    fn every_scheme_passes_through_its_points_open_closed_or_cornered() {
        let mut points = ellipse(2.0, 1.0, 7);
        points.push(points[0]);
        for scheme in [Scheme::Quadratic, Scheme::Cubic] {
            for (periodic, corners) in [(false, vec![]), (true, vec![]), (true, vec![1, 4])] {
                let interpolation = Interpolation { scheme, nodes: chord_lengths(&points), periodic, corners };
                let curve = interpolation.curve(&points).unwrap();
                points
                    .iter()
                    .zip(&interpolation.nodes)
                    .for_each(|(&point, &t)| assert_same_point(curve.point(t), point, 1e-12));
                let kink = (curve.jet(0.0).dt - curve.jet(curve.knots().end()).dt).norm();
                assert!(kink < 1e-12 || !periodic || !interpolation.corners.is_empty());
            }
        }
    }
}
