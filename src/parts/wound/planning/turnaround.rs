//! Half a pass, traced from its turning circle to the equator.
//!
//! With c = r sin α, a path whose slippage coefficient is λ has dc/dm = λ r kₙ along the meridian, so a geodesic keeps
//! c (Clairaut's relation). Friction acts in the turnaround zone, next to the turning circle, to bring c from the
//! radius of that circle to its value at the equator.
//!
//! The angle round the axis and the length have a square-root singularity at the turning circle, which the substitution
//! v = v₀ ± x² removes. Each step in x is one of two-stage Gauss-Legendre collocation, of fourth order.

use std::f64::consts::PI;

use super::meridian::{Meridian, Parallel};
use super::path::{Path, PathPoint};
use crate::geometry::{Heading, Uv, find_root};

/// The two Gauss-Legendre nodes on 0..1.
const GAUSS: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];
/// The Butcher matrix of collocation at those nodes.
const COLLOCATION: [[f64; 2]; 2] = [[0.25, -0.038_675_134_594_812_87], [0.538_675_134_594_812_9, 0.25]];
/// No larger slippage coefficient is searched for.
const MAX_SLIPPAGE: f64 = 1e4;

/// The slippage coefficient over a turnaround zone. A positive one turns the tape sooner than a geodesic would.
#[derive(Debug, Clone, Copy)]
pub struct Slippage {
    pub mean: f64,
    /// The amplitude of a half cosine that is added: this much more at the turning circle, and as much less at the
    /// zone's other end. It changes the advance of a circuit, but not its angle or its turning circles.
    pub tilt: f64,
}

impl Slippage {
    fn at(self, sample: &Sample) -> f64 {
        self.mean + self.tilt * sample.tilt_weight
    }
}

/// The surface at one value of x.
#[derive(Debug, Clone, Copy)]
struct Sample {
    v: f64,
    parallel: Parallel,
    /// The length along the meridian of a unit of x.
    length_rate: f64,
    /// The factor on [`Slippage::tilt`], from 1 at the turning circle to −1 at the other end of the zone.
    tilt_weight: f64,
}

/// One step of the integration, with the surface sampled once for all the paths that are tried.
#[derive(Debug)]
struct Step {
    /// The size of the step in x.
    width: f64,
    nodes: [Sample; 2],
    end: Sample,
    /// What friction has added to the equator's c, at the step's start, its two nodes and its end.
    gains: [f64; 4],
}

/// The state of the path after some steps.
#[derive(Debug, Clone, Copy)]
struct State {
    /// Clairaut's constant.
    c: f64,
    rotation_rad: f64,
    length: f64,
}

impl Step {
    /// Crosses a step within the turnaround zone. Returns `None` if the path would turn back within it.
    fn cross_with_friction(&self, state: State, slippage: Slippage) -> Option<State> {
        let rates_at = |cs: [f64; 2]| {
            [0, 1].map(|k| {
                let node = &self.nodes[k];
                let curvature = node.parallel.normal_curvature((cs[k] / node.parallel.radius).clamp(0.0, 1.0));
                -node.length_rate * slippage.at(node) * node.parallel.radius * curvature
            })
        };
        // The collocation equations are solved by fixed-point iteration, which a geodesic does not need.
        let iterations = if slippage.mean == 0.0 && slippage.tilt == 0.0 { 0 } else { 3 };
        let (mut cs, mut rates) = ([state.c; 2], [0.0; 2]);
        for _ in 0..iterations {
            rates = rates_at(cs);
            cs = COLLOCATION.map(|weights| state.c + self.width * (weights[0] * rates[0] + weights[1] * rates[1]));
        }
        self.integrate(state, cs, state.c + self.width * (rates[0] + rates[1]) / 2.0)
    }

    /// Crosses a step outside the zone, where c changes by the gains alone.
    fn cross_with_gains(&self, state: State) -> Option<State> {
        let [_, first, second, last] = self.gains.map(|gain| state.c + (gain - self.gains[0]));
        self.integrate(state, [first, second], last)
    }

    /// Adds the step's rotation and length to `state`, given c at its two nodes and at its end.
    fn integrate(&self, state: State, cs: [f64; 2], end_c: f64) -> Option<State> {
        let mut next = State { c: end_c, ..state };
        for (node, c) in self.nodes.iter().zip(cs) {
            let radius = node.parallel.radius;
            let r_cos_alpha =
                Some((radius - c.max(0.0)) * (radius + c.max(0.0))).filter(|&square| square > 0.0)?.sqrt();
            next.rotation_rad += self.width / 2.0 * node.length_rate * c / (radius * r_cos_alpha);
            next.length += self.width / 2.0 * node.length_rate * radius / r_cos_alpha;
        }
        Some(next)
    }
}

/// The surface from a turning circle to the equator, ready for paths to be traced over it.
#[derive(Debug)]
pub struct HalfPass {
    /// The v of the turning circle.
    pub v: f64,
    /// The turning circle.
    pub parallel: Parallel,
    /// The v at which the turnaround zone ends, toward the equator.
    pub zone_end: f64,
    steps: Vec<Step>,
    /// How many of the steps lie in the turnaround zone.
    zone_steps: usize,
}

impl HalfPass {
    /// Samples the surface from the turning circle at `v`, through `zone_end`, to `equator`.
    ///
    /// Outside the zone, Clairaut's constant is that at the equator plus `gain`, which is a function of v.
    pub fn new(meridian: &Meridian, [v, zone_end, equator]: [f64; 3], gain: impl Fn(f64) -> f64) -> Self {
        let parallel = meridian.parallel(v);
        let [zone_x, equator_x] = [zone_end, equator].map(|other| (other - v).abs().sqrt());
        let mut xs = vec![0.0];
        extend_grid(&mut xs, zone_x, meridian, &parallel);
        let zone_steps = xs.len() - 1;
        extend_grid(&mut xs, equator_x, meridian, &parallel);

        let sign = (equator - v).signum();
        let v_at = |x: f64| v + sign * x * x;
        let sample = |x: f64| {
            let parallel = meridian.parallel(v_at(x));
            let tilt_weight = (PI * (x / zone_x).powi(2)).cos();
            Sample { v: v_at(x), parallel, length_rate: 2.0 * x * parallel.speed, tilt_weight }
        };
        let step = |ends: &[f64]| {
            let width = ends[1] - ends[0];
            let nodes = GAUSS.map(|fraction| sample(ends[0] + width * fraction));
            let gains = [0.0, GAUSS[0], GAUSS[1], 1.0].map(|fraction| gain(v_at(ends[0] + width * fraction)));
            Step { width, nodes, end: sample(ends[1]), gains }
        };
        Self { v, parallel, zone_end, steps: xs.windows(2).map(step).collect(), zone_steps }
    }

    /// The state on the turning circle, where the path runs at 90° to the meridian.
    fn start(&self) -> State {
        State { c: self.parallel.radius, rotation_rad: 0.0, length: 0.0 }
    }

    /// The state after each step. It is `None` from where the path would turn back.
    fn states(&self, slippage: Slippage) -> impl Iterator<Item = Option<State>> {
        self.steps.iter().enumerate().scan(Some(self.start()), move |state, (k, step)| {
            *state = state.and_then(|state| {
                if k < self.zone_steps {
                    step.cross_with_friction(state, slippage)
                } else {
                    step.cross_with_gains(state)
                }
            });
            Some(*state)
        })
    }

    /// The slippage with this `tilt` that gives the path Clairaut's constant `c` at the equator, if there is one.
    pub fn slippage_for(&self, c: f64, tilt: f64) -> Option<Slippage> {
        let last = self.zone_steps - 1;
        let residual = |mean: f64| {
            let leaving_zone = self.states(Slippage { mean, tilt }).nth(last).flatten();
            leaving_zone.map_or(f64::INFINITY, |state| state.c - c - self.steps[last].gains[3])
        };
        let tolerance = 1e-10 * self.parallel.radius;
        let at_zero = residual(0.0);
        if at_zero.abs() <= tolerance {
            return Some(Slippage { mean: 0.0, tilt });
        }
        // The bracket grows until the residual changes its sign.
        let (mut near, mut far) = (0.0, 0.05f64.copysign(at_zero));
        while residual(far) * at_zero > 0.0 && far.abs() < MAX_SLIPPAGE {
            (near, far) = (far, 4.0 * far);
        }
        find_root(residual, [near, far], tolerance).map(|mean| Slippage { mean, tilt })
    }

    /// The v at which a constant `slippage` has brought the path to Clairaut's constant `c`, if that is within the
    /// zone.
    pub fn zone_end_for(&self, c: f64, slippage: f64) -> Option<f64> {
        let (mut previous_v, mut previous_c) = (self.v, self.parallel.radius - self.steps[0].gains[0]);
        let sign = (previous_c - c).signum();
        let states = self.states(Slippage { mean: sign * slippage, tilt: 0.0 });
        for (state, step) in states.zip(&self.steps[..self.zone_steps]) {
            let next_c = state?.c - step.gains[3];
            if sign * (next_c - c) <= 0.0 {
                return Some(previous_v + (step.end.v - previous_v) * (previous_c - c) / (previous_c - next_c));
            }
            (previous_v, previous_c) = (step.end.v, next_c);
        }
        None
    }

    /// The angle round the axis from the turning circle to the equator. `None` if the path turns back before that.
    pub fn rotation_rad(&self, slippage: Slippage) -> Option<f64> {
        self.states(slippage).last().flatten().map(|state| state.rotation_rad)
    }

    /// The path from the turning circle to the equator. If it is pinned, the pins turn it, and it needs no friction.
    pub fn path(&self, slippage: Slippage, is_pinned: bool) -> Option<Path> {
        let is_increasing = self.zone_end > self.v;
        let point = |state: State, sample: &Sample, outside_zone: Option<&Step>| {
            let radius = sample.parallel.radius;
            let sine = (state.c / radius).clamp(0.0, 1.0);
            let curvature = match outside_zone {
                Some(step) => {
                    let length = step.width * (step.nodes[0].length_rate + step.nodes[1].length_rate) / 2.0;
                    (step.gains[0] - step.gains[3]) / (length * radius)
                }
                None if is_pinned => 0.0,
                None => slippage.at(sample) * sample.parallel.normal_curvature(sine),
            };
            let (angle_rad, geodesic_curvature) =
                if is_increasing { (sine.asin(), -curvature) } else { (PI - sine.asin(), curvature) };
            let heading = Heading { uv: Uv::new(state.rotation_rad, sample.v), angle_rad };
            PathPoint { heading, length: state.length, geodesic_curvature }
        };
        let turning_circle = Sample { v: self.v, parallel: self.parallel, length_rate: 0.0, tilt_weight: 1.0 };
        let mut points = vec![point(self.start(), &turning_circle, None)];
        for (k, (state, step)) in self.states(slippage).zip(&self.steps).enumerate() {
            points.push(point(state?, &step.end, (k >= self.zone_steps).then_some(step)));
        }
        Some(Path(points))
    }
}

/// Adds values of x to `xs`, up to `stop`. The steps resolve both the turn on `turning_circle` and the meridian's
/// nodes.
fn extend_grid(xs: &mut Vec<f64>, stop: f64, meridian: &Meridian, turning_circle: &Parallel) {
    let node_spacing = (meridian.ends()[1] - meridian.ends()[0]) / meridian.vs.len() as f64;
    while let Some(&x) = xs.last().filter(|&&x| x < stop) {
        let for_turn = 0.03 * (turning_circle.radius / turning_circle.speed + x * x).sqrt();
        let step = for_turn.min(node_spacing / (2.0 * x)).min(stop / 12.0);
        // The last two steps share what is left, so that neither is tiny.
        xs.push(if x + 1.5 * step < stop {
            x + step
        } else if x + step < stop {
            (x + stop) / 2.0
        } else {
            stop
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::wound::planning::fixtures::{cone, sphere};

    #[test]
    fn a_turnaround_on_a_cylinder_has_the_closed_form_length_and_rotation() {
        // From 30° with λ = 0.2, it takes the length (R/λ)(1/sin α − 1) and the rotation −ln(tan(α/2))/λ.
        let cylinder = cone([50.0; 2], 800.0);
        let zone_end = HalfPass::new(&cylinder, [0.0, 400.0, 400.0], |_| 0.0).zone_end_for(25.0, 0.2).unwrap();
        assert!((zone_end - 250.0).abs() < 0.01);

        let half = HalfPass::new(&cylinder, [0.0, 250.0, 250.0], |_| 0.0);
        let slippage = half.slippage_for(25.0, 0.0).unwrap();
        assert!((slippage.mean - 0.2).abs() < 1e-6);
        assert!((half.rotation_rad(slippage).unwrap().to_degrees() - 377.28).abs() < 0.01);
    }

    #[test]
    fn a_geodesic_on_a_sphere_is_a_great_circle() {
        let sphere = sphere(50.0);
        let v = sphere.first_at_radius(20.0, sphere.equator(), 0.0).unwrap();
        let half = HalfPass::new(&sphere, [v, v + 10.0, sphere.equator()], |_| 0.0);
        let slippage = half.slippage_for(20.0, 0.0).unwrap();
        assert_eq!(slippage.mean, 0.0);
        let path = half.path(slippage, false).unwrap();
        assert!((path.last().rotation_rad() - PI / 2.0).abs() < 1e-5 && (path.last().length - 25.0 * PI).abs() < 1e-3);
        for point in &path.0 {
            assert!((sphere.parallel(point.v()).radius * point.heading.angle_rad.sin() - 20.0).abs() < 1e-9);
        }
    }
}
