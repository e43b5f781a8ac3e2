//! Each fast path gives what the plain one does, and no result depends on the number of threads.

use loftwind::geometry::{Bounds, Bvh, Knots, Point, SortedLookup, Surface, Uv, Vector};

use crate::support::*;

#[test]
fn buckets_find_what_a_search_finds() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..300 {
        let scale = 10f64.powi(random.i32(-300..300));
        let power = random.i32(1..12);
        let mut values: Vec<f64> =
            (0..1 + round % 40).map(|_| scale * ((random.f64().powi(power) * 50.0).round() - 7.0)).collect();
        values.sort_by(f64::total_cmp);
        let lookup = SortedLookup::new(values.clone());
        let queries =
            values.iter().flat_map(|&value| [value.next_down(), value, value.next_up(), value + scale * random.f64()]);
        for t in queries.chain([f64::MIN, f64::MAX, f64::NAN]) {
            assert_eq!(lookup.count_up_to(t), values.partition_point(|&value| value <= t), "{t} in {values:?}");
        }
    }
}

/// A nearly flat surface of random degrees, far from the origin so that rounding shows.
fn wavy(random: &mut fastrand::Rng) -> Surface {
    let [u, v] = [(); 2].map(|()| Knots::uniform(random.usize(1..8), random.usize(1..9)).unwrap());
    let net = net(u.control_count(), v.control_count(), |u, v| Point::new(1e4 + 3.0 * u, 2.0 * v + u, 0.0)).concat();
    Surface::new(u, v, net.into_iter().map(|point| point + noise(random, 0.01)).collect()).unwrap()
}

#[test]
fn a_grid_of_shapes_is_the_shapes_one_by_one() {
    let mut random = fastrand::Rng::with_seed(5);
    let with_poles = open_text(plot3d(&[net(17, 9, sphere)]));
    let real = [with_poles, open("example:compressor-blade"), open("example:runner-blade")]
        .map(|model| model.parts[0].faces[0].surface.clone());
    let made: Vec<Surface> = (0..40).map(|_| wavy(&mut random)).collect();
    for surface in made.iter().chain(&real) {
        // The parameters are in no order, and the knots are among them.
        let [us, vs] = [surface.u(), surface.v()].map(|knots| {
            [knots.breaks(), (0..random.usize(..70)).map(|_| knots.at_fraction(random.f64())).collect()].concat()
        });
        let size = surface.hull().diagonal();
        for (k, fast) in surface.shapes(&us, &vs).into_iter().enumerate() {
            let plain = surface.shape(Uv::new(us[k % us.len()], vs[k / us.len()]));
            let curvature_scale = plain.k1.abs() + plain.k2.abs() + 1.0 / size;
            assert!(
                (fast.point - plain.point).norm() < 1e-11 * size && (fast.normal - plain.normal).norm() < 1e-9,
                "{fast:?} {plain:?}"
            );
            assert!(
                (fast.k1 - plain.k1).abs().max((fast.k2 - plain.k2).abs()) < 1e-6 * curvature_scale,
                "{fast:?} {plain:?}"
            );
        }
    }
}

#[test]
fn a_tree_finds_the_pairs_that_trying_all_finds() {
    let mut random = fastrand::Rng::with_seed(8);
    let boxes: Vec<Bounds> = (0..900)
        .map(|_| Bounds::from_iter([Point::from(Vector::from_fn(|_, _| random.f64()))]).padded(0.06 * random.f64()))
        .collect();
    let mut found: Vec<[usize; 2]> = Bvh::new(&boxes)
        .overlapping_pairs(|a, b| (a + b) % 3 > 0)
        .into_iter()
        .map(|[a, b]| [a.max(b), a.min(b)])
        .collect();
    found.sort_unstable();
    let all = (0..900)
        .flat_map(|a| (0..a).map(move |b| [a, b]))
        .filter(|&[a, b]| (a + b) % 3 > 0 && boxes[a].overlaps(&boxes[b]));
    assert!(found.len() > 100 && found.into_iter().eq(all));
}

#[test]
fn no_result_depends_on_the_number_of_threads() {
    let folder = Folder::new();
    for example in ["impeller", "designed-row", "runner-scan", "laminated-fan", "wound-vessel", "wound-spar", "volute"]
    {
        let [one, many] = ["1", "5"].map(|threads| {
            let run = |arguments: &str| {
                folder
                    .command(&format!("{arguments} example:{example}"))
                    .env("RAYON_NUM_THREADS", threads)
                    .output()
                    .unwrap()
            };
            let (info, export) = (run("info --json"), run("export --tolerance 0.1 -o out.vtu"));
            assert!(info.status.success() && export.status.success());
            (info.stdout, std::fs::read(folder.path("out.vtu")).unwrap())
        });
        assert!(one == many, "{example}");
    }
}
