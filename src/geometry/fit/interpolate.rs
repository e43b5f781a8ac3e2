//! Curves and surfaces through given points.

use serde::{Deserialize, Serialize};

use super::cubic::{self, Ends};
use super::quadratic::{Grid, StartSlope};
use crate::geometry::nurbs::{Curve, Knots, Surface};
use crate::geometry::primitives::{Point, SplineError, Vector, check_count, check_nodes};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scheme {
    /// C1, with knots at the nodes.
    Quadratic,
    /// C2.
    #[default]
    Cubic,
}

impl Scheme {
    pub fn degree(self) -> usize {
        match self {
            Self::Quadratic => 2,
            Self::Cubic => 3,
        }
    }
}

/// How points are joined along one direction.
#[derive(Debug, Clone, PartialEq)]
pub struct Interpolation {
    pub scheme: Scheme,
    /// The parameter of each point, rising.
    pub nodes: Vec<f64>,
    /// The last point repeats the first, and the spline runs smoothly through it. A spline with
    /// corners, or a quadratic one on an even number of cells, has a seam there instead.
    pub periodic: bool,
    /// Inner nodes at which the spline starts afresh.
    pub corners: Vec<usize>,
}

/// The distance along a polyline to each of its points.
pub fn chord_lengths(points: &[Point]) -> Vec<f64> {
    let mut length = 0.0;
    let later = points.windows(2).map(|link| {
        length += (link[1] - link[0]).norm();
        length
    });
    points.first().map(|_| 0.0).into_iter().chain(later).collect()
}

impl Interpolation {
    pub fn open(scheme: Scheme, nodes: Vec<f64>) -> Self {
        Self { scheme, nodes, periodic: false, corners: Vec::new() }
    }

    pub fn periodic(scheme: Scheme, nodes: Vec<f64>) -> Self {
        Self { periodic: true, ..Self::open(scheme, nodes) }
    }

    pub fn knots(&self) -> Result<Knots, SplineError> {
        check_nodes(&self.nodes)?;
        Knots::at_nodes(self.scheme.degree(), &self.nodes, &self.corners)
    }

    pub fn curve(&self, points: &[Point]) -> Result<Curve, SplineError> {
        Curve::new(self.knots()?, self.control(points)?)
    }

    /// The surface that runs through `rows` in v. The rows must share their knots.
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

    /// The surface through a net of points, each row joined by `self` and the rows by `across`.
    pub fn surface(&self, across: &Self, rows: &[Vec<Point>]) -> Result<Surface, SplineError> {
        across.loft(&rows.iter().map(|row| self.curve(row)).collect::<Result<Vec<_>, _>>()?)
    }

    /// The first and last node of each stretch between corners, and whether it closes smoothly.
    pub(crate) fn runs(&self) -> Vec<(usize, usize, bool)> {
        let last = self.nodes.len() - 1;
        let stops: Vec<usize> = (0..=last).filter(|i| *i == 0 || *i == last || self.corners.contains(i)).collect();
        stops.windows(2).map(|run| (run[0], run[1], self.periodic && stops.len() == 2)).collect()
    }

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
