//! The thickness that a layer of tape adds to the substrate.
//!
//! The volume of tape over each cell is counted, and then smoothed by diffusion, since tape under tension spreads. An
//! unsmoothed count has a cusp beside each turnaround, which would raise false alarms of slippage and bridging in the
//! next layer. The volume is conserved throughout.

use super::substrate::{Heights, Substrate, Topology};
use crate::geometry::{SortedLookup, Uv, UvRate, solve_banded};
use crate::model::{Process, Tape};

/// A band is counted as this many strands side by side.
const STRANDS: u32 = 8;
/// The smallest standard deviation of the smoothing on a body of revolution, in band widths.
const SPREAD_REVOLVED: f64 = 0.36;
/// The smallest standard deviation on any other surface, in band widths. It is wider, or single bands would show.
const SPREAD_GENERAL: f64 = 1.2;
/// A pile of tape spreads with a standard deviation of this many times its own height.
const SPREAD_PER_PILE_HEIGHT: f64 = 1.0;
/// A layer also spreads by this fraction of the height of the layers under it.
const SPREAD_PER_HEIGHT_BELOW: f64 = 0.25;
/// On a slope of 1 that earlier layers left, tape creeps downhill by half this many standard deviations.
const CREEP: f64 = 1.0;
/// The number of implicit steps of diffusion. More steps come closer to a Gaussian.
const STEPS: usize = 8;
/// A layer thinner than this fraction of its tape has ended.
const NEGLIGIBLE: f64 = 1e-4;

/// The heights of the surface that `tape` leaves when it is put on the heights `below`.
pub fn heights_after(substrate: &Substrate, below: &[f64], tape: &Tape) -> Heights {
    let areas: Vec<f64> = substrate.cells.iter().zip(below).map(|(cell, &height)| cell.area(height)).collect();
    let volumes = tape_volumes(substrate, tape);
    let counted: Vec<f64> = volumes.iter().zip(&areas).map(|(volume, area)| volume / area).collect();
    let thicknesses = smooth(substrate, &areas, below, counted, tape.width);

    let height = |(k, &thickness): (usize, &f64)| {
        if thickness <= NEGLIGIBLE * tape.thickness {
            return below[k];
        }
        // A convex cell widens as it rises, so Newton's method finds the rise that holds the volume. The area is
        // quadratic in the height, so Simpson's rule gives that volume exactly.
        let cell = &substrate.cells[k];
        let mut rise = thickness;
        for _ in 0..4 {
            let top_area = cell.area(below[k] + rise);
            let volume = rise * (areas[k] + 4.0 * cell.area(below[k] + rise / 2.0) + top_area) / 6.0;
            rise -= (volume - thickness * areas[k]) / top_area;
        }
        below[k] + rise.max(0.0)
    };
    thicknesses.iter().enumerate().map(height).collect()
}

/// Spreads the `counted` thicknesses: further where the tape piles up, and down the slopes of the heights `below`.
fn smooth(substrate: &Substrate, areas: &[f64], below: &[f64], counted: Vec<f64>, band_width: f64) -> Vec<f64> {
    let spread = if substrate.topology == Topology::Revolved { SPREAD_REVOLVED } else { SPREAD_GENERAL };
    let min_variance = (spread * band_width).powi(2);
    let piles = diffuse(substrate, areas, &vec![4.0 * min_variance; areas.len()], counted.clone());
    let variance = |(pile, below): (&f64, &f64)| {
        min_variance.max((SPREAD_PER_PILE_HEIGHT * pile).powi(2) + (SPREAD_PER_HEIGHT_BELOW * below).powi(2))
    };
    let variances: Vec<f64> = piles.iter().zip(below).map(variance).collect();

    // Diffusion with these weights is diffusion with a drift down the slope of `below`.
    // The scale is no less than the pile, or a narrow hollow would be overfilled.
    let scale = piles.iter().fold(min_variance.sqrt(), |max, pile| max.max(1.5 * pile));
    let weights: Vec<f64> = below
        .iter()
        .map(|height| (-CREEP * (SPREAD_PER_HEIGHT_BELOW * height / scale).asinh() / SPREAD_PER_HEIGHT_BELOW).exp())
        .collect();
    let weighted = |values: &[f64], power: i32| {
        values.iter().zip(&weights).map(|(value, weight)| value * weight.powi(power)).collect::<Vec<_>>()
    };
    weighted(&diffuse(substrate, &weighted(areas, 1), &variances, weighted(&counted, -1)), 1)
}

/// The volume of tape over each cell. Tape that is wound past an end piles up there, and tape that is laid past a
/// border is trimmed off.
fn tape_volumes(substrate: &Substrate, tape: &Tape) -> Vec<f64> {
    let mut volumes = substrate.zero_heights();
    let strand_width = tape.width / f64::from(STRANDS);
    let is_trimmed = matches!(tape.process, Process::Laid { .. });
    for segment in tape.courses.iter().flat_map(|course| course.0.windows(2)) {
        let length = segment[1].length - segment[0].length;
        let pieces =
            if substrate.topology == Topology::Revolved { 1.0 } else { (length / (2.0 * strand_width)).ceil() };
        let volume = length / pieces * strand_width * tape.thickness * tape.repeats as f64;
        for across in (0..STRANDS).map(|k| (f64::from(k) + 0.5) * strand_width - tape.width / 2.0) {
            let [from, to] = [&segment[0], &segment[1]].map(|point| point.heading.uv + point.sideways * across);
            let half_size = ((to - from).abs() / pieces).sup(&(segment[0].sideways.abs() * strand_width)) / 2.0;
            for piece in 0..pieces as usize {
                let centre = from.lerp(&to, (piece as f64 + 0.5) / pieces);
                deposit(substrate, &mut volumes, centre, half_size, volume, is_trimmed);
            }
        }
    }
    volumes
}

/// Adds `volume`, spread evenly over the rectangle of parameters within `half_size` of `at`.
fn deposit(substrate: &Substrate, volumes: &mut [f64], at: Uv, half_size: UvRate, volume: f64, is_trimmed: bool) {
    let us = &substrate.u_borders;
    let width = substrate.us.len();
    if substrate.topology == Topology::Revolved {
        return overlaps(&substrate.v_borders, at.y, half_size.y, is_trimmed)
            .for_each(|(row, along)| volumes[row] += volume * along);
    }
    let u =
        if substrate.topology == Topology::Panel { at.x } else { us[0] + (at.x - us[0]).rem_euclid(us[width] - us[0]) };
    for (row, along) in overlaps(&substrate.v_borders, at.y, half_size.y, is_trimmed) {
        for (column, across) in overlaps(us, u, half_size.x, substrate.topology == Topology::Panel) {
            volumes[row * width + column] += volume * along * across;
        }
    }
}

/// The cells that the interval `at` ± `half_size` overlaps, each with the fraction of the interval that it holds.
///
/// Unless the interval is trimmed, the first and the last cell also take whatever lies beyond them.
fn overlaps(borders: &SortedLookup, at: f64, half_size: f64, is_trimmed: bool) -> impl Iterator<Item = (usize, f64)> {
    let last = borders.len() - 2;
    let half_size = half_size.max(1e-12 * (borders[last + 1] - borders[0]));
    (borders.cell(at - half_size)..borders.cell(at + half_size) + 1).map(move |k| {
        let from = if k == 0 && !is_trimmed { f64::NEG_INFINITY } else { borders[k] };
        let to = if k == last && !is_trimmed { f64::INFINITY } else { borders[k + 1] };
        (k, ((to - at).min(half_size) - (from - at).max(-half_size)).max(0.0) / (2.0 * half_size))
    })
}

/// Smooths `values` by the heat equation, until each has spread by its variance.
///
/// The method is finite volumes with backward Euler steps, split into one tridiagonal solve for each grid line, so it
/// is stable for any variance. It conserves the sum of value times area, and leaves a constant unchanged.
fn diffuse(substrate: &Substrate, areas: &[f64], variances: &[f64], mut values: Vec<f64>) -> Vec<f64> {
    let (width, height) = (substrate.us.len(), substrate.vs.len());
    let cell_sizes = |k: usize| {
        let (i, j) = (k % width, k / width);
        [
            (substrate.u_borders[i + 1] - substrate.u_borders[i]) * substrate.cells[k].scale[0],
            (substrate.v_borders[j + 1] - substrate.v_borders[j]) * substrate.cells[k].scale[1],
        ]
    };
    // One step along the cells of `line`, whose `direction` is 0 for u and 1 for v.
    let mut diffuse_line = |line: Vec<usize>, direction: usize| {
        // Each row holds its diagonal entry, and the entry that couples it to the next cell.
        let mut rows: Vec<[f64; 2]> = line.iter().map(|&k| [areas[k], 0.0]).collect();
        for (n, pair) in line.windows(2).enumerate() {
            let [first, second] = [pair[0], pair[1]].map(|k| cell_sizes(k)[direction]);
            let span = (first + second).max(1e-3 * variances[pair[0]].sqrt());
            let conductance = (areas[pair[0]] + areas[pair[1]]) * (variances[pair[0]] + variances[pair[1]])
                / (2.0 * STEPS as f64 * span * span);
            rows[n] = [rows[n][0] + conductance, -conductance];
            rows[n + 1][0] += conductance;
        }
        let solved = solve_banded(rows, line.iter().map(|&k| values[k] * areas[k]).collect());
        line.iter().zip(solved).for_each(|(&k, value)| values[k] = value);
    };
    for step in 0..STEPS {
        (0..width).for_each(|i| diffuse_line((0..height).map(|j| j * width + i).collect(), 1));
        // A closed row is cut open to keep its system tridiagonal, and at another column in each step.
        let cut = if substrate.topology == Topology::Tube { step * 3 * width / STEPS } else { 0 };
        (0..height)
            .filter(|_| width > 1)
            .for_each(|j| diffuse_line((0..width).map(|i| j * width + (i + cut) % width).collect(), 0));
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::common::tape::substrate::tests::cylinder;

    #[test]
    fn diffusion_conserves_the_total_and_spreads_by_the_variance() {
        let substrate = Substrate::new(&cylinder(10.0, 100.0), Topology::Revolved, 2.0).unwrap();
        let areas: Vec<f64> = substrate.cells.iter().map(|cell| cell.area(0.0)).collect();
        let middle = areas.len() / 2;
        let mut spike = substrate.zero_heights();
        spike[middle] = 1.0 / areas[middle];
        let spread = diffuse(&substrate, &areas, &vec![9.0; areas.len()], spike);
        let moment = |power: i32| -> f64 {
            (0..areas.len()).map(|k| spread[k] * areas[k] * (substrate.vs[k] - substrate.vs[middle]).powi(power)).sum()
        };
        assert!((moment(0) - 1.0).abs() < 1e-12);
        assert!((moment(2) - 9.0).abs() < 0.01, "{}", moment(2));
    }

    #[test]
    fn only_trimming_loses_what_lies_beyond_the_end() {
        let borders = SortedLookup::new(vec![0.0, 1.0, 2.0, 3.0]);
        assert_eq!(overlaps(&borders, 0.5, 1.0, false).collect::<Vec<_>>(), [(0, 0.75), (1, 0.25)]);
        assert_eq!(overlaps(&borders, 0.5, 1.0, true).collect::<Vec<_>>(), [(0, 0.5), (1, 0.25)]);
    }
}
