//! Interpolation in one direction: published values, exactness and order.

use std::f64::consts::{PI, TAU};

use loftwind::geometry::cubic::{self, Ends};
use loftwind::geometry::quadratic::{Derivative, Grid, Grid2, StartSlope};
use loftwind::geometry::{Curve, Interpolation, Knots, Point, Scheme, SplineError, denoise};
use nalgebra::{DMatrix, DVector};

use crate::support::{assert_near, steps};

const DERIVATIVES: [Derivative; 3] = [Derivative::Value, Derivative::First, Derivative::Second];

fn uneven_nodes(random: &mut fastrand::Rng, count: usize) -> Vec<f64> {
    (0..count).map(|k| k as f64 + 0.8 * random.f64()).collect()
}

#[test]
fn quadratic_slopes_match_the_worked_example() {
    let slopes =
        Grid::new(vec![0.0, 1.0, 3.0, 4.0]).unwrap().slopes(&[0.0, 1.0, 2.0, 0.0], StartSlope::Smoothest).unwrap();
    slopes.iter().zip([0.5, 1.5, -0.5, -3.5]).for_each(|(&found, expected)| assert_near(found, expected, 1e-12));
}

#[test]
fn an_error_in_the_first_slope_never_decays() {
    let nodes: Vec<f64> = steps(21).map(|t| PI * t).collect();
    let values: Vec<f64> = nodes.iter().map(|x| (x + 0.4).sin()).collect();
    let worst = |start| {
        let slopes = Grid::new(nodes.clone()).unwrap().slopes(&values, start).unwrap();
        slopes.iter().zip(&nodes).map(|(slope, x)| (slope - (x + 0.4).cos()).abs()).fold(0.0, f64::max)
    };
    assert_near(worst(StartSlope::Smoothest), 0.0021, 1e-4);
    assert_near(worst(StartSlope::Given((values[1] - values[0]) / nodes[1])), 0.038, 1e-3);
    assert_near(worst(StartSlope::Given(0.0)), 0.93, 1e-2);
}

#[test]
fn a_periodic_quadratic_needs_an_odd_number_of_cells() {
    let slopes = |cells: usize| {
        let nodes: Vec<f64> = steps(cells + 1).collect();
        Grid::new(nodes.clone())
            .unwrap()
            .slopes(&nodes.iter().map(|t| (TAU * t).sin()).collect::<Vec<_>>(), StartSlope::Periodic)
    };
    assert_eq!(slopes(8), Err(SplineError::EvenPeriod(8)));
    assert_near(slopes(9).unwrap()[0], slopes(9).unwrap()[9], 1e-12);
}

#[test]
fn matrices_and_operators_differentiate_a_biquadratic_exactly() {
    let mut random = fastrand::Rng::with_seed(1);
    let (xs, ys) = (uneven_nodes(&mut random, 6), uneven_nodes(&mut random, 5));
    let along_x = |x: f64| [1.0 + 2.0 * x - x * x, 2.0 - 2.0 * x, -2.0];
    let along_y = |y: f64| [3.0 - y + 0.5 * y * y, y - 1.0, 1.0];
    let grid = Grid2 { x: Grid::new(xs.clone()).unwrap(), y: Grid::new(ys.clone()).unwrap() };
    let bordered = grid.bordered(&DMatrix::from_fn(6, 5, |i, j| along_x(xs[i])[0] * along_y(ys[j])[0])).unwrap();
    let flat = DVector::from_column_slice(bordered.transpose().as_slice());
    for (a, b) in (0..3).flat_map(|a| (0..3).map(move |b| (a, b))) {
        let by_matrices = grid.x.matrix(DERIVATIVES[a]) * &bordered * grid.y.matrix(DERIVATIVES[b]).transpose();
        let by_operator = grid.operator(DERIVATIVES[a], DERIVATIVES[b]) * &flat;
        for (i, j) in (0..6).flat_map(|i| (0..5).map(move |j| (i, j))) {
            let exact = along_x(xs[i])[a] * along_y(ys[j])[b];
            assert_near(by_matrices[(i, j)], exact, 1e-9);
            assert_near(by_operator[5 * i + j], exact, 1e-9);
        }
        assert_near(
            (grid.row(DERIVATIVES[a], DERIVATIVES[b], 2.3, 1.9) * &flat)[0],
            along_x(2.3)[a] * along_y(1.9)[b],
            1e-9,
        );
    }
}

#[test]
fn each_scheme_reproduces_polynomials_of_its_degree_on_any_grid() {
    let mut random = fastrand::Rng::with_seed(2);
    for (scheme, count) in
        [Scheme::Quadratic, Scheme::Cubic].into_iter().flat_map(|scheme| (4..12).map(move |count| (scheme, count)))
    {
        let exact = |t: f64| Point::new(t, 1.0 - t * t, t.powi(scheme.degree() as i32));
        let nodes = uneven_nodes(&mut random, count);
        let curve = Interpolation::open(scheme, nodes.clone())
            .curve(&nodes.iter().map(|&t| exact(t)).collect::<Vec<_>>())
            .unwrap();
        for t in steps(30).map(|fraction| curve.knots().at_fraction(fraction)) {
            assert_near((curve.point(t) - exact(t)).norm(), 0.0, 1e-9);
            assert_near(curve.jet(t).dtt.y, -2.0, 1e-8);
        }
    }
}

#[test]
fn explicit_and_banded_cubics_agree() {
    let mut random = fastrand::Rng::with_seed(3);
    for count in [3, 4, 9, 40, 700] {
        let nodes: Vec<f64> = (0..count).map(f64::from).collect();
        let mut values: Vec<f64> = nodes.iter().map(|_| random.f64()).collect();
        values[nodes.len() - 1] = values[0];
        for ends in [Ends::Periodic, Ends::Clamped([0.3, -0.8])] {
            let banded = cubic::banded_slopes(&nodes, &values, ends, &vec![1.0; nodes.len()]).unwrap();
            cubic::slopes(&nodes, &values, ends)
                .unwrap()
                .iter()
                .zip(banded)
                .for_each(|(&explicit, banded)| assert_near(explicit, banded, 1e-12));
        }
    }
}

/// The greatest radial error of the periodic cubic that `fit` lays on points of the unit circle.
fn circle_error(cells: usize, fit: impl Fn(&Interpolation, &[Point]) -> Curve) -> f64 {
    let nodes: Vec<f64> = steps(cells + 1).map(|t| TAU * t).collect();
    let points: Vec<Point> = nodes.iter().map(|t| Point::new((t % TAU).cos(), (t % TAU).sin(), 0.0)).collect();
    let curve = fit(&Interpolation::periodic(Scheme::Cubic, nodes), &points);
    steps(2000).map(|t| (curve.point(TAU * t).coords.norm() - 1.0).abs()).fold(0.0, f64::max)
}

#[test]
fn cubic_errors_fall_sixteenfold_when_the_step_is_halved() {
    for fit in [Interpolation::curve, Interpolation::quasi_interpolate] {
        let [coarse, fine] =
            [32, 64].map(|cells| circle_error(cells, |interpolation, points| fit(interpolation, points).unwrap()));
        assert_near(coarse / fine, 16.0, 0.5);
    }
}

#[test]
fn quasi_interpolation_does_not_ring_at_a_jump_in_curvature_as_interpolation_does() {
    let nodes: Vec<f64> = (-600..=10).map(|k| 0.1 * f64::from(k) + 0.03).collect();
    let points: Vec<Point> = nodes
        .iter()
        .map(|&s| if s < 0.0 { Point::new(s, 0.0, 0.0) } else { Point::new(s.sin(), 1.0 - s.cos(), 0.0) })
        .collect();
    let min_curvature = |curve: Curve| {
        steps(1000).map(|t| curve.jet(2.0 * t - 1.0)).map(|jet| jet.dt.cross(&jet.dtt).z).fold(0.0, f64::min)
    };
    let along = Interpolation::open(Scheme::Cubic, nodes);
    assert!(min_curvature(along.curve(&points).unwrap()) < -0.03, "the circle's own curvature is 1");
    assert!(min_curvature(along.quasi_interpolate(&points).unwrap()) > -2e-3);
}

#[test]
fn denoising_recovers_the_curvature_of_a_rounded_arc_within_its_tolerance() {
    let exact: Vec<Point> =
        steps(150).map(|t| Point::new(100.0 * (0.6 * t).sin(), 100.0 * (0.6 * t).cos(), 0.0)).collect();
    let rounded: Vec<Point> = exact.iter().map(|point| point.map(|value| (value * 1e3).round() / 1e3)).collect();
    let worst_curvature_error = |points: &[Point]| {
        let curve =
            Interpolation::open(Scheme::Cubic, loftwind::geometry::chord_lengths(points)).curve(points).unwrap();
        steps(500)
            .map(|t| (curve.jet(curve.knots().at_fraction(t)).curvature() * 100.0 - 1.0).abs())
            .fold(0.0, f64::max)
    };
    let smoothed = denoise(&rounded, 2.0, 3e-3);
    assert!(worst_curvature_error(&rounded) > 1.0);
    assert_near(worst_curvature_error(&smoothed), 0.0, 0.03);
    assert!(smoothed.iter().zip(&rounded).all(|(a, b)| (a - b).norm() <= 3e-3));
    assert!(denoise(&exact, 2.0, 3e-3).iter().zip(&exact).all(|(a, b)| (a - b).norm() < 1e-7));
}

#[test]
fn bad_knots_and_points_are_errors() {
    assert_eq!(Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 0.5, 1.0, 1.0]), Err(SplineError::Knots));
    assert_eq!(Knots::new(0, vec![0.0, 1.0]), Err(SplineError::Degree(0)));
    let line =
        |nodes: &[f64], points: &[Point]| Interpolation::open(Scheme::Cubic, nodes.to_vec()).curve(points).unwrap_err();
    assert_eq!(line(&[0.0, 1.0, 1.0], &[Point::origin(); 3]), SplineError::NodeOrder(2));
    assert_eq!(line(&[0.0, 1.0], &[Point::origin(); 3]), SplineError::Count { expected: 2, found: 3 });
    assert_eq!(line(&[0.0, 1.0], &[Point::origin(), Point::new(f64::NAN, 0.0, 0.0)]), SplineError::NotFinite);
}
