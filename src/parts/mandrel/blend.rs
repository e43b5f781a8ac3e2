//! From one section to the next.
//!
//! Each control point follows a C2 quintic. That is the cubic spline through the sections, except beside a stretch that
//! changes far more slowly: the stretch is kept straight, and its neighbour eases into it.

use super::spine::Carrier;
use crate::error::Result;
use crate::geometry::Vector;
use crate::geometry::cubic::{self, Ends};

/// A stretch is kept straight where its neighbour changes this many times faster.
const CONTRAST: f64 = 3.0;

/// A vector for each control point of a section.
pub type Row = Vec<Vector>;

pub struct Blend {
    places: Vec<f64>,
    /// At each section: the control points, their slopes and their bends.
    jets: Vec<[Row; 3]>,
    /// The sections at which the spline starts afresh.
    breaks: Vec<usize>,
}

fn size(row: &Row) -> f64 {
    row.iter().map(Vector::norm).fold(0.0, f64::max)
}

fn difference(from: &Row, to: &Row, step: f64) -> Row {
    from.iter().zip(to).map(|(a, b)| (b - a) / step).collect()
}

impl Blend {
    pub fn new(places: Vec<f64>, rows: Vec<Row>) -> Result<Self> {
        let last = places.len() - 1;
        let secants: Vec<Row> =
            (0..last).map(|j| difference(&rows[j], &rows[j + 1], places[j + 1] - places[j])).collect();
        let bend = |j: usize| {
            if (1..last).contains(&j) {
                size(&difference(&secants[j - 1], &secants[j], places[j + 1] - places[j - 1]))
            } else {
                0.0
            }
        };
        let held_slope = |j: usize| {
            let [before, after] = [&secants[j - 1], &secants[j]];
            let (slower, faster) = if size(before) < size(after) { (before, after) } else { (after, before) };
            // At the crest of a smooth swell one side is slow too, but there the bend is like its neighbours'.
            let is_crest = size(slower) > 0.0 && bend(j) < CONTRAST * bend(j - 1).min(bend(j + 1));
            (size(faster) >= CONTRAST * size(slower) && !is_crest).then_some(slower)
        };
        let held: Vec<Option<&Row>> =
            (0..=last).map(|j| if (1..last).contains(&j) { held_slope(j) } else { None }).collect();
        let breaks: Vec<usize> = (0..=last).filter(|&j| held[j].is_some()).collect();
        let mut jets: Vec<[Row; 3]> = rows
            .iter()
            .map(|row| [row.clone(), vec![Vector::zeros(); row.len()], vec![Vector::zeros(); row.len()]])
            .collect();
        for (run, i) in
            [&[0], &breaks[..], &[last]].concat().windows(2).flat_map(|run| (0..rows[0].len()).map(move |i| (run, i)))
        {
            let (from, to) = (run[0], run[1]);
            let (nodes, values) = (&places[from..=to], rows[from..=to].iter().map(|row| row[i]).collect::<Vec<_>>());
            let free = cubic::slopes(nodes, &values, Ends::NotAKnot)?;
            let end = |own: usize, other: usize| match (held[own], held[other]) {
                (Some(slope), _) => slope[i],
                (None, Some(slope)) if to == from + 1 => (secants[from][i] * 3.0 - slope[i]) / 2.0,
                _ => free[own - from],
            };
            let slopes = cubic::slopes(nodes, &values, Ends::Clamped([end(from, to), end(to, from)]))?;
            for j in from..=to {
                let other = if j < to { j + 1 } else { j - 1 };
                jets[j][1][i] = slopes[j - from];
                if held[j].is_none() {
                    jets[j][2][i] = (secants[j.min(other)][i] * 3.0 - slopes[j - from] * 2.0 - slopes[other - from])
                        * (2.0 / (places[other] - places[j]));
                }
            }
        }
        Ok(Self { places, jets, breaks })
    }

    /// Hermite's quintic.
    pub fn at(&self, place: f64) -> impl Iterator<Item = Vector> {
        let j = self.places[1..self.places.len() - 1].partition_point(|&known| known <= place);
        let step = self.places[j + 1] - self.places[j];
        let weights = |t: f64| {
            [
                t.powi(3) * (10.0 - 15.0 * t + 6.0 * t * t),
                step * t * (1.0 - t).powi(3) * (1.0 + 3.0 * t),
                (step * t).powi(2) * (1.0 - t).powi(3) / 2.0,
            ]
        };
        let t = (place - self.places[j]) / step;
        let ([rise, leaving, bending], [_, arriving, unbending]) = (weights(t), weights(1.0 - t));
        let [from, to] = [&self.jets[j], &self.jets[j + 1]];
        (0..from[0].len()).map(move |i| {
            from[0][i] + (to[0][i] - from[0][i]) * rise + from[1][i] * leaving - to[1][i] * arriving
                + from[2][i] * bending
                + to[2][i] * unbending
        })
    }

    /// Enough for a cubic to follow the quintics and the axis.
    pub(super) fn nodes(&self, carrier: &Carrier, tolerance: f64) -> Vec<f64> {
        let whole = self.places[self.places.len() - 1] - self.places[0];
        let mut nodes = vec![self.places[0]];
        for (j, cell) in self.places.windows(2).enumerate() {
            let change = size(&difference(&self.jets[j][0], &self.jets[j + 1][0], 1.0));
            let eases = change > 0.0 && self.breaks.iter().any(|&at| at == j || at == j + 1);
            let for_easing = if eases { (100.0 * change / tolerance).powf(0.25).clamp(12.0, 64.0) } else { 1.0 };
            let count = for_easing
                .max(24.0 * (cell[1] - cell[0]) / whole)
                .max(carrier.turn_rad(cell[0], cell[1]) / 0.04)
                .ceil() as usize;
            nodes.extend((1..count).map(|k| cell[0] + (cell[1] - cell[0]) * k as f64 / count as f64).chain([cell[1]]));
        }
        nodes
    }
}
