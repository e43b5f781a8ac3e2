//! What nine vectors cannot hold: a C2 bicubic whose control points move along the normal, with a penalty on the change
//! of curvature. Its weight is chosen by generalised cross-validation (Craven and Wahba), or by Mallows' Cp where the noise is stated.

use rayon::prelude::*;

use crate::geometry::cloud::quantile;
use crate::geometry::{Knots, Point, SplineError, Surface, Uv, Vector, chord_lengths, solve_wide};

/// The numbers of spans each way that are tried, while more fit better. Each holds the knots of those before it.
const SPANS: [usize; 4] = [6, 12, 24, 48];
/// Each parameter is charged this much more than its due, since cross-validation tends to smooth too little (Kim and Gu).
const CHARGE: f64 = 1.4;
/// Between two weights that are tried, as a logarithm.
const STEP: f64 = 1.0;

#[derive(Debug, Clone)]
pub struct Corrected {
    pub surface: Surface,
    /// The effective number of parameters.
    pub freedom: f64,
    /// The standard deviation of the points about the true surface.
    pub noise: f64,
    score: f64,
}

/// `places` are those of `points` on `base`.
pub fn correct(base: &Surface, points: &[Point], places: &[Uv], noise: Option<f64>) -> Result<Corrected, SplineError> {
    let on = |spans: usize, from: &Surface| {
        let knots = Knots::even(3, spans)?;
        let start = Surface::sampled(knots.clone(), knots, |uv| from.point(uv))?;
        let places: Vec<Uv> =
            points.par_iter().zip(places).map(|(&point, &uv)| start.project(point, uv, start.domain()).uv).collect();
        System::new(&start, points, &places).best(noise)
    };
    // A second pass takes the normals of the first's result.
    let mut best = on(SPANS[0], &on(SPANS[0], base)?.surface)?;
    for pair in SPANS.windows(2) {
        // Knots limit a fit only where it uses much of their freedom.
        if best.freedom < 0.4 * ((pair[0] + 3) as f64).powi(2) || pair[1] * pair[1] > 2 * points.len() {
            break;
        }
        let finer = on(pair[1], &best.surface)?;
        if finer.score >= best.score {
            break;
        }
        best = finer;
    }
    Ok(best)
}

/// A sum of squares of linear forms in the control points' moves: `constant - 2 sums·x + x·band·x`.
struct Squares {
    band: Vec<f64>,
    width: usize,
    sums: Vec<f64>,
    constant: f64,
}

impl Squares {
    fn new(surface: &Surface) -> Self {
        let (count, width) = (surface.control().len(), 3 * surface.u().control_count() + 4);
        Self { band: vec![0.0; count * width], width, sums: vec![0.0; count], constant: 0.0 }
    }

    /// The indices of `factors` rise.
    fn add(&mut self, factors: &[(usize, f64)], target: f64) {
        for (at, &(row, factor)) in factors.iter().enumerate() {
            self.sums[row] += factor * target;
            factors[at..]
                .iter()
                .for_each(|&(column, other)| self.band[row * self.width + column - row] += factor * other);
        }
        self.constant += target * target;
    }

    fn at(&self, moves: &[f64]) -> f64 {
        let of_row = |(i, row): (usize, &[f64])| {
            let product: f64 = row.iter().zip(&moves[i..]).map(|(entry, other)| entry * other).sum();
            moves[i] * (2.0 * product - row[0] * moves[i] - 2.0 * self.sums[i])
        };
        (self.constant + self.band.chunks(self.width).enumerate().map(of_row).sum::<f64>()).max(1e-14 * self.constant)
    }

    fn trace(&self) -> f64 {
        self.band.iter().step_by(self.width).sum()
    }
}

/// For each control value of a derivative: the first control point that it depends on, their factors, and its share of the domain.
fn derivative(knots: &Knots, order: usize, length: f64) -> Vec<(usize, Vec<f64>, f64)> {
    let (t, mut rows) = (knots.values(), vec![vec![1.0]; knots.control_count()]);
    for k in 1..=order {
        let difference = |(i, pair): (usize, &[Vec<f64>])| {
            let scale = (4 - k) as f64 / (length * (t[i + 4] - t[i + k]));
            (0..=k)
                .map(|a| scale * (a.checked_sub(1).map_or(0.0, |a| pair[1][a]) - pair[0].get(a).unwrap_or(&0.0)))
                .collect()
        };
        rows = rows.windows(2).enumerate().map(difference).collect();
    }
    rows.into_iter()
        .enumerate()
        .map(|(i, factors)| (i, factors, (t[i + 4] - t[i + order]) / (4 - order) as f64))
        .collect()
}

struct System<'a> {
    start: &'a Surface,
    /// Along which each control point moves.
    normals: Vec<Vector>,
    misfit: Squares,
    roughness: Squares,
    count: usize,
}

impl<'a> System<'a> {
    fn new(start: &'a Surface, points: &[Point], places: &[Uv]) -> Self {
        let normals: Vec<Vector> =
            start.shapes(&start.u().sites(), &start.v().sites()).iter().map(|shape| shape.normal).collect();
        let (width, mut misfit) = (start.u().control_count(), Squares::new(start));
        for (point, &uv) in points.iter().zip(places) {
            let shape = start.shape(uv);
            let pulls = start
                .v()
                .weights(uv.y)
                .flat_map(|(j, b)| start.u().weights(uv.x).map(move |(i, a)| (j * width + i, a * b)));
            let factors: Vec<(usize, f64)> = pulls.map(|(k, pull)| (k, pull * normals[k].dot(&shape.normal))).collect();
            misfit.add(&factors, (point - shape.point).dot(&shape.normal));
        }
        Self { roughness: Self::roughness(start, &normals), start, normals, misfit, count: points.len() }
    }

    /// The third derivatives of the whole surface, along its normal. So the C1 joints of its arcs are faired too.
    /// They count squared where they are gentle and absolute where they are steep, so a nose does not set the rest rippling.
    fn roughness(start: &Surface, normals: &[Vector]) -> Squares {
        let (width, mut squares) = (start.u().control_count(), Squares::new(start));
        let lengths = [start.curve_at_v(0.5), start.curve_at_u(0.5)]
            .map(|curve| chord_lengths(curve.control())[curve.control().len() - 1]);
        let mut rows = Vec::new();
        for (order, times) in [(0, 1.0), (1, 3.0), (2, 3.0), (3, 1.0)] {
            let along_u = derivative(start.u(), order, lengths[0]);
            for (j, of_v, height) in derivative(start.v(), 3 - order, lengths[1]) {
                for (i, of_u, breadth) in &along_u {
                    let terms = || {
                        (j..).zip(&of_v).flat_map(|(j, b)| (*i..).zip(of_u).map(move |(i, a)| (j * width + i, a * b)))
                    };
                    let normal =
                        terms().map(|(k, _)| normals[k]).sum::<Vector>().try_normalize(0.0).unwrap_or_default();
                    let own: f64 = terms()
                        .map(|(k, factor)| factor * (start.control()[k] - start.control()[j * width + i]).dot(&normal))
                        .sum();
                    rows.push((
                        terms().map(|(k, factor)| (k, factor * normals[k].dot(&normal))).collect::<Vec<_>>(),
                        own,
                        times * height * breadth,
                    ));
                }
            }
        }
        let gentle = 2.0 * quantile(rows.iter().map(|(_, own, _)| own.abs()), 0.6) + 1e-6 / lengths[0].powi(2);
        for (mut factors, own, area) in rows {
            let weight = (area / (own / gentle).hypot(1.0)).sqrt();
            factors.iter_mut().for_each(|(_, factor)| *factor *= weight);
            squares.add(&factors, -own * weight);
        }
        squares
    }

    /// The moves, and the logarithm of the system's determinant.
    fn solve(&self, weight: f64) -> (Vec<f64>, f64) {
        let mixed =
            |own: &[f64], other: &[f64]| own.iter().zip(other).map(|(a, b)| a + weight * b).collect::<Vec<f64>>();
        let (mut band, mut moves) =
            (mixed(&self.misfit.band, &self.roughness.band), mixed(&self.misfit.sums, &self.roughness.sums));
        solve_wide(&mut band, self.misfit.width, &mut moves);
        (moves, band.iter().step_by(self.misfit.width).map(|pivot| pivot.ln()).sum())
    }

    fn best(&self, noise: Option<f64>) -> Result<Corrected, SplineError> {
        let (balance, count) = (self.misfit.trace() / self.roughness.trace(), self.count as f64);
        let solved: Vec<(Vec<f64>, f64)> =
            (-12..=16).into_par_iter().map(|k| self.solve(balance * (STEP * f64::from(k)).exp())).collect();
        let judged = solved.windows(3).map(|near| {
            // The determinant's logarithmic slope is the number of parameters that the penalty takes away.
            let freedom = (self.normals.len() as f64 - (near[2].1 - near[0].1) / (2.0 * STEP)).max(1.0);
            let (misfit, left) = (self.misfit.at(&near[1].0), count - CHARGE * freedom);
            let score =
                noise.map_or(misfit / left.max(1e-3).powi(2), |noise| misfit + 2.0 * CHARGE * freedom * noise * noise);
            // A fit that spends nearly all its points on parameters cannot be judged by them.
            (
                if left > 0.2 * count { score } else { f64::MAX * (freedom / (freedom + count)) },
                freedom,
                misfit,
                &near[1].0,
            )
        });
        let (score, freedom, misfit, moves) = judged
            .filter(|(score, ..)| score.is_finite())
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .ok_or(SplineError::NotFinite)?;
        let control =
            self.start.control().iter().zip(&self.normals).zip(moves).map(|((point, normal), by)| point + normal * *by);
        Ok(Corrected {
            surface: self.start.with_control(control.collect())?,
            freedom,
            noise: (misfit / (count - freedom).max(1.0)).sqrt(),
            score,
        })
    }
}
