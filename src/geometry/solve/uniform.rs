//! Explicit cubic splines on uniform grids, after Bityukov, Deniskin and Miroshnichenko.
//!
//! The spline is `Σ e_i B(x/h - i)` with `B` the uniform cubic B-spline. Its coefficients are a
//! convolution with powers of `√3 - 2`, done in two O(n) passes that cannot overflow.

use crate::geometry::primitives::{SplineError, Value};

const ROOT_3: f64 = 1.732_050_807_568_877_2;
const POLE: f64 = ROOT_3 - 2.0;
/// Higher powers of the pole are below the rounding of an `f64`.
const TERMS: usize = 30;

/// The coefficients `e_0 … e_{n-1}` for one period of `n` values.
pub fn periodic<T: Value>(values: &[T]) -> Vec<T> {
    let n = values.len();
    if n == 0 {
        return Vec::new();
    }
    let pass = |at: &dyn Fn(usize) -> T| {
        let history = (1..TERMS).fold(at(0), |sum, k| sum + at((n - k % n) % n) * POLE.powi(k as i32));
        let mut sums = vec![history];
        for i in 1..n {
            sums.push(at(i) + sums[i - 1] * POLE);
        }
        sums
    };
    let (forward, backward) = (pass(&|i| values[i]), pass(&|i| values[n - 1 - i]));
    (0..n).map(|i| (forward[i] + backward[n - 1 - i] - values[i]) * ROOT_3).collect()
}

/// The coefficients `e_{-1} … e_{n+1}` for the values `f_0 … f_n` and the slopes at both ends.
pub fn clamped<T: Value>(values: &[T], step: f64, [first, last]: [T; 2]) -> Result<Vec<T>, SplineError> {
    if values.len() < 2 {
        return Err(SplineError::TooFewNodes { needed: 2, found: values.len() });
    }
    let n = values.len() - 1;
    // Mirrored about both ends, the clamped problem is a periodic one.
    let mut mirrored: Vec<T> = values.iter().chain(values[1..n].iter().rev()).copied().collect();
    mirrored[0] = values[0] + first * (step / 3.0);
    mirrored[n] = values[n] - last * (step / 3.0);
    let mut coefficients = periodic(&mirrored);
    coefficients.truncate(n + 1);
    coefficients.push(coefficients[n - 1] + last * (2.0 * step));
    coefficients.insert(0, coefficients[1] - first * (2.0 * step));
    Ok(coefficients)
}
