//! Clamped knot vectors and their basis functions.

use std::sync::Arc;

use crate::geometry::primitives::SplineError;
use crate::geometry::solve::SortedLookup;

/// The highest degree plus one. Basis functions are kept in arrays of this length.
const MAX_ORDER: usize = 8;

/// The degree and the knot vector of a B-spline.
///
/// The knots are clamped, so the spline starts and ends at its end control points. A closed spline is stored the same
/// way, with its two ends meeting. Cloning is cheap.
///
/// ```
/// use loftwind::Knots;
///
/// let knots = Knots::uniform(3, 2)?;
/// assert_eq!(knots.values(), [0.0, 0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0, 1.0]);
/// assert_eq!(knots.control_count(), 5);
///
/// // The basis functions sum to one everywhere.
/// let sum: f64 = knots.basis_functions(0.3).map(|(_, value)| value).sum();
/// assert!((sum - 1.0).abs() < 1e-12);
/// # Ok::<(), loftwind::SplineError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Knots {
    degree: usize,
    values: Arc<SortedLookup>,
}

/// The basis functions that are not zero at one parameter, and their first `N - 1` derivatives.
pub(crate) struct Basis<const N: usize> {
    /// The index of the control point that the first basis function belongs to.
    pub first_control: usize,
    /// `weights[d][k]` is derivative `d` of the basis function of control point `first_control + k`.
    pub weights: [[f64; MAX_ORDER]; N],
}

impl Knots {
    /// Knots from a whole knot vector.
    ///
    /// Fails unless the degree is from 1 to 7, the values are finite and never decrease, each end is repeated `degree +
    /// 1` times, and no other value more than `degree` times.
    pub fn new(degree: usize, values: Vec<f64>) -> Result<Self, SplineError> {
        if !(1..MAX_ORDER).contains(&degree) {
            return Err(SplineError::Degree(degree));
        }
        let repeats: Vec<usize> = values.chunk_by(|a, b| a == b).map(<[f64]>::len).collect();
        let clamped = matches!(&repeats[..], [first, inner @ .., last]
            if *first == degree + 1 && *last == degree + 1 && inner.iter().all(|&n| n <= degree));
        if clamped && values.iter().all(|t| t.is_finite()) && values.is_sorted() {
            Ok(Self { degree, values: Arc::new(SortedLookup::new(values)) })
        } else {
            Err(SplineError::Knots)
        }
    }

    /// Clamped knots with one knot at each of the increasing `nodes`.
    ///
    /// At each inner node whose index is in `corners` the knot is repeated `degree` times, which allows a corner there.
    pub fn at_nodes(degree: usize, nodes: &[f64], corners: &[usize]) -> Result<Self, SplineError> {
        let repeats = |i: usize| match i {
            _ if i == 0 || i + 1 == nodes.len() => degree + 1,
            _ if corners.contains(&i) => degree,
            _ => 1,
        };
        let values = nodes.iter().enumerate().flat_map(|(i, &t)| std::iter::repeat_n(t, repeats(i)));
        Self::new(degree, values.collect())
    }

    /// Clamped knots with `spans` equal spans from 0 to 1. Fails if there is no span, or the degree is outside 1 to 7.
    pub fn uniform(degree: usize, spans: usize) -> Result<Self, SplineError> {
        Self::at_nodes(degree, &(0..=spans).map(|k| k as f64 / spans as f64).collect::<Vec<_>>(), &[])
    }

    /// Another name for [`uniform`](Self::uniform).
    pub fn even(degree: usize, spans: usize) -> Result<Self, SplineError> {
        Self::uniform(degree, spans)
    }

    /// The polynomial degree of each span, from 1 to 7.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The whole knot vector, with repeats.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of control points of a spline on these knots.
    pub fn control_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The first parameter of the domain.
    pub fn start(&self) -> f64 {
        self.values[0]
    }

    /// The last parameter of the domain.
    pub fn end(&self) -> f64 {
        self.values[self.values.len() - 1]
    }

    /// The parameter that lies `fraction` of the way through the domain.
    pub fn at_fraction(&self, fraction: f64) -> f64 {
        self.start() * (1.0 - fraction) + self.end() * fraction
    }

    /// The distinct knots, ends included.
    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.values.to_vec();
        breaks.dedup();
        breaks
    }

    /// The Greville abscissa of each control point: the mean of its knots, near which its basis function peaks.
    pub fn greville_abscissae(&self) -> Vec<f64> {
        let mean = |knots: &[f64]| knots.iter().sum::<f64>() / self.degree as f64;
        self.values[1..self.values.len() - 1].windows(self.degree).map(mean).collect()
    }

    /// Another name for [`greville_abscissae`](Self::greville_abscissae).
    pub fn sites(&self) -> Vec<f64> {
        self.greville_abscissae()
    }

    /// The knots of the same spline run from its other end, over the same domain.
    pub(crate) fn reversed(&self) -> Self {
        Self {
            degree: self.degree,
            values: Arc::new(SortedLookup::new(
                self.values.iter().rev().map(|t| self.start() + (self.end() - t)).collect(),
            )),
        }
    }

    /// The inner knots at which the spline may have a corner.
    pub fn creases(&self) -> Vec<f64> {
        self.values.chunk_by(|a, b| a == b).filter(|run| run.len() == self.degree).map(|run| run[0]).collect()
    }

    /// Parameters for sampling: the distinct knots, with each span cut into equal steps.
    ///
    /// Each span gets at least `per_span` steps, and no step is longer than `1 / overall` of the domain.
    pub fn subdivided(&self, per_span: usize, overall: usize) -> Vec<f64> {
        let longest = (self.end() - self.start()) / overall.max(1) as f64;
        let mut parameters = Vec::new();
        for span in self.breaks().windows(2) {
            let width = span[1] - span[0];
            // The small margin keeps the count the same for two spans that differ only by rounding.
            let steps = ((width / longest - 1e-6).ceil() as usize).max(per_span).max(1);
            parameters.extend((0..steps).map(|k| span[0] + width * k as f64 / steps as f64));
        }
        parameters.push(self.end());
        parameters
    }

    /// The `degree + 1` basis functions that can be non-zero at `t`, each as its control point's index and its value.
    pub fn basis_functions(&self, t: f64) -> impl Iterator<Item = (usize, f64)> + use<> {
        let Basis { first_control, weights: [weights] } = self.basis::<1>(t);
        (first_control..).zip(weights).take(self.degree + 1)
    }

    /// Another name for [`basis_functions`](Self::basis_functions).
    pub fn weights(&self, t: f64) -> impl Iterator<Item = (usize, f64)> + use<> {
        self.basis_functions(t)
    }

    /// The basis at `t`. At a knot the span on the right is used, and outside the domain the nearest end.
    #[inline]
    pub(crate) fn basis<const N: usize>(&self, t: f64) -> Basis<N> {
        // A constant degree lets the compiler unroll the common cases.
        match self.degree {
            3 => self.basis_of_degree(3, t),
            4 => self.basis_of_degree(4, t),
            5 => self.basis_of_degree(5, t),
            degree => self.basis_of_degree(degree, t),
        }
    }

    /// The basis at `t`, for a caller that knows the degree as a constant. `degree` must equal [`Self::degree`].
    #[inline(always)]
    pub(crate) fn basis_of_degree<const N: usize>(&self, degree: usize, t: f64) -> Basis<N> {
        let t = t.clamp(self.start(), self.end());
        let first_control = self.values.count_up_to(t).min(self.values.len() - degree - 1).saturating_sub(degree + 1);
        let knots = &self.values[first_control..][..2 * degree + 1];
        let mut weights = [[0.0; MAX_ORDER]; N];
        weights[0][0] = 1.0;
        // The first three steps are written out, since the compiler leaves nested loops rolled.
        raise_degree(&mut weights, knots, degree, 1, t);
        if degree > 1 {
            raise_degree(&mut weights, knots, degree, 2, t);
        }
        if degree > 2 {
            raise_degree(&mut weights, knots, degree, 3, t);
        }
        for q in 4..degree + 1 {
            raise_degree(&mut weights, knots, degree, q, t);
        }
        Basis { first_control, weights }
    }
}

/// One step of Cox and de Boor's recurrence, from degree `q - 1` to `q`. Derivative `d` of one degree comes from
/// derivative `d - 1` of the degree below.
#[inline(always)]
fn raise_degree<const N: usize>(weights: &mut [[f64; MAX_ORDER]; N], knots: &[f64], degree: usize, q: usize, t: f64) {
    let mut carried = [0.0; N];
    for j in 0..q {
        let (left, right) = (knots[degree + 1 + j - q], knots[degree + 1 + j]);
        let inverse = 1.0 / (right - left);
        for d in (1..N).rev() {
            let slope = q as f64 * weights[d - 1][j] * inverse;
            (weights[d][j], carried[d]) = (carried[d] - slope, slope);
        }
        let fraction = weights[0][j] * inverse;
        (weights[0][j], carried[0]) = (carried[0] + (right - t) * fraction, (t - left) * fraction);
    }
    for d in 0..N {
        weights[d][q] = carried[d];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, random_curve};

    #[test]
    fn a_uniform_cubic_has_the_textbook_basis_at_a_knot() {
        let [values, slopes, second] = Knots::uniform(3, 10).unwrap().basis::<3>(0.5).weights;
        for (k, expected) in
            [[1.0 / 6.0, -5.0, 100.0], [4.0 / 6.0, 0.0, -200.0], [1.0 / 6.0, 5.0, 100.0]].iter().enumerate()
        {
            [values[k], slopes[k], second[k]].into_iter().zip(expected).for_each(|(a, &b)| assert_near(a, b, 1e-10));
        }
    }

    #[test]
    fn greville_abscissae_reproduce_the_parameter() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in 1..MAX_ORDER {
            let knots = random_curve(&mut random, degree).knots;
            let abscissae = knots.greville_abscissae();
            for t in knots.subdivided(3, 1) {
                assert_near(knots.basis_functions(t).map(|(i, value)| abscissae[i] * value).sum(), t, 1e-12);
            }
        }
    }
}
