//! Where a polyline inflects and oscillates, and how its curvature runs.

use serde::Serialize;

use super::polyline::Polyline;

/// Curvatures that differ by less than this fraction are the same.
const SAME_CURVATURE: f64 = 2e-4;

/// How the signed curvature changes along a curve. It is positive in a turn to the left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Trend {
    /// The curvature increases.
    Rising,
    /// The curvature decreases.
    Falling,
    /// The curvature stays the same, as on a line or a circle.
    Constant,
}

impl Trend {
    /// The trend as a word for the user.
    pub fn word(self) -> &'static str {
        ["rising", "falling", "constant"][self as usize]
    }
}

/// Points along which the curvature changes one way. On a closed curve it may pass from the last point to the first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MonotoneRun {
    /// The indices of the first and the last point.
    pub ends: [usize; 2],
    /// How the curvature changes from the first point to the last.
    pub trend: Trend,
    /// The curvature at the first and at the last point.
    pub curvatures: [f64; 2],
}

/// A description of a polyline's curvature. Points are named by their indices.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Analysis {
    /// Each pair of points between which the curve begins to turn the other way. Any points between them lie in line.
    pub inflections: Vec<[usize; 2]>,
    /// The points that turn against both their neighbours.
    pub oscillations: Vec<usize>,
    /// The runs along which the curvature only increases, only decreases, or is constant.
    pub runs: Vec<MonotoneRun>,
}

impl Polyline {
    /// The indices of the points in each piece between ends and corners. A smooth loop repeats its first.
    fn smooth_pieces(&self) -> Vec<Vec<usize>> {
        let count = self.points.len();
        let start = self.corners.first().copied().filter(|_| self.is_closed).unwrap_or(0);
        let all: Vec<usize> = (0..count + usize::from(self.is_closed)).map(|k| (start + k) % count).collect();
        all.split(|&i| self.curvature(i).is_none()).filter(|run| !run.is_empty()).map(<[usize]>::to_vec).collect()
    }

    /// The largest turning angle at any point that is not marked as a corner.
    pub fn largest_turn_rad(&self) -> f64 {
        (0..self.points.len()).filter(|i| !self.corners.contains(i)).map(|i| self.turn_rad(i).abs()).fold(0.0, f64::max)
    }

    /// Each pair of points between which the curve begins to turn the other way.
    pub fn inflections(&self) -> Vec<[usize; 2]> {
        let mut found = Vec::new();
        for mut piece in self.smooth_pieces() {
            let is_loop = piece.len() > self.points.len();
            piece.truncate(self.points.len());
            piece.retain(|&i| self.turn_rad(i) != 0.0);
            piece.extend(piece.first().copied().filter(|_| is_loop));
            found.extend(
                piece
                    .windows(2)
                    .filter(|pair| self.turn_rad(pair[0]) * self.turn_rad(pair[1]) < 0.0)
                    .map(|pair| [pair[0], pair[1]]),
            );
        }
        found
    }

    /// Finds the inflections, the oscillations and the monotone runs. There must be three points or more.
    pub fn analysis(&self) -> Analysis {
        let count = self.points.len();
        let inflections = self.inflections();
        let turns_against = |i: usize, other: usize| {
            self.curvature(i).zip(self.curvature(other % count)).is_some_and(|(here, other)| here * other < 0.0)
        };
        let oscillations = (0..count).filter(|&i| turns_against(i, i + 1) && turns_against(i, i + count - 1)).collect();
        Analysis {
            inflections,
            oscillations,
            runs: self.smooth_pieces().iter().flat_map(|piece| self.runs(piece)).collect(),
        }
    }

    /// The monotone runs of one smooth piece. On a loop, the last is joined to the first if they have the same trend.
    fn runs(&self, piece: &[usize]) -> Vec<MonotoneRun> {
        let segment = |pair: &[usize]| {
            let curvatures @ [from, to] = [pair[0], pair[1]].map(|i| self.curvature(i).unwrap_or(0.0));
            let trend = if (to - from).abs() <= SAME_CURVATURE * from.abs().max(to.abs()) {
                Trend::Constant
            } else if to > from {
                Trend::Rising
            } else {
                Trend::Falling
            };
            MonotoneRun { ends: [pair[0], pair[1]], trend, curvatures }
        };
        let joined = |first: MonotoneRun, last: MonotoneRun| MonotoneRun {
            ends: [first.ends[0], last.ends[1]],
            curvatures: [first.curvatures[0], last.curvatures[1]],
            ..first
        };
        let segments: Vec<MonotoneRun> = piece.windows(2).map(segment).collect();
        let mut runs: Vec<MonotoneRun> =
            segments.chunk_by(|a, b| a.trend == b.trend).map(|run| joined(run[0], run[run.len() - 1])).collect();
        if let [first, .., last] = runs[..]
            && piece.len() > self.points.len()
            && first.trend == last.trend
        {
            runs.pop();
            runs[0] = joined(last, first);
        }
        runs
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::ellipse;

    #[test]
    fn an_ellipse_has_four_vertices_and_no_inflection() {
        let points = ellipse(2.0, 1.0, 40).iter().map(|point| point.xy()).collect();
        let analysis = Polyline { points, is_closed: true, corners: Vec::new() }.analysis();
        assert!(analysis.inflections.is_empty() && analysis.oscillations.is_empty());
        assert!(analysis.runs.iter().map(|run| run.ends).eq([[0, 10], [10, 20], [20, 30], [30, 0]]));
    }
}
