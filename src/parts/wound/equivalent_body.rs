//! A mandrel that is no body of revolution, as the one of equal girth on which its paths are planned.

use std::f64::consts::TAU;

use super::meridian::Profile;
use crate::error::Result;
use crate::geometry::spacing::look_up;
use crate::geometry::{Interpolation, Point, Scheme, Surface, Uv, Vector, polygon};

/// From an angle round the planned body to the u that lies as far round the mandrel.
#[derive(Debug)]
pub struct Chart {
    us: Vec<f64>,
    vs: Vec<f64>,
    /// For each v, the share of the girth up to each u.
    fractions: Vec<Vec<f64>>,
}

/// For each v: the length round it up to each u, and the mean length of a unit of v.
fn measured(surface: &Surface, us: &[f64], vs: &[f64]) -> Vec<(Vec<f64>, f64)> {
    let mut rates = Vec::new();
    surface.for_each_jet(us, vs, |_, jet| rates.push([jet.du.norm(), jet.du.cross(&jet.dv).norm()]));
    let of_row = |row: &[[f64; 2]]| {
        let (mut lengths, mut area) = (vec![0.0], 0.0);
        for (cell, ends) in us.windows(2).zip(row.windows(2)) {
            let [length, own] = [0, 1].map(|k| (ends[0][k] + ends[1][k]) / 2.0 * (cell[1] - cell[0]));
            lengths.push(lengths[lengths.len() - 1] + length.max(f64::MIN_POSITIVE));
            area += own;
        }
        let girth = lengths[lengths.len() - 1];
        (lengths, area / girth)
    };
    rates.chunks(us.len()).map(of_row).collect()
}

/// The body of revolution with the same girth and area at every v. A prism and it unroll alike.
pub fn equivalent(surface: &Surface) -> Result<Profile> {
    let (us, vs) = (surface.u().subdivided(2, 64), surface.v().breaks());
    let rows: Vec<(f64, f64)> =
        measured(surface, &us, &vs).into_iter().map(|(lengths, speed)| (lengths[us.len() - 1] / TAU, speed)).collect();
    let mut points = vec![Point::new(0.0, rows[0].0, 0.0)];
    for (cell, ends) in vs.windows(2).zip(rows.windows(2)) {
        let length = (ends[0].1 + ends[1].1) / 2.0 * (cell[1] - cell[0]);
        let ahead = (length.powi(2) - (ends[1].0 - ends[0].0).powi(2)).max(1e-4 * length.powi(2)).sqrt();
        points.push(Point::new(points[points.len() - 1].x + ahead, ends[1].0, 0.0));
    }
    Ok(Profile::new(Interpolation::open(Scheme::Cubic, vs).curve(&points)?))
}

/// How steeply the surface leaves the direction of its axis at a section, at most.
pub fn tilt(surface: &Surface, v: f64) -> f64 {
    let shapes = surface.shapes(&surface.u().subdivided(1, 32), &[v]);
    let across = polygon::area_vector(&shapes.iter().map(|shape| shape.point).collect::<Vec<_>>());
    let axis = across.try_normalize(0.0).unwrap_or_else(Vector::z);
    shapes
        .iter()
        .map(|shape| shape.normal.dot(&axis).abs() / shape.normal.cross(&axis).norm().max(1e-9))
        .fold(0.0, f64::max)
}

impl Chart {
    pub fn new(mandrel: &Surface) -> Self {
        let (us, vs) = (mandrel.u().subdivided(8, 512), mandrel.v().subdivided(4, 400));
        let fractions =
            |(lengths, _): (Vec<f64>, f64)| lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
        Self { fractions: measured(mandrel, &us, &vs).into_iter().map(fractions).collect(), us, vs }
    }

    /// The angle may go round many times, and so does u.
    pub fn place(&self, planned: Uv) -> Uv {
        let (turns, row) = (planned.x / TAU, self.vs[1..self.vs.len() - 1].partition_point(|&v| v <= planned.y));
        let ends = [row, row + 1].map(|j| look_up(&self.fractions[j], &self.us, turns - turns.floor()));
        let period = self.us[self.us.len() - 1] - self.us[0];
        Uv::new(look_up(&self.vs[row..row + 2], &ends, planned.y) + period * turns.floor(), planned.y)
    }
}
