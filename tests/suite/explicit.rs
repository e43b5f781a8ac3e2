//! The explicit cubic of Bityukov, Deniskin and Miroshnichenko: its closed form, and its published error bounds.

use std::f64::consts::{PI, TAU};

use loftwind::geometry::uniform;

use crate::support::{assert_near, steps};

/// The constant M of the bound `M h^(k-b) ω(f^(k), h)`, for exact or periodic ends. The function has `k` continuous
/// derivatives, `b` is the derivative whose error is bounded, and ω is the modulus of continuity.
const EXACT: [&[f64]; 3] = [&[7.0 / 4.0], &[9.0 / 8.0, 4.0], &[19.0 / 96.0, 2.0 / 3.0, 4.0]];
/// The constant M where the end slopes come from central differences.
const CENTRAL: [&[f64]; 3] = [&[6.0], &[33.0 / 8.0, 10.0], &[163.0 / 96.0, 11.0 / 3.0, 10.0]];

/// Derivative `b` of a function of period 1 that has `k` continuous derivatives and no more.
fn rough(k: usize, b: usize, x: f64) -> f64 {
    let power = k as f64 + 0.6;
    let (sin, cos) = (PI * (x - 0.3137)).sin_cos();
    match b {
        0 => sin.abs().powf(power),
        1 => PI * power * sin.abs().powf(power - 1.0) * sin.signum() * cos,
        _ => PI * PI * power * ((power - 1.0) * sin.abs().powf(power - 2.0) * cos * cos - sin.abs().powf(power)),
    }
}

/// The modulus of continuity over `step`. It comes from samples, so it errs low and the bounds are tested a little too
/// strictly.
fn modulus(function: impl Fn(f64) -> f64, step: f64) -> f64 {
    steps(2001)
        .flat_map(|x| [0.25, 0.5, 1.0].map(|fraction| (function(x + fraction * step) - function(x)).abs()))
        .fold(0.0, f64::max)
}

/// Derivative `b` at `x`, from the coefficients `e_{-1} … e_{n+1}` over 0 to 1.
fn evaluate(coefficients: &[f64], b: usize, x: f64) -> f64 {
    let cells = coefficients.len() - 3;
    let cell = ((x * cells as f64) as usize).min(cells - 1);
    let outer = |t: f64| [t.powi(3) / 6.0, t * t / 2.0, t][b];
    let inner = |t: f64| [2.0 / 3.0 - t * t + t.powi(3) / 2.0, 1.5 * t * t - 2.0 * t, 3.0 * t - 2.0][b];
    let t = x * cells as f64 - cell as f64;
    let mirror = (-1f64).powi(b as i32);
    let weights = [mirror * outer(1.0 - t), inner(t), mirror * inner(1.0 - t), outer(t)];
    (0..4).map(|a| coefficients[cell + a] * weights[a]).sum::<f64>() * (cells as f64).powi(b as i32)
}

/// The coefficients of the periodic spline through `function` on 0 to 1.
fn periodic(cells: usize, function: impl Fn(f64) -> f64) -> Vec<f64> {
    let period = uniform::periodic(&steps(cells + 1).take(cells).map(function).collect::<Vec<_>>());
    (0..cells + 3).map(|i| period[(i + cells - 1) % cells]).collect()
}

/// The coefficients of the spline through `function` on 0 to 1 that has these end slopes.
fn clamped(cells: usize, function: impl Fn(f64) -> f64, slopes: [f64; 2]) -> Vec<f64> {
    uniform::clamped(&steps(cells + 1).map(function).collect::<Vec<_>>(), 1.0 / cells as f64, slopes).unwrap()
}

/// The coefficients of the clamped spline whose end slopes come from central differences.
fn central(cells: usize, function: impl Fn(f64) -> f64) -> Vec<f64> {
    let step = 1.0 / cells as f64;
    clamped(cells, &function, [0.0, 1.0].map(|end| (function(end + step) - function(end - step)) / (2.0 * step)))
}

#[test]
fn curves_keep_the_published_error_bounds() {
    for (cells, k) in [5, 16, 64, 333].into_iter().flat_map(|cells| (0..3).map(move |k| (cells, k))) {
        let step = 1.0 / cells as f64;
        let function = |x| rough(k, 0, x);
        let mut splines = vec![(periodic(cells, function), EXACT), (central(cells, function), CENTRAL)];
        splines.extend((k > 0).then(|| (clamped(cells, function, [0.0, 1.0].map(|end| rough(k, 1, end))), EXACT)));
        for ((coefficients, table), b) in splines.iter().flat_map(|spline| (0..=k).map(move |b| (spline, b))) {
            let error = steps(4001).map(|x| (evaluate(coefficients, b, x) - rough(k, b, x)).abs()).fold(0.0, f64::max);
            let bound = table[k][b] * step.powi((k - b) as i32) * modulus(|x| rough(k, k, x), step);
            assert!(error <= bound && error > 1e-3 * bound, "{cells} cells, k = {k}, b = {b}: {error} against {bound}");
        }
    }
}

#[test]
fn surfaces_keep_the_published_error_bounds() {
    for ([around, along], k) in
        [[8, 8], [32, 12], [64, 64]].into_iter().flat_map(|cells| (0..3).map(move |k| (cells, k)))
    {
        let (hu, hv) = (1.0 / around as f64, 1.0 / along as f64);
        let (of_u, of_v) = (|b, u| rough(k, b, u), |b, v: f64| rough(k, b, 0.7 * v + 0.1) * 0.7f64.powi(b as i32));
        let largest = |function: &dyn Fn(f64) -> f64| steps(2001).map(|x| function(x).abs()).fold(0.0, f64::max);
        // For a product, each modulus is that of one factor times the size of the other.
        let in_u = modulus(|u| of_u(k, u), hu) * largest(&|v| of_v(0, v));
        let in_v = |b: usize| modulus(|v| of_v(k - b, v), hv) * largest(&|u| of_u(b, u));
        let columns: Vec<Vec<f64>> =
            (0..around + 3).map(|i| central(along, |v| periodic(around, |u| of_u(0, u) * of_v(0, v))[i])).collect();
        let error = |du: usize, dv: usize| {
            let in_row = |v: f64| {
                let row: Vec<f64> = columns.iter().map(|column| evaluate(column, dv, v)).collect();
                largest(&|u| evaluate(&row, du, u) - of_u(du, u) * of_v(dv, v))
            };
            steps(201).map(in_row).fold(0.0, f64::max)
        };
        for b in 0..=k {
            let [k_minus_b, k_power, b_power] = [k - b, k, b].map(|power| power as i32);
            let bound_in_v = CENTRAL[k][b] * hv.powi(k_minus_b) * in_v(0)
                + 9.0 * 2f64.powi(b_power) * EXACT[k][0] * hu.powi(k_power) / hv.powi(b_power) * in_u;
            let bound_in_u =
                CENTRAL[k - b][0] * hv.powi(k_minus_b) * in_v(b) + 9.0 * EXACT[k][b] * hu.powi(k_minus_b) * in_u;
            assert!(error(0, b) <= bound_in_v && error(b, 0) <= bound_in_u, "{around} by {along}, k = {k}, b = {b}");
        }
    }
}

#[test]
fn constants_are_reproduced_and_smooth_errors_fall_sixteenfold() {
    for coefficients in [periodic(7, |_| 3.5), central(7, |_| 3.5)] {
        coefficients.into_iter().for_each(|coefficient| assert_near(coefficient, 3.5, 1e-14));
    }
    let error = |cells| {
        steps(4001)
            .map(|x| (evaluate(&clamped(cells, f64::exp, [1.0, 1f64.exp()]), 0, x) - x.exp()).abs())
            .fold(0.0, f64::max)
    };
    assert_near(error(32) / error(64), 16.0, 0.3);
}

#[test]
fn the_explicit_form_holds_at_a_hundred_thousand_nodes() {
    const N: usize = 100_000;
    let mut random = fastrand::Rng::with_seed(5);
    let values: Vec<f64> = (0..=N).map(|k| random.f64() + (TAU * k as f64 / N as f64).sin()).collect();
    let pole = 3f64.sqrt() - 2.0;
    let green = |period: usize, k: usize| {
        (pole.powi((k % period) as i32) + pole.powi((period - k % period) as i32))
            / (2.0 * 3f64.sqrt() * (1.0 - pole.powi(period as i32)))
    };
    let step = 0.5;
    let slopes = [0.3, -0.8];
    let closed = uniform::periodic(&values[..N]);
    let open = uniform::clamped(&values, step, slopes).unwrap();
    let load = |j: usize| match j {
        0 => 3.0 * values[0] + step * slopes[0],
        N => 3.0 * values[N] - step * slopes[1],
        _ => 6.0 * values[j],
    };
    for i in [0, 1, 17, 541, N / 2, N - 2, N - 1] {
        assert_near(closed[i], (0..N).map(|j| 6.0 * green(N, N + i - j) * values[j]).sum(), 1e-12);
        assert_near(
            open[i + 1],
            (0..=N).map(|j| (green(2 * N, 2 * N + i - j) + green(2 * N, i + j)) * load(j)).sum(),
            1e-12,
        );
    }
    for i in 0..N {
        assert_near((closed[(i + N - 1) % N] + 4.0 * closed[i] + closed[(i + 1) % N]) / 6.0, values[i], 1e-12);
        assert_near((open[i] + 4.0 * open[i + 1] + open[i + 2]) / 6.0, values[i], 1e-12);
    }
    assert_near((open[N + 2] - open[N]) / (2.0 * step), slopes[1], 1e-12);
}
