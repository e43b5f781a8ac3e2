//! A spline surface in an app of your own: `cargo run --release --example bevy_app`. It is meshed again as it changes.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use loftwind::{
    Interpolation, MeshTolerance, Point, Scheme, SplineError, SplineSurface, SplineSurfacePlugin, SurfaceMaterialPlugin,
};

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, SplineSurfacePlugin, SurfaceMaterialPlugin))
        .insert_resource(MeshTolerance(5e-4))
        .add_systems(Startup, set_up)
        .add_systems(Update, ripple)
        .run()
}

/// Through 9 by 9 points of a wave.
fn wave(phase: f64) -> Result<SplineSurface, SplineError> {
    let nodes: Vec<f64> = (-4..=4).map(f64::from).collect();
    let row = |&x: &f64| nodes.iter().map(|&z| Point::new(x, (0.8 * x - phase).sin() * (0.5 * z).cos(), z)).collect();
    let rows: Vec<Vec<Point>> = nodes.iter().map(row).collect();
    let cubic = Interpolation::open(Scheme::Cubic, nodes);
    Ok(cubic.surface(&cubic, &rows)?.into())
}

fn set_up(mut commands: Commands) -> Result {
    commands.spawn((
        Camera3d::default(),
        Tonemapping::None,
        Transform::from_xyz(7.0, 7.0, 9.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    commands.spawn(wave(0.0)?);
    Ok(())
}

fn ripple(mut surface: Single<&mut SplineSurface>, time: Res<Time>) -> Result {
    **surface = wave(time.elapsed_secs_f64())?;
    Ok(())
}
