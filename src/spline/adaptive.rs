//! The curve that noisy points were taken from, where it has long flat sides and small round edges.
//!
//! A rough curve within the tolerance gives each point its place. The points are then smoothed over a length that follows
//! the shape: a share of the reach within which the curve turns little. Cross-validation chooses the share.

use super::denoise::roughness;
use super::spacing::{evenly_by, grade, look_up, middles};
use super::{Approximation, Bounds, Curve, Point, SplineError, Vector, chord_lengths, solve_banded, solve_wide};

/// The chords over one reach, before and after a place, differ in direction by this much.
const TURN_RAD: f64 = 0.8;
/// The shares of the reach that are tried: the least, their ratio, and how many.
const SHARES: (f64, f64, i32) = (0.03, 1.2, 19);
/// Each parameter is charged this much more than its due, since curvature needs more smoothing than position does.
const CHARGE: f64 = 2.0;

/// Points of the curve, close enough for a spline through them to be the same curve. `points` run along it in order, and
/// lie within `tolerance` of it if they can. The last of a closed one does not repeat the first.
pub fn faired(points: &[Point], is_closed: bool, tolerance: f64) -> Result<Vec<Point>, SplineError> {
    let (curve, range) = if is_closed {
        Approximation::round(tolerance, points)?
    } else {
        let curve = Approximation { tolerance, pinned: [false; 2], start: None }.curve(points)?;
        let range = [curve.knots().start(), curve.knots().end()];
        (curve, range)
    };
    if range[1] <= range[0] {
        return Err(SplineError::NotFinite);
    }
    let rough = Rough { curve, range, is_closed, size: points.iter().copied().collect::<Bounds>().diagonal() };
    Ok(System::new(&rough, points, tolerance).best(tolerance))
}

struct Rough {
    curve: Curve,
    range: [f64; 2],
    is_closed: bool,
    size: f64,
}

impl Rough {
    fn within(&self, t: f64) -> f64 {
        let [from, to] = self.range;
        if self.is_closed { from + (t - from).rem_euclid(to - from) } else { t.clamp(from, to) }
    }

    fn point(&self, t: f64) -> Point {
        self.curve.point(self.within(t))
    }

    /// From chords, so that the rough curve's ripples do not count.
    fn reach(&self, t: f64, least: f64) -> f64 {
        let is_bent = |reach: &f64| {
            (self.point(t) - self.point(t - reach)).angle(&(self.point(t + reach) - self.point(t))) > TURN_RAD
        };
        let most = 0.4 * self.size;
        std::iter::successors(Some(least), |reach| Some(1.1 * reach))
            .take_while(|reach| *reach < most)
            .find(is_bent)
            .unwrap_or(most)
    }

    /// Parameters, a few to each reach, with the reach at each.
    fn samples(&self, least: f64) -> (Vec<f64>, Vec<f64>) {
        let fine: Vec<f64> =
            (0..=3000).map(|k| self.range[0] + (self.range[1] - self.range[0]) * f64::from(k) / 3000.0).collect();
        let middles = middles(&fine);
        let mut reaches: Vec<f64> = middles.iter().map(|&t| self.reach(t, least)).collect();
        grade(&middles, &mut reaches, 1.0);
        let steps: Vec<f64> = reaches.iter().map(|reach| (reach / 6.0).min(0.015 * self.size)).collect();
        let places = evenly_by(&fine, &steps, &self.range);
        let reaches = places.iter().map(|&t| look_up(&middles, &reaches, t)).collect();
        (places, reaches)
    }

    /// The parameter of each point, found from that of the one before.
    fn feet(&self, points: &[Point]) -> Vec<f64> {
        let mut t = self.range[0];
        let foot = |(i, &point): (usize, &Point)| {
            let ahead = (t + (point - points[i.saturating_sub(1)]).norm()).min(self.curve.knots().end());
            let [near, far] = [t, ahead].map(|seed| self.curve.project(point, seed));
            t = if (self.curve.point(far) - point).norm() < (self.curve.point(near) - point).norm() {
                far
            } else {
                near
            };
            t
        };
        points.iter().enumerate().map(foot).collect()
    }
}

/// A point's offset from the rough curve, between two samples.
struct Miss {
    cell: usize,
    share: f64,
    offset: Vector,
    /// The length of curve that it stands for.
    weight: f64,
}

/// Its unknowns are the samples' moves. A loop is laid out over three turns, of which the middle one is kept.
struct System {
    samples: Vec<Point>,
    reaches: Vec<f64>,
    misses: Vec<Miss>,
    cells: usize,
    turns: usize,
}

impl System {
    fn new(rough: &Rough, points: &[Point], tolerance: f64) -> Self {
        let ((places, reaches), feet) = (rough.samples(tolerance.max(1e-3 * rough.size)), rough.feet(points));
        let (cells, turns) = (places.len() - 1, if rough.is_closed { 3 } else { 1 });
        let miss = |(i, &t): (usize, &f64)| {
            let (place, [before, after]) = (rough.within(t), [i.saturating_sub(4), (i + 4).min(feet.len() - 1)]);
            let cell = places.partition_point(|&own| own <= place).clamp(1, cells) - 1;
            let weight = ((feet[after] - feet[before]).abs() + tolerance) / (after - before).max(1) as f64;
            Miss {
                cell,
                share: (place - places[cell]) / (places[cell + 1] - places[cell]),
                offset: points[i] - rough.point(t),
                weight,
            }
        };
        let laid_out = || (0..turns * cells).map(|k| k % cells).chain([cells]);
        Self {
            samples: laid_out().map(|k| rough.point(places[k])).collect(),
            reaches: laid_out().map(|k| reaches[k]).collect(),
            misses: feet.iter().enumerate().map(miss).collect(),
            cells,
            turns,
        }
    }

    /// The moves, and the logarithm of the system's determinant.
    fn solve(&self, share_of_reach: f64) -> (Vec<Vector>, f64) {
        let nodes = chord_lengths(&self.samples);
        let (mut band, mut sums) =
            (vec![[1e-9 * nodes[1], 0.0, 0.0, 0.0]; nodes.len()], vec![Vector::zeros(); nodes.len()]);
        for (first, miss) in
            (0..self.turns).flat_map(|turn| self.misses.iter().map(move |miss| (miss.cell + turn * self.cells, miss)))
        {
            let pulls = [1.0 - miss.share, miss.share];
            for a in 0..2 {
                sums[first + a] += miss.offset * (miss.weight * pulls[a]);
                (a..2).for_each(|b| band[first + a][b - a] += miss.weight * pulls[a] * pulls[b]);
            }
        }
        for (first, (t, p)) in nodes.windows(4).zip(self.samples.windows(4)).enumerate() {
            let (third, roughness) = roughness(t, p);
            let weight = (share_of_reach * (self.reaches[first + 1] + self.reaches[first + 2]) / 2.0).powi(6)
                * (t[3] - t[0])
                / 3.0;
            for a in 0..4 {
                sums[first + a] -= roughness * (weight * third[a]);
                (a..4).for_each(|b| band[first + a][b - a] += weight * third[a] * third[b]);
            }
        }
        let mut pivots = band.concat();
        solve_wide(&mut pivots, 4, &mut vec![0.0; band.len()]);
        (solve_banded(band, sums), pivots.iter().step_by(4).map(|pivot| pivot.ln()).sum())
    }

    /// The rough curve itself, if no smoothing stays within the tolerance.
    fn best(&self, tolerance: f64) -> Vec<Point> {
        let kept = if self.turns > 1 { self.cells..2 * self.cells } else { 0..self.cells + 1 };
        let solved: Vec<_> = (-1..=SHARES.2).map(|k| self.solve(SHARES.0 * SHARES.1.powi(k))).collect();
        let limit = self.misses.iter().map(|miss| miss.offset.norm()).fold(tolerance, f64::max);
        let judged = solved.windows(3).filter_map(|near| {
            let moves = &near[1].0[kept.start..];
            // The determinant's logarithmic slope is the number of parameters that the penalty takes away.
            let freedom =
                (self.samples.len() as f64 - (near[2].1 - near[0].1) / (12.0 * SHARES.1.ln())) / self.turns as f64;
            let left = || {
                self.misses
                    .iter()
                    .map(|miss| (miss.offset - moves[miss.cell].lerp(&moves[miss.cell + 1], miss.share)).norm())
            };
            let spare = (self.misses.len() as f64 - CHARGE * freedom).max(1.0 / freedom.max(1.0));
            left().all(|own| own <= limit).then(|| (left().map(|own| own * own).sum::<f64>() / (spare * spare), moves))
        });
        let moves = judged.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, moves)| moves);
        self.samples[kept]
            .iter()
            .enumerate()
            .map(|(k, sample)| sample + moves.map_or_else(Vector::zeros, |moves| moves[k]))
            .collect()
    }
}
