//! One coordinate of a polyline, as a function of the other.

use super::Polyline;

impl Polyline {
    /// Every y at which it has this x, rising.
    pub fn ys_at(&self, x: f64) -> Vec<f64> {
        self.crossings(0, x)
    }

    /// Every x at which it has this y, rising.
    pub fn xs_at(&self, y: f64) -> Vec<f64> {
        self.crossings(1, y)
    }

    /// A stretch that lies on the line gives its two ends.
    fn crossings(&self, axis: usize, value: f64) -> Vec<f64> {
        let (count, mut found) = (self.points.len(), Vec::new());
        let is_on = |i: usize| self.points[i % count][axis] == value;
        for (i, (from, to)) in self.path().zip(self.path().skip(1).map(Some).chain([None])).enumerate().take(count) {
            let is_within = self.around(i).is_some() && is_on(i + count - 1) && is_on(i + 1);
            match to {
                _ if is_on(i) => found.extend((!is_within).then_some(from[1 - axis])),
                Some(to) if to[axis] != value && (from[axis] < value) != (to[axis] < value) => found.push(
                    from[1 - axis] + (to[1 - axis] - from[1 - axis]) * (value - from[axis]) / (to[axis] - from[axis]),
                ),
                _ => {}
            }
        }
        found.sort_by(f64::total_cmp);
        found.dedup();
        found
    }
}
