//! Tools for increasing lists of parameters: spacing them, subdividing them, and interpolating in tables.

/// Lowers the step sizes at increasing `parameters` until none grows by more than `growth` per unit of parameter.
pub fn grade(parameters: &[f64], steps: &mut [f64], growth: f64) {
    for (from, to) in (1..steps.len()).map(|i| (i - 1, i)).chain((1..steps.len()).rev().map(|i| (i, i - 1))) {
        steps[to] = steps[to].min(steps[from] + growth * (parameters[to] - parameters[from]).abs());
    }
}

/// The midpoint between each two consecutive `nodes`.
pub fn midpoints(nodes: &[f64]) -> Vec<f64> {
    nodes.windows(2).map(|cell| (cell[0] + cell[1]) / 2.0).collect()
}

/// Parameters from 0 to 1 in `cells` steps. At `crowding` 0 the steps are equal; at 1 they are cosine spaced, ever
/// closer toward the ends.
pub fn cosine_spaced(cells: usize, crowding: f64) -> Vec<f64> {
    let at = |fraction: f64| fraction + crowding * ((1.0 - (std::f64::consts::PI * fraction).cos()) / 2.0 - fraction);
    (0..=cells).map(|k| at(k as f64 / cells as f64)).collect()
}

/// Adds to sorted `nodes` each of `new` that lies within their range and further than `gap` from every other node.
pub fn insert(nodes: &mut Vec<f64>, new: impl IntoIterator<Item = f64>, gap: f64) {
    for t in new {
        let at = nodes.partition_point(|&node| node < t);
        if (1..nodes.len()).contains(&at) && (t - nodes[at - 1]).min(nodes[at] - t) > gap {
            nodes.insert(at, t);
        }
    }
}

/// Parameters that include all the `stops`, and between them follow a step size that varies (equidistribution).
///
/// `steps[i]` is the longest step that is allowed between `samples[i]` and `samples[i + 1]`.
pub fn equidistribute(samples: &[f64], steps: &[f64], stops: &[f64]) -> Vec<f64> {
    // The number of steps that it takes to reach each sample.
    let mut counts = vec![0.0];
    for (cell, step) in samples.windows(2).zip(steps) {
        counts.push(counts[counts.len() - 1] + (cell[1] - cell[0]) / step);
    }
    let mut parameters = Vec::new();
    for run in stops.windows(2) {
        let [from, to] = [run[0], run[1]].map(|t| look_up(samples, &counts, t));
        // The allowance keeps rounding from adding a cell when the count is a whole number.
        let cells = (to - from - 1e-6).ceil().max(1.0);
        parameters.push(run[0]);
        parameters
            .extend((1..cells as usize).map(|k| look_up(&counts, samples, from + (to - from) * k as f64 / cells)));
    }
    parameters.push(stops[stops.len() - 1]);
    parameters
}

/// Linear interpolation in a table of two or more rows whose `keys` increase. It extrapolates beyond the ends.
pub fn look_up(keys: &[f64], values: &[f64], key: f64) -> f64 {
    within_cell(keys, values, keys[1..keys.len() - 1].partition_point(|&other| other <= key), key)
}

/// Linear interpolation between rows `i` and `i + 1` of a table.
#[inline]
pub(super) fn within_cell(keys: &[f64], values: &[f64], i: usize, key: f64) -> f64 {
    values[i] + (values[i + 1] - values[i]) * (key - keys[i]) / (keys[i + 1] - keys[i]).max(f64::MIN_POSITIVE)
}

/// The parameters at these `fractions` of each interval between nodes, followed by the last node.
pub fn split(nodes: &[f64], fractions: &[f64]) -> Vec<f64> {
    let inner =
        nodes.windows(2).flat_map(|span| fractions.iter().map(|fraction| span[0] + (span[1] - span[0]) * fraction));
    inner.chain(nodes.last().copied()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parameters_follow_the_step_size_and_keep_their_stops() {
        assert_eq!(equidistribute(&[0.0, 1.0, 2.0], &[0.25, 0.5], &[0.0, 2.0]), [0.0, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0]);
        assert_eq!(equidistribute(&[0.0, 2.0], &[5.0], &[0.0, 0.3, 2.0]), [0.0, 0.3, 2.0]);
    }

    #[test]
    fn grading_spreads_a_short_step_both_ways() {
        let mut steps = [9.0, 9.0, 1.0, 9.0];
        grade(&[0.0, 1.0, 2.0, 4.0], &mut steps, 0.5);
        assert_eq!(steps, [2.0, 1.5, 1.0, 2.0]);
    }

    #[test]
    fn tables_extrapolate_and_insertion_keeps_its_distance() {
        assert_eq!([-1.0, 2.0, 5.0].map(|key| look_up(&[0.0, 1.0, 3.0], &[0.0, 2.0, 3.0], key)), [-2.0, 2.5, 4.0]);
        let mut nodes = vec![0.0, 1.0];
        insert(&mut nodes, [0.5, 0.55, 0.95, 2.0], 0.1);
        assert_eq!(nodes, [0.0, 0.5, 1.0]);
    }
}
