//! Corrects a fitted side for the shape that nine free vectors cannot hold.
//!
//! The side becomes a C2 bicubic whose control points move along the normal, with a penalty on the change of curvature.
//! The penalty's weight is chosen by generalised cross-validation (Craven and Wahba), or by Mallows' Cp where the noise
//! is stated.

use rayon::prelude::*;

use crate::geometry::cloud::quantile;
use crate::geometry::{
    Knots, NormalEquations, PenalisedFit, Point, Smoothed, SplineError, Surface, Uv, Vector, chord_lengths,
    cross_validation_score,
};

/// The numbers of spans each way that are tried, while more fit better. Each holds the knots of those before it.
const SPAN_COUNTS: [usize; 4] = [6, 12, 24, 48];
/// Each parameter is counted this many times, since cross-validation tends to smooth too little (Kim and Gu).
const PARAMETER_COST: f64 = 1.4;
/// The natural logarithm of the ratio between two weights of the penalty that are tried.
const LOG_WEIGHT_STEP: f64 = 1.0;

/// A side after its correction.
#[derive(Debug, Clone)]
pub struct Corrected {
    /// The bicubic, over 0..1 both ways.
    pub surface: Surface,
    /// The effective number of parameters.
    pub freedom: f64,
    /// The standard deviation of the points about the true surface.
    pub noise: f64,
    /// The criterion that chose the penalty's weight. Lower is better.
    score: f64,
}

/// Fits a bicubic to `points`, starting from `base`, on which their projections have about the parameters `uvs`.
///
/// `noise` is their standard deviation, if it is known. Fails if the points leave the equations singular.
pub fn correct(base: &Surface, points: &[Point], uvs: &[Uv], noise: Option<f64>) -> Result<Corrected, SplineError> {
    let fit_on = |spans: usize, from: &Surface| {
        let knots = Knots::uniform(3, spans)?;
        let start = Surface::sampled(knots.clone(), knots, |uv| from.point(uv))?;
        let uvs: Vec<Uv> =
            points.par_iter().zip(uvs).map(|(&point, &uv)| start.project(point, uv, start.domain()).uv).collect();
        System::new(&start, points, &uvs).best(noise)
    };
    // A second pass takes the normals of the first's result.
    let mut best = fit_on(SPAN_COUNTS[0], &fit_on(SPAN_COUNTS[0], base)?.surface)?;
    for pair in SPAN_COUNTS.windows(2) {
        // Knots limit a fit only where it uses much of their freedom.
        if best.freedom < 0.4 * ((pair[0] + 3) as f64).powi(2) || pair[1] * pair[1] > 2 * points.len() {
            break;
        }
        let finer = fit_on(pair[1], &best.surface)?;
        if finer.score >= best.score {
            break;
        }
        best = finer;
    }
    Ok(best)
}

/// Empty equations for one move of each control point of a bicubic. An equation spans four rows of the net.
fn equations_for(surface: &Surface) -> NormalEquations<f64> {
    NormalEquations::new(surface.control().len(), 3 * surface.u().control_count() + 4)
}

/// The control values of derivative `order` of a cubic on `knots`, by the length along a curve that is `length` long.
///
/// Each is given as the first control point that it depends on, the factors of the control points from there, and the
/// fraction of the domain that it stands for.
fn derivative(knots: &Knots, order: usize, length: f64) -> Vec<(usize, Vec<f64>, f64)> {
    let t = knots.values();
    let mut rows = vec![vec![1.0]; knots.control_count()];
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

/// The least-squares problem for the distances by which the control points of a surface move.
struct System<'a> {
    start: &'a Surface,
    /// The direction in which each control point moves.
    normals: Vec<Vector>,
    fit: PenalisedFit<f64>,
    /// The sum of the points' squared distances before any move.
    start_squares: f64,
    point_count: usize,
}

impl<'a> System<'a> {
    /// `uvs` are the parameters of the projections of `points` on `start`.
    fn new(start: &'a Surface, points: &[Point], uvs: &[Uv]) -> Self {
        let shapes = start.shapes(&start.u().greville_abscissae(), &start.v().greville_abscissae());
        let normals: Vec<Vector> = shapes.iter().map(|shape| shape.normal).collect();
        let width = start.u().control_count();
        let mut misfit = equations_for(start);
        let mut start_squares = 0.0;
        for (point, &uv) in points.iter().zip(uvs) {
            let shape = start.shape(uv);
            let basis = start
                .v()
                .basis_functions(uv.y)
                .flat_map(|(j, b)| start.u().basis_functions(uv.x).map(move |(i, a)| (j * width + i, a * b)));
            let terms: Vec<(usize, f64)> =
                basis.map(|(k, weight)| (k, weight * normals[k].dot(&shape.normal))).collect();
            let distance = (point - shape.point).dot(&shape.normal);
            misfit.add_sparse(&terms, distance, 1.0);
            start_squares += distance * distance;
        }
        let fit = PenalisedFit { misfit, roughness: Self::roughness(start, &normals) };
        Self { start, normals, fit, start_squares, point_count: points.len() }
    }

    /// The penalty on the third derivatives of the whole surface along its normal, which fairs the C1 joints of its
    /// arcs too.
    ///
    /// They count squared where they are gentle and absolute where they are steep, so a sharply curved edge does not
    /// set the rest rippling.
    fn roughness(start: &Surface, normals: &[Vector]) -> NormalEquations<f64> {
        let width = start.u().control_count();
        let mut equations = equations_for(start);
        let lengths = [start.curve_at_v(0.5), start.curve_at_u(0.5)]
            .map(|curve| chord_lengths(curve.control())[curve.control().len() - 1]);
        let mut rows = Vec::new();
        // The four third derivatives, each by its order in u, with their binomial weights.
        for (order, multiplicity) in [(0, 1.0), (1, 3.0), (2, 3.0), (3, 1.0)] {
            let along_u = derivative(start.u(), order, lengths[0]);
            for (j, of_v, height) in derivative(start.v(), 3 - order, lengths[1]) {
                for (i, of_u, breadth) in &along_u {
                    let terms = || {
                        (j..).zip(&of_v).flat_map(|(j, b)| (*i..).zip(of_u).map(move |(i, a)| (j * width + i, a * b)))
                    };
                    let normal =
                        terms().map(|(k, _)| normals[k]).sum::<Vector>().try_normalize(0.0).unwrap_or_default();
                    let value: f64 = terms()
                        .map(|(k, factor)| factor * (start.control()[k] - start.control()[j * width + i]).dot(&normal))
                        .sum();
                    rows.push((
                        terms().map(|(k, factor)| (k, factor * normals[k].dot(&normal))).collect::<Vec<_>>(),
                        value,
                        multiplicity * height * breadth,
                    ));
                }
            }
        }
        let gentle = 2.0 * quantile(rows.iter().map(|(_, value, _)| value.abs()), 0.6) + 1e-6 / lengths[0].powi(2);
        for (mut factors, value, area) in rows {
            let weight = (area / (value / gentle).hypot(1.0)).sqrt();
            factors.iter_mut().for_each(|(_, factor)| *factor *= weight);
            equations.add_sparse(&factors, -value * weight, 1.0);
        }
        equations
    }

    /// The corrected surface at the penalty's weight with the best score. Fails if no weight gives a finite one.
    fn best(&self, noise: Option<f64>) -> Result<Corrected, SplineError> {
        let count = self.point_count as f64;
        let scored = |Smoothed { values: moves, degrees_of_freedom }: Smoothed<f64>| {
            let freedom = degrees_of_freedom.max(1.0);
            // The floor keeps cancellation from making the sum negative.
            let squares =
                (self.start_squares + self.fit.misfit.change_of_squares(&moves)).max(1e-14 * self.start_squares);
            let spare_points = count - PARAMETER_COST * freedom;
            let score = match noise {
                // A fit that spends nearly all its points on parameters cannot be judged by them, and ranks last.
                _ if spare_points <= 0.2 * count => f64::MAX * (freedom / (freedom + count)),
                Some(noise) => squares + 2.0 * PARAMETER_COST * freedom * noise * noise,
                None => cross_validation_score(squares, spare_points),
            };
            (score, freedom, squares, moves)
        };
        let balanced_weight = self.fit.misfit.trace() / self.fit.roughness.trace();
        let trials = self.fit.sweep(balanced_weight, LOG_WEIGHT_STEP, -11..=15).into_iter().map(scored);
        let (score, freedom, squares, moves) = trials
            .filter(|(score, ..)| score.is_finite())
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .ok_or(SplineError::NotFinite)?;
        let control =
            self.start.control().iter().zip(&self.normals).zip(moves).map(|((point, normal), by)| point + normal * by);
        let noise = (squares / (count - freedom).max(1.0)).sqrt();
        Ok(Corrected { surface: self.start.with_control(control.collect())?, freedom, noise, score })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, gaussian_noise, surface_of};

    #[test]
    fn a_noisy_wave_is_fitted_closer_than_its_noise_which_is_estimated() {
        let height = |uv: Uv| 0.05 * (5.0 * uv.x).sin() * uv.y;
        let mut random = fastrand::Rng::with_seed(1);
        let uvs: Vec<Uv> = (0..400).map(|_| Uv::new(random.f64(), random.f64())).collect();
        let points: Vec<Point> =
            uvs.iter().map(|&uv| Point::new(uv.x, uv.y, height(uv) + 1e-3 * gaussian_noise(&mut random))).collect();
        let corrected = correct(&surface_of(1, |u, v| Point::new(u, v, 0.0)), &points, &uvs, None).unwrap();
        assert_near(corrected.noise, 1e-3, 1.5e-4);
        let errors = uvs.iter().map(|&uv| corrected.surface.point(uv)).map(|at| (at.z - height(at.xy())).abs());
        assert!(quantile(errors, 0.9) < 6e-4);
    }
}
