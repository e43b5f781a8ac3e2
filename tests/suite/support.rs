//! Shapes whose truth is known, and ways to run the product on them.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Arc;

use loftwind::analysis::{FitError, Measures, Prober};
use loftwind::error::Result;
use loftwind::geometry::{Bounds, Bvh, Point, Triangle, Uv, Vector};
use loftwind::mesh::Mesh;
use loftwind::model::{Face, Model, Part};

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    /// The shipped program, in this folder and with no display.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_loftwind"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("XDG_CONFIG_HOME", self.path("config"));
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "LOFTWIND_LOG"] {
            command.env_remove(name);
        }
        command
    }

    /// Its standard output.
    #[track_caller]
    pub fn succeed(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Its message.
    #[track_caller]
    pub fn fail(&self, arguments: &str) -> String {
        failure(&self.command(arguments).output().unwrap())
    }
}

/// Checks for exit 1 and a cause with its remedy.
#[track_caller]
pub fn failure(output: &Output) -> String {
    let message = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert_eq!(message.lines().skip_while(|line| !line.starts_with("error: ")).count(), 2, "{message}");
    assert!(output.stdout.is_empty() && !message.contains("panicked"), "{message}");
    message
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[track_caller]
pub fn assert_holds(text: &str, expected: &str) {
    assert!(text.contains(expected), "\"{expected}\" is not in:\n{text}");
}

#[track_caller]
pub fn open(path: impl AsRef<Path>) -> Model {
    loftwind::scene::load(&[path.as_ref().to_owned()], None).unwrap_or_else(|error| panic!("{error}"))
}

pub fn try_text(content: impl AsRef<[u8]>) -> Result<Model> {
    loftwind::scene::load(&[Folder::new().write("data", content)], None)
}

#[track_caller]
pub fn open_text(content: impl AsRef<[u8]>) -> Model {
    try_text(content).unwrap_or_else(|error| panic!("{error}"))
}

/// A blade from a table, with further fields of its scene entry.
#[track_caller]
pub fn blade_with(table: &str, fields: &str) -> Model {
    let folder = Folder::new();
    folder.write("blade.csv", table);
    open(folder.write(
        "scene.ron",
        format!(r#"Scene(version: 1, units: "mm", parts: [Blade(sections: "blade.csv", {fields})])"#),
    ))
}

pub fn findings(model: &Model) -> String {
    model.all_findings().iter().map(|finding| format!("{}\n", finding.text)).collect()
}

pub fn volume(model: &Model) -> f64 {
    Measures::of(&model.parts[0]).volume.unwrap()
}

pub fn farthest(part: &Arc<Part>, points: &[Point]) -> f64 {
    assert!(!points.is_empty());
    fit_of(part, points).max
}

/// `count` values from 0 to 1.
pub fn steps(count: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..count).map(move |k| k as f64 / (count - 1) as f64)
}

pub fn rows(points: &[Point], prefix: &str, separator: &str) -> String {
    points
        .iter()
        .map(|point| {
            format!("{prefix}{}\n", [point.x, point.y, point.z].map(|value| value.to_string()).join(separator))
        })
        .collect()
}

pub fn table(sections: &[Vec<Point>]) -> String {
    "section,x,y,z\n".to_owned()
        + &sections.iter().zip(1..).map(|(points, number)| rows(points, &format!("{number},"), ",")).collect::<String>()
}

/// A twisted blade with elliptical sections, 60 by 8, from z = 100 to 180. Twist keeps each section's area.
pub fn twisted(share_round: f64, share_of_span: f64) -> Point {
    let (sin, cos) = (TAU * share_round).sin_cos();
    nalgebra::Rotation3::new(Vector::z() * (0.6 * share_of_span))
        * Point::new(30.0 * cos, 4.0 * sin, 100.0 + 80.0 * share_of_span)
}

pub const TWISTED_VOLUME: f64 = PI * 30.0 * 4.0 * 80.0;

/// Seven closed loops of 81 points.
pub fn twisted_sections() -> Vec<Vec<Point>> {
    steps(7).map(|span| steps(81).map(|round| twisted(round % 1.0, span)).collect()).collect()
}

/// Plot3D text for nets given as rows.
pub fn plot3d(nets: &[Vec<Vec<Point>>]) -> String {
    let sizes: String = nets.iter().map(|net| format!("{} {} 1\n", net[0].len(), net.len())).collect();
    let values = nets.iter().flat_map(|net| {
        (0..3).flat_map(move |axis| net.iter().flatten().map(move |point| format!("{:e}\n", point[axis])))
    });
    format!("{}\n{sizes}{}", nets.len(), values.collect::<String>())
}

pub fn net(across: usize, along: usize, at: impl Fn(f64, f64) -> Point) -> Vec<Vec<Point>> {
    steps(along).map(|v| steps(across).map(|u| at(u, v)).collect()).collect()
}

pub fn sphere(u: f64, v: f64) -> Point {
    Point::new((PI * v).sin() * (TAU * u).cos(), (PI * v).sin() * (TAU * u).sin(), -(PI * v).cos()) * 10.0
}

/// Every edge must be used once in each direction.
#[track_caller]
pub fn assert_watertight(triangles: &[Triangle]) {
    let mut uses: HashMap<[[u64; 3]; 2], usize> = HashMap::new();
    for triangle in triangles {
        let [a, b, c] = triangle.0.map(|corner| [corner.x, corner.y, corner.z].map(f64::to_bits));
        for edge in [[a, b], [b, c], [c, a]] {
            *uses.entry(edge).or_default() += 1;
        }
    }
    let leaks = uses.iter().filter(|&(&[a, b], &count)| count != 1 || uses.get(&[b, a]) != Some(&1)).count();
    assert!(leaks == 0 && !uses.is_empty(), "{leaks} of {} edges leak", uses.len());
}

/// The greatest distance found between mesh and surface, measured both ways at random places.
pub fn mesh_error(face: &Face, mesh: &Mesh) -> f64 {
    let mut random = fastrand::Rng::with_seed(7);
    let on_spline: Vec<[u32; 3]> =
        mesh.triangles.iter().copied().filter(|&triangle| mesh.corners(triangle)[0].uv.is_some()).collect();
    let tree = Bvh::new(&on_spline.iter().map(|&triangle| mesh.triangle(triangle).bounds()).collect::<Vec<Bounds>>());
    let mut worst: f64 = 0.0;
    for _ in 0..20_000 {
        let corners = mesh.corners(on_spline[random.usize(..on_spline.len())]);
        let (s, t) = (random.f64(), random.f64().sqrt());
        let uv: Uv = corners[0].uv.unwrap().lerp(&corners[1].uv.unwrap().lerp(&corners[2].uv.unwrap(), s), t);
        let on_mesh = corners[0].shape.point.lerp(&corners[1].shape.point.lerp(&corners[2].shape.point, s), t);
        let on_surface = face.surface.point(uv);
        let to_mesh = tree.minimise(
            f64::INFINITY,
            |bounds, _| bounds.distance_squared(on_surface).sqrt(),
            |item, _| mesh.triangle(on_spline[item]).distance(on_surface),
        );
        worst = worst
            .max(to_mesh)
            .max(face.surface.project(on_mesh, uv, face.surface.domain()).distance.min((on_surface - on_mesh).norm()));
    }
    worst
}

/// A scene of one part, with the files that it names.
pub fn try_part(part: &str, files: &[(&str, &str)]) -> Result<Model> {
    let folder = Folder::new();
    files.iter().for_each(|(name, content)| drop(folder.write(name, content)));
    loftwind::scene::load(&[folder.write("scene.ron", scene_of(part))], None)
}

pub fn scene_of(part: &str) -> String {
    format!(r#"Scene(version: 1, units: "mm", parts: [{part}])"#)
}

#[track_caller]
pub fn part_with(part: &str, files: &[(&str, &str)]) -> Arc<Part> {
    try_part(part, files).unwrap_or_else(|error| panic!("{error}")).parts.remove(0)
}

/// Checks that it has no findings.
#[track_caller]
pub fn sound_part(part: &str) -> Arc<Part> {
    let part = part_with(part, &[]);
    assert_eq!(part.findings, []);
    part
}

pub fn layer_volumes(part: &Part) -> Vec<f64> {
    Measures::with_layers(part, Default::default()).1.iter().map(|layer| layer.volume).collect()
}

/// The least Jacobian of R at three places of every span and five of every layer, as a share of the greatest.
pub fn least_jacobian(part: &Part) -> f64 {
    let volume = &part.layers().unwrap().volume;
    let (us, vs) = (volume.outermost().u().subdivided(3, 1), volume.outermost().v().subdivided(3, 1));
    let (mut least, mut most) = (f64::INFINITY, 0.0);
    for slab in (0..volume.layer_count()).map(|index| volume.layer(index).unwrap()) {
        for uv in vs.iter().flat_map(|&v| us.iter().map(move |&u| Uv::new(u, v))) {
            steps(5).map(|t| slab.jacobian(uv, t)).for_each(|own| (least, most) = (own.min(least), own.max(most)));
        }
    }
    least / most
}

/// The curvature of a body of revolution's meridian, at eight places of every span.
pub fn meridian_curvatures(part: &Part) -> Vec<(Point, f64)> {
    let meridian = part.faces[0].surface.curve_at_u(0.0);
    let signed = |t: f64| {
        let jet = meridian.jet(t);
        (jet.point, jet.dtt.cross(&jet.dt).y / jet.dt.norm().powi(3))
    };
    meridian.knots().subdivided(8, 1).into_iter().map(signed).collect()
}

/// How often values turn from rising to falling or back, by more than `least`.
pub fn turning_points(values: impl IntoIterator<Item = f64>, least: f64) -> usize {
    let mut values = values.into_iter();
    let (mut extreme, mut way, mut turns) = (values.next().unwrap(), 0.0, 0);
    for value in values {
        if (value - extreme) * way > 0.0 {
            extreme = value;
        } else if (value - extreme).abs() > least {
            (turns, way, extreme) = (turns + usize::from(way != 0.0), (value - extreme).signum(), value);
        }
    }
    turns
}

pub fn enclosed_volume(triangles: &[Triangle]) -> f64 {
    triangles.iter().map(|triangle| triangle.area_vector().dot(&triangle.0[0].coords) / 3.0).sum()
}

/// Gaussian in each coordinate, by Box and Muller's method.
pub fn noise(random: &mut fastrand::Rng, deviation: f64) -> Vector {
    Vector::from_fn(|_, _| deviation * (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos())
}

pub fn fit_of(part: &Arc<Part>, points: &[Point]) -> FitError {
    FitError::of(&Prober::new(part.clone()), points)
}

/// A `View` written like a struct literal with a base. `View` is non-exhaustive, so other crates cannot use a real literal.
macro_rules! view {
    ($($field:ident $(: $value:expr)?,)* ..$base:expr $(,)?) => {{
        let mut view: loftwind::view::View = $base;
        $(view.$field = view!(@value $field $($value)?);)*
        view
    }};
    (@value $field:ident) => { $field };
    (@value $field:ident $value:expr) => { $value };
}
pub(crate) use view;
