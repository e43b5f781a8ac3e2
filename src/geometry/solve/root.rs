//! Roots of functions of one number and of two.

use nalgebra::{Matrix3x2, Vector2};

use crate::geometry::primitives::Vector;

/// A value between `low` and `high` at which `function` is within `tolerance` of zero.
///
/// This is regula falsi with the Illinois rule. An infinite function value only tells its sign, and causes a bisection.
/// Returns `None` if the signs at the two bounds agree, or if the function jumps over zero.
pub fn find_root(mut function: impl FnMut(f64) -> f64, [low, high]: [f64; 2], tolerance: f64) -> Option<f64> {
    // The two ends of the bracket, each as an argument and the function's value there.
    let [mut kept, mut last] = [low, high].map(|at| (at, function(at)));
    if kept.1.abs() <= tolerance {
        return Some(low);
    }
    for _ in 0..200 {
        if last.1.abs() <= tolerance {
            return Some(last.0);
        }
        if (kept.1 * last.1).is_nan() || kept.1 * last.1 > 0.0 || (kept.0 - last.0).abs() < 1e-15 * (high - low).abs() {
            return None;
        }
        let fraction = if (kept.1 - last.1).is_finite() { last.1 / (last.1 - kept.1) } else { 0.5 };
        let at = last.0 + (kept.0 - last.0) * fraction;
        let next = (at, function(at));
        kept = if next.1 * last.1 < 0.0 { last } else { (kept.0, kept.1 / 2.0) };
        last = next;
    }
    None
}

/// The settings of Newton's method for two unknowns, such as the parameters at which two curves cross.
#[derive(Debug, Clone, Copy)]
pub struct Newton {
    /// The step of the forward differences that give the derivatives.
    pub difference_step: f64,
    /// A value shorter than this counts as zero.
    pub tolerance: f64,
    /// The search gives up after this many steps.
    pub max_steps: usize,
}

impl Newton {
    /// Looks for a zero of `function` near `start`. Each step is a least-squares one, so parallel curves do no harm.
    ///
    /// `confine` is given each new estimate, and may move it, or end the search by returning `None`. The result is `Ok`
    /// with a zero, or else `Err` with the last estimate.
    pub fn solve(
        &self,
        function: impl Fn(Vector2<f64>) -> Vector,
        start: Vector2<f64>,
        confine: impl Fn(Vector2<f64>) -> Option<Vector2<f64>>,
    ) -> Result<Vector2<f64>, Vector2<f64>> {
        let mut at = start;
        for _ in 0..self.max_steps {
            let value = function(at);
            if value.norm() < self.tolerance {
                return Ok(at);
            }
            let differences =
                [Vector2::x(), Vector2::y()].map(|axis| function(at + axis * self.difference_step) - value);
            let jacobian = Matrix3x2::from_columns(&differences) / self.difference_step;
            if !jacobian.sum().is_finite() {
                break;
            }
            let step = jacobian.svd(true, true).solve(&value, 1e-9).map_err(|_| at)?;
            at = confine(at - step).ok_or(at)?;
        }
        Err(at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;

    #[test]
    fn a_bracketed_root_is_found_and_a_jump_is_not() {
        assert_near(find_root(|x| x * x - 2.0, [0.0, 5.0], 1e-13).unwrap(), 2f64.sqrt(), 1e-13);
        assert_eq!(find_root(|x| x * x + 1.0, [0.0, 5.0], 1e-13), None);
        assert_eq!(find_root(|x| (x - 1.0).signum(), [0.0, 5.0], 1e-13), None);
    }

    #[test]
    fn newton_finds_where_a_line_crosses_a_circle_unless_it_is_confined() {
        let newton = Newton { difference_step: 1e-7, tolerance: 1e-12, max_steps: 20 };
        let gap = |at: Vector2<f64>| Vector::new(at.x.cos() - at.y, at.x.sin() - 0.5, 0.0);
        assert_near(newton.solve(gap, Vector2::zeros(), Some).unwrap().x, 0.5f64.asin(), 1e-11);
        assert_eq!(newton.solve(gap, Vector2::zeros(), |at| Some(at.map(|x| x.min(0.1)))), Err(Vector2::repeat(0.1)));
    }
}
