//! One coordinate of a polyline, as a function of the other.

use super::polyline::Polyline;

impl Polyline {
    /// Every y at which the polyline has this x, in increasing order.
    pub fn ys_at(&self, x: f64) -> Vec<f64> {
        self.crossings(0, x)
    }

    /// Every x at which the polyline has this y, in increasing order.
    pub fn xs_at(&self, y: f64) -> Vec<f64> {
        self.crossings(1, y)
    }

    /// The other coordinate wherever coordinate `axis` equals `value`. A run that lies on that line gives its two ends.
    fn crossings(&self, axis: usize, value: f64) -> Vec<f64> {
        let count = self.points.len();
        let mut found = Vec::new();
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crossing_is_interpolated_and_a_run_on_the_line_gives_its_ends() {
        let points = [[0.0, 0.0], [1.0, 0.0], [4.0, 0.0], [0.0, 2.0]].map(Into::into).to_vec();
        let triangle = Polyline { points, is_closed: true, corners: Vec::new() };
        assert_eq!((triangle.ys_at(2.0), triangle.xs_at(0.0)), (vec![0.0, 1.0], vec![0.0, 4.0]));
    }
}
