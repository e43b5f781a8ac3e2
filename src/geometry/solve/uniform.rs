//! Explicit cubic splines on uniform grids, after Bityukov, Deniskin and Miroshnichenko.
//!
//! The spline is `Σ e_i B(x/h - i)` with `B` the uniform cubic B-spline. Its coefficients are a
//! convolution with powers of `√3 - 2`, done in two O(n) passes that cannot overflow.

use crate::geometry::primitives::{SplineError, Value};

const ROOT_3: f64 = 1.732_050_807_568_877_2;
/// The pole of the recursive filter that turns values into cubic B-spline coefficients.
const POLE: f64 = ROOT_3 - 2.0;
/// Higher powers of the pole are below the rounding of an `f64`.
const TERMS: usize = 30;

/// The coefficients `e_0 … e_{n-1}` of the periodic spline through one period of `n` values.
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

/// The coefficients `e_{-1} … e_{n+1}` of the spline through the values `f_0 … f_n`, which are `step` apart, with the
/// given slopes at its two ends. Fails if there are fewer than two values.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;

    #[test]
    fn the_coefficients_interpolate_the_values_and_the_end_slopes() {
        let values = [1.0, -2.0, 0.5, 4.0, 3.0];
        let closed = periodic(&values);
        let open = clamped(&values, 0.5, [3.0, -1.0]).unwrap();
        for (i, value) in values.into_iter().enumerate() {
            assert_near((closed[(i + 4) % 5] + 4.0 * closed[i] + closed[(i + 1) % 5]) / 6.0, value, 1e-13);
            assert_near((open[i] + 4.0 * open[i + 1] + open[i + 2]) / 6.0, value, 1e-13);
        }
        assert_near(open[2] - open[0], 3.0, 1e-13);
        assert_near(open[6] - open[4], -1.0, 1e-13);
    }
}
