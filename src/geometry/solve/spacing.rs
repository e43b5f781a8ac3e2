//! Parameters that are as far apart as a step, which varies, allows.

/// Lowers the steps at rising `places` until none grows by more than `growth` per unit of parameter.
pub fn grade(places: &[f64], steps: &mut [f64], growth: f64) {
    for (from, to) in (1..steps.len()).map(|i| (i - 1, i)).chain((1..steps.len()).rev().map(|i| (i, i - 1))) {
        steps[to] = steps[to].min(steps[from] + growth * (places[to] - places[from]).abs());
    }
}

/// The middle of each cell between rising `nodes`.
pub fn middles(nodes: &[f64]) -> Vec<f64> {
    nodes.windows(2).map(|cell| (cell[0] + cell[1]) / 2.0).collect()
}

/// From 0 to 1 in `cells` steps. At `crowding` 1 they are Chebyshev's, ever closer toward the ends; at 0, even.
pub fn crowded(cells: usize, crowding: f64) -> Vec<f64> {
    let at = |fraction: f64| fraction + crowding * ((1.0 - (std::f64::consts::PI * fraction).cos()) / 2.0 - fraction);
    (0..=cells).map(|k| at(k as f64 / cells as f64)).collect()
}

/// Adds to rising `nodes` each of `new` that lies within them, and further than `gap` from every other.
pub fn insert(nodes: &mut Vec<f64>, new: impl IntoIterator<Item = f64>, gap: f64) {
    for t in new {
        let at = nodes.partition_point(|&node| node < t);
        if (1..nodes.len()).contains(&at) && (t - nodes[at - 1]).min(nodes[at] - t) > gap {
            nodes.insert(at, t);
        }
    }
}

/// Parameters at every stop, and between them as far apart as the step of each sample cell allows.
pub fn evenly_by(samples: &[f64], steps: &[f64], stops: &[f64]) -> Vec<f64> {
    let mut counts = vec![0.0];
    for (cell, step) in samples.windows(2).zip(steps) {
        counts.push(counts[counts.len() - 1] + (cell[1] - cell[0]) / step);
    }
    let mut lines = Vec::new();
    for run in stops.windows(2) {
        let [from, to] = [run[0], run[1]].map(|t| look_up(samples, &counts, t));
        let cells = (to - from - 1e-6).ceil().max(1.0);
        lines.push(run[0]);
        lines.extend((1..cells as usize).map(|k| look_up(&counts, samples, from + (to - from) * k as f64 / cells)));
    }
    lines.push(stops[stops.len() - 1]);
    lines
}

/// Linear interpolation in a table of two or more rows whose `keys` rise. It goes on straight beyond the ends.
pub fn look_up(keys: &[f64], values: &[f64], key: f64) -> f64 {
    within_cell(keys, values, keys[1..keys.len() - 1].partition_point(|&known| known <= key), key)
}

#[inline]
pub(super) fn within_cell(keys: &[f64], values: &[f64], i: usize, key: f64) -> f64 {
    values[i] + (values[i + 1] - values[i]) * (key - keys[i]) / (keys[i + 1] - keys[i]).max(f64::MIN_POSITIVE)
}

/// The places at `shares` of each span between nodes, and the last node.
pub fn split(nodes: &[f64], fractions: &[f64]) -> Vec<f64> {
    let inner =
        nodes.windows(2).flat_map(|span| fractions.iter().map(|fraction| span[0] + (span[1] - span[0]) * fraction));
    inner.chain(nodes.last().copied()).collect()
}
