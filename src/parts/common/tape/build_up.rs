//! From the bands of a layer to its thickness, with their volume kept.

use super::substrate::{Form, Heights, Substrate};
use crate::geometry::{SortedLookup, Uv, UvRate, Vector, solve_banded};
use crate::model::{Process, Tape};

/// A band is counted as so many strands side by side.
const STRANDS: u32 = 8;
/// The deviation of the smoothing, in widths of the band: on a body of revolution, and where single bands would show.
const SPREADS: [f64; 2] = [0.36, 1.2];
/// A pile spreads under the tension of the tape, by these shares of its own height and of the height under it.
const SLUMP: [f64; 2] = [1.0, 0.25];
/// On a slope of 1 that earlier layers left, it also creeps downhill by half this many deviations.
const CREEP: f64 = 1.0;
/// Implicit steps of diffusion. More come closer to a Gaussian.
const STEPS: usize = 8;
/// Less than this share of the tape's thickness is nothing.
const TRACE: f64 = 1e-4;

/// The surface that a layer leaves on the one at `below`.
pub fn raised(substrate: &Substrate, below: &[f64], tape: &Tape) -> Heights {
    let areas: Vec<f64> = substrate.cells.iter().zip(below).map(|(cell, &height)| cell.area(height)).collect();
    let counted: Vec<f64> = volumes(substrate, tape).iter().zip(&areas).map(|(volume, area)| volume / area).collect();
    let least = (SPREADS[usize::from(substrate.form != Form::Revolved)] * tape.width).powi(2);
    let piles = diffused(substrate, &areas, &vec![4.0 * least; areas.len()], counted.clone());
    let variance = |(pile, below): (&f64, &f64)| least.max((SLUMP[0] * pile).powi(2) + (SLUMP[1] * below).powi(2));
    // Diffusion with these weights is diffusion with a drift down the slope of `below`.
    // The scale is no less than the pile, or a narrow hollow would be overfilled.
    let scale = piles.iter().fold(least.sqrt(), |most, pile| most.max(1.5 * pile));
    let weights: Vec<f64> =
        below.iter().map(|height| (-CREEP * (SLUMP[1] * height / scale).asinh() / SLUMP[1]).exp()).collect();
    let weighted = |values: &[f64], power: i32| {
        values.iter().zip(&weights).map(|(value, weight)| value * weight.powi(power)).collect::<Vec<_>>()
    };
    let variances: Vec<f64> = piles.iter().zip(below).map(variance).collect();
    let rises = weighted(&diffused(substrate, &weighted(&areas, 1), &variances, weighted(&counted, -1)), 1);
    let height = |(k, &flat): (usize, &f64)| {
        let (cell, mut rise) = (&substrate.cells[k], if flat > TRACE * tape.thickness { flat } else { 0.0 });
        // A convex cell widens as it rises. Simpson's rule is exact for that.
        for _ in 0..if rise > 0.0 { 4 } else { 0 } {
            let top = cell.area(below[k] + rise);
            rise -= (rise * (areas[k] + 4.0 * cell.area(below[k] + rise / 2.0) + top) / 6.0 - flat * areas[k]) / top;
        }
        below[k] + rise.max(0.0)
    };
    rises.iter().enumerate().map(height).collect()
}

/// The volume of tape over each cell. What is wound past an end piles up there, and what is laid past a border is trimmed.
fn volumes(substrate: &Substrate, tape: &Tape) -> Vec<f64> {
    let mut volumes = substrate.bare();
    let (strand, is_trimmed) = (tape.width / f64::from(STRANDS), matches!(tape.process, Process::Laid { .. }));
    for link in tape.courses.iter().flat_map(|course| course.0.windows(2)) {
        let length = link[1].length - link[0].length;
        let pieces = if substrate.form == Form::Revolved { 1.0 } else { (length / (2.0 * strand)).ceil() };
        let volume = length / pieces * strand * tape.thickness * tape.repeats as f64;
        for across in (0..STRANDS).map(|k| (f64::from(k) + 0.5) * strand - tape.width / 2.0) {
            let [from, to] = [&link[0], &link[1]].map(|point| point.heading.uv + point.sideways * across);
            let reach = ((to - from).abs() / pieces).sup(&(link[0].sideways.abs() * strand)) / 2.0;
            for piece in 0..pieces as usize {
                add(substrate, &mut volumes, from.lerp(&to, (piece as f64 + 0.5) / pieces), reach, volume, is_trimmed);
            }
        }
    }
    volumes
}

/// Spreads a volume evenly over `reach` on either side of a place.
fn add(substrate: &Substrate, volumes: &mut [f64], at: Uv, reach: UvRate, volume: f64, is_trimmed: bool) {
    let (us, width) = (&substrate.u_borders, substrate.us.len());
    if substrate.form == Form::Revolved {
        return fractions(&substrate.v_borders, at.y, reach.y, is_trimmed)
            .for_each(|(row, along)| volumes[row] += volume * along);
    }
    let u = if substrate.form == Form::Sheet { at.x } else { us[0] + (at.x - us[0]).rem_euclid(us[width] - us[0]) };
    for (row, along) in fractions(&substrate.v_borders, at.y, reach.y, is_trimmed) {
        for (column, across) in fractions(us, u, reach.x, substrate.form == Form::Sheet) {
            volumes[row * width + column] += volume * along * across;
        }
    }
}

/// The cells that a stretch covers, each with its share of it. Unless it is trimmed, the end cells take what lies beyond.
fn fractions(borders: &SortedLookup, at: f64, reach: f64, is_trimmed: bool) -> impl Iterator<Item = (usize, f64)> {
    let last = borders.len() - 2;
    let reach = reach.max(1e-12 * (borders[last + 1] - borders[0]));
    (borders.cell(at - reach)..borders.cell(at + reach) + 1).map(move |k| {
        let from = if k == 0 && !is_trimmed { f64::NEG_INFINITY } else { borders[k] };
        let to = if k == last && !is_trimmed { f64::INFINITY } else { borders[k + 1] };
        (k, ((to - at).min(reach) - (from - at).max(-reach)).max(0.0) / (2.0 * reach))
    })
}

/// Heat flows until it has spread by `variances`. The sum of value times area stays, and so does an even value.
fn diffused(substrate: &Substrate, areas: &[f64], variances: &[f64], mut values: Vec<f64>) -> Vec<f64> {
    let (width, height) = (substrate.us.len(), substrate.vs.len());
    let sizes = |k: usize| {
        let (i, j) = (k % width, k / width);
        [
            (substrate.u_borders[i + 1] - substrate.u_borders[i]) * substrate.cells[k].scale[0],
            (substrate.v_borders[j + 1] - substrate.v_borders[j]) * substrate.cells[k].scale[1],
        ]
    };
    let mut flow = |line: Vec<usize>, way: usize| {
        let mut rows: Vec<[f64; 4]> = line.iter().map(|&k| [areas[k], 0.0, 0.0, 0.0]).collect();
        for (n, pair) in line.windows(2).enumerate() {
            let [first, second] = [pair[0], pair[1]].map(|k| sizes(k)[way]);
            let span = (first + second).max(1e-3 * variances[pair[0]].sqrt());
            let conductance = (areas[pair[0]] + areas[pair[1]]) * (variances[pair[0]] + variances[pair[1]])
                / (2.0 * STEPS as f64 * span * span);
            (rows[n][0], rows[n][1]) = (rows[n][0] + conductance, -conductance);
            rows[n + 1][0] += conductance;
        }
        let solved = solve_banded(rows, line.iter().map(|&k| Vector::x() * (values[k] * areas[k])).collect());
        line.iter().zip(solved).for_each(|(&k, value)| values[k] = value.x);
    };
    for step in 0..STEPS {
        (0..width).for_each(|i| flow((0..height).map(|j| j * width + i).collect(), 1));
        // A ring is cut open at another place in each step.
        let cut = if substrate.form == Form::Tube { step * 3 * width / STEPS } else { 0 };
        (0..height)
            .filter(|_| width > 1)
            .for_each(|j| flow((0..width).map(|i| j * width + (i + cut) % width).collect(), 0));
    }
    values
}
