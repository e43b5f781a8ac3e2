//! The root of a function of one number.

/// Where `function` is within `tolerance` of zero, between two places at which its signs differ, by the Illinois
/// rule. An infinite value only tells its side. `None` if the signs agree, or it jumps over zero.
pub fn find_root(mut function: impl FnMut(f64) -> f64, [low, high]: [f64; 2], tolerance: f64) -> Option<f64> {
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
