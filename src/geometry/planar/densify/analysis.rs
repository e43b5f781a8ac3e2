//! Where a polyline inflects and oscillates, and how its curvature runs.

use serde::Serialize;

use super::Polyline;

/// Curvatures that differ by less than this share are the same.
const SAME: f64 = 2e-4;

/// Of the signed curvature, which is positive in a turn to the left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Trend {
    Rising,
    Falling,
    Constant,
}

impl Trend {
    pub fn word(self) -> &'static str {
        ["rising", "falling", "constant"][self as usize]
    }
}

/// Points along which the curvature changes one way. On a closed curve it may pass from the last point to the first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MonotoneRun {
    pub ends: [usize; 2],
    pub trend: Trend,
    pub curvatures: [f64; 2],
}

/// Points are named by their indices.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Analysis {
    /// The two points between which the curve turns the other way. Any between them lie in line.
    pub inflections: Vec<[usize; 2]>,
    /// The points that turn against both their neighbours.
    pub oscillations: Vec<usize>,
    pub runs: Vec<MonotoneRun>,
}

impl Polyline {
    /// The stretches between its ends and corners, as indices. A smooth loop's repeats its first.
    fn stretches(&self) -> Vec<Vec<usize>> {
        let count = self.points.len();
        let start = self.corners.first().copied().filter(|_| self.is_closed).unwrap_or(0);
        let all: Vec<usize> = (0..count + usize::from(self.is_closed)).map(|k| (start + k) % count).collect();
        all.split(|&i| self.curvature(i).is_none()).filter(|run| !run.is_empty()).map(<[usize]>::to_vec).collect()
    }

    /// Marked corners aside.
    pub fn largest_turn_rad(&self) -> f64 {
        (0..self.points.len()).filter(|i| !self.corners.contains(i)).map(|i| self.turn_rad(i).abs()).fold(0.0, f64::max)
    }

    pub fn inflections(&self) -> Vec<[usize; 2]> {
        let mut found = Vec::new();
        for mut stretch in self.stretches() {
            let is_loop = stretch.len() > self.points.len();
            stretch.truncate(self.points.len());
            stretch.retain(|&i| self.turn_rad(i) != 0.0);
            stretch.extend(stretch.first().copied().filter(|_| is_loop));
            found.extend(
                stretch
                    .windows(2)
                    .filter(|pair| self.turn_rad(pair[0]) * self.turn_rad(pair[1]) < 0.0)
                    .map(|pair| [pair[0], pair[1]]),
            );
        }
        found
    }

    /// It must have three points or more.
    pub fn analysis(&self) -> Analysis {
        let (count, inflections) = (self.points.len(), self.inflections());
        let turns_against = |i: usize, other: usize| {
            self.curvature(i).zip(self.curvature(other % count)).is_some_and(|(own, other)| own * other < 0.0)
        };
        let oscillations = (0..count).filter(|&i| turns_against(i, i + 1) && turns_against(i, i + count - 1)).collect();
        Analysis {
            inflections,
            oscillations,
            runs: self.stretches().iter().flat_map(|stretch| self.runs(stretch)).collect(),
        }
    }

    fn runs(&self, stretch: &[usize]) -> Vec<MonotoneRun> {
        let link = |pair: &[usize]| {
            let curvatures @ [from, to] = [pair[0], pair[1]].map(|i| self.curvature(i).unwrap_or(0.0));
            let trend = match () {
                _ if (to - from).abs() <= SAME * from.abs().max(to.abs()) => Trend::Constant,
                _ if to > from => Trend::Rising,
                _ => Trend::Falling,
            };
            MonotoneRun { ends: [pair[0], pair[1]], trend, curvatures }
        };
        let joined = |first: MonotoneRun, last: MonotoneRun| MonotoneRun {
            ends: [first.ends[0], last.ends[1]],
            curvatures: [first.curvatures[0], last.curvatures[1]],
            ..first
        };
        let links: Vec<MonotoneRun> = stretch.windows(2).map(link).collect();
        let mut runs: Vec<MonotoneRun> =
            links.chunk_by(|a, b| a.trend == b.trend).map(|run| joined(run[0], run[run.len() - 1])).collect();
        if let [first, .., last] = runs[..]
            && stretch.len() > self.points.len()
            && first.trend == last.trend
        {
            runs.pop();
            runs[0] = joined(last, first);
        }
        runs
    }
}
