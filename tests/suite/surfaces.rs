//! Derivatives, curvature and closest points, against closed forms and laws.

use std::f64::consts::TAU;

use loftwind::geometry::{Interpolation, Knots, Point, Scheme, Surface, SurfaceLocator, Uv, Vector};
use nalgebra::Vector2;

use crate::support::{assert_near, net, sphere, steps};

/// A wavy surface over the unit square, of degree 2 to 5 each way, on uneven knots.
fn random_surface(random: &mut fastrand::Rng) -> Surface {
    let [u, v] =
        [(); 2].map(|()| Knots::at_nodes(random.usize(2..6), &[0.0, 0.2 + 0.2 * random.f64(), 0.7, 1.0], &[]).unwrap());
    let control = net(u.control_count(), v.control_count(), |x, y| Point::new(x, y, 0.0)).concat();
    let control = control
        .iter()
        .map(|point| point + Vector::new(0.05 * random.f64(), 0.05 * random.f64(), 0.5 * random.f64()))
        .collect();
    Surface::new(u, v, control).unwrap()
}

#[test]
fn derivatives_match_differences() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..200 {
        let surface = random_surface(&mut random);
        let uv = Uv::new(0.01 + 0.98 * random.f64(), 0.01 + 0.98 * random.f64());
        let jet = surface.jet(uv);
        assert_near((jet.point - surface.point(uv)).norm(), 0.0, 1e-14);
        for (direction, expected) in
            [(Vector2::x(), [jet.du, jet.duu, jet.duv]), (Vector2::y(), [jet.dv, jet.duv, jet.dvv])]
        {
            let [ahead, behind] = [1e-7, -1e-7].map(|step| surface.jet(uv + direction * step));
            let differences = [ahead.point - behind.point, ahead.du - behind.du, ahead.dv - behind.dv];
            differences
                .iter()
                .zip(expected)
                .for_each(|(difference, exact)| assert_near((difference / 2e-7 - exact).norm(), 0.0, 1e-5));
        }
    }
}

#[test]
fn no_sample_is_closer_than_the_closest_point() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..20 {
        let surface = random_surface(&mut random);
        let locator = SurfaceLocator::new(&surface);
        let samples = net(60, 60, |u, v| surface.point(Uv::new(u, v))).concat();
        for _ in 0..20 {
            let target = Point::new(random.f64(), random.f64(), random.f64()).map(|value| 1.6 * value - 0.3);
            let projection = locator.closest(target);
            assert_near((surface.point(projection.uv) - target).norm(), projection.distance, 1e-12);
            assert!(samples.iter().all(|sample| (sample - target).norm() >= projection.distance - 1e-9));
        }
    }
}

/// A surface whose curvatures are known in closed form.
struct ExactSurface {
    name: &'static str,
    at: fn(f64, f64) -> Point,
    closes_in_v: bool,
    /// The principal curvatures k1 and k2 at a point of the surface.
    curvatures: fn(Point) -> [f64; 2],
}

const EXACT_SURFACES: [ExactSurface; 3] = [
    ExactSurface { name: "sphere", at: sphere, closes_in_v: false, curvatures: |_| [0.1, 0.1] },
    ExactSurface {
        name: "cylinder",
        at: |u, v| Point::new(4.0 * (TAU * u).cos(), 4.0 * (TAU * u).sin(), 9.0 * v),
        closes_in_v: false,
        curvatures: |_| [0.25, 0.0],
    },
    ExactSurface {
        name: "torus",
        at: |u, v| {
            Point::from(
                Vector::new((TAU * u).cos(), (TAU * u).sin(), 0.0) * (6.0 + 2.0 * (TAU * v).cos())
                    + Vector::z() * (2.0 * (TAU * v).sin()),
            )
        },
        closes_in_v: true,
        curvatures: |point| [0.5, (point.x.hypot(point.y) - 6.0) / (2.0 * point.x.hypot(point.y))],
    },
];

/// The worst error of a principal curvature: anywhere, on the seam, and on the ends of v.
fn curvature_errors(exact: &ExactSurface, scheme: Scheme, cells: usize) -> [f64; 3] {
    let along_u = Interpolation::periodic(scheme, steps(cells + 1).collect());
    let across = Interpolation { periodic: exact.closes_in_v, ..along_u.clone() };
    let surface = along_u.surface(&across, &net(cells + 1, cells + 1, exact.at)).unwrap();
    let error = |(u, v): (f64, f64)| {
        let shape = surface.shape(Uv::new(u, v));
        let [k1, k2] = (exact.curvatures)(shape.point);
        (shape.k1 - k1).abs().max((shape.k2 - k2).abs())
    };
    let worst = |us: &[f64], vs: &[f64]| {
        us.iter().flat_map(|&u| vs.iter().map(move |&v| (u, v))).map(error).fold(0.0, f64::max)
    };
    let all: Vec<f64> = steps(4 * cells + 1).collect();
    [worst(&all, &all), worst(&[0.0, 1.0], &all), worst(&all, &[0.0, 1.0])]
}

#[test]
fn curvature_converges_at_its_order_at_borders_seams_and_poles_too() {
    for (exact, scheme) in EXACT_SURFACES.iter().flat_map(|exact| [(exact, Scheme::Cubic), (exact, Scheme::Quadratic)])
    {
        let [coarse, fine] = [31, 63].map(|cells| curvature_errors(exact, scheme, cells));
        let orders: Vec<f64> =
            coarse.iter().zip(fine).map(|(coarse, fine)| (coarse / fine).ln() / (63f64 / 31.0).ln()).collect();
        println!("{} {scheme:?}: orders {orders:.2?}, errors {fine:?}", exact.name);
        // A spline of degree p gives second derivatives to order p - 1 or better.
        assert!(
            orders.iter().all(|order| *order > scheme.degree() as f64 - 1.1),
            "{} {scheme:?}: {orders:?}",
            exact.name
        );
        assert_near(fine[0], 0.0, if scheme == Scheme::Cubic { 1e-3 } else { 1e-2 });
    }
}

#[test]
fn a_collapsed_corner_has_a_normal_and_finite_curvature() {
    let along = Interpolation::open(Scheme::Cubic, steps(5).collect());
    let surface = along.surface(&along, &net(5, 5, |u, v| Point::new(u * v, v, 0.0))).unwrap();
    for u in steps(9) {
        let shape = surface.shape(Uv::new(u, 0.0));
        assert_near((shape.normal - Vector::z()).norm() + shape.k1.abs() + shape.k2.abs(), 0.0, 1e-9);
    }
}

#[test]
fn fairness_is_the_rate_of_change_of_curvature() {
    let along = Interpolation::open(Scheme::Cubic, steps(5).collect());
    // A sheared parabolic cylinder, z = x², whose curvature changes along its arc by 24 x / (1 + 4 x²)³.
    let surface = along.surface(&along, &net(5, 5, |u, v| Point::new(u, v + 0.7 * u, u * u))).unwrap();
    for x in [0.0, 0.1, 0.25, 0.6, 1.0] {
        assert_near(surface.curvature_rate(Uv::new(x, 0.3)), 24.0 * x / (1.0 + 4.0 * x * x).powi(3), 0.004);
    }
}
