//! Half a pass, traced inward from the circle on which it turns.
//!
//! With c = r sin α, a path of slippage λ has dc/dm = λ r kₙ along the meridian, and a geodesic keeps c (Clairaut). The
//! angle round the axis and the length have a root's singularity at the turning circle, which v = v₀ ± x² takes out.

use std::f64::consts::PI;

use super::meridian::{Profile, Ring};
use super::pass::{Node, Path};
use crate::geometry::{Heading, Uv, find_root};

/// Gauss's two nodes on 0..1, and the weights of his collocation rule at them.
const GAUSS: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];
const COLLOCATION: [[f64; 2]; 2] = [[0.25, -0.038_675_134_594_812_87], [0.538_675_134_594_812_9, 0.25]];
/// No slippage beyond this is looked for.
const WILDEST: f64 = 1e4;

/// Positive slippage turns the tape sooner than a geodesic would. It acts within the zone alone.
#[derive(Debug, Clone, Copy, Default)]
pub struct Slip {
    pub mean: f64,
    /// So much more at the turning circle, and less at the zone's other end.
    pub tilt: f64,
}

#[derive(Debug)]
struct Cell {
    width: f64,
    /// At each of Gauss's nodes: the ring, the meridian's length for a unit of x, and the share of the tilt.
    inner: [(Ring, f64, f64); 2],
    end: (f64, Ring, f64),
    /// What friction has added to the equator's c: at its start, its two nodes and its end.
    gains: [f64; 4],
}

#[derive(Debug)]
pub struct Turn {
    pub v: f64,
    pub ring: Ring,
    /// Where the zone begins.
    pub zone: f64,
    cells: Vec<Cell>,
    zone_cells: usize,
}

/// Clairaut's c, the angle round the axis and the length.
type State = [f64; 3];

impl Cell {
    /// `None` if the path would turn within it.
    fn cross(&self, state: State, slip: Slip) -> Option<State> {
        let c = state[0];
        let falls = |cs: [f64; 2]| {
            [0, 1].map(|k| {
                let (ring, stretch, fraction) = &self.inner[k];
                -stretch
                    * (slip.mean + slip.tilt * fraction)
                    * ring.radius
                    * ring.press((cs[k] / ring.radius).clamp(0.0, 1.0))
            })
        };
        let (mut cs, mut rates) = ([c; 2], [0.0; 2]);
        for _ in 0..if slip.mean == 0.0 && slip.tilt == 0.0 { 0 } else { 3 } {
            rates = falls(cs);
            cs = COLLOCATION.map(|weights| c + self.width * (weights[0] * rates[0] + weights[1] * rates[1]));
        }
        self.summed(state, cs, c + self.width * (rates[0] + rates[1]) / 2.0)
    }

    /// Outside the zone, c changes by the gains alone.
    fn hold(&self, state: State) -> Option<State> {
        let [_, first, second, last] = self.gains.map(|gain| state[0] + (gain - self.gains[0]));
        self.summed(state, [first, second], last)
    }

    fn summed(&self, [_, turned, length]: State, cs: [f64; 2], last_c: f64) -> Option<State> {
        let mut next = [last_c, turned, length];
        for ((ring, stretch, _), c) in self.inner.iter().zip(cs) {
            let along =
                Some((ring.radius - c.max(0.0)) * (ring.radius + c.max(0.0))).filter(|&squared| squared > 0.0)?.sqrt();
            next[1] += self.width / 2.0 * stretch * c / (ring.radius * along);
            next[2] += self.width / 2.0 * stretch * ring.radius / along;
        }
        Some(next)
    }
}

impl Turn {
    /// It turns at `v` and runs to `equator`, with its zone from `v` to `zone`. Beyond that, c is the equator's plus `gain`.
    pub fn new(profile: &Profile, [v, zone, equator]: [f64; 3], gain: impl Fn(f64) -> f64) -> Self {
        let (ring, way) = (profile.ring(v), (equator - v).signum());
        let [zone_x, last_x] = [zone, equator].map(|own| (own - v).abs().sqrt());
        let usual = (profile.ends()[1] - profile.ends()[0]) / profile.vs.len() as f64;
        let mut xs = vec![0.0];
        let mut zone_cells = 0;
        for stop in [zone_x, last_x] {
            zone_cells = xs.len() - 1;
            while let Some(&x) = xs.last().filter(|&&x| x < stop) {
                let near = 0.03 * (ring.radius / ring.speed + x * x).sqrt();
                let step = near.min(usual / (2.0 * x)).min(stop / 12.0);
                xs.push(if x + 1.5 * step < stop {
                    x + step
                } else if x + step < stop {
                    (x + stop) / 2.0
                } else {
                    stop
                });
            }
        }
        let fraction = |x: f64| (PI * (x / zone_x).powi(2)).cos();
        let cell = |ends: &[f64]| {
            let (width, end) = (ends[1] - ends[0], v + way * ends[1] * ends[1]);
            let inner = GAUSS.map(|at| {
                let x = ends[0] + width * at;
                let ring = profile.ring(v + way * x * x);
                (ring, 2.0 * x * ring.speed, fraction(x))
            });
            let gains = [0.0, GAUSS[0], GAUSS[1], 1.0].map(|at| gain(v + way * (ends[0] + width * at).powi(2)));
            Cell { width, inner, end: (end, profile.ring(end), fraction(ends[1])), gains }
        };
        Self { v, ring, zone, cells: xs.windows(2).map(cell).collect(), zone_cells }
    }

    fn states(&self, slip: Slip) -> impl Iterator<Item = Option<State>> {
        self.cells.iter().enumerate().scan(Some([self.ring.radius, 0.0, 0.0]), move |state, (k, cell)| {
            *state =
                state.and_then(|state| if k < self.zone_cells { cell.cross(state, slip) } else { cell.hold(state) });
            Some(*state)
        })
    }

    /// The slip of this tilt with which it leaves its zone at Clairaut's `c`.
    pub fn slip(&self, c: f64, tilt: f64) -> Option<Slip> {
        let miss = |mean: f64| {
            self.states(Slip { mean, tilt })
                .nth(self.zone_cells - 1)
                .flatten()
                .map_or(f64::INFINITY, |[own, ..]| own - c - self.cells[self.zone_cells - 1].gains[3])
        };
        let (tolerance, at_rest) = (1e-10 * self.ring.radius, miss(0.0));
        if at_rest.abs() <= tolerance {
            return Some(Slip { mean: 0.0, tilt });
        }
        let (mut near, mut far) = (0.0, 0.05f64.copysign(at_rest));
        while miss(far) * at_rest > 0.0 && far.abs() < WILDEST {
            (near, far) = (far, 4.0 * far);
        }
        find_root(miss, [near, far], tolerance).map(|mean| Slip { mean, tilt })
    }

    /// The v at which a constant slippage has brought it to Clairaut's `c`, if it does within its zone.
    pub fn reach(&self, c: f64, slippage: f64) -> Option<f64> {
        let first = self.ring.radius - self.cells[0].gains[0];
        let (mut before, way) = ((self.v, first), (first - c).signum());
        for (state, cell) in self.states(Slip { mean: way * slippage, tilt: 0.0 }).zip(&self.cells[..self.zone_cells]) {
            let here = (cell.end.0, state?[0] - cell.gains[3]);
            if way * (here.1 - c) <= 0.0 {
                return Some(before.0 + (here.0 - before.0) * (before.1 - c) / (before.1 - here.1));
            }
            before = here;
        }
        None
    }

    /// The angle round the axis from the turning circle to the equator.
    pub fn turned_rad(&self, slip: Slip) -> Option<f64> {
        self.states(slip).last().flatten().map(|[_, turned, _]| turned)
    }

    /// From the turning circle to the equator. Pins take the slippage off the tape.
    pub fn path(&self, slip: Slip, is_pinned: bool) -> Option<Path> {
        let is_rising = self.zone > self.v;
        let node = |[c, turned, length]: State, (v, ring, fraction): (f64, Ring, f64), held: Option<&Cell>| {
            let sine = (c / ring.radius).clamp(0.0, 1.0);
            let bend = match held {
                Some(cell) => {
                    (cell.gains[0] - cell.gains[3])
                        / (cell.width * (cell.inner[0].1 + cell.inner[1].1) / 2.0 * ring.radius)
                }
                None if is_pinned => 0.0,
                None => (slip.mean + slip.tilt * fraction) * ring.press(sine),
            };
            let (angle_rad, bend) = if is_rising { (sine.asin(), -bend) } else { (PI - sine.asin(), bend) };
            Node { heading: Heading { uv: Uv::new(turned, v), angle_rad }, length, bend }
        };
        let first = node([self.ring.radius, 0.0, 0.0], (self.v, self.ring, 1.0), None);
        let rest = self
            .states(slip)
            .zip(&self.cells)
            .enumerate()
            .map(|(k, (state, cell))| Some(node(state?, cell.end, (k >= self.zone_cells).then_some(cell))));
        [Some(first)].into_iter().chain(rest).collect::<Option<_>>().map(Path)
    }
}
